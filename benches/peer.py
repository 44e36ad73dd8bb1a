"""Slotwise beside an OR-Tools CP-SAT model: python benches/peer.py SECONDS INSTANCE...

Both get the same time and every CPU, one after the other, and slotwise's checker scores both.
Needs `pip install ortools`.

The model has a Boolean for each event and slot. Rooms need no variables: Hall's condition on
each set of rooms that events share says when they can be matched, which is done afterwards. It
first solves for the hard rules alone, then hints that timetable to the model with soft costs.
"""

import sys
import time
from collections import Counter

import numpy as np
from ortools.sat.python import cp_model
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

import slotwise

MAX_ROOM_SETS = 2_000


class Model:
    def __init__(self, problem: slotwise.Problem) -> None:
        self.problem, self.arrays, self.model = problem, problem.arrays, cp_model.CpModel()
        self.slots = range(problem.week.slots)
        self.at = [
            {slot: self.model.new_bool_var("") for slot in np.flatnonzero(starts).tolist()}
            for starts in self.arrays.starts
        ]
        taken: dict[str, list[int]] = {}
        for index, event in enumerate(problem.events):
            for student in event.students:
                taken.setdefault(student, []).append(index)
        self.cohorts = Counter(map(tuple, taken.values()))

    def among(self, events, slot):
        return [self.at[event][slot] for event in events if slot in self.at[event]]

    def add_hard_rules(self) -> None:
        for choices in self.at:
            self.model.add_exactly_one(choices.values())
        for events in self.cohorts:
            for slot in self.slots:
                self.model.add_at_most_one(self.among(events, slot))
        for earlier, later in self.arrays.precedence.tolist():
            self.model.add(self.start(earlier) < self.start(later))
        self.add_rooms()

    def start(self, event):
        return sum(slot * chosen for slot, chosen in self.at[event].items())

    def add_rooms(self) -> None:
        own = [frozenset(np.flatnonzero(row).tolist()) for row in self.arrays.suitable]
        kinds = set(own)
        unions, fresh = set(kinds), set(kinds)
        while fresh and len(unions) <= MAX_ROOM_SETS:
            fresh = {a | b for a in fresh for b in kinds if a & b} - unions
            unions |= fresh
        if fresh:
            return self.add_room_flows(own)
        for rooms in unions:
            confined = [event for event, suitable in enumerate(own) if suitable <= rooms]
            for slot in self.slots:
                self.model.add(sum(self.among(confined, slot)) <= len(rooms))
        return None

    def add_room_flows(self, own) -> None:
        """Where Hall's sets are too many: rooms are shared out among the kinds of event."""
        kinds = {rooms: [e for e, suitable in enumerate(own) if suitable == rooms] for rooms in own}
        for slot in self.slots:
            takers: dict[int, list[cp_model.IntVar]] = {}
            for rooms, events in kinds.items():
                takes = {room: self.model.new_bool_var("") for room in rooms}
                self.model.add(sum(takes.values()) == sum(self.among(events, slot)))
                for room, taken in takes.items():
                    takers.setdefault(room, []).append(taken)
            for each in takers.values():
                self.model.add_at_most_one(each)

    def add_soft_rules(self) -> None:
        model, periods, costs = self.model, self.problem.week.periods, []
        for events, size in self.cohorts.items():
            for day in self.slots[::periods]:
                busy = [model.new_bool_var("") for _ in range(periods)]
                for period, is_busy in enumerate(busy):
                    model.add(sum(self.among(events, day + period)) == is_busy)
                single, *runs = (model.new_bool_var("") for _ in range(periods - 1))
                for period, run in enumerate(runs):
                    model.add_bool_or([run, *(~b for b in busy[period : period + 3])])
                for only in busy:
                    model.add_bool_or([single, *(~b if b is only else b for b in busy)])
                costs.append(size * (busy[-1] + single + sum(runs)))
        model.minimize(sum(costs))

    def solve(self, seconds: float) -> np.ndarray | None:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(seconds, 0.0)
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        return np.array([solver.value(self.start(event)) for event in range(len(self.at))])

    def report(self, slots: np.ndarray) -> slotwise.Report:
        rooms = np.full(len(slots), -1)
        for slot in np.unique(slots):
            suitable = csr_array(self.arrays.suitable[slots == slot])
            rooms[slots == slot] = maximum_bipartite_matching(suitable, "column")
        report = slotwise.check(slotwise.Timetable(self.problem, slots, rooms))
        assert report.feasible
        return report


def cp_sat(problem: slotwise.Problem, seconds: float) -> tuple[str, str]:
    """Seconds to a feasible timetable, and the last cost. Building the model is not counted."""
    model = Model(problem)
    model.add_hard_rules()
    began = time.perf_counter()
    slots = model.solve(seconds)
    feasible_at = time.perf_counter() - began
    if slots is None:
        return "none", "none"
    model.add_soft_rules()
    for choices, start in zip(model.at, slots, strict=True):
        for slot, chosen in choices.items():
            model.model.add_hint(chosen, bool(slot == start))
    found = [each for each in (slots, model.solve(seconds - feasible_at)) if each is not None]
    return f"{feasible_at:.2f}", str(min(model.report(each).soft for each in found))


def ours(problem: slotwise.Problem, seconds: float) -> tuple[str, str]:
    result = slotwise.solve(problem, time_limit=seconds)
    if not result.feasible:
        return "none", "none"
    return f"{next(p.seconds for p in result.trace if p.unplaced == 0):.2f}", str(result.soft)


def main() -> None:
    seconds = float(sys.argv[1])
    print("| instance | CP-SAT feasible, s | its cost | slotwise feasible, s | its cost |")
    print("|---" * 5 + "|")
    for problem in map(slotwise.read, sys.argv[2:]):
        cells = (*cp_sat(problem, seconds), *ours(problem, seconds))
        print(f"| `{problem.name}` |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
