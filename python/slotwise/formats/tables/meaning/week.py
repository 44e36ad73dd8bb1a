"""The week table: when teaching may take place."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import gcd

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.grid import Grid
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.limits import LIMITS, require_within
from slotwise.model.week import MINUTES_A_DAY, WEEKDAYS, Week

Hours = dict[str, list[tuple[int, int | None]]]

DEFAULT_HOURS: Hours = {day: [(9 * 60, 18 * 60)] for day in WEEKDAYS[:5]}
LONGEST_PERIOD = 120
LONGEST_CHANGEOVER = 30


def read_week(rows: Sequence[Row], period: int | None, step: int | None, log: Log) -> Grid:
    """The week's grid. If the table is wrong, a stand-in, so that other errors can be found."""
    place = rows[0].table.sheet.place if rows else "week"
    if not rows:
        log.note(place, "no table of teaching hours, so Monday to Friday, 09:00 to 18:00")
    hours = _hours(rows, log) if rows else DEFAULT_HOURS
    if hours:
        with log.gathering(place):
            period = period or _period(hours)
            week = _week(hours, period, step)
            if any(end is None for spans in hours.values() for _, end in spans):
                log.note(place, f"a row with no end is one period of {period} minutes")
            if period != 60 or week.minutes != period:
                log.note(
                    place,
                    f"a length of 1 is {period} minutes, "
                    f"and classes may start every {week.minutes} minutes",
                )
            return Grid(week, period)
    return Grid(Week(), 60, stand_in=True)


def _hours(rows: Sequence[Row], log: Log) -> Hours:
    """Each day's rows, or nothing if any of them is wrong."""
    hours: Hours = defaultdict(list)
    spelled: dict[str, str] = {}
    sound = True
    for row in rows:
        days = row.each("day", _days)
        span = row.read("start", partial(_span, row), None)
        sound = sound and bool(days and span)
        for day in days:
            name = spelled.setdefault(times.weekday(day) or cells.key(day), day)
            hours[name] += [span] if span else []
    foreign = [day for day in hours if not times.weekday(day)]
    if 0 < len(foreign) < len(hours) / 2:
        for row in rows:
            for day in set(foreign).intersection(cells.items(row["day"])):
                row.error(
                    "day", f"unknown day {quoted(day)}{Names('', times.FULL_NAMES).hint(day)}"
                )
        sound = False
    if not sound:
        return {}
    if foreign or _in_order(list(hours)):
        return hours
    ordered = sorted(hours, key=_number)
    log.note(rows[0].table.sheet.place, f"put the days in the order {listed(ordered)}")
    return {day: hours[day] for day in ordered}


def _days(text: str) -> list[str]:
    """English days, singly or as in `Mon-Fri`, or names of the user's own."""
    days: list[str] = []
    for item in cells.items(text):
        found, rest = times.TimeParser(WEEKDAYS).leading_days(cells.folded(item))
        if rest and (len(found) > 1 or any(mark in rest for mark in "-:")):
            raise InputError(f"{quoted(item)} is not a day or a range such as Mon-Fri")
        plain = any(name.startswith(item.title()) for name in times.FULL_NAMES)
        days += [item] if rest else [item.title()] if plain else found
    return days


def _span(row: Row, text: str) -> tuple[int, int | None] | None:
    parser = times.TimeParser(WEEKDAYS, opens=7 * 60)
    note = partial(row.note, "start")
    if not row["end"] and "-" in cells.folded(text) and len(spans := parser.spans(text, note)) == 1:
        return spans[0].start, spans[0].end
    start = parser.clock(text, note)
    if not row["end"]:
        return start, None
    parser.opens = start
    end = row.read("end", partial(parser.clock, note=partial(row.note, "end")), None)
    end = MINUTES_A_DAY if end == 0 else end
    if end is not None and end <= start:
        row.error("end", f"{cells.clock(end)} is not after the start, {cells.clock(start)}")
    return None if end is None or end <= start else (start, end)


def _number(day: str) -> int:
    return WEEKDAYS.index(times.weekday(day))


def _in_order(days: list[str]) -> bool:
    """Whether English days follow one another. A week may begin on Saturday or Sunday."""
    numbers = [_number(day) for day in days]
    offsets = [(number - numbers[0]) % 7 for number in numbers]
    return numbers == sorted(numbers) or (numbers[0] >= 5 and offsets == sorted(offsets))


def _period(hours: Hours) -> int:
    """An hour, unless the rows are the periods themselves: equally long, and back to back."""
    lengths = {end and end - start for spans in hours.values() for start, end in spans}
    starts = [sorted({start for start, _ in spans}) for spans in hours.values()]
    gaps = [later - earlier for day in starts for earlier, later in pairwise(day)]
    if len(lengths) != 1 or not gaps or min(gaps) > LONGEST_PERIOD:
        return 60
    if (length := lengths.pop()) is None:
        return 60 if gcd(*gaps) % 60 == 0 else min(gaps)
    if not 0 <= min(gaps) - length <= LONGEST_CHANGEOVER:
        return 60
    regular = min(gaps) == 60 or all(gap % min(gaps) == 0 for gap in gaps)
    return min(gaps) if regular and length >= min(gaps) * 3 / 4 else length


def _week(hours: Hours, period: int, step: int | None) -> Week:
    """The coarsest grid that has every start, with what no row covers closed."""
    opens = min(start for spans in hours.values() for start, _ in spans)
    starts = [start - opens for spans in hours.values() for start, _ in spans]
    step = gcd(period, step or period, *starts)
    covered: dict[str, list[tuple[int, int]]] = {day: [] for day in hours}
    for day, spans in hours.items():
        for start, end in spans:
            length = period if end is None else end - start
            if (short := -length % period) <= period // 4:  # 9:00 to 9:50 fills the hour.
                length += short
            covered[day].append((start - opens, start - opens + length))
    ends = [end for spans in covered.values() for _, end in spans]
    step = gcd(step, *ends)
    periods = max(ends) // step
    if periods > LIMITS["periods a day"]:
        raise InputError(
            f"these times need a grid of {periods} steps of {step} minutes a day, and the limit "
            f"is {LIMITS['periods a day']}; round the times, or the period"
        )
    require_within("slots", len(hours) * periods)
    closed = [
        number * periods + index
        for number, spans in enumerate(covered.values())
        for index in range(periods)
        if not any(start <= index * step < end for start, end in spans)
    ]
    return Week(list(hours), periods, opens, step, closed)
