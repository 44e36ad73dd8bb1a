"""The rooms, people and courses with the least to spare."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.model import Problem
from slotwise.model.arrays import Lists
from slotwise.solver.phrases import counted, named, periods
from slotwise.solver.proofs.together import usable_starts

SHOWN = 3
# Comparing sets of rooms takes their number squared, so only the smallest are compared.
MAX_ROOM_SETS = 1000


@dataclass(frozen=True)
class Load:
    """What is needed of what is available: periods, or for a course, sessions and starts."""

    names: tuple[str, ...]
    needed: int
    available: int
    message: str

    def __str__(self) -> str:
        return self.message


class RoomSets(NamedTuple):
    """Sets of rooms, as rows of flags, and the periods of the events that no other room suits."""

    members: NDArray[np.bool_]
    needed: NDArray[np.int64]


def tightest(problem: Problem) -> dict[str, list[Load]]:
    """The few tightest of each kind, tightest first."""
    arrays, week = problem.arrays, problem.week
    staff = [teacher.name for teacher in problem.teachers]
    at_work = [week.slots - len({*week.closed, *each.unavailable}) for each in problem.teachers]
    at_large = [int(arrays.open_slots.sum())] * len(problem.students)
    return {
        "rooms": _rooms(problem),
        "teachers": _people(problem, staff, arrays.teachers, at_work),
        "students": _people(problem, problem.students, arrays.students, at_large),
        "courses": _courses(problem),
    }


def room_sets(problem: Problem) -> RoomSets:
    """The set of rooms that suits each event, and the set of all rooms."""
    arrays, rooms = problem.arrays, len(problem.rooms)
    own: dict[bytes, int] = {bytes([True]) * rooms: 0}
    for row, length in zip(arrays.suitable, arrays.lengths.tolist(), strict=True):
        own[row.tobytes()] = own.get(row.tobytes(), 0) + length
    sets = np.frombuffer(b"".join(own), dtype=bool).reshape(len(own), rooms)
    smallest = 1 + np.argsort(sets[1:].sum(axis=1), kind="stable")[:MAX_ROOM_SETS]
    members = sets[[*smallest, 0]]
    inside = (~members).astype(np.float32) @ sets.T.astype(np.float32) == 0
    return RoomSets(members, inside @ np.fromiter(own.values(), np.int64))


def open_periods(problem: Problem) -> NDArray[np.int64]:
    """Per room, the periods in which it can be used."""
    counts: NDArray[np.int64] = (problem.arrays.room_open & problem.arrays.open_slots).sum(axis=1)
    return counts


def _rooms(problem: Problem) -> list[Load]:
    sets, loads = room_sets(problem), []
    available = sets.members @ open_periods(problem)
    for index in _fullest(sets.needed, available):
        names = tuple(room.name for room in compress(problem.rooms, sets.members[index]))
        label = "All rooms" if sets.members[index].all() else named("", names)
        loads.append(_load(problem, names, label, sets.needed[index], available[index]))
    return loads


def _people(
    problem: Problem, names: Sequence[str], lists: Lists, free: Sequence[int]
) -> list[Load]:
    lengths = np.repeat(problem.arrays.lengths, np.diff(lists.bounds))
    busy = np.bincount(lists.items, lengths, len(names)).astype(np.int64)
    return [
        _load(problem, (names[index],), repr(names[index]), busy[index], free[index])
        for index in _fullest(busy, np.array(free, dtype=np.int64))
    ]


def _courses(problem: Problem) -> list[Load]:
    """The courses with the fewest starts for each session. Pinned ones are not news."""
    courses: dict[str, list[int]] = {}
    for index, event in enumerate(problem.events):
        if event.start is None:
            courses.setdefault(f"{event.course} {event.activity}".strip(), []).append(index)
    starts, rooms = usable_starts(problem), problem.arrays.suitable.sum(axis=1)
    figures = [
        (name, len(events), int(starts[events].any(axis=0).sum()), int(rooms[events].max()))
        for name, events in courses.items()
    ]
    figures.sort(key=lambda each: (each[2] / each[1], each[3]))
    return [
        Load(
            (name,),
            sessions,
            times,
            f"{name!r}: {counted(sessions, 'session')}, with {counted(times, 'possible start')} "
            f"and {counted(suitable, 'suitable room')}",
        )
        for name, sessions, times, suitable in figures[:SHOWN]
    ]


def _fullest(needed: NDArray[np.int64], available: NDArray[np.int64]) -> list[int]:
    order = np.argsort(-needed / np.maximum(available, 1), kind="stable")[:SHOWN]
    return [int(index) for index in order if needed[index]]


def _load(
    problem: Problem, names: tuple[str, ...], label: str, needed: int, available: int
) -> Load:
    share = f" ({needed / available:.0%})" if available else ""
    message = f"{label}: {needed:,} of {periods(problem.week, available)}{share}"
    return Load(names, int(needed), int(available), message)
