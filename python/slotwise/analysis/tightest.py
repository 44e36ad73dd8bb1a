"""The rooms, people and courses with the least to spare."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.checker.people import absent_wholes
from slotwise.model import Problem
from slotwise.model.arrays import Lists
from slotwise.model.fields import NO_SLOTS
from slotwise.solver.phrases import counts_minutes, periods
from slotwise.solver.proofs.grid import Grid
from slotwise.wording import counted, named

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


def tightest(grid: Grid) -> dict[str, list[Load]]:
    """The few tightest of each kind, tightest first. Cohorts stand among the students."""
    problem, arrays, week = grid.problem, grid.arrays, grid.problem.week
    staff = {each.name: each.unavailable for each in problem.teachers}
    wholes, attendees = absent_wholes(problem), dict.fromkeys(problem.students, NO_SLOTS)
    for name in problem.attendees_of(cohort.name for cohort in problem.cohorts):
        attendees[name] = NO_SLOTS.union(*(whole.unavailable for whole in wholes.get(name, ())))

    def people(away: Mapping[str, Collection[int]], lists: Lists) -> list[Load]:
        names, is_open = list(away), week.slots - len(week.closed)
        free = [
            is_open - len({*slots} - {*week.closed}) if slots else is_open
            for slots in away.values()
        ]
        lengths = np.repeat(arrays.lengths, np.diff(lists.bounds))
        busy = np.bincount(lists.items, lengths, len(names))[: len(names)].astype(np.int64)
        return [
            _load(problem, (names[index],), repr(names[index]), busy[index], free[index])
            for index in _fullest(busy, np.array(free, dtype=np.int64))
        ]

    return {
        "rooms": _rooms(grid),
        "teachers": people(staff, arrays.teachers),
        "students": people(attendees, arrays.students),
        "courses": _courses(grid),
    }


def room_sets(grid: Grid) -> RoomSets:
    """The set of rooms that suits each event, and the set of all rooms."""
    rooms = len(grid.problem.rooms)
    suitable, lengths = grid.arrays.suitable[grid.needs_room, :rooms], grid.arrays.lengths
    own: dict[bytes, int] = {bytes([True]) * rooms: 0}
    for row, length in zip(suitable, lengths[grid.needs_room].tolist(), strict=True):
        own[row.tobytes()] = own.get(row.tobytes(), 0) + length
    sets = np.frombuffer(b"".join(own), dtype=bool).reshape(len(own), rooms)
    smallest = 1 + np.argsort(sets[1:].sum(axis=1), kind="stable")[:MAX_ROOM_SETS]
    members = sets[[*smallest, 0]]
    inside = (~members).astype(np.float32) @ sets.T.astype(np.float32) == 0
    return RoomSets(members, inside @ np.fromiter(own.values(), np.int64))


def open_periods(grid: Grid) -> NDArray[np.int64]:
    """Per room, the periods in which it can be used. Listed times may leave many idle."""
    arrays, usable = grid.arrays, grid.arrays.open_slots
    if all(event.times for event in grid.problem.events):
        usable = np.zeros_like(usable)
        for offset in range(arrays.lengths.max(initial=0)):
            usable |= np.roll(arrays.starts[arrays.lengths > offset].any(axis=0), offset)
    counts: NDArray[np.int64] = (arrays.room_open & usable).sum(axis=1)
    return counts[: len(grid.problem.rooms)]


def _rooms(grid: Grid) -> list[Load]:
    problem, sets, loads = grid.problem, room_sets(grid), []
    available = sets.members @ open_periods(grid)
    for index in _fullest(sets.needed, available):
        names = tuple(room.name for room in compress(problem.rooms, sets.members[index]))
        label = "All rooms" if sets.members[index].all() else named("", names)
        loads.append(_load(problem, names, label, sets.needed[index], available[index]))
    return loads


def _courses(grid: Grid) -> list[Load]:
    """The courses with the fewest starts for each session. Those with no choice are not news."""
    courses: dict[str, list[int]] = {}
    for piece, index in enumerate(grid.event.tolist()):
        if (event := grid.problem.events[index]).start is None and len(event.times) != 1:
            courses.setdefault(f"{event.course} {event.activity}".strip(), []).append(piece)
    starts, rooms = grid.usable_starts, grid.arrays.suitable.sum(axis=1) * grid.needs_room
    figures = [
        (name, len(pieces), int(starts[pieces].any(axis=0).sum()), int(rooms[pieces].max()))
        for name, pieces in courses.items()
    ]
    figures.sort(key=lambda each: (each[2] / each[1], each[3]))
    return [
        Load(
            (name,),
            sessions,
            times,
            f"{name!r}: {counted(sessions, 'session')}, with {counted(times, 'possible start')}"
            + f" and {counted(suitable, 'suitable room')}" * bool(suitable),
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
    used = periods(problem.week, needed) if counts_minutes(problem.week) else f"{needed:,}"
    message = f"{label}: {used} of {periods(problem.week, available)}{share}"
    return Load(names, int(needed), int(available), message)
