"""The rows of the week table and of the patterns table: days, a start and an end."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from slotwise.errors import InputError
from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.rows import has_own, seen_from, unit_of
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.toml import toml_text
from slotwise.model.week import MINUTES_A_DAY, WEEKDAYS

BREAKS = ("break", "lunch", "recess", "interval", "pause")
EVERY_DAY = ("all", "alldays", "daily", "everyday", "*")


@dataclass(frozen=True)
class Hours:
    """A stretch of teaching, a period or a meeting pattern, on each of some days."""

    days: tuple[str, ...]
    start: int
    end: int | None
    name: str = ""
    pattern: bool = False
    id: str = ""


def read_hours(rows: Sequence[Row]) -> list[Hours] | None:
    """The rows that are no breaks, with one spelling for each day. None if any is wrong."""
    found: dict[Hours, Row] = {}
    spelled: dict[str, str] = {}
    sound = True
    for row in rows:
        if _is_break(row):
            continue
        days = row.each("day", _days)
        hours = _hours(row, days)
        days = list(hours.days) if hours else days
        days = [spelled.setdefault(day_key(day), day) for day in days]
        if hours is None:
            sound = False
            continue
        first = found.setdefault(replace(hours, days=tuple(days)), row)
        if first is not row and (headers := row.differences(first)):
            cause = (
                f"these hours are also in {seen_from(row, first)}, with another {listed(headers)}"
            )
            remedy = "every week has the same hours, so delete the row or `ignore` that column"
            row.error("", f"{cause}; {remedy}")
    kinds = {row["break"].lower(): row for row in rows if not _is_break(row)}
    if len(typed := [row for text, row in kinds.items() if cells.yes_no(text) is None]) > 1:
        cause = "periods have types, but any class may take any period"
        typed[0].table.log.omit(typed[0].at("break"), cause, "give the classes `available` times")
    return list(found) if _days_are_sound(list(spelled.values()), rows) and sound else None


def read_breaks(week: Iterable[Row], breaks: Iterable[Row], hours: Sequence[Hours]) -> list[Hours]:
    """The breaks table, and the week's rows that are breaks. One with no days is on them all."""
    timed = (row for row in week if _is_break(row) and values.is_clock(row["start"]))
    found, own = [], {day_key(day) for each in hours for day in each.days}
    for row in chain(timed, breaks):
        days = [] if cells.key(row["day"]) in EVERY_DAY else row.each("day", _days)
        for day in (day for day in days if not times.weekday(day) and day_key(day) not in own):
            row.error("day", f"unknown day {quoted(day)}; leave it empty for every day")
        span = row.read("start", partial(_span, row), None)
        if span and span.end:
            found.append(Hours(span.days or tuple(days), span.start, span.end))
        elif span and row.table.header.schema.name == "breaks":
            row.error("start", "a break needs an `end` or a `length`")
    return found


def without(hours: Sequence[Hours], breaks: Sequence[Hours]) -> list[Hours]:
    """What the breaks leave of some hours. A meeting pattern that one touches is lost whole."""
    left = list(hours)
    for pause in breaks:
        left = [rest for each in left for rest in _around(each, pause)]
    if hours and not left:
        raise InputError("the breaks leave no time to teach; shorten them")
    return left


def _around(hours: Hours, pause: Hours) -> Iterator[Hours]:
    keys = set(map(day_key, pause.days))
    days = tuple(day for day in hours.days if not keys or day_key(day) in keys)
    end = hours.end or hours.start + 1
    assert pause.end is not None
    if not days or end <= pause.start or pause.end <= hours.start:
        yield hours
    elif not hours.pattern:
        for day in hours.days:  # One at a time, so that they keep their order.
            if day not in days:
                yield replace(hours, days=(day,))
            if day in days and hours.start < pause.start:
                yield replace(hours, days=(day,), end=pause.start)
            if day in days and pause.end < end:
                yield replace(hours, days=(day,), start=pause.end)


def day_key(day: str) -> str:
    """What two spellings of one day share."""
    return times.weekday(day) or cells.key(day)


def days_of(hours: Sequence[Hours]) -> list[str]:
    """The days in the order of the week. It may begin on Saturday or Sunday."""
    days = list(dict.fromkeys(day for each in hours for day in each.days))
    if not all(map(times.weekday, days)):
        return days
    numbers = [WEEKDAYS.index(times.weekday(day)) for day in days]
    offsets = [(number - numbers[0]) % 7 for number in numbers]
    if numbers[0] >= 5 and offsets == sorted(offsets):
        return days
    return [day for _, day in sorted(zip(numbers, days, strict=True))]


def _is_break(row: Row) -> bool:
    words = cells.folded(f"{row['break']} {row['period']}").split()
    return cells.yes_no(row["break"]) is True or any(word in BREAKS for word in words)


def _hours(row: Row, days: Sequence[str]) -> Hours | None:
    if "day" not in row.table.columns:
        days = WEEKDAYS[:5]
    elif not cells.items(row["day"]):
        row.error("day", "the day is missing")
    span = row.read("start", partial(_span, row), None)
    if not (days and span):
        return None
    if "day" not in row.table.columns and not span.days:
        row.table.log.note(row.table.sheet.place, "no column of days, so Monday to Friday")
    own_id = row["id"] if has_own(row.table, "id", "period") else ""
    name = row["period"] or row["pattern"]
    pattern = span.pattern or (len(days) > 1 and times.is_pattern(f"{row['day']} {name}"))
    return Hours(span.days or tuple(days), span.start, span.end, name, pattern, own_id)


def _days(text: str) -> list[str]:
    """English days, singly or as in `Mon-Fri` or `MWF`, or names of the user's own."""
    days: list[str] = []
    for item in cells.items(text):
        found, rest = times.TimeParser(WEEKDAYS).leading_days(cells.folded(item))
        if rest and (len(found) > 1 or any(mark in rest for mark in "-:")):
            raise InputError(f"{quoted(item)} is not a day or a range such as Mon-Fri")
        if len(item) > 1 and item.isalpha() and item.istitle() and not times.weekday(item):
            rest = item  # `Mw` is a day of the user's own, and `MW` two English ones.
        plain = len(item) > 1 and any(name.startswith(item.title()) for name in times.FULL_NAMES)
        days += [item] if rest else [item.title()] if plain else found
    return days


def _span(row: Row, text: str) -> times.Span | None:
    parser = times.TimeParser(WEEKDAYS, opens=7 * 60)
    note = partial(row.note, "start")
    days, hour = parser.leading_days(cells.folded(text))
    if days and hour.isdecimal() and int(hour[:4]) < 7:
        raise InputError(f"{quoted(text)} may be an hour or a period; write its time, as 14:00")
    if not row["end"] and (days or times.RANGE.search(cells.folded(text))):
        spans = parser.spans(text, note)
        if len(spans) == 1:
            return spans[0]
    start = parser.clock(text, note)
    if row["end"]:
        parser.opens = start
        end = row.read("end", partial(parser.clock, note=partial(row.note, "end")), None)
    elif row["length"]:
        end = row.read("length", lambda length: start + _minutes(length, row), None)
    else:
        return times.Span((), start, None)
    end = MINUTES_A_DAY if end == 0 else end
    if end is not None and end <= start:
        cause = f"{cells.clock(end)} is not after the start, {cells.clock(start)}"
        if start - end > times.EVENING and row.table.sheet.path:
            cut = f'replace = {{ end = {{ {toml_text(row["end"])} = "24:00" }} }}'
            cause += (
                f"; a day ends at midnight, so put {cut} under [{row.table.header.schema.name}]"
            )
        row.error("end", cause)
    return None if end is None or end <= start else times.Span((), start, end)


def _minutes(text: str, row: Row) -> int:
    unit = unit_of(row.table, "length")
    minutes = times.parse_minutes(text, unit or (60 if times.parse_minutes(text, 1) <= 12 else 1))
    if not 0 < minutes <= MINUTES_A_DAY:
        raise InputError(f"{quoted(text)} is {minutes:.0f} minutes, which does not fit in a day")
    return round(minutes)


def _days_are_sound(days: Sequence[str], rows: Sequence[Row]) -> bool:
    """A few strange names among English days are slips."""
    foreign = {day for day in days if not times.weekday(day)}
    if not 0 < len(foreign) < len(days) / 2:
        return True
    for row in rows:
        for day in foreign.intersection(cells.items(row["day"])):
            row.error("day", f"unknown day {quoted(day)}{Names('', times.FULL_NAMES).hint(day)}")
    return False
