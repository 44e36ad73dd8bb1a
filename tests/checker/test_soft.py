import importlib.util
from collections import Counter

import numpy as np
import pytest

from slotwise import Event, Problem, Room, Timetable, Week, Weights, formats
from slotwise.checker import check, event_costs, student_costs
from slotwise.generator import generate_planted

DAY_RULES = ("last_period", "three_in_a_row", "single_class", "idle_gap")


def one_student(picture):
    """A week drawn as days split by `|`: `x` is a class, `.` is free and `#` is closed."""
    days = picture.split("|")
    marks = "".join(days)
    closed = [slot for slot, mark in enumerate(marks) if mark == "#"]
    week = Week([f"D{day}" for day in range(len(days))], len(days[0]), closed=closed)
    slots = [slot for slot, mark in enumerate(marks) if mark == "x"]
    events = [Event(str(slot), ["Ann"]) for slot in slots]
    problem = Problem(events, [Room("R", 1)], week, weights=Weights(idle_gap=1))
    return Timetable(problem, slots, [0] * len(slots))


@pytest.mark.parametrize(
    ("picture", "costs"),
    [
        ("xx...|.....", (0, 0, 0, 0)),
        ("....x|x....", (1, 0, 2, 0)),
        ("xxxx.|...xx", (1, 2, 0, 0)),
        ("...xx|xx...", (1, 0, 0, 0)),
        ("x..x.|.x.x.", (0, 0, 0, 3)),
        ("xx#xx|x#.x#", (2, 0, 0, 1)),
        ("#####|.x###", (1, 0, 1, 0)),
        ("x|x|.", (2, 0, 2, 0)),
        ("x" + "." * 62 + "x", (1, 0, 0, 62)),
        ("x" * 64, (1, 62, 0, 0)),
    ],
)
def test_a_students_days(picture, costs):
    breakdown = check(one_student(picture)).breakdown
    assert tuple(breakdown[rule] for rule in DAY_RULES) == costs


def test_each_period_of_a_long_event_counts_and_weights_multiply():
    events = [Event("lab", ["Ann", "Bo"], length=3), Event("talk", ["Bo", "Cy"])]
    problem = Problem(events, [Room("R", 2)], students=["Di"], weights=Weights(2, 3, 5, 7))
    costs = student_costs(Timetable(problem, [3, 8], [0, 0]))
    assert problem.students == ("Di", "Ann", "Bo", "Cy")
    assert {rule: cost.tolist() for rule, cost in costs.items()} == {
        "last_period": [0, 0, 2, 2],
        "three_in_a_row": [0, 3, 3, 0],
        "single_class": [0, 0, 0, 5],
        "idle_gap": [0, 0, 14, 0],
    }


@pytest.mark.parametrize(("slot", "times"), [(-1, 0), (0, 0), (1, 1), (2, 2), (3, 1)])
@pytest.mark.parametrize(("size", "seats"), [(0, 1), (4, 4)])
def test_preferences_cost_by_the_seat(slot, times, size, seats):
    event = Event("e", size=size, length=2, prefer=[0, 1, 2], avoid=[2])
    problem = Problem([event], [Room("R", 4)], weights=Weights(preference=3))
    timetable = Timetable(problem, [slot], [min(slot, 0)])
    assert event_costs(timetable).tolist() == [3 * seats * times]
    assert check(timetable).soft == 3 * seats * times


def recount(timetable):
    """The day rules, a student and a period at a time."""
    week, busy, counts = timetable.problem.week, {}, Counter()
    for event, slot in zip(timetable.problem.events, timetable.slots.tolist(), strict=True):
        day, first = divmod(slot, week.periods)
        for student in event.students:
            periods = range(first, min(first + event.length, week.periods))
            busy.setdefault((student, day), set()).update(periods)
    for (_, day), periods in busy.items():
        taught = [p for p in range(week.periods) if day * week.periods + p not in week.closed]
        counts["last_period"] += taught[-1] in periods
        counts["three_in_a_row"] += sum({p - 1, p - 2} <= periods for p in periods)
        counts["single_class"] += len(periods) == 1
        counts["idle_gap"] += sum(min(periods) < p < max(periods) for p in set(taught) - periods)
    return {rule: counts[rule] * getattr(timetable.problem.weights, rule) for rule in DAY_RULES}


@pytest.mark.parametrize(("days", "periods"), [(5, 9), (7, 28), (1, 64), (9, 2)])
def test_random_timetables_match_a_plain_recount(days, periods):
    planted = generate_planted(60, days=days, periods=periods, rules="all")
    slots = np.random.default_rng(1).integers(days * periods, size=60)
    timetable = Timetable(planted.problem, slots, planted.rooms)
    assert recount(timetable).items() <= check(timetable).breakdown.items()


@pytest.mark.parametrize("name", ["itc2002/competition01", "itc2007/comp-2007-2-3"])
def test_random_timetables_match_the_referee(shared, name):
    spec = importlib.util.spec_from_file_location("referee", shared / "tools" / "check.py")
    referee = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(referee)
    path = shared / "instances" / f"{name}.tim.gz"
    problem, rng = formats.read(path), np.random.default_rng(1)
    places = rng.integers((45, len(problem.rooms)), size=(len(problem.events), 2))
    places[::7] = -1

    expected = referee.score(referee.read_instance(path), places)
    report = check(Timetable(problem, *places.T))
    rules = Counter(violation.rule for violation in report.violations)
    wrong_rooms = ("room_too_small", "room_lacks_feature")
    found = {
        "clashes": sum(len(violation.students) for violation in report.violations),
        "unsuitable_rooms": len({v.events for v in report.violations if v.rule in wrong_rooms}),
        "double_bookings": rules["room_clash"],
        "unavailable": rules["unavailable"],
        "out_of_order": rules["out_of_order"],
        "unplaced": report.unplaced,
        "distance": report.distance,
        "soft": report.soft,
        **{rule: report.breakdown[rule] for rule in DAY_RULES[:3]},
    }
    assert found == {key: expected[key] for key in found}
