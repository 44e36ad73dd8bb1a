"""Reads a problem. Everything is named by its id, and costs have the file's weights in them."""

import re
from pathlib import Path

from slotwise.formats.itc2019.classes import ClassReader
from slotwise.formats.itc2019.distributions import read_distribution
from slotwise.formats.itc2019.values import (
    NO_DAY_COSTS,
    SLOTS_A_DAY,
    STEP,
    ElementError,
    at,
    children,
    dates,
    known_id,
    new_id,
    number,
    opened,
    text,
)
from slotwise.formats.xml_tree import Element
from slotwise.limits import LIMITS, MAX_CLOCK, MAX_SEATS, require_within
from slotwise.model import Course, Limit, Link, Problem, Room, Time, Travel, Week
from slotwise.model.references import check_places

PARTS = ("optimization", "rooms", "courses", "distributions", "students")
WEIGHTS = ("time", "room", "distribution", "student")
MAX_STRANGERS = 20
ATTRIBUTES = {
    *WEIGHTS,
    *("name", "nrDays", "slotsPerDay", "nrWeeks", "id", "capacity", "value", "limit", "parent"),
    *("days", "start", "length", "weeks", "penalty", "type", "required"),
}


def read_problem(path: Path) -> Problem:
    """Read a file, gzipped or not."""
    with opened(path, "problem") as root:
        parts = _parts(root)
        slots = number(root, "slotsPerDay", 1, LIMITS["periods a day"] * 60 // STEP)
        days = Week.grid(number(root, "nrDays", 1, LIMITS["slots"]), 1).days
        weeks = number(root, "nrWeeks", 1, LIMITS["weeks"])
        week = Week(days, -(-slots * STEP // 60), start=0, minutes=60, weeks=weeks)
        weights = {key: number(parts["optimization"], key) for key in WEIGHTS}

        rooms = _rooms(parts["rooms"], week)
        reader = ClassReader(week, slots, rooms.keys(), weights["time"], weights["room"])
        courses = _by_id(parts["courses"], "course")
        with at(parts["courses"]):
            subparts = (each for course in courses.values() for config in course for each in config)
            require_within("events", sum(len(each.children or ()) for each in subparts))
        students, takers = _students(parts["students"], courses)
        built = [_course(each, reader, takers[name]) for name, each in courses.items()]
        distributions = children(parts["distributions"], "distribution")
        rules = [
            read_distribution(each, position, reader.events.keys(), weights["distribution"])
            for position, each in enumerate(distributions, 1)
        ]
        notes = [f"{path}, {note}" for note in reader.notes]
        notes += [
            f"{path}, line {each.line}: a class is listed twice; wherever one is, it counts once"
            for each, rule in zip(distributions, rules, strict=True)
            if rule and len(rule.events) < len(each.children or ())
        ][:1]
        if slots != SLOTS_A_DAY:
            notes.append(f"{path}: has {slots} slots a day; each is shown as {STEP} minutes")
        return Problem(
            list(reader.events.values()),
            list(rooms.values()),
            week,
            students=students,
            weights=NO_DAY_COSTS,
            courses=built,
            travel=_travel(parts["rooms"], rooms),
            links=[rule for rule in rules if isinstance(rule, Link)],
            limits=[rule for rule in rules if isinstance(rule, Limit)],
            clash_cost=weights["student"],
            name=root.attributes.get("name") or re.sub(r"(?i)\.xml(\.gz)?$", "", path.name),
            notes=notes,
            omissions=[f"{path}, {each}" for each in _strangers(root, {}).values()],
        )


def _parts(root: Element) -> dict[str, Element]:
    """The root's children by tag. One that is left out is empty."""
    found: dict[str, Element] = {}
    for part in children(root, *PARTS):
        if found.setdefault(part.tag, part) is not part:
            raise ElementError(part, f"a second <{part.tag}>")
    for tag in ("optimization", "courses"):
        if tag not in found:
            raise ElementError(root, f"<problem> has no <{tag}>")
    return {tag: found.get(tag) or Element(tag, {}, root.line) for tag in PARTS}


def _strangers(parent: Element, found: dict[str, str]) -> dict[str, str]:
    """Add the first place of each attribute that the format lacks: it may be a misspelt one."""
    for each in parent:
        if not ATTRIBUTES.issuperset(each.attributes):
            for key in sorted(each.attributes.keys() - ATTRIBUTES)[: MAX_STRANGERS - len(found)]:
                found.setdefault(key, f"line {each.line}: the attribute {key!r:.40}")
        if each.children:
            _strangers(each, found)
    return found


def _by_id(parent: Element, tag: str) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for each in children(parent, tag):
        found[new_id(each, found)] = each
    if f"{tag}s" in LIMITS:
        with at(parent):
            require_within(f"{tag}s", len(found))
    return found


def _rooms(parent: Element, week: Week) -> dict[str, Room]:
    rooms = {}
    for name, room in _by_id(parent, "room").items():
        parts = children(room, "unavailable", "travel")
        closures = (_closure(part, week) for part in parts if part.tag == "unavailable")
        seats = number(room, "capacity", high=MAX_SEATS)
        rooms[name] = Room(name, seats, busy=list(filter(None, closures)))
    return rooms


def _closure(element: Element, week: Week) -> Time | None:
    start, length = (
        number(element, key, high=MAX_CLOCK // STEP // 2) for key in ("start", "length")
    )
    if not (when := dates(element, week)) or not length:
        return None
    return Time(when[0], start * STEP, (start + length) * STEP, when[1])


def _travel(parent: Element, rooms: dict[str, Room]) -> list[Travel]:
    found: dict[tuple[str, str], int] = {}
    # Equal attributes are one object, and a large campus repeats each some hundred times.
    ways: dict[int, tuple[str, int]] = {}
    for room in parent:
        first = text(room, "id")
        for way in (part for part in room if part.tag == "travel"):
            if (key := id(way.attributes)) not in ways:
                slots = number(way, "value", high=MAX_CLOCK // STEP)
                ways[key] = known_id(way, rooms, "room", "room"), STEP * slots
            second, minutes = ways[key]
            pair = (second, first) if (second, first) in found else (first, second)
            if found.setdefault(pair, minutes) != minutes:
                cause = f"a second, different travel time between rooms {first!r} and {second!r}"
                raise ElementError(way, cause)
            if first == second and minutes:
                raise ElementError(way, f"a travel time from room {first!r} to itself")
    return [Travel(*pair, minutes) for pair, minutes in found.items() if minutes]


def _students(
    parent: Element, courses: dict[str, Element]
) -> tuple[list[str], dict[str, list[str]]]:
    """Every student, and those of each course."""
    students = _by_id(parent, "student")
    takers: dict[str, list[str]] = {name: [] for name in courses}
    for name, student in students.items():
        for request in children(student, "course"):
            takers[known_id(request, takers)].append(name)
    return list(students), takers


def _course(element: Element, reader: ClassReader, students: list[str]) -> Course:
    course = Course(text(element, "id"), reader.read_course(element), students)
    with at(element):
        check_places(course, len(course.students))
    return course
