from dataclasses import replace
from pathlib import Path

import pytest

from slotwise import InputError, Limit, Link, Time, Timetable, check, generate, read
from slotwise.generator.university import plant_university

TINY = read(Path(__file__).with_name("tiny_itc2019.xml"))


def test_a_problem_comes_back_as_it_was(tmp_path):
    TINY.write(tmp_path / "a.xml")
    assert read(tmp_path / "a.xml") == TINY


def test_teachers_and_buildings_become_distributions_and_travel_at_the_same_cost(tmp_path):
    planted = plant_university(600, 1_200)
    planted.problem.write(tmp_path / "a.xml")
    problem = read(tmp_path / "a.xml")
    # Classes are written by configuration and activity, so find each by its number.
    order = [int(event.name) - 1 for event in problem.events]
    number = {name: str(at) for at, name in enumerate(planted.problem.students, 1)}
    sections = {str(at + 1): map(number.get, planted.attendees[at]) for at in order}
    times = [planted.times[at] for at in order]
    report = check(Timetable.of_times(problem, times, planted.rooms[order], sections))
    assert report.feasible
    assert report.breakdown == check(planted).breakdown
    assert report.breakdown["student_clash"] > 0 < report.breakdown["max_daily_load"]

    teacher = planted.problem.events[0].teachers
    taught = tuple(str(n) for n, e in enumerate(planted.problem.events, 1) if e.teachers == teacher)
    assert Link("same_attendees", taught) in problem.links


def with_first(**changes):
    return {"events": [replace(TINY.events[0], **changes), *TINY.events[1:]]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"clash_cost": None}, "hard clashes"),
        (with_first(overbook=False), "listed rooms that may not suit"),
        (with_first(rooms=["1", None]), "a choice of a room or none"),
        (with_first(times=[Time("Mon", 541, 600)]), "times off a day's grid"),
        (with_first(times=[Time("Mon", 540, 600), Time("Mon", 540, 660)]), "times that differ"),
        (with_first(start=9), "pins"),
        ({"links": [Link("back_to_back", ["1", "2"])]}, "the rule back_to_back"),
        ({"links": [Link("min_gap", ["1", "2"], 7)]}, "the rule min_gap"),
        ({"links": [Link("overlap", ["1", "2"], weight=7)]}, "weights that round"),
        ({"limits": [Limit("max_days", 2, every="students")]}, "limits on students"),
        ({"limits": [Limit("max_daily_load", 60, events="1", weight=1)]}, "weights that round"),
    ],
)
def test_what_would_be_lost_is_refused_by_name(changes, message, tmp_path):
    with pytest.raises(InputError, match=f"an ITC-2019 problem cannot hold {message}"):
        replace(TINY, **changes).write(tmp_path / "a.xml")


def test_a_post_enrolment_problem_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"without listed times .* costs on students' days"):
        generate(10).write(tmp_path / "a.xml")
