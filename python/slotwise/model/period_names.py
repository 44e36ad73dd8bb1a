"""The clock times that periods' names state, as in `08:00 - 09:30` or `Pd2 8h40`."""

import re
from collections.abc import Sequence
from itertools import pairwise

HALF_A_DAY = 12 * 60
# Bare numbers from a lower one count the periods, and are not hours.
EARLIEST_BARE_HOUR = 6
CLOCK = re.compile(r"(?<![0-9])([01]?[0-9]|2[0-4])[:.h]([0-5][0-9])(?![0-9])")
BARE_HOURS = re.compile(r"\s*([0-9]{1,2})\s*h?\s*(?:-\s*([0-9]{1,2})\s*h?\s*)?")


def named_spans(names: Sequence[str]) -> tuple[tuple[int, int], ...]:
    """Each period's start and end, if every name has a start and they make a day; else none.

    A period with no end of its own lasts until the next, and the last as long as the one before.
    """
    stated = [_clock_times(name) for name in names]
    if not (stated and all(stated)):
        return ()
    if stated[0][0] < 60 * EARLIEST_BARE_HOUR and not CLOCK.search(names[0]):
        return ()
    starts = [stated[0][0]]
    for times in stated[1:]:
        starts.append(_after(starts[-1], times[0]))
    if any(start >= following for start, following in pairwise(starts)):
        return ()
    spans: list[tuple[int, int]] = []
    for times, start, following in zip(stated, starts, [*starts[1:], 0], strict=True):
        end = _after(start, times[1]) if len(times) > 1 else start
        if not start < end <= (following or end):
            end = following or start + (spans[-1][1] - spans[-1][0] if spans else 60)
        spans.append((start, end))
    return tuple(spans) if spans[-1][1] <= 2 * HALF_A_DAY else ()


def _clock_times(name: str) -> list[int]:
    if bare := BARE_HOURS.fullmatch(name):
        return [60 * int(hour) for hour in bare.groups() if hour]
    return [60 * int(hour) + int(minute) for hour, minute in CLOCK.findall(name)]


def _after(earlier: int, clock: int) -> int:
    """1:30 after 12:30 is in the afternoon."""
    return clock + HALF_A_DAY if clock < earlier and clock < HALF_A_DAY else clock
