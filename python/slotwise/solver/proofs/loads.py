"""Sets whose events add up to more than their hard limits allow, or to less than they demand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from slotwise.checker import describe
from slotwise.checker.bells import bells
from slotwise.checker.bookings import Holdings
from slotwise.checker.columns import Flags, Integers, column, sums
from slotwise.checker.kinds import amount_text
from slotwise.checker.limits.counted import counted_meetings
from slotwise.checker.limits.sets import NOBODY, Sets
from slotwise.checker.rules.clashes import basket_numbers
from slotwise.model import Limit, Time
from slotwise.model.time import weeks_text
from slotwise.solver.options import Options
from slotwise.solver.options.bounds import Bound, Bounds
from slotwise.solver.phrases import capitalised
from slotwise.solver.proofs.counting import fewest_to_cover
from slotwise.solver.proofs.grid import busiest_weeks
from slotwise.solver.proofs.grounds import grounded
from slotwise.solver.proofs.proof import Proof
from slotwise.wording import counted, named

# Each kind that bounds a week's total: what it totals, and whether the events must not overlap.
MOST = {
    "max_daily_hours": ("minute", True),
    "max_span": ("minute", True),
    "max_daily_load": ("minute", False),
    "max_daily_classes": ("class", False),
    "max_weekly_hours": ("minute", True),
    "max_days": ("minute", True),
}
LEAST = {"min_days": "class", "min_weekly_hours": "minute"}
# When whole cohorts are overfull, more witnesses than this tell nobody anything.
MAX_EACH_KIND = 100


def load_proofs(options: Options) -> list[Proof]:
    """A proof for each set whose total cannot meet its limit."""
    loads = _Loads(Bounds(options, stated_only=True))
    proofs: dict[tuple[str, ...], Proof] = {}
    for kind in loads.bounds.sets:
        found = (
            loads.too_much(kind)
            if kind in MOST
            else loads.too_little(kind)
            if kind in LEAST
            else ()
        )
        for proof, _ in zip(found, range(MAX_EACH_KIND), strict=False):
            proofs.setdefault(proof.events, proof)
    return [grounded(proof, options) for proof in proofs.values()]


class _Loads:
    def __init__(self, bounds: Bounds) -> None:
        self.bounds, self.options, self.problem = bounds, bounds.options, bounds.problem

    def too_much(self, kind: str) -> Iterator[Proof]:
        sets, (noun, in_turn) = self.bounds.sets[kind], MOST[kind]
        sizes = self._sizes(sets, noun, np.minimum) * (self._in_turn(sets) if in_turn else 1)
        for weeks, meeting in busiest_weeks(self.options):
            present = sizes * meeting[sets.members.event]
            needed = sums(sets.members.holder, present, len(sets))
            days, capped = self._days(sets, present > 0)
            daily = self._longest_day if kind == "max_days" else sets.amount
            offered = sets.amount if kind == "max_weekly_hours" else daily * days
            is_counted = column(kind != "max_days" or _is_whole(each) for each in sets.limits) > 0
            for number in np.flatnonzero((needed > offered) & is_counted[sets.limit]).tolist():
                rows = np.flatnonzero((sets.members.holder == number) & (present > 0))
                bound, when = Bound(kind, number), ""
                if len(weeks) < self.problem.week.weeks:
                    when = f" in {weeks_text(weeks)}"
                message = f"but has {amount_text(int(needed[number]), noun)}{when}"
                ending = ""
                if kind != "max_weekly_hours":
                    most = amount_text(int(offered[number]), noun)
                    ending = f", and only {most} would fit in {counted(int(days[number]), 'day')}"
                    if capped[number] and kind != "max_days":
                        ending += (
                            f", as they must {describe(self._day_limits[sets.person[number]])}"
                        )
                proof = self._proof(bound, sets.members.event[rows], message, ending)
                shortfall = int(needed[number] - offered[number])
                yield replace(proof, unplaced=fewest_to_cover(present[rows], shortfall))

    def too_little(self, kind: str) -> Iterator[Proof]:
        sets, noun = self.bounds.sets[kind], LEAST[kind]
        most = sums(sets.members.holder, self._sizes(sets, noun, np.maximum), len(sets))
        for number in np.flatnonzero(most < sets.amount).tolist():
            bound = Bound(kind, number)
            if len(events := self.bounds.events(bound)) and self.bounds.is_settled(bound):
                yield self._proof(
                    bound, events, f"but has only {amount_text(int(most[number]), noun)}", ""
                )

    def _proof(self, bound: Bound, events: Integers, fault: str, ending: str) -> Proof:
        names = tuple(self.problem.events[event].name for event in events.tolist())
        message = f"{capitalised(self.bounds.told(bound))}, {fault} ({named('', names)}){ending}"
        person = self.bounds.person(bound)
        who = {f"{person.noun}s": (person.name,)} if person else {}
        return Proof("limit", message, "change the limit or the classes", names, 1, **who)

    def _sizes(self, sets: Sets, noun: str, extreme: np.ufunc) -> Integers:
        """For each member of each set, the least or the most that it adds to a week."""
        sizes, windows = np.zeros_like(sets.members.event), dict[Sequence[Time], int]()
        window = column(windows.setdefault(limit.during, len(windows)) for limit in sets.limits)
        places = self.options.times.places
        each = np.arange(len(places.start))
        for number in windows.values():
            # Each time is measured as a set of its own.
            limit = np.full_like(each, np.argmax(window == number))
            nobody = np.full_like(each, NOBODY)
            rows = counted_meetings(
                Sets(sets.everyone, sets.limits, limit, nobody, places, Holdings(each, each)),
                in_window=False,
            )
            values = rows.ends - rows.begins if noun == "minute" else np.ones_like(rows.set)
            own = window[sets.limit[sets.members.holder]] == number
            by_event = self.options.least(sums(rows.set, values, len(each)), extreme)
            sizes[own] = by_event[sets.members.event[own]]
        return sizes

    def _in_turn(self, sets: Sets) -> Flags:
        """Members of which no two of one set can overlap."""
        person, event = sets.person[sets.members.holder], sets.members.event
        teaches = person >= len(self.options.people.attendees.names)
        if self.problem.clash_cost is not None:
            return teaches
        apart: Flags = teaches | (person != NOBODY) & (basket_numbers(self.problem)[event] == event)
        return apart

    def _days(self, sets: Sets, present: Flags) -> tuple[Integers, Flags]:
        """For each set, the most days that it can use, and whether a limit on days decides that."""
        days = np.zeros(len(sets), dtype=np.int64)
        event, holder = (each[present] for each in sets.members)
        for possible in self._possible_days:
            days += np.bincount(holder[possible[event]], minlength=len(sets)) > 0
        most = np.full(len(sets.everyone.heads), len(self.problem.week.days))
        most[list(self._day_limits)] = [limit.amount for limit in self._day_limits.values()]
        return np.minimum(days, most[sets.person]), most[sets.person] < days

    @cached_property
    def _possible_days(self) -> list[Flags]:
        """For each day, the events that could meet on it."""
        places, days = self.options.times.places, range(len(self.problem.week.days))
        has_day = (np.array([day in each for each in places.patterns]) for day in days)
        return [self.options.least(flags[places.pattern], np.maximum) for flags in has_day]

    @cached_property
    def _day_limits(self) -> dict[int, Limit]:
        """Each person's tightest limit on days."""
        if not (sets := self.bounds.sets.get("max_days")):
            return {}
        loosest_first = np.argsort(-sets.amount, kind="stable")
        pairs = zip(
            sets.person[loosest_first].tolist(), sets.limit[loosest_first].tolist(), strict=True
        )
        return {
            person: sets.limits[limit] for person, limit in pairs if _is_whole(sets.limits[limit])
        }

    @cached_property
    def _longest_day(self) -> int:
        slots, week = bells(self.problem), self.problem.week
        minutes = (slots.end - slots.start) * slots.open
        return int(minutes.reshape(-1, week.periods).sum(axis=1).max())


def _is_whole(limit: Limit) -> bool:
    """Whether a limit sees all of a person's events, at all times."""
    return not (limit.events or limit.during)
