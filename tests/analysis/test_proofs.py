import json
from dataclasses import replace
from itertools import combinations

import pytest

import slotwise
from slotwise import Event, Problem, Room, Teacher, Week, check, explain, solve

WEEK = Week(["Mon", "Tue"], 3)
ROOMS = [Room("Hall", 4), Room("Lab", 2, "sinks"), Room("Nook", 2)]


def problem_of(events, rooms=ROOMS, week=WEEK, **more):
    return Problem(events, rooms, week, **more)


def several(count, **fields):
    return [Event(f"E{n}", **fields) for n in range(count)]


def ring(names, **fields):
    """Events of which each two share a student of their own."""
    pairs = ["".join(pair) for pair in combinations(names, 2)]
    return [Event(name, [pair for pair in pairs if name in pair], **fields) for name in names]


CASES = {
    "seats": (
        problem_of([Event("Art", size=623)]),
        ("no_room", 1, "'Art' needs 623 seats, but the largest room, 'Hall', has 4: add a room"),
    ),
    "seats with a feature": (
        problem_of(several(2, size=3, features="sinks", course="Art")),
        ("no_room", 2, "'Art' (2 sessions) needs 3 seats, but the largest room with feature"),
    ),
    "feature": (
        problem_of([Event("Art", features="kiln")]),
        ("no_room", 1, "needs feature 'kiln', which no room has"),
    ),
    "no rooms": (problem_of([Event("Art")], []), ("no_room", 1, "there are none")),
    "pinned room": (
        problem_of([Event("Art", size=3, features="sinks", room="Nook")]),
        ("no_room", 1, "which has 2 of the 3 seats needed and lacks feature 'sinks'"),
    ),
    "length": (
        problem_of([Event("Art", length=2)], week=replace(WEEK, closed=[1, 4])),
        ("too_long", 1, "lasts 2 hours, but no day has more than 1 hour in a row"),
    ),
    "absences": (
        problem_of([Event("Art", teachers="Jo", length=2)], teachers=[Teacher("Jo", [1, 4])]),
        ("no_time", 1, "is left no 2 hours in a row by the absences of teacher 'Jo'"),
    ),
    "closed room": (
        problem_of([Event("Art", length=2)], [Room("Hall", 4, (), [1, 4])]),
        ("no_time", 1, "can only use room 'Hall', closed at every time open to it"),
    ),
    "pin in an absence": (
        problem_of([Event("Art", teachers="Jo", start=1)], teachers=[Teacher("Jo", [1])]),
        ("pins", 1, "pinned to Mon 10:00, but that falls in an absence of teacher 'Jo'"),
    ),
    "pin too late": (
        problem_of([Event("Art", length=2, start=2)]),
        ("pins", 1, "past the end of the day"),
    ),
    "pins of one teacher": (
        problem_of(
            [Event("A", teachers="Jo", start=0, length=2), Event("B", teachers="Jo", start=1)]
        ),
        ("pins", 1, "'A' (Mon 09:00) and 'B' (Mon 10:00) are pinned to overlap, but share teacher"),
    ),
    "pins of one room": (
        problem_of(several(3, start=4, room="Nook")),
        ("pins", 2, "have only room 'Nook' between them"),
    ),
    "pins out of order": (
        problem_of([Event("A", start=4), Event("B", start=1, after="A")]),
        ("pins", 1, "'A' must come before 'B'"),
    ),
    "student": (
        problem_of(several(8, students="Bo")),
        ("student", 2, "Student 'Bo' has 8 hours of classes"),
    ),
    "teacher": (
        problem_of(several(4, teachers="Jo"), teachers=[Teacher("Jo", [0, 1, 2])]),
        ("teacher", 1, "space for only 3 in the times open to them (Tue 09:00-12:00)"),
    ),
    "part of a teacher's week": (
        problem_of([*several(3, teachers="Jo", unavailable=range(4)), Event("F", teachers="Jo")]),
        ("teacher", 1, "has 3 hours of classes ('E0', 'E1' and 'E2')"),
    ),
    "a teacher's blocks": (
        problem_of(several(3, teachers="Jo", length=2)),
        ("teacher", 1, "3 blocks of 2 hours"),
    ),
    "room hours": (
        problem_of([*several(6, size=3), Event("F")], [Room("Hall", 4, (), [0]), Room("Nook", 2)]),
        (
            "rooms",
            1,
            "need 6 hours in room 'Hall', as no other suits, but there is space for only 5",
        ),
    ),
    "room blocks": (
        problem_of(several(5, features="sinks", length=2)),
        ("rooms", 3, "5 blocks of 2 hours in room 'Lab'"),
    ),
    "clique": (
        problem_of(ring("ABC", unavailable=range(4))),
        ("clique", 1, "Any two of 'A', 'B' and 'C'"),
    ),
    "clique in the whole week": (
        problem_of(ring("ABCDEFG"), [Room("Hall", 9), Room("Barn", 9)]),
        ("clique", 1, "They need 7 hours, but there is space for only 6 in the week"),
    ),
    "days": (
        problem_of(several(3, series="Art")),
        ("days", 1, "need different days, but have only Mon and Tue"),
    ),
    "cycle": (
        problem_of([Event("A", after="C"), Event("B", after="A"), Event("C", after="B")]),
        ("cycle", 1, "'B' must come before 'C', then 'A', then 'B'"),
    ),
    "after itself": (problem_of([Event("A", after="A")]), ("cycle", 1, "after itself")),
    "chain": (
        problem_of(
            [Event("A", length=2), Event("B", length=2, after="A"), Event("C", length=2, after="B")]
        ),
        ("chain", 1, "'A' must come before 'B', then 'C'"),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_each_kind_of_proof_is_found_and_solve_places_the_rest(case):
    problem, (kind, unplaced, words) = CASES[case]
    result = solve(problem, steps=100_000, workers=1, feasible_only=True)
    (proof,) = result.proofs
    assert (proof.kind, proof.unplaced) == (kind, unplaced)
    assert words in str(proof)
    assert result.unplaced == result.least_unplaced == unplaced
    assert result.stopped == "lower bound"
    assert all(event.proved for event in result.left_out)
    json.dumps(result.to_dict())


def test_separate_faults_are_all_reported_and_add_up():
    cycle = [Event("A", after="B"), Event("B", after="A")]
    found = explain(problem_of([Event("Art", size=9), *several(8, students="Bo"), *cycle]))
    assert sorted(proof.kind for proof in found.proofs) == ["cycle", "no_room", "student"]
    assert (found.verdict, found.least_unplaced) == ("impossible", 4)


def test_one_event_that_overfills_two_people_counts_once():
    events = [
        Event("Both", ["Al", "Bo"]),
        *(Event(f"{s}{n}", s) for s in ("Al", "Bo") for n in range(6)),
    ]
    found = explain(problem_of(events))
    assert sorted(proof.students for proof in found.proofs) == [("Al",), ("Bo",)]
    assert found.least_unplaced == 1


def test_proofs_and_their_floor_agree_with_brute_force(tiny, brute_force):
    impossible = proved = 0
    for seed in range(300):
        problem = tiny(seed)
        fewest, timetable = brute_force(problem, lambda event, slot, room: int(slot < 0))
        assert check(timetable).valid
        result = solve(problem, steps=1, workers=1)
        assert result.least_unplaced <= fewest, seed
        for proof in result.proofs:
            named = [problem.event_index[name] for name in proof.events]
            least, _ = brute_force(problem, lambda e, slot, _, named=named: slot < 0 and e in named)
            assert 1 <= proof.unplaced <= least, (seed, proof)
        impossible, proved = impossible + bool(fewest), proved + bool(result.proofs)
    assert proved > 0.75 * impossible > 50


@pytest.mark.parametrize("rules", ["itc2002", "itc2007", "all"])
@pytest.mark.parametrize(("days", "periods"), [(2, 4), (5, 9), (7, 14)])
def test_a_planted_problem_is_never_called_impossible(rules, days, periods):
    for seed in range(8):
        problem = slotwise.generate(
            60, days=days, periods=periods, rules=rules, tightness=1 - seed % 2 / 3, seed=seed
        )
        assert explain(problem, time_limit=0).proofs == ()


def test_no_benchmark_is_called_impossible(shared):
    paths = sorted(shared.glob("instances/*/*.tim.gz"))
    assert len(paths) > 100
    for path in paths:
        assert explain(slotwise.read(path), time_limit=0).proofs == (), path


def test_a_ring_that_no_count_shows_is_proved_by_trying_every_way():
    # A ring of five needs three periods, though no three of them all clash.
    events = [Event(f"E{n}", [f"s{n}", f"s{(n + 1) % 5}"]) for n in range(5)]
    result = solve(problem_of([*events, Event("F")], week=Week(["Mon"], 2)), steps=2000, workers=1)
    (proof,) = result.proofs
    assert (proof.kind, len(proof.students), result.least_unplaced) == ("conflict", 5, 1)
    assert str(proof).startswith(
        "Every way to place 'E0', 'E1', 'E2', 'E3' and 'E4' in Mon 09:00-11:00 fails, as 'E0' and "
        "'E1' share student 's1'; "
    )
    assert str(proof).endswith("or let students clash with --allow-clashes.")


def test_what_is_not_found_is_not_called_impossible():
    result = solve(problem_of(ring("ABC")), steps=0, workers=1)
    assert (result.unplaced, result.proofs, result.left_out[0].proved) == (3, (), False)
    assert "not proved impossible" in str(result)
    assert "No complete timetable found" in str(result)


def test_a_feasible_problem_shows_what_is_tightest():
    events = [
        *several(3, features="sinks", teachers="Jo"),
        Event("Art", "Bo", unavailable=range(5)),
    ]
    found = explain(problem_of(events, teachers=[Teacher("Jo", [0, 1])]), time_limit=10)
    first = {what: loads[0] for what, loads in found.tightest.items()}
    assert found.verdict == "feasible"
    assert {what: (*load.names, load.needed, load.available) for what, load in first.items()} == {
        "rooms": ("Lab", 3, 6),
        "teachers": ("Jo", 3, 4),
        "students": ("Bo", 1, 6),
        "courses": ("Art", 1, 1),
    }


def test_an_empty_problem_is_feasible():
    assert str(explain(Problem([], []))) == "A complete timetable exists."
