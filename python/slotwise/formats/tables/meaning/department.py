"""The order in which a department's tables are read."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import chain, islice

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.review import review
from slotwise.formats.tables.meaning.classes.baskets import fill_baskets
from slotwise.formats.tables.meaning.classes.events import Plan
from slotwise.formats.tables.meaning.classes.meetings import Meetings
from slotwise.formats.tables.meaning.classes.sections import make_courses
from slotwise.formats.tables.meaning.classes.teaching import read_teaching
from slotwise.formats.tables.meaning.people.calendars import read_calendars
from slotwise.formats.tables.meaning.people.days import Days
from slotwise.formats.tables.meaning.places.needs import Needs
from slotwise.formats.tables.meaning.places.rooms import Rooms
from slotwise.formats.tables.meaning.places.travel import read_travel
from slotwise.formats.tables.meaning.rules.classes import Classes
from slotwise.formats.tables.meaning.rules.columns import column_limits, column_links, course_links
from slotwise.formats.tables.meaning.rules.defaults import (
    default_limits,
    default_links,
    links_of_doubles,
)
from slotwise.formats.tables.meaning.rules.table import RuleReader
from slotwise.formats.tables.meaning.rules.weights import read_costs, slot_weights
from slotwise.formats.tables.meaning.time.week import read_week
from slotwise.formats.tables.meaning.time.weeks import read_calendar
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text.log import Log
from slotwise.formats.tables.text.names import Names
from slotwise.limits import LIMITS, require_within
from slotwise.model import Event, Limit, Link, Problem, Room, Week


class Department:
    """Reads the week and the rooms, then who attends what, then the sessions, then the rules."""

    def __init__(
        self, tables: Mapping[str, Sequence[Table]], settings: Settings, place: str, log: Log
    ) -> None:
        self.tables, self.settings, self.place, self.log = tables, settings, place, log
        self.grid = read_week(tables, settings, log)
        self.calendars = [*tables["availability"], *tables["absences"]]
        days = self.grid.week.days
        self.calendar = read_calendar(tables["courses"], self.calendars, days, settings, log)
        self.days = Days(self.grid, self.calendar)
        self.rooms = Rooms(tables["rooms"], tables["courses"], self.days)
        self.travel = read_travel(tables["travel"], self.rooms, settings.travel_minutes, log)
        types = Names("type", self.rooms.types.values())
        self.teaching = read_teaching(tables, self.days, types, settings, place, log)
        self.costs = read_costs(self.teaching.offerings, settings)
        self.classes = Classes(self.teaching.offerings, self.teaching.catalogue.directory)

    def problem(self) -> Problem:
        """What is wrong in a row is logged. What is wrong with the whole is raised."""
        tables, log, teaching = self.tables, self.log, self.teaching
        events = self._events()
        teaching.note_unattended(next((t.sheet.place for t in tables["courses"]), self.place), log)
        finders = {kind.removesuffix("s"): find for kind, find in self._finders.items()}
        read_calendars(self.calendars, finders | {"room": self.rooms.directory.require}, self.days)
        courses = make_courses(teaching.pools, teaching.catalogue.titles, teaching.cohorts)
        rules = [*self._stated_rules(events), *self._default_rules(events)]
        # Where classes start or end within a slot, so may an absence.
        exact = any(event.times for event in events.values())
        rooms = [self._room(room, exact) for room in self.rooms.rooms.values()]
        weights = slot_weights(self.settings, self.grid.week, log)
        review(tables)
        log.raise_errors()
        return Problem(
            list(events.values()),
            rooms,
            self._week(events),
            students=teaching.students,
            teachers=teaching.staff.teachers(exact),
            cohorts=teaching.cohorts.cohorts(self.days, exact),
            courses=courses,
            travel=self.travel,
            links=[rule for rule in rules if isinstance(rule, Link)],
            limits=[rule for rule in rules if isinstance(rule, Limit)],
            weights=weights,
            term=self.calendar.term,
            clash_cost=self.settings.clash_cost,
            name=self.settings.name,
            notes=log.notes,
            omissions=log.omissions,
        )

    def _events(self) -> dict[str, Event]:
        offerings = self.teaching.offerings
        needs = Needs(self.rooms, self.tables["courses"], self.settings, self.costs)
        plan = Plan(offerings, Meetings(self.grid, self.calendar, needs))
        events = {event.name: event for event in plan.events(self.classes)}
        needs.offers.add_to_rooms()
        fill_baskets(offerings, events, self.teaching.cohorts)
        return events

    @cached_property
    def _finders(self) -> dict[str, Callable[[str], str]]:
        teaching = self.teaching
        cohorts = Names("cohort", teaching.cohorts.sizes)
        students = cache(partial(Names, "student", teaching.students))
        return {
            "teachers": teaching.staff.require,
            "cohorts": lambda text: teaching.cohorts.find(text) or cohorts.require(text),
            "students": lambda text: students().require(text),
        }

    def _stated_rules(self, events: Mapping[str, Event]) -> list[Link | Limit]:
        teaching, costs = self.teaching, self.costs
        reader = RuleReader(self.grid, self.classes, events, self._finders, teaching.cohorts, costs)
        stated: Iterator[Link | Limit] = chain(
            column_links(teaching.offerings, events, self.classes, len(self.grid.week.days)),
            () if teaching.students else course_links(teaching.offerings),
            column_limits(self.days, teaching.cohorts, costs),
            reader.read(self.tables["rules"]),
        )
        # A rule between two large classes is a link for each pair of their sessions.
        rules = list(islice(stated, LIMITS["rules from tables"] + 1))
        require_within("rules from tables", len(rules))
        return rules

    def _default_rules(self, events: Mapping[str, Event]) -> Iterator[Link | Limit]:
        if not self.settings.assumes:
            return
        teaching = self.teaching
        there_are = {
            "cohorts": bool(teaching.cohorts.sizes),
            "students": bool(teaching.students),
            "teachers": any(event.teachers for event in events.values()),
        }
        people = [kind for kind, are_there in there_are.items() if are_there]
        far_apart = len({*self.rooms.campuses.values()}) > 1 and not self.travel
        yield from default_limits(self.grid, self.costs, people, far_apart)
        yield from default_links(teaching.offerings, events, len(self.grid.week.days), self.costs)
        yield from links_of_doubles(teaching.staff.doubles, events.values(), self.costs)

    def _week(self, events: Mapping[str, Event]) -> Week:
        """The week has the term's weeks only if classes or absences differ in them."""
        choices = {id(event.times): event.times for event in events.values()}  # Most are shared.
        times = chain(*choices.values(), *self.days.away.values(), *self.days.present.values())
        differ = any(event.weeks for event in events.values()) or any(time.weeks for time in times)
        return replace(self.grid.week, weeks=self.calendar.count if differ else 1)

    def _room(self, room: Room, exact: bool) -> Room:
        row = self.rooms.rows.get(room.name)
        avoided = sorted(self.grid.slots_in(row, "avoid")) if row else []
        costs = dict.fromkeys(avoided, self.costs.of_class("preference"))
        return replace(room, slot_costs=costs, **self.days.absences(("rooms", room.name), exact))
