from xml.etree import ElementTree

from slotwise import Event, Problem, Room, Timetable
from slotwise.solver import solve


def parsed(shown):
    return ElementTree.fromstring(shown._repr_html_().replace("<br>", "|"))


def text(node):
    return "".join(node.itertext())


def grid(node):
    return [[text(cell) for cell in row] for row in node.iter("tr")]


def test_a_timetable_shows_its_week(small):
    shown = parsed(small)
    assert text(shown.find("p")) == "4 of 5 sessions placed. Not placed: Drawing."
    assert grid(shown) == [
        ["", "Mon", "Tue", "Wed"],
        ["09:00", "Algebra lecture Hall", "", ""],
        ["10:00", "Algebra lecture Hall", "Chemistry lab, group 2 Lab", ""],
        ["11:00", "", "", ""],
        ["12:00", "Chemistry lab, group 1 Lab", "", "closed"],
        ["13:00", "", "", "Algebra lecture Hall"],
    ]


def test_bells_patterns_and_weeks(faculty):
    rows = [[cell.replace("\N{EN DASH}", "-") for cell in row] for row in grid(parsed(faculty))]
    assert rows[1][:2] == ["08:00-08:50", "Maths Hall, 08:00-08:50"]
    assert rows[3][1:] == [
        "Art East, 09:00-10:50, odd weeks|Music East, 09:00-10:50, even weeks",
        "",
        "closed",
    ]


def test_a_large_timetable_stays_small():
    problem = Problem([Event(f"E{number}") for number in range(100)], [Room("1", 1)])
    places = [0] * 50 + [-1] * 50
    shown = parsed(Timetable(problem, places, places))
    assert grid(shown)[1][1] == "E0 Room 1|E1 Room 1|E2 Room 1|E3 Room 1|and 46 more"
    assert text(shown.find("p")).endswith("E59; and 40 more.")


def test_names_stay_text(awkward):
    assert all(name in text(parsed(awkward)) for name in awkward.problem.students)
    assert "<script>window" in text(parsed(Timetable.empty(awkward.problem)))


def test_a_result_shows_its_outcome_costs_and_week(small):
    result = solve(small.problem, steps=2_000, seed=7, workers=1)
    shown = parsed(result)
    outcome = text(shown.find("p"))
    assert outcome.startswith(f"Not feasible: 1 session not placed. Soft cost {result.soft}.")
    assert "seed 7" in outcome
    assert sum(int(cost) for _, cost in grid(shown.find("table"))[1:]) == result.soft
    assert grid(shown.find("details")) == grid(parsed(result.timetable))
