"""What a problem is made of. Slots are numbers in its `Week`; all else goes by name."""

import datetime
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import lru_cache, partial
from typing import Any

from slotwise.errors import InputError
from slotwise.limits import MAX_CLOCK, MAX_LENGTH, MAX_SEATS, MAX_WEIGHT
from slotwise.model import fields
from slotwise.model.choices import NO_CHOICES, Choices
from slotwise.model.time import Time, week_numbers


@dataclass(frozen=True)
class Room:
    """A room.

    Attributes:
        name: Unique among the problem's rooms.
        capacity: Its seats. By default it fits anything.
        features: What it offers.
        unavailable: Slots in which it is closed, every week.
        busy: Further times at which it is closed.
        building: Where it is, for travel and for limits on changes of building.
        parts: The rooms that it is made of. Booking it books them, and it closes when they do.
        reserved: Whether only events that name it may have it.
        slot_costs: Slots in which it is better left free, each with the cost of touching it.
    """

    name: str
    capacity: int = MAX_SEATS
    features: Sequence[str] = ()
    unavailable: Collection[int] = frozenset()
    _: KW_ONLY
    busy: Sequence[Time] = ()
    building: str = ""
    parts: Sequence[str] = ()
    reserved: bool = False
    slot_costs: Mapping[int, int] = NO_CHOICES

    def __post_init__(self) -> None:
        where = _settle_holder(self, "room")
        fields.settle(
            self,
            capacity=fields.whole(self.capacity, f"{where}: capacity", 0, MAX_SEATS),
            features=fields.features(self.features, f"{where}: features"),
            building=str(self.building),
            parts=fields.names(self.parts, f"{where}: parts"),
            reserved=bool(self.reserved),
            slot_costs=Choices.of(self.slot_costs, f"{where}: slot_costs", _slot),
        )

    @property
    def fits_anything(self) -> bool:
        """Whether it has no stated capacity."""
        return self.capacity == MAX_SEATS


@dataclass(frozen=True)
class Travel:
    """The minutes between two rooms or buildings, either way. Rooms count before buildings.

    Attributes:
        first, second: Two rooms, or two buildings.
        minutes: What anyone needs between a class in one and a class in the other.
    """

    first: str
    second: str
    minutes: int

    def __post_init__(self) -> None:
        minutes = fields.whole(self.minutes, "a travel time's minutes", 0, MAX_CLOCK)
        fields.settle(self, first=str(self.first), second=str(self.second), minutes=minutes)


@dataclass(frozen=True)
class Teacher:
    """A teacher.

    Attributes:
        name: What events call them.
        unavailable: Slots in which they are away, every week.
        busy: Further times at which they are away.
        full_name: For reports.
    """

    name: str
    unavailable: Collection[int] = frozenset()
    _: KW_ONLY
    busy: Sequence[Time] = ()
    full_name: str = ""

    def __post_init__(self) -> None:
        _settle_holder(self, "teacher")
        fields.settle(self, full_name=str(self.full_name))


@dataclass(frozen=True)
class Cohort:
    """Students who attend together and need no names.

    Attributes:
        name: What events call it.
        size: Its heads. By default those of its parts together.
        parts: The cohorts within it, which attend its events and share its absences.
        unavailable: Slots in which it is away, every week.
        busy: Further times at which it is away.
        assumed: Whether slotwise cut it from a larger cohort, to fill sections. Its students
            need not stay together, so no proof may rest on that.
    """

    name: str
    size: int = 0
    _: KW_ONLY
    parts: Sequence[str] = ()
    unavailable: Collection[int] = frozenset()
    busy: Sequence[Time] = ()
    assumed: bool = False

    def __post_init__(self) -> None:
        where = _settle_holder(self, "cohort")
        size = fields.whole(self.size, f"{where}: size", 0, MAX_SEATS)
        parts = fields.names(self.parts, f"{where}: parts")
        fields.settle(self, size=size, parts=parts, assumed=bool(self.assumed))


def _settle_holder(holder: Room | Teacher | Cohort, noun: str) -> str:
    """Check the name and the absences, and return the name for messages."""
    where = f"{noun} {holder.name!r}"
    fields.settle(
        holder,
        name=fields.name(holder.name, f"a {noun}'s name"),
        unavailable=fields.slots(holder.unavailable, f"{where}: unavailable"),
        busy=fields.all_of(holder.busy, Time, f"{where}: busy"),
    )
    return where


@dataclass(frozen=True)
class Event:
    """One weekly session or meeting pattern, which needs a time and, as a rule, a room.

    Attributes:
        name: Unique among the problem's events.
        students: Who attends.
        teachers: Who teaches. They never clash, and take no seat.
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
        cohorts: The cohorts that attend.
        times: The times that it may take: a list, or a mapping to their costs. By default it may
            start with any period.
        minutes: With no `times`, how long it lasts on the clock, in place of `length`.
        weeks: The weeks in which it meets, from 1, unless its time has some. By default, all.
        rooms: The rooms that it may take: a list, or a mapping to their costs. None among them
            stands for no room at all. By default it may take any that suits it.
        overbook: Whether a room suits it whatever the room's capacity.
        basket: Events of one basket start together on the same days. Each student takes one of
            them, so the students and cohorts that they share do not clash.
        group_limit: If the split into groups is slotwise's own, the most that a group may hold.
            The search may then split the students otherwise.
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
    cohorts: Sequence[str] = ()
    times: Mapping[Time, int] | Collection[Time] = NO_CHOICES
    minutes: int | None = None
    weeks: Sequence[int] = ()
    rooms: Mapping[str | None, int] | Mapping[str, int] | Collection[str | None] = NO_CHOICES
    overbook: bool = False
    basket: str | None = None
    group_limit: int = 0

    def __post_init__(self) -> None:
        # Most fields of most events are left at their defaults, which need no check.
        own = vars(self)
        for field, default, checked in _EVENT_CHECKS:
            if own[field] is not default:
                try:
                    own[field] = checked(own[field], field)
                except InputError as error:
                    raise InputError(f"event {self.name!r}: {error}") from None
        own["name"] = fields.name(self.name, "an event's name")
        own["course"] = fields.name(self.course or self.name, "an event's course")
        if self.weeks and not all(time.weeks for time in self.times):
            fields.settle(self, times=_in_weeks(tuple(self.time_costs.items()), tuple(self.weeks)))

    @property
    def time_costs(self) -> Mapping[Time, int]:
        """Its listed times, with their costs."""
        assert isinstance(self.times, Choices)
        return self.times

    @property
    def room_costs(self) -> Mapping[str | None, int]:
        """Its listed rooms, with their costs."""
        assert isinstance(self.rooms, Choices)
        return self.rooms

    @property
    def seats(self) -> int:
        """The seats of its size and students. `Problem.seats` counts cohorts and sections too."""
        return max(self.size, len(self.students))


@lru_cache(maxsize=256)
def _in_weeks(times: tuple[tuple[Time, int], ...], weeks: tuple[int, ...]) -> Choices[Time]:
    """Times with `weeks` where they have none. Events that shared them still do."""
    return Choices({replace(time, weeks=time.weeks or weeks): cost for time, cost in times})


def _time(choice: Any) -> Time:
    fields.require_kind(choice, Time, "each of the times")
    assert isinstance(choice, Time)
    return choice


def _slot(choice: Any) -> int:
    return fields.whole(choice, "a slot")


def _room(choice: Any) -> str | None:
    return None if choice is None else fields.name(choice, "rooms")


_CHECKS: dict[str, Callable[[Any, str], object]] = {
    **dict.fromkeys(["students", "teachers", "cohorts", "after"], fields.names),
    "features": fields.features,
    **dict.fromkeys(["unavailable", "prefer", "avoid"], fields.slots),
    **dict.fromkeys(["activity", "series", "room", "basket"], fields.name),
    **dict.fromkeys(["start", "group", "group_limit"], fields.whole),
    "size": partial(fields.whole, high=MAX_SEATS),
    "length": partial(fields.whole, low=1, high=MAX_LENGTH),
    "session": partial(fields.whole, low=1),
    "times": lambda value, what: Choices.of([value] if type(value) is Time else value, what, _time),
    "minutes": partial(fields.whole, low=1, high=MAX_CLOCK),
    "weeks": week_numbers,
    "rooms": partial(Choices.of, checked=_room),
    "overbook": lambda value, _: bool(value),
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
    """The dates over which the week repeats, ends included. Only calendars need it.

    Attributes:
        start, end: The first and last dates. Week 1 is the Monday to Sunday that holds `start`.
        timezone: An IANA name, such as `Europe/London`.
        holidays: Dates on which nothing meets.
        swaps: Dates that run another day's timetable, each with that day's name.
    """

    start: datetime.date
    end: datetime.date
    timezone: str = "UTC"
    holidays: Collection[datetime.date] = frozenset()
    swaps: Mapping[datetime.date, str] | Sequence[tuple[datetime.date, str]] = ()

    def __post_init__(self) -> None:
        holidays = fields.listed(self.holidays, "the term's holidays")
        try:
            swaps = tuple((date, str(day)) for date, day in dict(self.swaps).items())
        except (TypeError, ValueError):
            raise InputError(f"swaps must map dates to days, not {self.swaps!r:.80}") from None
        for day in (self.start, self.end, *holidays, *dict(swaps)):
            if type(day) is not datetime.date:
                raise InputError(f"the term's dates must be dates, not {day!r}")
        fields.settle(self, timezone=str(self.timezone), holidays=frozenset(holidays), swaps=swaps)
        if self.end < self.start:
            raise InputError(f"the term ends on {self.end}, before it starts on {self.start}")
