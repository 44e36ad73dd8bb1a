import gzip
from dataclasses import replace
from pathlib import Path

import pytest

from slotwise import (
    Event,
    InputError,
    Limit,
    Link,
    Problem,
    Room,
    Time,
    Timetable,
    Travel,
    Week,
    check,
    read,
    read_timetable,
)
from slotwise.formats.itc2019.distributions import KINDS
from slotwise.limits import LIMITS

TINY = Path(__file__).with_name("tiny_itc2019.xml")
TEXT = TINY.read_text()
PATTERN, EVEN = Time(["Mon", "Wed"], "9:00", "9:50"), Time("Mon", "10:00", "11:50", [2, 4])
SOLUTION = """\
<?xml version="1.0" encoding="UTF-8"?>
<solution name="tiny" technique="slotwise">
  <class id="1" days="1010000" start="108" weeks="1111" room="2">
    <student id="1"/>
    <student id="2"/>
  </class>
  <class id="2" days="1000000" start="120" weeks="0101" room="1">
    <student id="2"/>
  </class>
  <class id="3" days="0010000" start="132" weeks="1111">
    <student id="1"/>
  </class>
</solution>
"""


@pytest.fixture
def timetable():
    times = [PATTERN, EVEN, Time("Wed", "11:00", "12:00")]
    sections = {"1": ["1", "2"], "2": ["2"], "3": ["1"]}
    return Timetable.of_times(read(TINY), times, [1, 0, -1], sections)


def changed(tmp_path, old, new, text=TEXT):
    assert old in text
    (tmp_path / "a.xml").write_text(text.replace(old, new, 1), encoding="utf-8")
    return tmp_path / "a.xml"


def test_times_are_on_the_clock_and_costs_are_weighted():
    problem = read(TINY)
    lecture, lab, online = problem.events
    assert problem.week == Week(["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], 24, 0, weeks=4)
    assert lecture.times == {PATTERN: 2, Time(["Tue", "Thu"], "9:00", "10:15"): 0}
    assert (lecture.rooms, lecture.size, lecture.overbook) == ({"1": 0, "2": 12}, 2, True)
    assert (lab.time_costs[EVEN], online.rooms) == (12, {None: 0})
    assert problem.rooms[0] == Room("1", 30, busy=[Time("Fri", "8:00", "10:00", [3, 4])])
    assert (problem.travel, problem.clash_cost) == ((Travel("1", "2", 15),), 5)
    assert (problem.students, problem.courses[0].students) == (("1", "2", "3"), ("1", "2"))
    assert [(s.limit, s.parent) for s in problem.sections] == [(2, None), (1, "1"), (1, "1")]
    assert problem.links == (
        Link("earlier_in_term", ["1", "2"], label="distribution 1"),
        Link("min_gap", ["2", "1"], 30, weight=70, label="distribution 2"),
    )
    assert problem.limits == (
        Limit(
            "max_breaks",
            0,
            events=["1", "2", "3"],
            pause=5,
            weight=3,
            unit=5,
            factor=10,
            label="distribution 3",
        ),
    )


def test_the_kinds_are_those_that_the_manual_pairs():
    rows = (Path(__file__).parents[2] / "docs/rules.md").read_text(encoding="utf-8").splitlines()
    assert len(KINDS) == 19
    for theirs, (ours, _) in KINDS.items():
        assert any(row.startswith("| `") and f"`{ours}`" in row and theirs in row for row in rows)


@pytest.mark.parametrize(
    ("written", "amount", "pause"),
    [("MaxDays(3)", 3, 0), ("MaxDayLoad(72)", 360, 0), ("MaxBlock(24, 2)", 120, 10)],
)
def test_only_slots_become_minutes(written, amount, pause, tmp_path):
    (limit,) = read(changed(tmp_path, "MaxBreaks(0,1)", written)).limits
    assert (limit.amount, limit.pause) == (amount, pause)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1", "shift_jis"])
def test_any_encoding_gzipped(encoding, tmp_path):
    text = TEXT.replace("UTF-8", encoding.removesuffix("-sig")).replace("tiny", "§ &amp; &#65;")
    (tmp_path / "a.XML.gz").write_bytes(gzip.compress(text.encode(encoding)))
    problem = read(tmp_path / "a.XML.gz")
    assert (problem, problem.name) == (read(TINY), "§ & A")


def test_a_dtd_is_never_opened(tmp_path):
    (tmp_path / "competition-format.dtd").write_text('<!ENTITY e "1"> not even valid')
    assert read(changed(tmp_path, "<rooms>", "<!-- &e; --><rooms>")) == read(TINY)


def test_of_two_times_that_a_solution_cannot_tell_apart_the_first_counts(tmp_path):
    problem = read(changed(tmp_path, 'length="22" weeks="0101"', 'length="9" weeks="1010"'))
    assert problem.events[1].times == {replace(EVEN, weeks=(1, 3)): 0}
    assert "line 27: a class lists a time twice" in problem.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</rooms>", "</room>", "11: not valid XML: mismatched tag"),
        ("</problem>\n", "", "56: not valid XML: the file ends too soon"),
        ('.dtd">', '.dtd" [<!ENTITY a "b">]>', "2: declares the entity 'a'"),
        ('limit="2"', 'limit="2&e;"', "16: uses an entity"),
        ("<rooms>", "<a>" * 100, "5: elements are nested more than 64 deep"),
        ('nrWeeks="4"', 'nrWeeks="65"', "3: nrWeeks must be a whole number from 1 to 64"),
        ('nrDays="7"', 'nrDays="700"', "3: too many slots"),
        (' student="5"', "", "4: <optimization> has no 'student'"),
        ('room="2" value', 'room="9" value', "7: no room has the id '9'"),
        ('<room id="2" capacity', '<room id="1" capacity', "10: a second room has the id '1'"),
        ('"1"/>', '"1"><travel room="1" value="4"/></room>', "10: a second, different travel"),
        ('<room id="2" penalty', '<room id="3" penalty', "18: no room has the id '3'"),
        ('penalty="4"', 'penalty="-4"', "18: penalty must be a whole number from 0 to 333,333"),
        ('days="1010000"', 'days="101"', "19: days must be 7 marks"),
        ('days="1010000"', 'days="0000000"', "19: a <time> needs at least one day"),
        ('length="10"', 'length="200"', "19: length must be a whole number from 1 to 180"),
        ('<time days="1010', '<tim days="1010', "19: <class> holds <time> or <room>, not <tim>"),
        ('limit="2"', 'limit="2" parent="2"', "(16|24): the classes' parents form a cycle"),
        ('parent="1"', 'parent="7"', "24: no class of this config has the id '7'"),
        ('<class id="3" limit', '<class id="1" limit', "29: a second class has the id '1'"),
        (' room="false"', "", "29: class '3' needs a <room>"),
        ('room="false"', 'room="no"', "29: room must be 'true' or 'false'"),
        ('limit="2"', 'limit="1"', "13: course '1' has 2 students, but its sections have 1 place"),
        ("Precedence", "Before", "37: no distribution is called 'Before'; use one of SameStart"),
        (' required="true"', "", "37: <distribution> needs a penalty"),
        ("MinGap(6)", "MinGap", r"41: expected MinGap\(G\), not 'MinGap'"),
        ('<class id="3"/>', '<class id="4"/>', "48: no class has the id '4'"),
        ('<course id="1"/>', '<course id="2"/>', "52: no course has the id '2'"),
    ],
)
def test_a_fault_in_a_problem_has_its_line(old, new, message, tmp_path):
    with pytest.raises(InputError, match=rf"a\.xml, line {message}"):
        read(changed(tmp_path, old, new))


@pytest.mark.parametrize(
    ("what", "line"),
    [("events", 12), ("rooms", 5), ("students", 51), ("possible times", 3), ("XML elements", 2)],
)
def test_a_size_past_a_limit_has_its_line(what, line, monkeypatch):
    monkeypatch.setitem(LIMITS, what, 1)
    with pytest.raises(InputError, match=f"line {line}: too many {what}"):
        read(TINY)


def test_a_solution_is_written_and_read(timetable, tmp_path):
    timetable.write(tmp_path / "a.xml")
    assert (tmp_path / "a.xml").read_text() == SOLUTION
    assert read_timetable(timetable.problem, tmp_path / "a.xml") == timetable
    with pytest.raises(InputError, match="line 2: holds a timetable, not the <problem>"):
        read(tmp_path / "a.xml")


def test_an_unplaced_class_keeps_its_students(timetable, tmp_path):
    partial = Timetable(timetable.problem, [-1] * 3, [-1] * 3, {"1": ["2"]})
    partial.write(tmp_path / "a.xml")
    assert read_timetable(timetable.problem, tmp_path / "a.xml") == partial


def test_a_time_that_is_not_listed_is_read_for_the_checker_to_refuse(tmp_path):
    timetable = read_timetable(read(TINY), changed(tmp_path, '"108"', '"96"', SOLUTION))
    assert timetable.times[0] == Time(["Mon", "Wed"], "8:00", "8:50")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('<class id="2"', '<class id="9"', "7: no class has the id '9'"),
        ('<class id="2"', '<class id="1"', "7: a second class has the id '1'"),
        ('<student id="2"', '<student id="9"', "5: no student has the id '9'"),
        ('<student id="2"', '<student id="1"', "5: a second student has the id '1'"),
        (' room="2"', "", "3: <class> has no 'room'"),
        (' start="108"', "", "3: <class> has no 'start'"),
        ('"0101"', '"01011"', "7: weeks must be 4 marks"),
    ],
)
def test_a_fault_in_a_solution_has_its_line(old, new, message, tmp_path):
    with pytest.raises(InputError, match=rf"a\.xml, line {message}"):
        read_timetable(read(TINY), changed(tmp_path, old, new, SOLUTION))


def test_any_problem_has_solutions_if_its_times_are_on_the_grid(tmp_path):
    problem = Problem([Event('<"a"\n&>', ["Zoë"], length=2)], [Room("'")])
    Timetable(problem, [10], [0]).write(tmp_path / "a.xml")
    assert read_timetable(problem, tmp_path / "a.xml") == Timetable(problem, [10], [0])
    with pytest.raises(InputError, match="starts off the grid of 5 minutes"):
        Timetable.empty(replace(problem, week=Week(minutes=52))).write(tmp_path / "a.xml")
    with pytest.raises(InputError, match="since it names a time by its start"):
        Timetable.of_times(problem, [Time("Mon", 540, 550)], [0]).write(tmp_path / "a.xml")


def test_a_class_listed_twice_in_a_distribution_counts_once(tmp_path):
    problem = read(changed(tmp_path, '<class id="3"/>', '<class id="3"/><class id="3"/>'))
    assert problem == read(TINY)
    assert "line 45: a class is listed twice" in problem.notes[0]


def test_other_formats_refuse_by_name(timetable, tmp_path):
    with pytest.raises(InputError, match=r"cannot hold .*listed times, listed rooms, .*sections"):
        timetable.problem.write(tmp_path / "a.tim")
    with pytest.raises(InputError, match="cannot hold listed times that start in one period"):
        Timetable.empty(timetable.problem).write(tmp_path / "a.sln")


def test_a_misspelt_attribute_stands_beside_the_verdict(tmp_path):
    assert read(TINY).omissions == ()
    (omission,) = read(changed(tmp_path, 'penalty="4"', 'penality="4"')).omissions
    assert omission.endswith("a.xml, line 18: the attribute 'penality'")


@pytest.mark.parametrize(
    ("name", "cost"), [("lums-spr18", 820), ("tg-fal17", 6_774), ("yach-fal17", 32_198)]
)
def test_competition_entries_have_the_referees_costs(name, cost, shared):
    folder = shared / "instances/itc2019"
    problem = read(folder / f"{name}.xml.gz")
    report = check(read_timetable(problem, folder / f"scored/{name}.xml.gz"))
    assert (report.feasible, report.soft, problem.omissions) == (True, cost, ())
