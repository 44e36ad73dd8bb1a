"""The weeks in which classes meet: from the `weeks` column, or from dates."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.rows import header_of, values_of
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import Log, quoted
from slotwise.formats.tables.text.weeks import HALF, day_comes_first, parse_date, week_choices
from slotwise.limits import LIMITS, require_within
from slotwise.model import Term
from slotwise.model.week import WEEKDAYS

# The weeks on each day. Days differ where a class starts or ends in the middle of a week.
Weeks = Mapping[str, tuple[int, ...]]

COLUMNS = ("weeks", "date", "start date", "end date")
USUAL_WEEKS = 14
HALVES = {
    **dict.fromkeys(("1", "i", "a", "h1", "1st", "first"), "first half"),
    **dict.fromkeys(("2", "ii", "b", "h2", "2nd", "second"), "second half"),
    **dict.fromkeys(("0", "no", "false", "both", "full", "all", "whole"), "weekly"),
}
CLOCK_AFTER_DATE = re.compile(r"(.*\d)[ T](\d\d?:\d\d)(?::\d\d)?")


@dataclass(frozen=True)
class Calendar:
    """The term and its weeks.

    Attributes:
        count: The weeks of the term.
        day_first: Whether dates such as `03/04/2027` begin with the day, if that is known.
    """

    days: Sequence[str]
    term: Term | None
    count: int
    day_first: bool | None = None

    def choices(self, row: Row) -> list[Weeks]:
        """The weeks that a row may have; none if it meets in them all."""
        if not any(row[column] for column in COLUMNS):
            return []
        every = tuple(range(1, self.count + 1))
        listed = row.read("weeks", lambda text: self._listed(_spelled(text, row.table)), [every])
        found = [self._dated(row, named) for named in listed]
        return [weeks for weeks in found if weeks and set(weeks.values()) != {every}]

    def weeks_of(self, row: Row) -> tuple[int, ...]:
        """The weeks in which a row of absences or availability holds; none for all."""
        weeks, *others = row.each("weeks", self._listed) or [()]
        if others:
            row.error("weeks", f"{quoted(row['weeks'])} does not say which; write odd or even")
        return () if len(weeks) == self.count else weeks

    def _dated(self, row: Row, named: tuple[int, ...]) -> Weeks:
        if not (self.term and any(row[column] for column in COLUMNS[1:])):
            return dict.fromkeys(self.days, named)
        parse = partial(_date_in, day_first=self.day_first)
        once = row.read("date", parse, None)
        first = row.read("start date", parse, once or self.term.start)
        last = row.read("end date", parse, once or self.term.end)
        by_day = {day: self._between(first, last, day, named) for day in self.days}
        if any(by_day.values()):
            return by_day
        cause = f"no teaching day of the term lies from {first} to {last}"
        row.error(next(filter(row.__getitem__, COLUMNS[::-1])), cause)
        return {}

    def _listed(self, text: str) -> list[tuple[int, ...]]:
        choices = list(map(tuple, week_choices(text, self.count)))
        if (last := max(map(max, choices))) > self.count:
            cause = f"there is no week {last} in a term of {self.count}"
            raise InputError(f"{cause}; week 1 is the one in which the term starts")
        return choices

    def _between(
        self, first: datetime.date, last: datetime.date, day: str, weeks: Sequence[int]
    ) -> tuple[int, ...]:
        assert self.term is not None
        term, english = self.term, times.weekday(day)
        # A class that runs from the term's start, or to its end, has those weeks whole.
        if last - first >= datetime.timedelta(days=6):
            first = datetime.date.min if first <= term.start <= last else first
            last = datetime.date.max if first <= term.end <= last else last
        offset = WEEKDAYS.index(english) if english else self.days.index(day)
        origin = _monday(term.start) + datetime.timedelta(days=offset)
        return tuple(w for w in weeks if first <= origin + datetime.timedelta(weeks=w - 1) <= last)


def read_calendar(
    courses: Sequence[Table],
    calendars: Sequence[Table],
    days: Sequence[str],
    settings: Settings,
    log: Log,
) -> Calendar:
    """The term has the weeks that the settings or its dates give, or else as many as are named."""
    written = [text for column in COLUMNS[1:] for text in values_of(courses, column)]
    day_first, term = day_comes_first(written), _with_own_days(settings.term, days, log)
    if written and not term:
        term = _term_around(written, day_first, courses[0].sheet.place, log)
    named = [0]
    for table in (*courses, *calendars):
        _refuse_unclear(table)
        for text in values_of([table], "weeks"):
            with Log().gathering():  # The row reports it.
                spelled = _spelled(text, table)
                named.append(max(map(max, week_choices(spelled, 2))))
                if HALF.fullmatch(cells.folded(spelled)) and not (settings.weeks or term):
                    named.append(USUAL_WEEKS)
                    log.note(table.sheet.place, f"no `weeks` are set, so halves of {USUAL_WEEKS}")
    count = settings.weeks or (_weeks_in(term) if term else max(*named, 1))
    if written or len(named) > 1:
        with log.gathering("term"):
            require_within("weeks", count)
    return Calendar(days, term, min(count, LIMITS["weeks"]), day_first)


def dated_meeting(row: Row) -> tuple[str, str]:
    """The day and the hours of a class that meets on one date, as far as its dates give them."""
    if not (first := row["date"] or row["start date"]):
        return "", ""
    ends = [CLOCK_AFTER_DATE.fullmatch(text) for text in (first, row["end date"])]
    clocks = [match[2] for match in ends if match and match[2] != "00:00"]
    with Log().gathering():  # The calendar reports a wrong date.
        day = _date_in(first, _day_first(row.table))
        if row["date"] or (
            row["end date"] and _date_in(row["end date"], _day_first(row.table)) == day
        ):
            return WEEKDAYS[day.weekday()], "-".join(clocks)
    return "", ""


@lru_cache(maxsize=1)
def _day_first(table: Table) -> bool | None:
    return day_comes_first(text for column in COLUMNS[1:] for text in values_of([table], column))


def _date_in(text: str, day_first: bool | None) -> datetime.date:
    match = CLOCK_AFTER_DATE.fullmatch(text)
    return parse_date(match[1] if match else text, day_first)


def _monday(date: datetime.date) -> datetime.date:
    return date - datetime.timedelta(days=date.weekday())


def _weeks_in(term: Term) -> int:
    return (term.end - _monday(term.start)).days // 7 + 1


def _term_around(written: list[str], day_first: bool | None, place: str, log: Log) -> Term | None:
    dates = []
    for text in written:
        with log.gathering(place):
            dates.append(_date_in(text, day_first))
    if not dates:
        return None
    log.note(place, f"took the term from the dates: {min(dates)} to {max(dates)}, in UTC")
    return Term(min(dates), max(dates))


def _with_own_days(term: Term | None, days: Sequence[str], log: Log) -> Term | None:
    """The term, with the days that dates follow spelt as the week spells them."""
    if not (term and term.swaps):
        return term
    parser = times.TimeParser(days)
    swaps = {date: parser.day(day) or day for date, day in dict(term.swaps).items()}
    for date, day in swaps.items():
        if day not in days:
            log.error("term.swaps", f"{date} cannot run as {quoted(day)}: the week has no such day")
    return replace(term, swaps=swaps)


def _spelled(text: str, table: Table) -> str:
    """Under a header such as `Semester half`, 1 and 2 are halves, and not weeks."""
    if "half" not in table.words("weeks"):
        return text
    if (half := HALVES.get(cells.key(text).removesuffix("half"))) is None:
        raise InputError(f"{quoted(text)} is no half of the term; write 1, 2, or 0 for both")
    return half


def _refuse_unclear(table: Table) -> None:
    """Under `Weeks`, a column of 12s says how many weeks, and not which."""
    texts = values_of([table], "weeks")
    if "half" in table.words("weeks") and set(texts) == {"0", "1"}:
        remedy = 'put weeks = { 1 = "first" } under [courses.replace], or `ignore` the column'
        place = table.heading(table.columns["weeks"][0])
        table.log.error(place, f"1 may mean yes, or the first half; {remedy}")
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 3]
    plural = header_of(table, "weeks").lower().endswith("s")
    if plural and numbers and len(numbers) == len(texts) and min(numbers) > 2:
        table.log.error(
            table.sheet.at(table.header.row, table.label(table.columns["weeks"][0])),
            f"{texts[0]} may be a number of weeks or one week; write 1-{texts[0]} or "
            f"'week {texts[0]}', or list the column under `ignore` in the settings",
        )
