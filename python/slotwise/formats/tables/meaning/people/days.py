"""When people and rooms can be had, and what people ask of their days."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.rows import seen_from
from slotwise.formats.tables.meaning.rules.amounts import lunch_rule, read_amount
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.meaning.time.weeks import Calendar
from slotwise.formats.tables.text import cells
from slotwise.model import Time

# "teachers", "cohorts", "students" or "rooms", and a name.
Who = tuple[str, str]

LIMIT_COLUMNS = {
    "max hours a day": "max_daily_hours",
    "min hours a day": "min_daily_hours",
    "max classes a day": "max_daily_classes",
    "max hours a week": "max_weekly_hours",
    "min hours a week": "min_weekly_hours",
    "max hours in a row": "max_run",
    "max days": "max_days",
    "min days": "min_days",
    "max gaps a day": "max_daily_gaps",
    "max gaps a week": "max_weekly_gaps",
}
OPPOSITES = [(low, f"max{low[3:]}") for low in LIMIT_COLUMNS if low.startswith("min")]


@dataclass(frozen=True)
class Wish:
    """A limit that a column states. A soft one is weighed once the classes are known."""

    kind: str
    amount: int
    during: tuple[Time, ...] = ()
    soft: bool = False


@dataclass
class Days:
    """What the rows so far say. Rows for one person add up."""

    grid: Grid
    calendar: Calendar
    away: dict[Who, list[Time]] = field(default_factory=lambda: defaultdict(list))
    present: dict[Who, list[Time]] = field(default_factory=lambda: defaultdict(list))
    wishes: dict[tuple[Who, str], tuple[Wish, Row]] = field(default_factory=dict)
    _likes: dict[tuple[Who, str], dict[Time, None]] = field(
        default_factory=lambda: defaultdict(dict)
    )

    def read_wishes(self, row: Row, who: Who, when: str = "") -> None:
        """`when` is the row's own time, to which `prefer` and `avoid` may say yes or no."""
        if not row.table.columns.keys() & {*LIMIT_COLUMNS, "prefer", "avoid", "lunch"}:
            return
        self._read_likes(row, who, when)
        for column, wish in self._wishes(row).items():
            first, first_row = self.wishes.setdefault((who, column), (wish, row))
            if first != wish:
                cause = f"{seen_from(row, first_row)} gives {who[1]!r} another value; keep one"
                row.error(column, cause)
        for low, high in OPPOSITES:
            fewest, most = (self.wishes.get((who, column)) for column in (low, high))
            if fewest and most and fewest[0].amount > most[0].amount and row[low]:
                row.error(low, f"{row[low]} is more than the `{high}`, {most[1][high]}")

    def read_absences(self, row: Row, who: Who) -> None:
        """`unavailable` and `available`: times, or yes or no for the whole week."""
        for column in ("unavailable", "busy", "available"):
            times = self.present if column == "available" else self.away
            if not (text := row[column]):
                continue
            if (answer := cells.yes_no(text)) is None:
                stated = self.grid.times_in(row, column, are_free=column == "available")
                times[who] += self.in_weeks(row, stated)
            elif answer == (column != "available"):
                self.away[who] += self.in_weeks(row, self.grid.outside([]))

    def in_weeks(self, row: Row, times: list[Time]) -> list[Time]:
        """Some times, in only those weeks that their row names."""
        weeks = self.calendar.weeks_of(row) if row["weeks"] else ()
        return [replace(time, weeks=weeks) for time in times] if weeks else times

    def absent(self, who: Who) -> list[Time]:
        rest = self._outside(self.present[who]) if who in self.present else []
        return [*self.away.get(who, ()), *rest]

    def _outside(self, present: list[Time]) -> list[Time]:
        """The rest of each week."""
        if not any(time.weeks for time in present):
            return self.grid.outside(present)
        weeks: dict[Time, list[int]] = defaultdict(list)
        for week in range(1, self.calendar.count + 1):
            for time in self.grid.outside([t for t in present if week in (t.weeks or [week])]):
                weeks[time].append(week)
        return [replace(time, weeks=tuple(own)) for time, own in weeks.items()]

    def absences(self, who: Who, exact: bool) -> dict[str, Any]:
        """Someone's `unavailable` slots. What holds only in some weeks is `busy`.

        If `exact`, so is what takes only part of a slot.
        """
        if who not in self.away and who not in self.present:
            return {}
        times, memo = self.absent(who), self.grid.memo
        if (key := ("absences", exact, *times)) not in memo:
            busy = [time for time in times if time.weeks or (exact and not self._fills_slots(time))]
            memo[key] = {"unavailable": self.grid.slots(set(times).difference(busy)), "busy": busy}
        return dict(memo[key])

    def _fills_slots(self, time: Time) -> bool:
        week = self.grid.week
        spans = (week.spans[s // week.periods][s % week.periods] for s in week.slots_of(time))
        return all(time.start <= start and end <= time.end for start, end in spans)

    def _read_likes(self, row: Row, who: Who, when: str) -> None:
        for column in filter(row.__getitem__, ("prefer", "avoid")):
            if row["weeks"] and self.calendar.weeks_of(row):
                row.error("weeks", f"`{column}` holds in every week; give it a row of its own")
            mark = cells.yes_no(row[column]) if when else None
            if mark is False:
                continue
            times = self._likes[who, column]
            times |= dict.fromkeys(self.grid.times_in(row, column, text=when if mark else ""))
            disliked = self.grid.outside(times) if times and column == "prefer" else times
            self.wishes.pop((who, column), None)
            if disliked:
                wish = Wish("max_weekly_hours", 0, tuple(disliked), soft=True)
                self.wishes[who, column] = wish, row

    def _wishes(self, row: Row) -> dict[str, Wish]:
        grid, found = self.grid, {}
        for column, kind in LIMIT_COLUMNS.items():
            if (amount := read_amount(row, column, kind, grid)) is not None:
                found[column] = Wish(kind, amount)
        if lunch := lunch_rule(row, grid):
            found["lunch"] = Wish("lunch", *lunch)
        return found


def away_all(times: Sequence[Time]) -> Wish:
    """Absences as a limit, for a student, who has no list of them."""
    return Wish("max_weekly_hours", 0, tuple(times))
