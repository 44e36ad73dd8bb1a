from itertools import permutations

import numpy as np
import pytest

from slotwise import Event, Interrupted, Problem, Room, Timetable, Week, generate, solve
from slotwise.generator import generate_planted

ROOMS = [Room("Hall", 200), Room("Middle", 50), Room("Small", 20)]


def rooms_chosen(events, slots, rooms, offered=ROOMS):
    problem = Problem(events, offered, Week(["Mon", "Tue"], 3))
    result = solve(problem, steps=0, workers=1, start=Timetable(problem, slots, rooms))
    assert result.timetable.slots.tolist() == slots
    return [row["room"] for row in result.timetable.rows()]


def test_rooms_fit_snugly():
    events = [Event("A", size=10), Event("B", size=18), Event("C", size=5)]
    assert rooms_chosen(events, [0, 0, 1], [0, 2, 0]) == ["Small", "Middle", "Small"]


def test_a_course_keeps_to_one_room():
    events = [Event("A1", size=30, course="A"), Event("A2", size=30, course="A")]
    offered = [Room("Monday's", 30, (), [3]), Room("Always", 40)]
    assert rooms_chosen(events, [0, 3], [0, 1], offered) == ["Always", "Always"]


def test_a_plain_class_stays_out_of_a_laboratory():
    offered = [Room("Lab", 20, "sinks"), Room("Plain", 24)]
    assert rooms_chosen([Event("A", size=20)], [0], [0], offered) == ["Plain"]


def test_a_long_event_trades_rooms_with_those_in_its_way():
    events = [Event("Long", size=10, length=3), Event("B", size=20, length=2)]
    assert rooms_chosen(events, [0, 1], [2, 1]) == ["Small", "Middle"]
    events[1] = Event("B", size=20, length=2, room="Small")
    assert rooms_chosen(events, [0, 1], [0, 2]) == ["Middle", "Small"]
    events = [Event("Long", size=5, length=3), Event("B", size=20), Event("C", size=20)]
    offered = [Room("Small", 20), Room("Tiny", 5, (), [5]), Room("Hall", 200)]
    assert rooms_chosen(events, [0, 1, 2], [0, 2, 2], offered) == ["Tiny", "Small", "Small"]


@pytest.mark.parametrize("seed", range(9))
def test_times_and_validity_never_change(seed):
    planted = generate_planted(120, rules="all", tightness=seed % 3 / 2, seed=seed)
    result = solve(planted.problem, steps=0, workers=1, start=planted)
    assert result.feasible
    assert np.array_equal(result.timetable.slots, planted.slots)
    assert not np.array_equal(result.timetable.rooms, planted.rooms)


def test_one_slot_gets_the_snuggest_matching():
    for seed in range(20):
        draw = np.random.default_rng(seed)
        sizes = draw.integers(5, 60, 4)
        seats = np.append(sizes + draw.integers(0, 60, 4), draw.integers(5, 90, 2))
        events = [Event(f"E{n}", size=size) for n, size in enumerate(sizes)]
        offered = [Room(str(n), size) for n, size in enumerate(seats)]
        chosen = tuple(map(int, rooms_chosen(events, [0] * 4, [0, 1, 2, 3], offered)))
        waste = {
            rooms: (np.log(seats[list(rooms)] / sizes) ** 2).sum()
            for rooms in permutations(range(6), 4)
            if (seats[list(rooms)] >= sizes).all()
        }
        assert waste[chosen] == pytest.approx(min(waste.values()), abs=0.005)


def test_an_interrupted_run_still_has_valid_rooms():
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve(generate(80, rules="all"), steps=100_000, workers=1, progress=interrupt)
    assert caught.value.result.feasible
