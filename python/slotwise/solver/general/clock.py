"""Times as the general engine takes them: bits for days and kinds of week, and minutes."""

from collections.abc import Collection, Iterable
from itertools import chain

from slotwise.errors import InputError
from slotwise.model import Cohort, Problem, Room, Teacher, Time
from slotwise.model.week import Span

MAX_DAYS = 32

# Days, kinds of week, start and end.
Coded = tuple[int, int, int, int]


class Clock:
    """The coding of one problem's times. Weeks that no time tells apart are of one kind.

    Attributes:
        kinds: The weeks of each kind, in the order of their first weeks.
        every_week: The bits of all kinds.
    """

    def __init__(self, problem: Problem, listed: Iterable[Time]) -> None:
        self.week = week = problem.week
        if len(week.days) > MAX_DAYS:
            what = ", ".join(problem.extensions) or "groups"
            days = f"{len(week.days)}; the limit is {MAX_DAYS}"
            raise InputError(f"too many days for a problem with {what}: {days}")
        holders: list[Room | Teacher | Cohort] = [
            *problem.rooms,
            *problem.teachers,
            *problem.cohorts,
        ]
        times = chain(listed, *(holder.busy for holder in holders))
        stated = {time.weeks for time in times} | {tuple(event.weeks) for event in problem.events}
        patterns = [frozenset(weeks) for weeks in stated if weeks]
        alike: dict[tuple[bool, ...], list[int]] = {}
        for number in range(1, week.weeks + 1):
            alike.setdefault(tuple(number in weeks for weeks in patterns), []).append(number)
        self.kinds = list(alike.values())
        self.every_week = 2 ** len(self.kinds) - 1
        self._weeks = {
            weeks: sum(1 << bit for bit, kind in enumerate(self.kinds) if kind[0] in weeks)
            or self.every_week
            for weeks in (*stated, ())
        }

    def code(self, time: Time) -> Coded:
        """One time."""
        days = sum(1 << self.week.day_index[day] for day in time.days)
        return days, self._weeks[time.weeks], time.start, time.end

    def code_all(self, slots: Collection[int], times: Iterable[Time] = ()) -> list[Coded]:
        """Some slots of every week and some times, as few times that touch the same minutes."""
        days_of: dict[Span, int] = {}
        for day, spans in enumerate(self.hours(slots)):
            for span in spans:
                days_of[span] = days_of.get(span, 0) | 1 << day
        weekly = [(days, self.every_week, *span) for span, days in days_of.items()]
        return [*weekly, *map(self.code, times)]

    def hours(self, slots: Collection[int]) -> list[list[Span]]:
        """For each day, the stretches that some slots fill."""
        days: list[list[Span]] = [[] for _ in self.week.days]
        for slot in slots:
            day, period = divmod(slot, self.week.periods)
            days[day].append(self.week.spans[day][period])
        return [joined(spans) for spans in days]


def joined(spans: Iterable[Span]) -> list[Span]:
    """The same minutes as disjoint stretches, in order."""
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found
