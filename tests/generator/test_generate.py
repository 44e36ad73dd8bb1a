from collections import Counter
from itertools import product

import pytest

from slotwise import InputError
from slotwise.checker import check
from slotwise.generator import RULES, generate, generate_planted


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize(("days", "periods"), [(5, 9), (7, 28), (1, 1), (1, 64), (11, 3), (2, 4)])
def test_the_planted_timetable_is_feasible(rules, days, periods):
    for seed, (events, tightness) in enumerate(product((0, 1, 7, 50), (0, 0.5, 1))):
        planted = generate_planted(
            events, days=days, periods=periods, tightness=tightness, rules=rules, seed=seed
        )
        assert len(planted.problem.events) == events
        assert check(planted).feasible


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("events", [80, 89, 90])
def test_rooms_can_be_filled_to_the_last_slot(rules, events):
    planted = generate_planted(events, rooms=2, students=20, features=0, rules=rules)
    problem = planted.problem
    assert (len(problem.events), len(problem.rooms), len(problem.students)) == (events, 2, 20)
    assert check(planted).feasible


def test_the_seed_decides_the_problem():
    problem = generate(30, rules="all", seed=4)
    assert problem == generate_planted(30, rules="all", seed=4).problem
    assert problem != generate(30, rules="all", seed=5)


def test_all_rules_are_used():
    problem = generate(rules="all")
    for field in ("teachers", "features", "unavailable", "prefer", "avoid", "after", "series"):
        assert any(getattr(event, field) for event in problem.events), field
    assert any(event.start is not None for event in problem.events)
    assert any(event.room is not None for event in problem.events)
    assert any(event.size > len(event.students) for event in problem.events)
    assert {event.length for event in problem.events} == {1, 2, 3}
    assert any(room.unavailable for room in problem.rooms)
    assert any(teacher.unavailable for teacher in problem.teachers)
    assert problem.week.closed
    assert problem.weights.idle_gap


def test_tightness_means_fewer_rooms_and_fuller_weeks():
    loose, tight = generate(tightness=0), generate(tightness=1)
    assert len(loose.rooms) > len(tight.rooms)
    assert 2 * len(loose.arrays.students.items) < len(tight.arrays.students.items)


def test_classmates_go_on_meeting_each_other():
    problem = generate(600)
    first = problem.students[0]
    classes = [event.students for event in problem.events if first in event.students]
    meetings = Counter(student for students in classes for student in students)
    assert len(meetings) < len(problem.students) / 3
    assert sum(count >= 5 for count in meetings.values()) > 20


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"events": 46, "rooms": 1}, "46 events do not fit"),
        ({"events": -1}, "events must be"),
        ({"events": 10**9}, "events must be"),
        ({"students": 10**6, "tightness": 1}, "too many enrolments"),
        ({"tightness": float("nan")}, "tightness must be"),
        ({"tightness": "high"}, "tightness must be"),
        ({"days": 0}, "days must be"),
        ({"rules": "some"}, "rules must be one of"),
    ],
)
def test_impossible_requests_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        generate(**arguments)
