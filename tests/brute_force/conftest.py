"""Tiny random problems with every rule, and all their timetables, with the checker as the judge."""

import random
from itertools import product

import pytest

from slotwise.checker import check
from slotwise.model import (
    Cohort,
    Course,
    Event,
    Limit,
    Link,
    Problem,
    Room,
    Section,
    Teacher,
    Time,
    Timetable,
    Travel,
    Week,
    Weights,
)
from slotwise.model.rules import LIMITS, LINKS

DAYS = ["Mon", "Tue"]
BELLS = {"Mon": [(540, 590), (600, 650), (700, 780)], "Tue": [(540, 630), (630, 720)]}
AMOUNTS = {
    "": [0],
    "minutes": [0, 10, 30, 60, 90, 90, 120, 150],
    "days": [1, 1, 2],
    "count": [0, 1, 1, 2],
}


class Maker:
    """Draws one problem. Each seed in turn is sure of the next kind of link or limit."""

    def __init__(self, seed, events):
        self.seed, self.draw = seed, random.Random(seed)
        self.names = [f"E{n}" for n in range(events)]
        weeks = self.draw.choice([1, 2])
        self.week = Week(DAYS, 3, closed=self.some(0.3, [self.draw.randrange(6)]), weeks=weeks)
        if self.maybe(0.25):
            self.week = Week.of_bells(BELLS, weeks=weeks)

    def maybe(self, chance):
        return self.draw.random() < chance

    def some(self, chance, value, otherwise=()):
        return value if self.maybe(chance) else otherwise

    def slots(self, chance, most=2):
        return self.some(
            chance, self.draw.sample(range(self.week.slots), self.draw.randint(1, most))
        )

    def weeks(self):
        return self.some(0.3, [self.draw.randint(1, self.week.weeks)])

    def time(self, weeks=()):
        start = self.draw.choice([540, 540, 570, 600, 610, 660])
        end = min(start + self.draw.choice([30, 50, 60, 90]), 720)
        return Time(self.some(0.2, DAYS, self.draw.choice(DAYS)), start, end, weeks)

    def away(self):
        return {"unavailable": self.slots(0.2), "busy": self.some(0.15, [self.time(self.weeks())])}

    def rooms(self):
        def room(name, **more):
            return Room(
                name,
                self.draw.choice([3, 6, 9, 9]),
                self.some(0.7, ["lab"]),
                building=self.draw.choice(["", "North", "South"]),
                slot_costs=dict.fromkeys(self.slots(0.15), 2),
                **self.away(),
                **more,
            )

        whole = self.some(0.2, [room("AB", parts=["A", "B"])])
        return [room("A"), room("B", reserved=self.maybe(0.15)), *whole]

    def event(self, name, rooms):
        draw, fields = self.draw, {}
        if self.maybe(0.5):
            times = (self.time(self.weeks()) for _ in range(draw.randint(2, 4)))
            fields["times"] = {time: draw.randint(0, 3) for time in times}
        else:
            fields = draw.choice([{}, {}, {"length": 2}, {"minutes": draw.choice([45, 90])}])
            fields |= {"weeks": self.weeks(), "start": self.some(0.05, draw.randrange(3), None)}
        listed = draw.sample([None, *(room.name for room in rooms)], draw.randint(1, 2))
        return Event(
            name,
            draw.sample("abc", draw.choice([0, 0, 1, 2])),
            teachers=self.some(0.5, draw.choice("TTU")),
            cohorts=self.some(0.35, draw.choice(["Year", "X", "Y"])),
            features=self.some(0.1, "lab"),
            size=self.some(0.1, 5, 0),
            overbook=self.maybe(0.2),
            unavailable=self.slots(0.15 if "times" in fields else 0.7, 3),
            avoid=self.slots(0.2),
            prefer=self.slots(0.1),
            after=self.some(0.07, draw.choice([other for other in self.names if other != name])),
            series=self.some(0.12, "S", None),
            basket=self.some(0.15, "K", None),
            rooms=self.some(0.5, {room: draw.randint(0, 2) for room in listed}),
            room=self.some(0.04, "A", None),
            **fields,
        )

    def course(self):
        draw = self.draw
        first, second, third = draw.sample(self.names, 3)
        takers = draw.choice([["a"], ["d"], ["a", "d"]]), self.some(0.3, ["X"])
        limit = self.some(0.5, 1 + len(takers[1]), None)
        sections = [
            Section("S1", [first], "lab", limit=limit, given=self.some(0.2, takers[0][:1])),
            Section("S2", [second], "lab", limit=limit and limit + 1),
        ]
        sections += draw.choice(
            [
                [],
                [Section("S3", [third], "lecture")],
                [Section("S3", [third], "tutorial", parent="S2" if not sections[0].given else "S1")]
                * (limit is None),
                [Section("S3", [third], configuration="other")],
            ]
        )
        return Course("C", sections, takers[0], cohorts=takers[1])

    def weight(self):
        return self.some(0.45, self.draw.randint(1, 5), None)

    def link(self, kind):
        events = self.draw.sample(self.names, self.draw.choice([2, 2, 3]))
        return Link(kind, events, self.draw.choice(AMOUNTS[LINKS[kind]]), weight=self.weight())

    def limit(self, kind):
        draw = self.draw
        listed = {"events": draw.sample(self.names, draw.randint(2, len(self.names)))}
        people = [{"teachers": "T"}, {"cohorts": "Year"}, {"students": "a"}, {"every": "teachers"}]
        who = draw.choice([listed, listed, draw.choice(people), draw.choice(people) | listed])
        weight = self.weight()
        return Limit(
            kind,
            draw.choice(AMOUNTS[LIMITS[kind]]),
            during=self.some(1 if kind == "lunch" else 0.2, [self.time(), self.time()]),
            pause=draw.choice([0, 10]),
            weight=weight,
            unit=draw.choice([1, 30, 60]),
            factor=draw.choice([1, 1, 3]),
            **who,
        )

    def problem(self):
        draw, rooms = self.draw, self.rooms()
        kinds = [*LINKS, *LIMITS]
        kinds = [kinds[self.seed % len(kinds)], *draw.sample(kinds, draw.randint(0, 2))]
        travel = [Travel("A", "B", draw.choice([10, 30]))]
        if {"North", "South"} <= {room.building for room in rooms}:
            travel = draw.choice([travel, [Travel("North", "South", 20)]])
        return Problem(
            [self.event(name, rooms) for name in self.names],
            rooms,
            self.week,
            students=["a"],
            teachers=[Teacher("T", **self.away())],
            cohorts=[
                Cohort("Year", parts=["X", "Y"], **self.some(0.3, self.away(), {})),
                Cohort("X", 2),
                Cohort("Y"),
            ],
            courses=self.some(0.3, [self.course()]),
            travel=self.some(0.4, travel),
            links=[self.link(kind) for kind in kinds if kind in LINKS],
            limits=[self.limit(kind) for kind in kinds if kind in LIMITS],
            clash_cost=self.some(0.3, 4, None),
            weights=self.some(0.5, Weights(1, 2, 1, 3, 1), Weights(0, 0, 0)),
        )


def enrolments(problem):
    """Every valid way to give everyone their sections."""
    nowhere, ways = [-1] * len(problem.events), []
    for course in problem.courses:
        choices = [
            sections
            for activities in course.configurations.values()
            for sections in product(*activities.values())
        ]
        ways += [[(taker, sections) for sections in choices] for taker in problem.takers(course)]
    for chosen in product(*ways):
        members = {}
        for taker, sections in chosen:
            for section in sections:
                members.setdefault(section.name, []).append(taker)
        if check(Timetable(problem, nowhere, nowhere, members)).valid:
            yield members


def timetables(problem, events=None):
    """Every valid timetable that places just those events, by default all, with its report."""
    events = range(len(problem.events)) if events is None else sorted(events)

    def judged(places, members):
        times, rooms = zip(
            *(places.get(e, (None, -1)) for e in range(len(problem.events))), strict=True
        )
        timetable = Timetable.of_times(problem, times, rooms, members)
        return timetable, check(timetable)

    def may_go_on(report):
        # An event within another's hours can mend this one kind.
        return all(violation.rule == "building_gap" for violation in report.violations)

    def own_places(index, members):
        event, week = problem.events[index], problem.week
        usual = (
            week.time_at(s, event.length, event.minutes, event.weeks) for s in range(week.slots)
        )
        rooms = [problem.room_index.get(name, -1) for name in event.rooms or problem.room_index]
        places = product(event.times or usual, rooms)
        return [place for place in places if may_go_on(judged({index: place}, members)[1])]

    def extend(places, waiting, members):
        timetable, report = judged(places, members)
        if not waiting and report.valid:
            yield timetable, report
        elif waiting and may_go_on(report):
            (index, own), *rest = waiting
            for place in own:
                yield from extend(places | {index: place}, rest, members)

    for members in enrolments(problem):
        waiting = [(index, own_places(index, members)) for index in events]
        yield from extend({}, sorted(waiting, key=lambda each: len(each[1])), members)


@pytest.fixture(scope="session")
def tiny():
    """`tiny(seed, events)`: a problem that may or may not be feasible."""
    return lambda seed, events=3: Maker(seed, events).problem()


@pytest.fixture(scope="session")
def every_timetable():
    return timetables
