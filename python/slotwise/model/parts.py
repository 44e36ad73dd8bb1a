"""What a problem is made of. Times are slot numbers of its `Week`; all else goes by name."""

import datetime
from collections.abc import Callable, Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

from slotwise.errors import InputError
from slotwise.limits import MAX_LENGTH, MAX_SEATS, MAX_WEIGHT
from slotwise.model import fields


@dataclass(frozen=True)
class Room:
    """A room, with its seats, its features and the slots in which it is closed."""

    name: str
    capacity: int
    features: Sequence[str] = ()
    unavailable: Collection[int] = frozenset()

    def __post_init__(self) -> None:
        where = f"room {self.name!r}"
        fields.settle(
            self,
            name=str(self.name),
            capacity=fields.whole(self.capacity, f"{where}: capacity", 0, MAX_SEATS),
            features=fields.names(self.features, f"{where}: features"),
            unavailable=fields.slots(self.unavailable, f"{where}: unavailable"),
        )


@dataclass(frozen=True)
class Teacher:
    """A teacher, with the slots in which they are away."""

    name: str
    unavailable: Collection[int] = frozenset()

    def __post_init__(self) -> None:
        away = fields.slots(self.unavailable, f"teacher {self.name!r}: unavailable")
        fields.settle(self, name=str(self.name), unavailable=away)


@dataclass(frozen=True)
class Event:
    """One weekly session, which needs a start and a room.

    Attributes:
        name: Unique among the problem's events.
        students: Who attends.
        teachers: Who teaches. They clash like students, but take no seat and bear no soft cost.
        features: What the room must offer.
        size: Seats to provide, if more than the students listed.
        length: Periods in a row, on one day and in one room.
        unavailable: Slots that it may not touch.
        prefer: If any are given, touching any other slot has a soft cost.
        avoid: Touching one of these has a soft cost.
        after: Events that must end before this one starts, when both are placed.
        series: Events that share a series fall on different days.
        start: The slot that it is pinned to.
        room: The room that it is pinned to, which must still suit it.
        course: For reports: the course that it belongs to. Defaults to `name`.
        activity: For reports: lecture, lab and so on.
        group: For reports: which group of a split course, from 1; 0 if it is not split.
        session: For reports: which of the week's sessions, from 1.
    """

    name: str
    students: Sequence[str] = ()
    _: KW_ONLY
    teachers: Sequence[str] = ()
    features: Sequence[str] = ()
    size: int = 0
    length: int = 1
    unavailable: Collection[int] = fields.NO_SLOTS
    prefer: Collection[int] = fields.NO_SLOTS
    avoid: Collection[int] = fields.NO_SLOTS
    after: Sequence[str] = ()
    series: str | None = None
    start: int | None = None
    room: str | None = None
    course: str = ""
    activity: str = ""
    group: int = 0
    session: int = 1

    def __post_init__(self) -> None:
        # Most fields of most events are left at their defaults, which need no check.
        for field, default, checked in _EVENT_CHECKS:
            if (value := getattr(self, field)) is not default:
                try:
                    object.__setattr__(self, field, checked(value, field))
                except InputError as error:
                    raise InputError(f"event {self.name!r}: {error}") from None
        fields.settle(self, name=str(self.name), course=str(self.course or self.name))

    @property
    def seats(self) -> int:
        """The seats that its room must have."""
        return max(self.size, len(self.students))


_CHECKS: dict[str, Callable[[Any, str], object]] = {
    **dict.fromkeys(["students", "teachers", "features", "after"], fields.names),
    **dict.fromkeys(["unavailable", "prefer", "avoid"], fields.slots),
    **dict.fromkeys(["activity", "series", "room"], lambda value, _: str(value)),
    **dict.fromkeys(["start", "group"], fields.whole),
    "size": partial(fields.whole, high=MAX_SEATS),
    "length": partial(fields.whole, low=1, high=MAX_LENGTH),
    "session": partial(fields.whole, low=1),
}
_EVENT_CHECKS = [(field, getattr(Event, field), checked) for field, checked in _CHECKS.items()]


@dataclass(frozen=True)
class Weights:
    """What each soft rule costs. The defaults are the benchmarks'.

    Attributes:
        last_period: Per student with a class in the last open period of a day.
        three_in_a_row: Per student and period of class past the second in a row.
        single_class: Per student and day with exactly one period of class.
        idle_gap: Per student and open, free period between two classes of a day.
        preference: Per seat (at least one) of an event that touches an avoided slot, and
            again if it strays outside its preferred slots.
    """

    last_period: int = 1
    three_in_a_row: int = 1
    single_class: int = 1
    idle_gap: int = 0
    preference: int = 1

    def __post_init__(self) -> None:
        for rule, weight in list(vars(self).items()):
            fields.settle(self, **{rule: fields.whole(weight, f"weight {rule}", 0, MAX_WEIGHT)})


@dataclass(frozen=True)
class Term:
    """The dates over which the week repeats, ends included. Only calendars need it."""

    start: datetime.date
    end: datetime.date
    timezone: str = "UTC"
    holidays: Collection[datetime.date] = frozenset()

    def __post_init__(self) -> None:
        fields.settle(self, timezone=str(self.timezone), holidays=frozenset(self.holidays))
        for day in (self.start, self.end, *self.holidays):
            if type(day) is not datetime.date:
                raise InputError(f"the term's dates must be dates, not {day!r}")
        if self.end < self.start:
            raise InputError(f"the term ends on {self.end}, before it starts on {self.start}")
