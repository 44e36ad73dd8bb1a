import json
from dataclasses import replace
from itertools import combinations, product

import pytest

from slotwise import Event, InputError, Problem, Room, Teacher, Week, capacity, check
from slotwise.analysis.needs.days import Days
from slotwise.analysis.needs.trials import Trials


def ask(problem, **more):
    return capacity(problem, steps=2000, workers=1, **more)


def assert_brackets(answer, optimum):
    if optimum is None:
        assert answer.best is None
        return
    assert answer.bound <= optimum <= answer.best
    problem = answer.timetable.problem
    counts = {"room": len(problem.rooms), "period": problem.week.slots - len(problem.week.closed)}
    assert counts[answer.unit] == answer.best == answer.have + len(answer.add) - len(answer.spare)
    assert check(answer.timetable).feasible


def test_rooms_bracket_the_brute_force_optimum(tiny, brute_force):
    exact = []
    for seed in range(60):
        problem = tiny(seed, events=5)
        if brute_force(problem)[1]:
            pinned = {event.room for event in problem.events} - {None}
            choices = [kept for n in range(4) for kept in combinations(problem.rooms, n)]
            choices = [kept for kept in choices if pinned <= {room.name for room in kept}]
        else:
            ample = [Room(f"Extra {n}", 9, "lab") for n in range(3)]
            choices = [[*problem.rooms, *ample[:n]] for n in range(4)]
        feasible = (len(each) for each in choices if brute_force(replace(problem, rooms=each))[1])
        answer, optimum = ask(problem, vary="rooms").rooms, next(feasible, None)
        assert_brackets(answer, optimum)
        exact += [answer.best == optimum] * (optimum is not None)
    assert sum(exact) > 0.95 * len(exact) > 35


def test_periods_bracket_the_brute_force_optimum(tiny, brute_force):
    exact = []
    for seed in range(60):
        problem = tiny(seed, events=5)
        days = Days(problem, adding=brute_force(problem)[1] is None)
        shapes = list(product(*(range(len(periods) + 1) for periods in days.optional)))
        shapes = sorted(shapes, key=sum) if brute_force(days.shaped(shapes[-1]))[1] else []
        feasible = (days.fixed + sum(each) for each in shapes if brute_force(days.shaped(each))[1])
        optimum = next(feasible, None)
        answer = ask(problem, vary="periods").periods
        assert_brackets(answer, optimum)
        exact += [answer.best == optimum] * (optimum is not None)
    assert sum(exact) > 0.95 * len(exact) > 35


def test_an_added_room_is_as_modest_as_it_can_be():
    sizes = {"A": 90, "B": 60, "C": 30}
    events = [Event(name, size=size, features="sinks") for name, size in sizes.items()]
    events.append(Event("D", size=10, features="kiln"))
    found = ask(Problem(events, [Room("Lab", 100, ["sinks", "kiln"])], Week(["Mon"], 3)))
    (room,) = found.rooms.add
    assert (room.capacity, room.features) in [(30, ("sinks",)), (10, ("kiln",))]
    assert (found.verdict, found.periods.add) == ("impossible", ["Mon 12:00"])
    assert "Rooms: add 1 (proved the fewest)" in str(found)
    json.dumps(found.to_dict())


def test_what_cannot_help_is_said_with_its_proof():
    found = ask(Problem([Event("Art", size=9)], [Room("Nook", 2)]))
    assert (found.rooms.best, found.periods.bound) == (2, None)
    assert [proof.kind for proof in found.periods.proofs] == ["no_room"]
    found = ask(Problem([Event(name, "Bo") for name in "AB"], [Room("Nook", 2)], Week(["Mon"], 1)))
    assert (found.rooms.bound, found.periods.best) == (None, 2)


def test_an_absence_to_the_end_of_a_day_covers_added_periods():
    events = [Event(name, teachers="Jo", start=2 if name == "A" else None) for name in "ABC"]
    week, away = Week(["Mon", "Tue"], 2), [Teacher("Jo", [0, 1])]
    answer = ask(Problem(events, [Room("Hall", 1)], week, teachers=away)).periods
    assert answer.add == ["Tue 11:00"]
    assert answer.bound == 5
    rows = answer.timetable.rows()
    assert ({row["day"] for row in rows}, rows[0]["start"]) == ({"Tue"}, "09:00")


def test_periods_go_from_whichever_days_can_spare_them():
    events = [Event(name, "Bo", unavailable=range(3)) for name in "AB"]
    events.append(Event("Pinned", start=1))
    answer = ask(Problem(events, [Room("Hall", 1)], Week(["Mon", "Tue"], 3))).periods
    assert (answer.bound, answer.spare) == (3, ["Mon 09:00", "Mon 11:00", "Tue 11:00"])


def test_the_example_can_spare_rooms_but_not_its_laboratories(department):
    seen = []
    found = capacity(department, vary="rooms", steps=20_000, workers=1, progress=seen.append)
    spare = {room.name for room in found.rooms.spare}
    assert (found.periods, seen[-1]) == (None, found)
    assert len(spare) >= 3
    assert spare.isdisjoint({"Rock Lab", "Wet Lab", "Computer Suite", "Main Theatre"})


def test_a_problem_found_feasible_late_is_asked_what_it_can_spare(monkeypatch):
    searches, find = [], Trials.find

    def unlucky_at_first(*arguments):
        searches.append(arguments)
        return find(*arguments) if len(searches) > 1 else None

    monkeypatch.setattr(Trials, "find", unlucky_at_first)
    found = ask(Problem([Event("Art")], [Room("Hall", 1), Room("Nook", 1)]))
    assert (found.verdict, found.rooms.bound, found.rooms.best) == ("feasible", 1, 1)


def test_an_empty_problem_needs_nothing():
    found = ask(Problem([], [Room("Hall", 1)]))
    assert (found.rooms.best, found.periods.best) == (0, 0)


def test_misuse_is_refused(department):
    with pytest.raises(InputError, match="vary must be one of rooms, periods"):
        capacity(department, vary="teachers")
    with pytest.raises(InputError, match="time_limit"):
        capacity(department, time_limit=-1)
