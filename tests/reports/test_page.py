import json
import re
from html import unescape
from types import SimpleNamespace

from slotwise import Event, Problem, Room, Timetable
from slotwise.checker import check
from slotwise.reports import page
from slotwise.reports.page import costs, room_use
from slotwise.reports.page.notices import without_students


def section(title, *lines):
    return SimpleNamespace(title=title, lines=lines)


def embedded(html):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])


def test_trouble_comes_first_then_findings(small, broken):
    partly = Timetable(small.problem, [4, 4, 4, 4, -1], [1, 1, 1, 1, -1])
    html = page.render(partly, findings=[section("Why", "No room has easels")])
    marks = ['id="unplaced"', 'id="broken"', "No room has easels", 'id="week"', 'id="rooms"']
    assert sorted(marks, key=html.index) == marks
    assert 'id="unplaced"' not in page.render(broken)
    assert 'id="broken"' not in page.render(small)


def test_the_verdict(small, broken, awkward):
    def verdict(timetable):
        return re.search(r'class="status \w+">(.*?)<', page.render(timetable))[1]

    assert verdict(small) == "1 session not placed"
    assert verdict(broken) == "Breaks rules"
    assert verdict(awkward) == "All placed, no clashes"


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
    (clean,) = without_students([section("", *lines)], students)
    assert clean.lines == [
        "[withheld], Algebra",
        "[withheld] of 123",
        "'[withheld]'",
        "see[withheld]now",
    ]


def test_costs_by_rule_and_by_who_bears_them(small):
    shares = costs.share_out(small, check(small), anonymous=False)
    assert [rule[1:] for rule in shares.rules] == [
        (5, 15, "3 students"),
        (1, 0, "0 students"),
        (2, 8, "3 students"),
        (1, 2, "2 students"),
        (1, 3, "1 session"),
    ]
    assert shares.students == [("Cyd Stone", 9), ("Ada Quill", 8), ("Bob Rook", 8)]
    assert shares.courses == [("Algebra", 25 / 3), ("Chemistry", 25 / 3), ("Drawing", 8)]
    assert shares.preferences == [("Algebra", 3)]
    assert shares.spread[0] == ("None", 0)
    assert shares.spread[-2:] == [("7\N{EN DASH}8", 2), ("9\N{EN DASH}10", 1)]


def test_room_use_counts_open_periods_only(small):
    use = room_use.measure(small)
    hall, lab = use.strips
    assert (hall.used, lab.used, use.used) == (3 / 14, 2 / 12, 5 / 26)
    assert [bar[:3] for bar in hall.sessions] == [(0, 2, 2), (16, 1, 2)]
    assert [bar[:3] for bar in lab.sessions] == [(3, 1, 5), (7, 1, 3)]
    assert [bar[:2] for bar in lab.open] == [(0, 5), (6, 5), (14, 1), (16, 1)]
    assert use.cells[0] == [(1, 2, 3), (0, 2, 0), (0, 1, 0)]
    assert use.cells[3][2] == (0, 0, 0)


def test_names_are_in_natural_order():
    problem = Problem([Event("A")], [Room(name, 1) for name in ("lab 10", "Lab 9", "Annex")])
    rooms = embedded(page.render(Timetable(problem, [0], [0])))["views"]["room"]
    assert (rooms["names"], rooms["events"]) == (["Annex", "Lab 9", "lab 10"], [[], [], [0]])


def test_long_lists_say_that_they_are_cut(small, broken, monkeypatch):
    monkeypatch.setattr(page, "MAX_LISTED", 2)
    for timetable in (Timetable.empty(small.problem), broken):
        assert "These are the first 2." in page.render(timetable)
