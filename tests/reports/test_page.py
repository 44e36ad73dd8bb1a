import json
import re
from dataclasses import replace
from html import unescape
from types import SimpleNamespace

import pytest

from slotwise import Event, InputError, Limit, Problem, Room, Timetable, explain
from slotwise.checker import check, penalties, student_costs
from slotwise.reports import page
from slotwise.reports.entries import entries_of
from slotwise.reports.frame import Frame
from slotwise.reports.page import costs, room_use
from slotwise.reports.page.notices import Withholder


def section(title, *lines):
    return SimpleNamespace(title=title, lines=lines)


def embedded(html):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])


def test_the_week_comes_first_then_trouble_and_findings(small, broken):
    partly = Timetable(small.problem, [4, 4, 4, 4, -1], [1, 1, 1, 1, -1])
    html = page.render(partly, findings=[section("Why", "No room has easels")])
    marks = ['id="week"', 'id="unplaced"', 'id="broken"', "No room has easels", 'id="rooms"']
    assert sorted(marks, key=html.index) == marks
    assert 'id="unplaced"' not in page.render(broken)
    assert 'id="broken"' not in page.render(small)


def test_the_verdict(small, broken, awkward, faculty):
    def verdict(timetable):
        return re.findall(r'class="status .*?>(.*?)<', page.render(timetable))

    assert verdict(small) == ["1 session not placed"]
    assert verdict(broken) == ["Breaks rules"]
    assert verdict(awkward) == ["All placed, no clashes"]
    assert verdict(faculty) == [
        "1 enrolment without a section",
        "1 student clash",
        "Some input not used",
    ]
    assert "column 'Campus'" in unescape(page.render(faculty).partition("</header>")[0])


def test_findings_are_sections_or_an_answer(small):
    answer = explain(small.problem)
    assert page.render(small, findings=answer) == page.render(small, findings=answer.findings())
    for findings in (["text"], "text", None, [section("A", "b").lines]):
        with pytest.raises(InputError, match="findings"):
            page.render(small, findings=findings)


def test_no_clash_limit_or_omission_gives_a_student_away(faculty):
    limits = [Limit("max_daily_hours", 10, every=["students"], weight=w) for w in (None, 6)]
    problem = replace(faculty.problem, limits=limits, omissions=["the row of Bo"])
    timetable = Timetable.of_times(problem, faculty.times, faculty.rooms, faculty.sections)
    for anonymous, names in [(False, {"Ann", "Bo", "Cy"}), (True, set())]:
        html = page.render(timetable, anonymous=anonymous)
        assert set(re.findall(r"\b(?:Ann|Bo|Cy)\b", html)) == names


def test_a_long_list_of_students_is_folded():
    students = [f"s{number}" for number in range(40)]
    problem = Problem([Event(name, students, rooms=[None]) for name in "AB"], [], clash_cost=1)
    html = page.render(Timetable(problem, [0, 0], [-1, -1]))
    assert "<details><summary>Show 40 names</summary>s0, s1," in html


def test_an_anonymous_page_names_no_student(broken):
    findings = [section("About Cyd Stone", "Ada Quill and 'Bob Rook' have 50 hours")]
    named = unescape(page.render(broken, findings=findings))
    anonymous = unescape(page.render(broken, findings=findings, anonymous=True))
    for word in " ".join(broken.problem.students).split():
        assert re.search(rf"\b{word}\b", named)
        assert not re.search(rf"\b{word}\b", anonymous)
    assert list(embedded(anonymous)["views"]) == ["course", "teacher", "room"]
    assert "events 'alg 1' and 'alg 2' share 3 students" in anonymous
    assert "[withheld] and '[withheld]' have 50 hours" in anonymous


def test_whole_names_are_withheld_however_they_are_quoted():
    students = ["Al", "Al Bo", "Bo Cy", "12", "a\\b", "(x)"]
    lines = ["Al Bo Cy, Algebra", "12 of 123", repr("a\\b"), "see(x)now"]
    clean = Withholder(students).section(section("", *lines))
    assert clean.lines == [
        "[withheld], Algebra",
        "[withheld] of 123",
        "'[withheld]'",
        "see[withheld]now",
    ]


def rules_of(timetable):
    paid, borne = list(penalties(timetable)), student_costs(timetable)
    return costs.by_rule(timetable, check(timetable), paid, borne, Withholder([]))


def use_of(timetable):
    return room_use.measure(timetable, Frame.of(timetable), entries_of(timetable))


def test_clashes_and_limits_are_costs_too(faculty):
    clash, run = rules_of(faculty)
    assert (clash[1:4], run[1:4]) == (("7", 7, "1 student"), ("3", 4, "1 teacher"))
    assert [("'LE'" in message, cost) for message, cost in run.cases] == [(True, 4)]


def test_costs_by_rule_and_by_who_bears_them(small):
    assert [rule[1:4] for rule in rules_of(small)] == [
        ("5", 15, "3 students"),
        ("2", 8, "3 students"),
        ("1", 3, "1 session"),
        ("1", 2, "2 students"),
        ("1", 0, "0 students"),
    ]
    shares = costs.share_out(small, [], student_costs(small), anonymous=False)
    assert shares.students == [("Cyd Stone", 9), ("Ada Quill", 8), ("Bob Rook", 8)]
    assert shares.courses == [("Algebra", 25 / 3), ("Chemistry", 25 / 3), ("Drawing", 8)]
    assert shares.preferences == [("Algebra", 3)]
    assert shares.spread[0] == ("None", 0)
    assert shares.spread[-2:] == [("7\N{EN DASH}8", 2), ("9\N{EN DASH}10", 1)]


def test_room_use_counts_open_periods_only(small):
    use = use_of(small)
    hall, lab = use.strips
    assert (hall.used, lab.used, use.used) == (3 / 14, 2 / 12, 5 / 26)
    day = 300 + room_use.NIGHT
    assert [bar[:3] for bar in hall.sessions] == [(0, 120, 2), (2 * day + 240, 60, 2)]
    assert [bar[:3] for bar in lab.sessions] == [(180, 60, 5), (day + 60, 60, 3)]
    assert [bar.width for bar in lab.open] == [300, 300, 60, 60]
    assert use.cells[0] == [(0.5, 3), (0, 0), (0, 0)]
    assert use.cells[3][2] == (None, 0)


def test_a_hall_uses_its_parts_and_a_fortnightly_class_counts_half(faculty):
    used = {strip.room.name: strip.used * 580 for strip in use_of(faculty).strips}
    assert used == pytest.approx({"East": 200, "West": 100, "Lab": 200})


def test_names_are_in_natural_order():
    problem = Problem([Event("A")], [Room(name, 1) for name in ("lab 10", "Lab 9", "Annex")])
    rooms = embedded(page.render(Timetable(problem, [0], [0])))["views"]["room"]
    assert (rooms["names"], rooms["events"]) == (["Annex", "Lab 9", "lab 10"], [[], [], [0]])


def test_long_lists_say_that_they_are_cut(small, broken, monkeypatch):
    monkeypatch.setattr(page, "MAX_LISTED", 2)
    for timetable in (Timetable.empty(small.problem), broken):
        assert "These are the first 2." in page.render(timetable)
