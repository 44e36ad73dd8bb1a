"""Reads a course's classes. Each is an event, and a section that holds only that event."""

from collections.abc import Collection, Iterator
from graphlib import CycleError, TopologicalSorter

from slotwise.formats.itc2019.values import (
    STEP,
    ElementError,
    children,
    cost,
    dates,
    flag,
    known_id,
    new_id,
    number,
    text,
)
from slotwise.formats.xml_tree import Element
from slotwise.limits import MAX_SEATS
from slotwise.model import Event, Section, Time, Week
from slotwise.model.choices import Choices

NO_ROOM: Choices[str | None] = Choices({None: 0})


class ClassReader:
    """Gathers `events`. Classes that list the same times or rooms share them."""

    def __init__(
        self, week: Week, slots: int, rooms: Collection[str], time_weight: int, room_weight: int
    ) -> None:
        self.week, self.slots, self.rooms = week, slots, rooms
        self.time_weight, self.room_weight = time_weight, room_weight
        self.events: dict[str, Event] = {}
        self.notes: list[str] = []
        # Equal attributes are one object, so these three go by `id`.
        self._time_options: dict[int, tuple[Time, int]] = {}
        self._time_lists: dict[tuple[int, ...], Choices[Time]] = {}
        self._room_lists: dict[tuple[int, ...], Choices[str | None]] = {}
        self._times: dict[tuple[str, ...], Time] = {}

    def read_course(self, course: Element) -> list[Section]:
        """The course's sections. Their events join `events`."""
        sections = []
        for configuration, config in _parts(course, "config"):
            classes = {}
            for name, subpart in _parts(config, "subpart"):
                alternatives = list(_parts(subpart, "class"))
                for position, (_, each) in enumerate(alternatives, 1):
                    group = position if len(alternatives) > 1 else 0
                    event = self._event(each, text(course, "id"), f"subpart {name}", group)
                    self.events[event.name], classes[event.name] = event, each
                    sections.append(
                        Section(
                            event.name,
                            [event.name],
                            event.activity,
                            limit=event.size,
                            parent=each.attributes.get("parent"),
                            configuration=configuration,
                        )
                    )
            _check_parents(classes)
        return sections

    def _event(self, element: Element, course: str, activity: str, group: int) -> Event:
        name, options = new_id(element, self.events), children(element, "time", "room")
        times = [option for option in options if option.tag == "time"]
        rooms = [option for option in options if option.tag == "room"]
        needs_room = flag(element, "room", True)
        if not times:
            raise ElementError(element, f"class {name!r} lists no <time>")
        if needs_room and not rooms:
            raise ElementError(element, f'class {name!r} needs a <room>, or room="false"')
        if rooms and not needs_room:
            raise ElementError(element, f'class {name!r} has both a <room> and room="false"')
        return Event(
            name,
            size=number(element, "limit", high=MAX_SEATS),
            course=course,
            activity=activity,
            group=group,
            times=self._time_choices(times),
            rooms=self._room_choices(rooms) if needs_room else NO_ROOM,
            overbook=True,
        )

    def _time_choices(self, options: list[Element]) -> Choices[Time]:
        key = tuple([id(option.attributes) for option in options])
        if key not in self._time_lists:
            # A solution names a time by its days, start and weeks alone.
            firsts: dict[object, tuple[Time, int]] = {}
            for known, option in zip(key, options, strict=True):
                if (listed := self._time_options.get(known)) is None:
                    listed = self._time(option), cost(option, self.time_weight)
                    self._time_options[known] = listed
                time = listed[0]
                if firsts.setdefault((time.days, time.start, time.weeks), listed) != listed:
                    self._note_repeat(option)
            self._time_lists[key] = Choices(dict(firsts.values()))
        return self._time_lists[key]

    def _time(self, option: Element) -> Time:
        key = tuple([text(option, part) for part in ("days", "start", "length", "weeks")])
        if key not in self._times:
            start = number(option, "start", high=self.slots - 1)
            end = start + number(option, "length", 1, self.slots - start)
            if not (when := dates(option, self.week)):
                raise ElementError(option, "a <time> needs at least one day and one week")
            self._times[key] = Time(when[0], start * STEP, end * STEP, when[1])
        return self._times[key]

    def _room_choices(self, options: list[Element]) -> Choices[str | None]:
        key = tuple([id(option.attributes) for option in options])
        if key not in self._room_lists:
            costs: dict[str | None, int] = {}
            for option in options:
                each = cost(option, self.room_weight)
                if costs.setdefault(known_id(option, self.rooms), each) != each:
                    self._note_repeat(option)
            self._room_lists[key] = Choices(costs)
        return self._room_lists[key]

    def _note_repeat(self, option: Element) -> None:
        if not self.notes:
            fault = f"a class lists a {option.tag} twice; wherever one does, the first counts"
            self.notes.append(f"line {option.line}: {fault}")


def _parts(parent: Element, tag: str) -> Iterator[tuple[str, Element]]:
    """The children, by their distinct ids. Only a course may have none."""
    if not parent.children and parent.tag != "course":
        raise ElementError(parent, f"{parent.tag} {text(parent, 'id')!r} has no <{tag}>")
    seen: set[str] = set()
    for part in children(parent, tag):
        seen.add(name := new_id(part, seen))
        yield name, part


def _check_parents(classes: dict[str, Element]) -> None:
    """The classes are those of one config."""
    parents = {
        name: [known_id(each, classes, "parent", "class of this config")]
        for name, each in classes.items()
        if "parent" in each.attributes
    }
    try:
        TopologicalSorter(parents).prepare()
    except CycleError as error:
        cycle = error.args[1]
        cause = f"the classes' parents form a cycle: {' > '.join(cycle):.200}"
        raise ElementError(classes[cycle[0]], cause) from None
