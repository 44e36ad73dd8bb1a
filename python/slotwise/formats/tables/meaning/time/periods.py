"""From rows of hours to the periods of a week: an even grid, or bells."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import gcd

from slotwise.errors import InputError
from slotwise.limits import LIMITS, require_within
from slotwise.model.week import Span, Week

# By day, the start of each row and its end if it has one.
Rows = Mapping[str, Sequence[tuple[int, int | None]]]

LONGEST_PERIOD = 120
LONGEST_CHANGEOVER = 30
FINEST_STEP = 30  # A finer grid, unless it is asked for, lets classes start at odd times.


def lay_out(
    rows: Rows, period: int | None, step: int | None, *, named: bool, version: int
) -> tuple[Week, int, bool]:
    """The week, the minutes in a length of 1, and whether that length is one of its bells.

    Args:
        named: The rows have names or numbers, so each is a period.
        version: Version 1 keeps the even grid wherever one fits, as its timetables were on it.
    """
    own_period = _period(rows)
    length = period or own_period
    spans = {
        day: sorted({(start, end or start + length) for start, end in each})
        for day, each in rows.items()
    }
    apart = all(a[1] <= b[0] for day in spans.values() for a, b in pairwise(day))
    are_periods = apart and length == own_period and (named or _are_periods(spans))
    grid = _even(rows, length, step)
    if isinstance(grid, Week):
        if are_periods and (rung := _with_bells(grid, spans)):
            return rung, length, bool(rung.bells)
        if step or version == 1 or (not are_periods and grid.minutes >= min(FINEST_STEP, length)):
            return grid, length, False
    elif step:
        raise InputError(grid)
    if are_periods and named:
        bells = spans
    elif are_periods or (apart and not period and _are_short(spans)):
        bells = {day: _cut_long(each) for day, each in spans.items()}
    else:
        bells = {day: _cut(each, length) for day, each in spans.items()}
    return Week.of_bells(bells, changeover=LONGEST_CHANGEOVER), _pitch(bells), True


def around(patterns: Mapping[str, Sequence[Span]]) -> Week:
    """A week for meeting patterns that overlap: a period from each start to the next."""
    bells = {}
    for day, spans in patterns.items():
        starts = sorted({start for start, _ in spans})
        ends = [max(end for first, end in spans if first <= start) for start in starts]
        bounds = [*starts[1:], ends[-1]]
        bells[day] = [(a, min(b, c)) for a, b, c in zip(starts, ends, bounds, strict=True)]
    return Week.of_bells(bells, changeover=LONGEST_CHANGEOVER)


def _are_periods(spans: Mapping[str, Sequence[Span]]) -> bool:
    """Whether two equally long rows follow one another somewhere, as periods do."""
    return any(
        a[1] - a[0] == b[1] - b[0]
        and b[0] - a[0] <= LONGEST_PERIOD
        and b[0] - a[1] <= LONGEST_CHANGEOVER
        for day in spans.values()
        for a, b in pairwise(day)
    )


def _are_short(spans: Mapping[str, Sequence[Span]]) -> bool:
    """Whether rows that fit no even grid are short enough for periods, and no mere hour or two."""
    lengths = [end - start for day in spans.values() for start, end in day]
    many = max(map(len, spans.values())) > 2
    return max(lengths) <= LONGEST_PERIOD and (many or any(length % 60 for length in lengths))


def _period(rows: Rows) -> int:
    """An hour, unless the rows are the periods themselves: equally long, and back to back."""
    lengths = {end and end - start for spans in rows.values() for start, end in spans}
    starts = [sorted({start for start, _ in spans}) for spans in rows.values()]
    gaps = [later - earlier for day in starts for earlier, later in pairwise(day)]
    if len(lengths) != 1 or not gaps or min(gaps) > LONGEST_PERIOD:
        return 60
    if (length := lengths.pop()) is None:
        return 60 if gcd(*gaps) % 60 == 0 else min(gaps)
    if not 0 <= min(gaps) - length <= LONGEST_CHANGEOVER:
        return 60
    regular = min(gaps) == 60 or all(gap % min(gaps) == 0 for gap in gaps)
    return min(gaps) if regular and length >= min(gaps) * 3 / 4 else length


def _even(rows: Rows, period: int, step: int | None) -> Week | str:
    """The coarsest grid that has every start, with what no row covers closed; or why none fits."""
    opens = min(start for spans in rows.values() for start, _ in spans)
    covered: list[list[Span]] = [[] for _ in rows]
    for day, spans in zip(covered, rows.values(), strict=True):
        for start, end in spans:
            length = period if end is None else end - start
            if (short := -length % period) <= period // 4:  # 9:00 to 9:50 fills the hour.
                length += short
            day.append((start - opens, start - opens + length))
    edges = [edge for day in covered for span in day for edge in span]
    step = gcd(period, step or period, *edges)
    periods = max(edges) // step
    if periods > LIMITS["periods a day"]:
        return (
            f"these times need a grid of {periods} steps of {step} minutes a day, and the limit "
            f"is {LIMITS['periods a day']}; round the times, or take `step` out of the settings"
        )
    require_within("slots", len(rows) * periods)
    closed = [
        number * periods + index
        for number, day in enumerate(covered)
        for index in range(periods)
        if not any(start <= index * step < end for start, end in day)
    ]
    return Week(list(rows), periods, opens, step, closed)


def _with_bells(grid: Week, spans: Mapping[str, Sequence[Span]]) -> Week | None:
    """The grid with its periods ending as typed, if each row is one of its slots."""
    bells = []
    for day, slots in zip(spans.values(), grid.spans, strict=True):
        typed = dict(day)
        if any(end - start > grid.minutes for start, end in day):
            return None
        bells.append(tuple((start, typed.get(start, end)) for start, end in slots))
    return grid if bells == list(grid.spans) else replace(grid, bells=bells)


def _cut(stretches: Sequence[Span], length: int, pause: int = 0) -> list[Span]:
    """Periods from the start of each stretch. The last may be up to a quarter short."""
    periods: list[Span] = []
    for start, end in stretches:
        first = max(start, periods[-1][1]) if periods else start
        starts = range(first, end - (length - length // 4) + 1, length + pause)
        periods += [(each, min(each + length, end)) for each in starts]
    return periods or list(stretches[:1])


def _cut_long(day: Sequence[Span]) -> list[Span]:
    """A day's periods, with a row that is several times as long as most cut into as many."""
    lengths = Counter(end - start for start, end in day)
    usual = min(lengths, key=lambda length: (-lengths[length], length))
    pause = min(
        (b[0] - a[1] for a, b in pairwise(day) if b[0] - a[1] <= LONGEST_CHANGEOVER), default=0
    )
    return [
        period
        for start, end in day
        for period in (
            _cut([(start, end)], usual, pause) if end - start >= 2 * usual else [(start, end)]
        )
    ]


def _pitch(bells: Mapping[str, Sequence[Span]]) -> int:
    """The usual minutes from one period's start to the next's."""
    pitches = Counter(
        b[0] - a[0] if b[0] - a[1] <= LONGEST_CHANGEOVER else 0
        for day in bells.values()
        for a, b in pairwise(day)
    )
    del pitches[0]
    pitches = pitches or Counter(end - start for day in bells.values() for start, end in day)
    return min(pitches, key=lambda pitch: (-pitches[pitch], pitch))
