"""The minutes that count for each set, and its meetings measured in them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slotwise.checker.bells import bells
from slotwise.checker.bookings import Bookings
from slotwise.checker.columns import Flags, Integers, column
from slotwise.checker.limits.sets import Sets
from slotwise.checker.places import DAY
from slotwise.model import Time, Week


class CountedMeetings(NamedTuple):
    """A row for each meeting of each set that has a counted minute, by set, day, start and end.

    Attributes:
        set, meeting: The set's position, and the meeting's in `places.meetings`.
        begins, ends: The day's counted minutes before the meeting's start, and before its end.
        whole_day: All the day's counted minutes.
    """

    set: Integers
    meeting: Integers
    begins: Integers
    ends: Integers
    whole_day: Integers

    def where(self, kept: Flags) -> "CountedMeetings":
        """Some of the rows."""
        rows = np.flatnonzero(kept)
        return self if len(rows) == len(kept) else CountedMeetings(*(each[rows] for each in self))


def counted_meetings(sets: Sets, *, in_window: bool) -> CountedMeetings:
    """Measure the sets' meetings. For `in_window`, see `LimitKind`."""
    problem, meetings = sets.places.problem, sets.places.meetings
    numbered: dict[Sequence[Time], int] = {}
    during = column(numbered.setdefault(limit.during, len(numbered)) for limit in sets.limits)
    windows = [_spans(problem.week, times, in_window) for times in numbered]

    # Between two neighbouring edges, either every minute counts for a set or none does.
    slots, midnight = bells(problem), meetings.day * DAY
    points = [midnight + meetings.start, midnight + meetings.end, midnight, midnight + DAY]
    stated = column(edge for spans in windows for span in spans for edge in span)
    edges = np.unique(np.concatenate([*points, stated, slots.start, slots.end]))
    pieces = edges[:-1]
    slot = np.maximum(np.searchsorted(slots.start, pieces, side="right") - 1, 0)
    in_period = (slots.start[slot] <= pieces) & (pieces < slots.end[slot])

    # Sets with the same window and the same absences share a row of running totals.
    absences, absence = sets.everyone.absences, sets.everyone.absence[sets.person]
    codes, row_of = np.unique(during[sets.limit] * len(absences) + absence, return_inverse=True)
    totals = np.zeros((len(codes), len(edges)), dtype=np.int32)
    within = [_within(pieces, spans) for spans in windows]
    for row, code in enumerate(codes.tolist()):
        counts = within[code // len(absences)]
        if not in_window:
            present = slots.open.copy()
            present[list(absences[code % len(absences)])] = False
            counts = counts & in_period & present[slot]
        totals[row, 1:] = np.cumsum(np.diff(edges) * counts)

    bookings = Bookings(sets.places, sets.members)
    owner, meeting = bookings.holder, bookings.meeting
    offset = row_of[owner] * len(edges)
    start, end, dawn, dusk = (
        totals.ravel()[offset + np.searchsorted(edges, each)[meeting]].astype(np.int64)
        for each in points
    )
    return CountedMeetings(owner, meeting, start - dawn, end - dawn, dusk - dawn).where(end > start)


def _spans(week: Week, during: Sequence[Time], as_window: bool) -> list[tuple[int, int]]:
    """Times as starts and ends along the week; or for each day, the first start and last end."""
    by_day: dict[int, list[tuple[int, int]]] = {}
    for time in during:
        for day in map(week.day_index.__getitem__, time.days):
            by_day.setdefault(day, []).append((day * DAY + time.start, day * DAY + time.end))
    if as_window:
        return [(min(spans)[0], max(end for _, end in spans)) for spans in by_day.values()]
    return [span for spans in by_day.values() for span in spans]


def _within(pieces: Integers, spans: Sequence[tuple[int, int]]) -> Flags:
    """Whether each piece lies in one of the spans. With none, all do."""
    flags = np.full(len(pieces), not spans)
    for span in spans:
        flags[slice(*np.searchsorted(pieces, span))] = True
    return flags
