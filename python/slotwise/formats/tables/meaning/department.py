"""The order in which a department's tables are read."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused import review
from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.classes.attendance import Attendance
from slotwise.formats.tables.meaning.classes.baskets import fill_baskets
from slotwise.formats.tables.meaning.classes.catalogue import Catalogue
from slotwise.formats.tables.meaning.classes.cohorts import assign_cohorts
from slotwise.formats.tables.meaning.classes.courses import read_courses
from slotwise.formats.tables.meaning.classes.events import Plan
from slotwise.formats.tables.meaning.classes.meetings import Meetings
from slotwise.formats.tables.meaning.classes.offerings import gather
from slotwise.formats.tables.meaning.classes.sections import make_courses
from slotwise.formats.tables.meaning.classes.unlisted import add_listed_teachers, unlisted_courses
from slotwise.formats.tables.meaning.people.calendars import read_calendars
from slotwise.formats.tables.meaning.people.cohort_table import (
    add_members,
    members_in,
    read_cohorts,
    read_students,
)
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.days import Days
from slotwise.formats.tables.meaning.people.enrolments import (
    Spellings,
    add_curricula,
    read_enrolments,
)
from slotwise.formats.tables.meaning.people.teachers import Staff
from slotwise.formats.tables.meaning.places.needs import Needs
from slotwise.formats.tables.meaning.places.rooms import Rooms
from slotwise.formats.tables.meaning.places.travel import read_travel
from slotwise.formats.tables.meaning.rules.classes import Classes
from slotwise.formats.tables.meaning.rules.columns import column_limits, column_links, course_links
from slotwise.formats.tables.meaning.rules.defaults import default_limits, default_links
from slotwise.formats.tables.meaning.rules.table import RuleReader
from slotwise.formats.tables.meaning.rules.weights import read_costs, slot_weights
from slotwise.formats.tables.meaning.time.week import read_week
from slotwise.formats.tables.meaning.time.weeks import read_calendar
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text.log import Log, listed
from slotwise.formats.tables.text.names import Names
from slotwise.limits import LIMITS, require_within
from slotwise.model import Limit, Link, Problem, Room


class Department:
    """Reads the week and the rooms, then who attends what, then the sessions, then the rules."""

    def __init__(
        self, tables: Mapping[str, Sequence[Table]], settings: Settings, place: str, log: Log
    ) -> None:
        self.tables, self.settings, self.place, self.log = tables, settings, place, log
        courses = tables["courses"]
        self.grid = read_week(tables, settings, log)
        self.calendar = read_calendar(courses, self.grid.week.days, settings, log)
        self.days = Days(self.grid)
        self.rooms = Rooms(tables["rooms"], courses, self.days)
        self.travel = read_travel(tables["travel"], self.rooms, settings.travel_minutes, log)
        self.staff = Staff(tables["teachers"], courses, self.days)
        self.catalogue = Catalogue(courses)
        self.cohorts = Cohorts()
        self.offerings = self._read_classes()
        self.costs = read_costs(self.offerings, settings)
        self.classes = Classes(self.offerings, self.catalogue.directory)
        needs = Needs(self.rooms, courses, settings, self.costs)
        with log.gathering(place):
            plan = Plan(self.offerings, Meetings(self.grid, self.calendar, needs))
            self.events = {event.name: event for event in plan.events(self.classes)}
        if not hasattr(self, "events"):
            log.raise_errors()
        needs.offers.add_to_rooms()
        fill_baskets(self.offerings, self.events, self.cohorts)

    def problem(self) -> Problem:
        tables, log, settings = self.tables, self.log, self.settings
        self._note_empty()
        finders = {kind.removesuffix("s"): find for kind, find in self._finders.items()}
        calendars = [*tables["availability"], *tables["absences"]]
        read_calendars(calendars, finders | {"room": self.rooms.directory.require}, self.days)
        courses = make_courses(self._pools, self.catalogue.titles, self.cohorts)
        links, limits = self._rules()
        events = list(self.events.values())
        # Where classes start or end within a slot, so may an absence.
        exact = any(event.times for event in events)
        rooms = [self._room(room, exact) for room in self.rooms.rooms.values()]
        weights = slot_weights(settings, self.grid.week, log)
        week = self.grid.week
        if any(event.weeks or any(time.weeks for time in event.times) for event in events):
            week = replace(week, weeks=self.calendar.count)
        review(tables)
        log.raise_errors()
        with log.gathering(self.place):
            problem = Problem(
                events,
                rooms,
                week,
                students=self._students,
                teachers=self.staff.teachers(exact),
                cohorts=self.cohorts.cohorts(self.days, exact),
                courses=courses,
                travel=self.travel,
                links=links,
                limits=limits,
                weights=weights,
                term=self.calendar.term,
                clash_cost=settings.clash_cost,
                name=settings.name,
                notes=log.notes,
                omissions=log.omissions,
            )
        log.raise_errors()
        return problem

    def _read_classes(self) -> list[Offering]:
        tables, log, cohorts = self.tables, self.log, self.cohorts
        courses, directory = tables["courses"], self.catalogue.directory
        listed_cohorts = read_cohorts(tables["cohorts"], courses, cohorts, self.days)
        room_types = Names("type", self.rooms.types.values())
        activities = read_courses(courses, self.catalogue, self.staff, room_types, self.grid)
        enrolled = any(table.numbers for table in tables["enrolments"])
        enrolled = enrolled or any(row["courses"] for row, *_ in listed_cohorts)
        assign_cohorts(activities, courses, listed_cohorts, cohorts, enrolled)
        spelling = Spellings(Names("student"))
        students = read_students(tables["students"], spelling, self.days)
        enrolments = read_enrolments(tables["enrolments"], spelling, directory, cohorts, log)
        add_curricula([(row, name) for row, name, _ in listed_cohorts], directory, enrolments)
        add_members([*students, *members_in(tables["enrolments"], spelling)], cohorts)
        self._students = list(
            dict.fromkeys([*(name for _, name in students), *enrolments.students])
        )
        cohorts.settle()
        cohorts.leave_out_members()
        policy = self.settings.unlisted_courses
        activities += unlisted_courses(enrolments, directory.names, policy, self.place, log)
        if not activities and not log.error_count:
            log.error(self.place, "no table names a course; give one with a column 'course'")
        add_listed_teachers(activities, directory, self.staff)
        self.staff.check()
        offerings = gather(activities)
        self._pools = Attendance(offerings, enrolments, cohorts, log).pools
        order = {activity: at for at, activity in enumerate(activities)}
        return sorted(
            (o for own in offerings.values() for each in own for o in each),
            key=lambda o: order[o.first],
        )

    @cached_property
    def _finders(self) -> dict[str, Callable[[str], str]]:
        cohorts = Names("cohort", self.cohorts.sizes)
        return {
            "teachers": self.staff.require,
            "cohorts": lambda text: self.cohorts.find(text) or cohorts.require(text),
            "students": Names("student", self._students).require,
        }

    def _rules(self) -> tuple[list[Link], list[Limit]]:
        grid, costs, events, days = self.grid, self.costs, self.events, len(self.grid.week.days)
        reader = RuleReader(grid, self.classes, events, self._finders, self.cohorts, costs)
        stated: Iterator[Link | Limit] = chain(
            column_links(self.offerings, events, self.classes, days),
            () if self._students else course_links(self.offerings),
            column_limits(self.days, self.cohorts, costs),
            reader.read(self.tables["rules"]),
        )
        # A rule between two large classes is a link for each pair of their sessions.
        rules = list(islice(stated, LIMITS["rules from tables"] + 1))
        with self.log.gathering(self.place):
            require_within("rules from tables", len(rules))
        if self.settings.assumes:
            attending = {"cohorts": self.cohorts.sizes, "students": self._students}
            people = {
                False: [kind for kind, names in attending.items() if names],
                True: ["teachers"] if any(event.teachers for event in events.values()) else [],
            }
            far_apart = len({*self.rooms.campuses.values()}) > 1 and not self.travel
            rules += default_limits(grid, costs, people, far_apart)
            rules += default_links(self.offerings, events, days, costs)
        links = [rule for rule in rules if isinstance(rule, Link)]
        return links, [rule for rule in rules if isinstance(rule, Limit)]

    def _room(self, room: Room, exact: bool) -> Room:
        row = self.rooms.rows.get(room.name)
        avoided = sorted(self.grid.slots_in(row, "avoid")) if row else []
        costs = dict.fromkeys(avoided, self.costs.of_class("preference"))
        return replace(room, slot_costs=costs, **self.days.absences(("rooms", room.name), exact))

    def _note_empty(self) -> None:
        taught = [offering for offering in self.offerings if any(offering.tracks)]
        empty = dict.fromkeys(o.first.course for o in taught if not o.heads and not o.size)
        place = self.tables["courses"][0].sheet.place if self.tables["courses"] else self.place
        if not any(offering.heads for offering in taught):
            self.log.note(
                place, "nothing says who attends, so only teachers and rooms cannot clash"
            )
        elif empty:
            self.log.note(
                place, f"timetabled with no students, as none are enrolled: {listed(empty)}"
            )
