"""One week of some sets, date by date: what the measures read."""

from functools import cached_property

import numpy as np

from slotwise.checker.columns import Flags, Integers, begins_run, sums
from slotwise.checker.limits.counted import CountedMeetings
from slotwise.checker.limits.sets import Sets
from slotwise.checker.places import DAY


class Dates:
    """A row for each meeting, and a date for each set and day that has any.

    Attributes:
        date: For each row, its date's position.
        event: For each row.
        begins, ends: For each row, the date's counted minutes before its start and its end.
        is_first: For each row, whether it is the first of its date.
        first: For each date, its first row.
        set, day, amount, pause: For each date.
        whole_day: For each date, all its counted minutes.
    """

    def __init__(self, sets: Sets, rows: CountedMeetings) -> None:
        self.problem, self._places = sets.places.problem, sets.places
        meetings = sets.places.meetings
        self.event, self.begins, self.ends = meetings.event[rows.meeting], rows.begins, rows.ends
        day = meetings.day[rows.meeting]
        self.is_first = begins_run(rows.set * len(self.problem.week.days) + day)
        self.date: Integers = np.cumsum(self.is_first) - 1
        self.first = np.flatnonzero(self.is_first)
        self.set, self.day = rows.set[self.first], day[self.first]
        self.amount, self.pause = sets.amount[self.set], sets.pause[self.set]
        self.whole_day = rows.whole_day[self.first]

    @cached_property
    def start(self) -> Integers:
        """Each row's start on the clock."""
        starts: Integers = self._places.start[self.event]
        return starts

    @cached_property
    def end(self) -> Integers:
        """Each row's end on the clock."""
        ends: Integers = self._places.end[self.event]
        return ends

    @cached_property
    def room(self) -> Integers:
        """Each row's room; -1 for none."""
        return self._places.room[self.event]

    @cached_property
    def building(self) -> Integers:
        """Each row's building; 0 for none."""
        return self._places.building[self.event]

    @cached_property
    def idle_before(self) -> Integers:
        """For each row, the counted minutes since the date's earlier rows ended, or it began."""
        idle: Integers = np.maximum(self.begins - self.latest_before(self.ends), 0)
        return idle

    @cached_property
    def busy(self) -> Integers:
        """For each row, its counted minutes that no earlier row of the date has."""
        return np.maximum(self.ends - np.maximum(self.begins, self.latest_before(self.ends)), 0)

    def latest_before(self, minutes: Integers) -> Integers:
        """For each row, the greatest value of the date's earlier rows; 0 for the first."""
        offset = self.date * DAY
        latest = np.roll(np.maximum.accumulate(offset + minutes), 1) - offset
        return np.where(self.is_first, 0, latest)

    def total(self, values: Integers | Flags, rows: Integers | None = None) -> Integers:
        """For each date, the sum of the values of its rows, or of those among `rows`."""
        return sums(self.date if rows is None else self.date[rows], values, len(self.first))

    def greatest(self, values: Integers) -> Integers:
        """For each date, the greatest value of its rows."""
        return np.maximum.reduceat(values, self.first)
