"""Re-planning on the general engine, which is told what to keep by restating the problem.

It places everything with as little let loose as will do, then brings home what it can, and last
lowers the soft cost of what has changed anyway.
"""

import random
from collections.abc import Mapping
from dataclasses import replace

from slotwise.checker import check
from slotwise.model import Problem, Timetable
from slotwise.model.earlier import Earlier
from slotwise.model.groups import restated
from slotwise.model.timetable import Enrolled
from slotwise.solver.engine import figures
from slotwise.solver.general import phases
from slotwise.solver.general.engine import GeneralEngine
from slotwise.solver.keep.changes import Changes
from slotwise.solver.keep.homes import Homes, OldSections
from slotwise.solver.keep.restating import Leash, restated_problem
from slotwise.solver.options import Options, certain
from slotwise.solver.options.ties import Ties
from slotwise.solver.proofs import QUICK, prove, prove_after_search
from slotwise.solver.session import Found, Session

# What the search for fewer changes counts for another time, and for another room.
TIME_COST, ROOM_COST = 40, 1
# A round lets loose the changed events and so many that are tied to them.
NEIGHBOURS = 40
# It gives up after so many rounds in a row that gain nothing.
PATIENCE = 4
# The steps of a search that may well be hopeless or idle: at least, and for each event.
LEAST_STEPS, STEPS_EACH = 5_000, 100

Leashes = dict[int, Leash]


class GeneralReplanning:
    """The method that `keep` selects for the general engine."""

    def __init__(self, earlier: Earlier, sections: OldSections, stability: int | None) -> None:
        self.earlier, self._sections, self.stability = earlier, sections, stability
        self._fewest = False

    def run(self, session: Session) -> None:
        """Run the stages."""
        search = _Search(session, self.earlier, self._sections, self.stability)
        search.place()
        search.come_home()
        if not session.config.feasible_only:
            search.lower_cost()
        self._fewest = search.has_fewest_moves()

    def changes(self, timetable: Timetable, _: Mapping[str, int]) -> Changes:
        """The changes in a result."""
        return Changes.between(self.earlier, timetable, self._fewest)


class _Search:
    def __init__(
        self, session: Session, earlier: Earlier, sections: OldSections, stability: int | None
    ) -> None:
        self.session, self.problem, self.stability = session, session.problem, stability
        self.options = Options(certain(self.problem))
        self.homes = Homes(self.options, earlier, sections)
        self.best = Timetable.empty(self.problem)
        self.rank = self._ranked(self.best)[0]
        self.random = random.Random(session.config.seed)
        # So many events have lost their old time; and so many more must leave theirs.
        self.homeless = sum(not home.times for home in self.homes.of.values())
        self.crowded_out = 0

    def place(self) -> None:
        """Let loose more and more, until everything has a place."""
        homes, start = self.homes, self.homes.timetable()
        self._offer(start)
        if self.session.placed_all:
            return
        in_time = self._times(None)
        held = restated_problem(self.options, in_time, {}, {})
        known = prove(held, None, QUICK)
        if known.floor <= self.session.floor:
            settled = {
                e: Leash(to) for e, (to, _) in self._rooms(0).items() if homes.of[e].is_whole
            }
            for rooms in (self._rooms(ROOM_COST) | settled, self._rooms(ROOM_COST)):
                self._place(in_time, rooms, homes.sections, start, 0.15, self._steps)
            if not self.session.placed_all:
                failed = restated(self.best, held)
                known = prove_after_search(failed, None, known, self.session.config.seconds)
        self.crowded_out = known.floor
        times, rooms = self._times(TIME_COST), self._rooms(ROOM_COST)
        self._place(times, rooms, homes.sections, start, 0.4 if homes.sections else 0.7)
        if homes.sections:
            self._place(times, rooms, {}, self.best, 0.6)

    def come_home(self) -> None:
        """Anneal the number of changes, among the changed events and a few of their neighbours."""
        ties, idle, homes = Ties(self.options, stated_only=False), 0, self.homes
        roomless = sum(
            home.room is None or (bool(home.times) and not home.is_whole)
            for home in homes.of.values()
        )
        while idle < PATIENCE and self._can_go_on:
            moved, in_other_rooms = homes.moved(self.best), homes.in_other_rooms(self.best)
            if len(moved) <= self.homeless + self.crowded_out and len(in_other_rooms) <= roomless:
                return
            changed = {*moved, *in_other_rooms, *self._new()}
            loose = changed | self._neighbours(ties, sorted(changed))
            times, rooms = self._held(loose, self._times(TIME_COST), self._rooms(ROOM_COST))
            problem = restated_problem(self.options, times, rooms, self._stayed(), with_costs=False)
            before = self.rank[:-1]
            self._anneal(problem, 0.3, self._steps << idle // 2)
            idle = 0 if self.rank[:-1] < before else idle + 1

    def lower_cost(self) -> None:
        """Lower the soft cost: freely, with a `stability`; or else with no further change."""
        homes, steps = self.homes, None
        if self.stability is not None:
            times, rooms = self._times(self.stability), self._rooms(_room_cost(self.stability))
        else:
            free = dict.fromkeys(self._new(), Leash((), 0))
            moved = free | dict.fromkeys(homes.moved(self.best), Leash((), 0))
            rehoused = free | dict.fromkeys(homes.in_other_rooms(self.best), Leash((), 0))
            times, rooms = self._held(set(), {}, {})
            times, rooms, steps = times | moved, rooms | rehoused, self._steps
            if not (moved or rehoused) and _members(self._stayed()) == _members(self.best.sections):
                return
        self._anneal(restated_problem(self.options, times, rooms, self._stayed()), 1.0, steps)

    def has_fewest_moves(self) -> bool:
        """Whether it is proved that no complete timetable moves fewer events."""
        is_complete = self.session.best.unplaced == 0
        return is_complete and len(self.homes.moved(self.best)) <= self.homeless + self.crowded_out

    @property
    def _steps(self) -> int:
        return LEAST_STEPS + STEPS_EACH * len(self.problem.events)

    @property
    def _can_go_on(self) -> bool:
        return not (self.session.stopped or self.session.is_spent)

    def _times(self, cost: int | None) -> Leashes:
        return {e: Leash(home.times, cost) for e, home in self.homes.of.items() if home.times}

    def _rooms(self, cost: int) -> Leashes:
        homes = self.homes.of.items()
        return {e: Leash((home.room,), cost) for e, home in homes if home.room is not None}

    def _held(self, loose: set[int], times: Leashes, rooms: Leashes) -> tuple[Leashes, Leashes]:
        """The leashes, but with every placed event that is not `loose` held where it is."""
        places = zip(self.best.times, self.best.rooms.tolist(), strict=True)
        held = {e: (time, room) for e, (time, room) in enumerate(places) if time and e not in loose}
        return (
            times | {e: Leash((time,)) for e, (time, _) in held.items()},
            rooms | {e: Leash((room,)) for e, (_, room) in held.items()},
        )

    def _new(self) -> list[int]:
        return [event for event in range(len(self.problem.events)) if event not in self.homes.of]

    def _stayed(self) -> Enrolled:
        """Those who are still in all their old sections."""
        old, now = self.homes.sections, self.best.sections
        stayed: dict[str, list[str]] = {}
        for course in self.problem.courses:
            names = [section.name for section in course.sections if section.name in old]
            left = {who for name in names for who in set(old[name]).difference(now.get(name, ()))}
            stayed |= {name: [who for who in old[name] if who not in left] for name in names}
        return stayed

    def _neighbours(self, ties: Ties, changed: list[int]) -> set[int]:
        """Some events that share people, links or a possible room with the changed ones."""
        if len(self.problem.events) <= 2 * NEIGHBOURS:
            return set(range(len(self.problem.events)))
        tied, rooms = set[int](), 0
        for event in self.random.sample(changed, min(len(changed), NEIGHBOURS // 8)):
            tied.update(*(tie.others.tolist() for tie in ties.of(event) if tie.rule != "room"))
            rooms |= self.options.rooms[event]
        housed = [
            e for e, room in enumerate(self.best.rooms.tolist()) if room >= 0 and rooms >> room & 1
        ]
        return {
            event
            for some in (sorted(tied), housed)
            for event in self.random.sample(some, min(len(some), NEIGHBOURS))
        }

    def _place(
        self,
        times: Leashes,
        rooms: Leashes,
        sections: Enrolled,
        start: Timetable,
        share: float,
        steps: int | None = None,
    ) -> None:
        if not self.session.placed_all:
            problem = restated_problem(self.options, times, rooms, sections, with_costs=False)
            self._detour(problem, start, share, steps, self.session.floor, feasible_only=True)

    def _anneal(self, problem: Problem, share: float, steps: int | None) -> None:
        if self._can_go_on:
            self._detour(
                problem, self.best, share, steps, self.session.best.unplaced, feasible_only=False
            )

    def _detour(
        self,
        problem: Problem,
        start: Timetable,
        share: float,
        steps: int | None,
        floor: int,
        *,
        feasible_only: bool,
    ) -> None:
        config = replace(self.session.config, feasible_only=feasible_only, stability=None)
        engine, start = GeneralEngine(problem), restated(start, problem)
        with self.session.detour("re-planning", engine, config, start, share, steps) as inner:
            inner.floor = floor
            try:
                phases.run(inner)
            finally:
                self._offer(restated(engine.timetable(inner.best.places), self.problem))

    def _offer(self, timetable: Timetable) -> None:
        """Keep a timetable if it is valid and the best so far."""
        rank, found = self._ranked(timetable)
        if found and rank < self.rank:
            self.best, self.rank, self.session.best = timetable, rank, found

    def _ranked(self, timetable: Timetable) -> tuple[tuple[int, ...], Found | None]:
        report, distance = check(timetable), self.homes.distance(timetable)
        missing, _, soft = figures(report)
        rank: tuple[int, ...] = (missing, *distance, soft)
        if self.stability is not None:
            changes = self.stability * distance.times + _room_cost(self.stability) * distance.rooms
            rank = (missing, soft + changes, *distance, soft)
        if not report.valid:
            return rank, None
        return rank, Found(*figures(report), self.session.engine.places(timetable))


def _room_cost(stability: int) -> int:
    return -(-stability // 4)


def _members(sections: Enrolled) -> int:
    return sum(map(len, sections.values()))
