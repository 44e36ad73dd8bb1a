"""What a row asks of each session: its length, its times, its weeks and its room."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.classes.hours import read_demand
from slotwise.formats.tables.meaning.classes.timing import Timing, read_timings, time_column
from slotwise.formats.tables.meaning.places.needs import Needs
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.meaning.time.lengths import starts
from slotwise.formats.tables.meaning.time.weeks import Calendar, Weeks
from slotwise.model import Time
from slotwise.model.choices import Choices

# These say nothing of when or where a class meets.
PEOPLE_AND_NAMES = {"course", "title", "id", "teacher", "cohort", "size", "section", "after"}


@dataclass(frozen=True)
class Meeting:
    """One session of one group, before it is an event.

    Attributes:
        fields: Those of its event that say when and where.
        days: The days on which it is bound to be.
        shares_days: Its row lets it be on the day of another session.
        minutes: How long it lasts on each of its days.
    """

    fields: Mapping[str, Any]
    weeks: Sequence[Weeks]
    days: tuple[str, ...]
    shares_days: bool
    minutes: int


class Meetings:
    """Most rows ask what an earlier row did, so each distinct request is worked out once."""

    def __init__(self, grid: Grid, calendar: Calendar, needs: Needs) -> None:
        self.grid, self.calendar, self.needs = grid, calendar, needs
        self._requests: dict[Table, list[tuple[str, ...]]] = {}
        self._known: dict[object, list[list[Meeting]]] = {}

    def of(self, activity: Activity, groups: int) -> list[list[Meeting]]:
        """For each group, its sessions."""
        row = activity.row
        staff = (*activity.teachers,) if groups > 1 else ()
        key = row and self._request(row), activity.name, activity.one_of_several, groups, staff
        if key in self._known:
            return self._known[key]
        errors = row and row.table.log.error_count
        found = self._work_out(activity, groups)
        if errors == (row and row.table.log.error_count):
            self._known[key] = found
        return found

    def _request(self, row: Row) -> tuple[Table, tuple[str, ...]]:
        table = row.table
        if table not in self._requests:
            asked = (each for name, each in table.columns.items() if name not in PEOPLE_AND_NAMES)
            indices = {index for each in asked for index in each}
            columns = map(table.texts, indices.union(self.needs.offers.marked[table]))
            self._requests[table] = list(zip(*columns, strict=True)) or [()] * len(table.numbers)
        return table, self._requests[table][row.position]

    def _work_out(self, activity: Activity, groups: int) -> list[list[Meeting]]:
        row, calendar = activity.row, self.calendar
        weeks = calendar.choices(row) if row else []
        # Odd and even weeks alone make a term of two, which is not its length.
        counts = (len(each) for by_day in weeks for each in by_day.values())
        met = max(counts, default=calendar.count) if calendar.count > 2 else 0
        timings = read_timings(activity, read_demand(activity, self.grid, met), groups, self.grid)
        most = max(map(len, timings))
        needs = self.needs.of(activity, groups, most)
        shares_days = row is not None and row["days apart"] == "0"
        return [
            [
                Meeting(
                    self._fields(row, timing, weeks, vars(need)),
                    weeks,
                    _days(timing),
                    shares_days,
                    timing.length.nominal,
                )
                for timing, need in zip(own, needs[group * most :], strict=False)
            ]
            for group, own in enumerate(timings)
        ]

    def _fields(
        self, row: Row | None, timing: Timing, weeks: Sequence[Weeks], where: Mapping[str, Any]
    ) -> dict[str, Any]:
        grid = self.grid
        if (key := ("when", timing, *((*by_day.values(),) for by_day in weeks))) not in grid.memo:
            grid.memo[key] = _encoded(timing, weeks, grid)
        fields = {**grid.memo[key], **where}
        if row:
            barred = grid.slots_in(row, "unavailable")
            allowed = grid.times_in(row, "available", are_free=True)
            barred |= (
                grid.slots(grid.outside(allowed))
                if row["available"] and not grid.stand_in
                else frozenset()
            )
            if timing.fixed and not barred.isdisjoint(grid.week.slots_of(timing.fixed)):
                cause = f"{timing.fixed} is a time that the row itself rules out"
                row.error(time_column(row) or "pattern", cause)
            fields["unavailable"] = barred.union(fields.get("unavailable", ()))
            fields["prefer"] = grid.slots_in(row, "prefer", timing.length.nominal)
            fields["avoid"] = grid.slots_in(row, "avoid")
        return {field: value for field, value in fields.items() if value or value == 0}


def _days(timing: Timing) -> tuple[str, ...]:
    days = {day for time in timing.times for day in time.days}
    return (*days,) if timing.fixed or len(days) == 1 else ()


def _encoded(timing: Timing, weeks: Sequence[Weeks], grid: Grid) -> dict[str, Any]:
    """The plainest fields that say it: a pin or a window in slots, or else a list of times."""
    length, week = timing.length, grid.week
    fields: dict[str, Any] = {"length": length.slots, "minutes": length.minutes}
    times: Sequence[Time] = timing.times or length.only
    if len(same := {each for by_day in weeks for each in by_day.values()}) == 1:
        fields["weeks"] = same.pop()
    elif weeks:
        times = [
            replace(time, weeks=(*own,))
            for time in times or starts(length, grid)
            for by_day in weeks
            if (own := {number for day in time.days for number in by_day[day]})
        ]
    if not times:
        return fields | {"unavailable": grid.spare}
    times = [time for time in times if grid.spare.isdisjoint(week.slots_of(time))] or times
    plain, window = set(starts(replace(length, only=()), grid)), grid.slots(times)
    if len(times) == 1 and times[0] in plain:
        return fields | {"start": week.slot_of(times[0])}
    if {time for time in plain if window.issuperset(week.slots_of(time))} == set(times):
        return fields | {"unavailable": frozenset(range(week.slots)) - window}
    return fields | {"minutes": None, "times": Choices(dict.fromkeys(times, 0))}
