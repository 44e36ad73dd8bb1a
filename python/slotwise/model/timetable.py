"""A start and a room for each event of a problem."""

import os
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from slotwise.errors import InputError
from slotwise.model.problem import Problem

if TYPE_CHECKING:
    import pandas


class Timetable:
    """An immutable assignment. It may break rules: `slotwise.check` says which.

    Attributes:
        problem: The problem that it is for.
        slots: Each event's first slot; -1 if it is unplaced.
        rooms: Each event's room, as a position in `problem.rooms`; -1 if it is unplaced.
    """

    def __init__(self, problem: Problem, slots: ArrayLike, rooms: ArrayLike) -> None:
        self.problem = problem
        self.slots = _indices(slots, "slot", problem, problem.week.slots)
        self.rooms = _indices(rooms, "room", problem, len(problem.rooms))
        for index in np.flatnonzero((self.slots < 0) != (self.rooms < 0))[:1]:
            name = problem.events[index].name
            raise InputError(f"event {name!r} needs both a slot and a room, or neither")

    @classmethod
    def empty(cls, problem: Problem) -> "Timetable":
        """The timetable with nothing placed."""
        nowhere = np.full(len(problem.events), -1)
        return cls(problem, nowhere, nowhere)

    def rows(self) -> list[dict[str, Any]]:
        """A row per event, in names and clock times. An unplaced one has an empty day."""
        week, rows = self.problem.week, []
        places = zip(self.problem.events, self.slots.tolist(), self.rooms.tolist(), strict=True)
        for event, slot, room in places:
            placed, period = slot >= 0, slot % week.periods
            rows.append(
                {
                    "course": event.course,
                    "activity": event.activity,
                    "group": event.group or "",
                    "session": event.session,
                    "day": week.day_of(slot) if placed else "",
                    "start": week.clock(period) if placed else "",
                    "end": week.clock(period + event.length) if placed else "",
                    "room": self.problem.rooms[room].name if placed else "",
                    "teacher": "; ".join(event.teachers),
                }
            )
        return rows

    def to_pandas(self) -> "pandas.DataFrame":
        """`rows` as a data frame. Needs pandas."""
        import pandas

        return pandas.DataFrame(self.rows())

    def write(self, path: str | os.PathLike[str], **options: Any) -> None:
        """Write it atomically. The extension picks the format, which takes `options`."""
        from slotwise.formats import write_timetable

        write_timetable(self, path, **options)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.slots, other.slots)
            and np.array_equal(self.rooms, other.rooms)
            and self.problem == other.problem
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Timetable, (self.problem, self.slots, self.rooms)

    def __repr__(self) -> str:
        return f"<Timetable: {(self.slots >= 0).sum():,} of {len(self.slots):,} events placed>"

    def _repr_html_(self) -> str:
        from slotwise.reports.notebook import timetable_html

        return timetable_html(self)


def _indices(values: ArrayLike, what: str, problem: Problem, count: int) -> NDArray[np.int32]:
    array = np.asarray(values)
    if array.shape != (len(problem.events),):
        raise InputError(
            f"expected a {what} for each of {len(problem.events)} events, not {array.shape}"
        )
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"{what}s must be whole numbers, not {array.dtype}")
    for index in np.flatnonzero((array < -1) | (array >= count))[:1]:
        name = problem.events[index].name
        raise InputError(f"event {name!r}: no {what} {array[index]} among {count}")
    array = array.astype(np.int32)
    array.flags.writeable = False
    return array
