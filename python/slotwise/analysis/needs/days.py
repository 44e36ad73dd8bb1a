"""A problem with longer or shorter days."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from slotwise.limits import LIMITS
from slotwise.model import Problem, Timetable
from slotwise.model.week import MINUTES_A_DAY, Span

# How many of each day's optional periods are open, from its earliest.
Shape = tuple[int, ...]


class Days:
    """The weeks that come of `adding` periods at the ends of days, or else of closing them there.

    Attributes:
        optional: For each day, the periods that may be open or closed.
        fixed: The number of periods that are open in every shape.
    """

    def __init__(self, problem: Problem, *, adding: bool) -> None:
        self.problem, self.adding, week = problem, adding, problem.week
        self._open = {divmod(s, week.periods) for s in range(week.slots) if s not in week.closed}
        self._ends = dict(sorted(self._open))
        optional = self._addable() if adding else self._open - self._pinned()
        self.optional: list[list[int]] = [[] for _ in week.days]
        for day, period in sorted(optional):
            self.optional[day].append(period)
        self._even = [day for day, _ in sorted(optional, key=lambda at: at[::-1])]
        self.have, self.fixed = len(self._open), len(self._open - optional)
        self.most = self.fixed + len(optional)

    def even(self, total: int) -> Shape:
        """The shape with `total` periods whose days end as nearly together as they can."""
        days = self._even[: total - self.fixed]
        return tuple(map(days.count, range(len(self.optional))))

    def used(self, timetable: Timetable) -> Shape:
        """The least shape that holds a timetable of any shape."""
        week, last = timetable.problem.week, [-1] * len(self.optional)
        for time in filter(None, set(timetable.times)):
            for day, period in (divmod(slot, week.periods) for slot in week.slots_of(time)):
                if period in self.optional[day]:
                    last[day] = max(last[day], period)
        return tuple(map(bisect_right, self.optional, last))

    def changed(self, shape: Shape) -> list[tuple[int, int]]:
        """The days and periods that the shape adds or closes."""
        return [
            (day, period)
            for day, (periods, count) in enumerate(zip(self.optional, shape, strict=True))
            for period in (periods[:count] if self.adding else periods[count:])
        ]

    def shaped(self, shape: Shape) -> Problem:
        """The problem in a week of that shape."""
        week, changed = self.problem.week, self.changed(shape)
        if self.adding:
            return self._lengthened(changed)
        closed = {*week.closed, *(day * week.periods + period for day, period in changed)}
        return replace(self.problem, week=replace(week, closed=closed))

    def _pinned(self) -> set[tuple[int, int]]:
        return {
            divmod(event.start + offset, self.problem.week.periods)
            for event in self.problem.events
            if event.start is not None
            for offset in range(event.length)
        }

    def _addable(self) -> set[tuple[int, int]]:
        """From each day's end to midnight, but for breaks that the whole week observes."""
        week = self.problem.week
        slots = min(LIMITS["slots"], LIMITS["events times slots"] // len(self.problem.events))
        longest = min(LIMITS["periods a day"], slots // len(week.days))
        taught = {period for _, period in self._open}
        breaks = set(range(max(taught, default=0))) - taught
        return {
            (day, period)
            for day, end in self._ends.items()
            for period in range(end + 1, longest)
            if period not in breaks and self._bells[day][period][1] <= MINUTES_A_DAY
        }

    @cached_property
    def _bells(self) -> list[list[Span]]:
        """Each day's periods, run on at the length of its last, and past any padding."""
        days = []
        for spans in map(list, self.problem.week.spans):
            while len(spans) > 1 and spans[-1][1] - spans[-1][0] == 1 < spans[0][1] - spans[0][0]:
                spans.pop()
            while len(spans) < LIMITS["periods a day"]:
                start, end = spans[-1]
                spans.append((end, min(2 * end - start, max(end, MINUTES_A_DAY) + 1)))
            days.append(spans)
        return days

    def _lengthened(self, added: Sequence[tuple[int, int]]) -> Problem:
        """What is unavailable as a day ends stays so for the periods added to it."""
        problem, old = self.problem, self.problem.week
        periods = max([old.periods, *(period + 1 for _, period in added)])
        follows = {day * periods + at: day * old.periods + self._ends[day] for day, at in added}

        def moved(slots: Collection[int]) -> set[int]:
            return {slot // old.periods * periods + slot % old.periods for slot in slots}

        def extended(slots: Collection[int]) -> set[int]:
            return moved(slots).union(new for new, last in follows.items() if last in slots)

        taught = extended(set(range(old.slots)).difference(old.closed))
        names = [f"period {period + 1}" for period in range(old.periods, periods)]
        return replace(
            problem,
            week=replace(
                old,
                periods=periods,
                closed=set(range(len(old.days) * periods)) - taught,
                bells=old.bells and [spans[:periods] for spans in self._bells],
                period_names=old.period_names and [*old.period_names, *names],
            ),
            rooms=[
                replace(
                    room,
                    unavailable=extended(room.unavailable),
                    slot_costs={
                        moved([slot]).pop(): cost for slot, cost in room.slot_costs.items()
                    },
                )
                for room in problem.rooms
            ],
            cohorts=[
                replace(one, unavailable=extended(one.unavailable)) for one in problem.cohorts
            ],
            teachers=[replace(t, unavailable=extended(t.unavailable)) for t in problem.teachers],
            events=[
                replace(
                    event,
                    unavailable=extended(event.unavailable),
                    prefer=moved(event.prefer),
                    avoid=moved(event.avoid),
                    start=None if event.start is None else moved([event.start]).pop(),
                )
                if event.unavailable or event.prefer or event.avoid or event.start
                else event
                for event in problem.events
            ],
        )
