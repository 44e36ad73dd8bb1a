"""A department's building and staff."""

from random import Random

from slotwise.generator.diary import Diary
from slotwise.generator.faculty.bells import WEEK, moments
from slotwise.model import Room, Teacher

YEARS = 5
# By type, how many rooms a department has and their seats.
ROOMS = {"hall": (3, 120), "classroom": (5, 45), "lab": (4, 36)}
AWAY_SHARE = 0.4


class Department:
    """Its rooms and teachers, whose absences it books in the diary.

    Attributes:
        by_type: The rooms of each type. An "assembly" is two halls with the wall drawn back, a
            "suite" is two labs at once, and a "field" has no stated capacity.
        neighbour: The department that teaches its languages and lends it halls.
    """

    def __init__(self, number: int, diary: Diary, rng: Random) -> None:
        self.name, self.neighbour = f"D{number + 1}", self
        self.by_type = {
            kind: [self._room(kind, n + 1, seats, rng) for n in range(count)]
            for kind, (count, seats) in ROOMS.items()
        }
        for kind, of, seats in (("assembly", "hall", 240), ("suite", "lab", 72)):
            parts = [room.name for room in self.by_type[of][:2]]
            name = f"{self.name} {kind}"
            whole = Room(name, seats, [kind], building=self.name, parts=parts, reserved=True)
            self.by_type[kind] = [whole]
        field = Room(f"{self.name} field", features=["field"], building=self.name, reserved=True)
        self.by_type["field"] = [field]
        self.rooms = [room for rooms in self.by_type.values() for room in rooms]
        self.teachers = [self._teacher(n + 1, rng) for n in range(37 + number % 2)]
        holders: list[Room | Teacher] = [*self.rooms, *self.teachers]
        for holder in holders:
            diary.book([holder.name], moments(holder.unavailable))

    def _room(self, kind: str, number: int, seats: int, rng: Random) -> Room:
        closed = _part_of_a_day(rng, 2) if rng.random() < AWAY_SHARE else ()
        return Room(f"{self.name} {kind} {number}", seats, [kind], closed, building=self.name)

    def _teacher(self, number: int, rng: Random) -> Teacher:
        away = _part_of_a_day(rng, rng.choice((4, 9))) if rng.random() < AWAY_SHARE else ()
        return Teacher(f"{self.name}T{number}", away, full_name=f"Teacher {number} of {self.name}")


def _part_of_a_day(rng: Random, periods: int) -> range:
    first = rng.randrange(len(WEEK.days)) * WEEK.periods + rng.choice((0, WEEK.periods - periods))
    return range(first, first + periods)
