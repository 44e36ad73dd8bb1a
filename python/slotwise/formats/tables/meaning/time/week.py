"""The week: from its table, around the meeting patterns, or by default."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.rows import rows_of
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.meaning.time.hours import (
    Hours,
    days_of,
    read_breaks,
    read_hours,
    without,
)
from slotwise.formats.tables.meaning.time.periods import LONGEST_PERIOD, around, lay_out
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import Log, quoted
from slotwise.model import Time, Week
from slotwise.model.time import clock_text
from slotwise.model.week import MINUTES_A_DAY, WEEKDAYS

DEFAULT_HOURS = Hours(WEEKDAYS[:5], 9 * 60, 18 * 60)
LONGEST_MEETING = 4 * 60


def read_week(tables: Mapping[str, Sequence[Table]], settings: Settings, log: Log) -> Grid:
    """The week's grid. If its tables are wrong, a stand-in, so that other errors can be found."""
    sources = [*tables["week"], *tables["patterns"]]
    place = sources[0].sheet.place if sources else "week"
    hours = read_hours(list(rows_of(tables["week"])))
    patterns = read_hours(list(rows_of(tables["patterns"])))
    breaks = read_breaks(
        rows_of(tables["week"]), rows_of(tables["breaks"]), hours or patterns or []
    )
    if hours is not None and patterns is not None:
        if not patterns and _are_patterns(hours):
            hours, patterns = [], hours
            log.note(place, "read each row as a meeting pattern")
        with log.gathering(place):
            if hours or patterns:
                hours = without(hours, breaks)
                patterns = without([replace(each, pattern=True) for each in patterns], breaks)
                grid = _grid(hours or patterns, not hours, settings)
            else:
                usual = _usual_hours(tables["rooms"], place, log)
                grid = _default(usual, tables["courses"], breaks, settings, log)
                grid = replace(grid, is_assumed=True)
            _describe(grid, hours, place, log)
            ids = {cells.key(each.id): _written(each, grid.period) for each in hours if each.id}
            return replace(grid, slot_ids=ids, patterns=_patterns(patterns, grid, place, log))
    return Grid(Week(), 60, stand_in=True)


def _written(hours: Hours, period: int) -> str:
    start, end = map(clock_text, (hours.start, hours.end or hours.start + period))
    return f"{'/'.join(hours.days)} {start}-{end}"


def _are_patterns(hours: Sequence[Hours]) -> bool:
    """Rows such as `MWF 9:00 9:50` are patterns. `MTWRF 9:00 17:00` is not."""
    return any(each.pattern and len(each.days) < 5 for each in hours) and all(
        each.end and each.end - each.start <= LONGEST_MEETING for each in hours
    )


def _grid(hours: Sequence[Hours], are_patterns: bool, settings: Settings) -> Grid:
    rows: dict[str, list[tuple[int, int | None]]] = {day: [] for day in days_of(hours)}
    for each in hours:
        for day in each.days:
            rows[day].append((each.start, each.end))
    period = settings.period or 60
    spans = {day: sorted({(a, b or a + period) for a, b in each}) for day, each in rows.items()}
    overlap = any(a[1] > b[0] for day in spans.values() for a, b in pairwise(day))
    if are_patterns and overlap and not settings.step:
        return Grid(around(spans), period, period_names=_names(hours, period))
    named = are_patterns or all(each.name for each in hours)
    longest = (
        LONGEST_MEETING if are_patterns or max(map(len, spans.values())) > 2 else LONGEST_PERIOD
    )
    named = named and all(b - a <= longest for day in spans.values() for a, b in day)
    laid = lay_out(rows, settings.period, settings.step, named=named, version=settings.version)
    return Grid(*laid, period_names=_names(hours, laid[1]))


def _names(hours: Sequence[Hours], period: int) -> dict[str, dict[str, tuple[int, int]]]:
    """By the key of each row's name, its hours on each day."""
    names: dict[str, dict[str, tuple[int, int]]] = defaultdict(dict)
    for each in hours:
        for day in each.days if each.name else ():
            names[cells.key(each.name)][day] = each.start, each.end or each.start + period
    return dict(names)


def _usual_hours(rooms: Sequence[Table], place: str, log: Log) -> Hours:
    """Monday to Friday, unless the rooms keep another working week, such as Sunday to Thursday."""
    opened = _open_days(rooms)
    weekdays = set(DEFAULT_HOURS.days)
    if weekdays <= opened or opened <= weekdays:
        log.note(place, "no table of teaching hours, so Monday to Friday, 09:00 to 18:00")
        return DEFAULT_HOURS
    first = max(WEEKDAYS.index(day) for day in weekdays - opened) if "Sun" in opened else 0
    days = tuple(day for day in (*WEEKDAYS[first:], *WEEKDAYS[:first]) if day in opened)
    log.note(place, f"no table of teaching hours, so the rooms' {', '.join(days)}, 09:00 to 18:00")
    return replace(DEFAULT_HOURS, days=days)


def _open_days(rooms: Sequence[Table]) -> set[str]:
    """The days on which some room is available, if every room names its days."""
    parser, opened = times.TimeParser(WEEKDAYS), set[str]()
    if not all("available" in table.columns for table in rooms):
        return set()
    for text in {row["available"] for row in rows_of(rooms)}:
        spans = []
        with Log().gathering():  # What is wrong is reported when the rooms are read.
            spans = parser.spans(cells.without_bars(text), lambda _: None)
        if not spans or not all(span.days for span in spans):
            return set()
        opened.update(day for span in spans for day in span.days)
    return opened


def _default(
    default: Hours, courses: Sequence[Table], breaks: Sequence[Hours], settings: Settings, log: Log
) -> Grid:
    """The default week, with whole hours added where fixed classes lie outside it."""
    grid = _grid(without([default], breaks), False, settings)
    first, last = default.start, default.end or 0
    added = [
        Hours(
            span.days or default.days,
            first + (span.start - first) // grid.period * grid.period,
            min(first - (first - end) // grid.period * grid.period, MINUTES_A_DAY),
        )
        for span, end in _fixed_spans(courses, grid)
        if span.start < first or end > last or not {*span.days} <= {*default.days}
    ]
    added = [each for each in added if each.start >= 0]
    if not added:
        return grid
    # Earlier and later hours join the day, or the free time before them would count as a break.
    added = [
        replace(each, start=min(each.start, last), end=max(each.end or 0, first)) for each in added
    ]
    hours = without([default, *added], breaks)
    grid = _grid(hours, False, replace(settings, period=grid.period, version=1))
    log.note("week", "added hours for the classes that are fixed outside those, and for no others")
    usual = grid.week.slots_of(Time(default.days, first, last))
    return replace(grid, spare=frozenset(range(grid.week.slots)).difference(usual))


def _fixed_spans(courses: Sequence[Table], grid: Grid) -> Iterable[tuple[times.Span, int]]:
    """Each fixed time and its end. What is wrong in them is reported when the rows are read."""
    timed = [
        table for table in courses if table.columns.keys() & {"time", "start", "date", "start date"}
    ]
    for row in rows_of(timed):
        with Log().gathering():
            spans = grid.parser.spans(grid.written_time(row), lambda _: None)
            minutes = grid.minutes_in(row["length"], row.table) if row["length"] else grid.period
            yield from ((s, s.end or s.start + minutes) for s in spans if s.on_clock)


def _patterns(
    patterns: Sequence[Hours], grid: Grid, place: str, log: Log
) -> list[tuple[str, Time]]:
    found = []
    for each in patterns:
        days = [grid.parser.day(day) or day for day in each.days]
        time = Time(days, each.start, each.end or each.start + grid.period)
        if grid.is_open(time):
            found.append((each.name, time))
        else:
            cause = f"the pattern {quoted(str(time))} is not within the week ({grid.hours})"
            log.error(place, f"{cause} and outside its breaks")
    return found


def _describe(grid: Grid, hours: Sequence[Hours], place: str, log: Log) -> None:
    if any(each.end is None for each in hours):
        log.note(place, f"a row with no end is one period of {grid.period} minutes")
    if grid.on_bells:
        log.routine(place, "a length of 1 is one period, and classes start and end on the bells")
    elif not grid.week.bells and {grid.period, grid.week.minutes} != {60}:
        starts = f"classes may start every {grid.week.minutes} minutes"
        log.note(place, f"a length of 1 is {grid.period} minutes, and {starts}")
