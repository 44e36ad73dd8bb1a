import json
from dataclasses import MISSING, fields, is_dataclass, replace
from datetime import date
from pathlib import Path

import pytest

from slotwise import (
    Cohort,
    Course,
    Event,
    InputError,
    Limit,
    Link,
    Problem,
    Room,
    Section,
    Teacher,
    Term,
    Time,
    Timetable,
    Travel,
    Week,
    Weights,
    check,
)
from slotwise.formats import json_format, read, read_timetable
from slotwise.generator import generate_planted
from slotwise.limits import LIMITS

# Users hold files like this one. Never edit it: add a file for each new version.
VERSION_1 = Path(__file__).with_name("timetable_version_1.json")
VERSION_2 = Path(__file__).with_name("timetable_version_2.json")

PROBLEM = Problem(
    [
        Event(
            "=1+1",
            ["Zoë", "007"],
            teachers=["</script>"],
            features=["sinks"],
            size=12,
            length=2,
            unavailable={7},
            prefer={0, 1},
            avoid={2},
            series="",
            start=0,
            room="Lab",
            course="Chemistry",
            activity="lab",
            group=2,
            session=3,
        ),
        Event("Algebra", ["007"], after=["=1+1"]),
        Event("Drawing"),
    ],
    [Room("Hall", 100), Room("Lab", 12, ["sinks"], {4, 5})],
    Week(["Tue", "Thu"], 4, start=510, minutes=45, closed={3}),
    students=["Idle", "007"],
    teachers=[Teacher("</script>", {6})],
    weights=Weights(2, 0, 4, 5, 6),
    term=Term(date(2027, 1, 11), date(2027, 3, 26), "Europe/Paris", {date(2027, 2, 16)}),
    name="Sciences",
    notes=["a note"],
)
TIMETABLE = Timetable(PROBLEM, [0, 6, -1], [1, 0, -1])

PATTERN, ODD, EVEN = (
    Time(["Tue", "Thu"], "8:00", "8:50"),
    *(Time("Tue", "9:00", "9:45", weeks) for weeks in ([1, 3], [2])),
)
EXTENDED = Problem(
    [
        *PROBLEM.events,
        Event("Talk", times={PATTERN: 0, ODD: 3}, rooms={"Hall": 2, None: 0}, overbook=True),
        Event("Lab A", times=[ODD, EVEN], rooms=["Lab"], cohorts=["Year 1"], basket="Options"),
        Event("Lab B", minutes=30, weeks=[2, 3], group=1, group_limit=9),
    ],
    [
        *PROBLEM.rooms,
        Room(
            "Both",
            busy=[EVEN],
            building="North",
            parts=["Hall", "Lab"],
            reserved=True,
            slot_costs={2: 7},
        ),
    ],
    Week(
        ["Tue", "Thu"],
        4,
        480,
        50,
        {3},
        bells=[[(480, 530), (540, 590), (600, 650), (660, 710)]] * 2,
        period_names=["I", "II", "III", "IV"],
        weeks=3,
    ),
    students=PROBLEM.students,
    teachers=[Teacher("</script>", {6}, busy=[ODD], full_name="Ann Lee")],
    weights=PROBLEM.weights,
    term=replace(PROBLEM.term, swaps={date(2027, 2, 17): "Tue"}),
    cohorts=[
        Cohort("Year 1", 20, parts=["1a"], unavailable={1}, busy=[EVEN]),
        Cohort("1a", 8, assumed=True),
    ],
    courses=[
        Course(
            "Physics",
            [
                Section("T", ["Talk"], "talk", configuration="usual", assumed=True),
                Section(
                    "A",
                    ["Lab A"],
                    "lab",
                    limit=9,
                    parent="T",
                    configuration="usual",
                    given=["Idle"],
                ),
            ],
            ["Idle"],
            cohorts=["1a"],
            title="Physics I",
        )
    ],
    travel=[Travel("Hall", "Lab", 10)],
    links=[Link("min_gap", ["Talk", "Lab A"], 15, weight=0, label="row 2", assumed=True)],
    limits=[
        Limit(
            "lunch",
            30,
            events=["Talk"],
            teachers=["</script>"],
            cohorts=["1a"],
            students=["Idle"],
            every=["teachers"],
            during=[PATTERN],
            pause=5,
            weight=2,
            unit=5,
            factor=3,
            label="row 3",
            assumed=True,
        )
    ],
    clash_cost=0,
    name="Sciences",
    notes=["a note"],
    omissions=["an omission"],
)
EXTENDED_TIMETABLE = Timetable.of_times(
    EXTENDED,
    [
        Time("Tue", "8:00", "9:50"),
        Time("Thu", "9:10", "9:20"),
        None,
        PATTERN,
        EVEN,
        Time("Thu", "10:00", "10:30", [2, 3]),
    ],
    [1, 0, -1, -1, 1, 2],
    {"T": ["Idle", "1a"], "A": ["Idle", "1a"]},
)


def test_version_1_still_opens():
    timetable = json_format.read_timetable(None, VERSION_1)
    assert timetable == TIMETABLE
    assert (timetable.problem.name, timetable.problem.notes) == ("Sciences", ("a note",))
    assert read(VERSION_1) == PROBLEM


def test_version_2_still_opens():
    timetable = json_format.read_timetable(None, VERSION_2)
    assert timetable == EXTENDED_TIMETABLE
    assert timetable.problem.omissions == ("an omission",)


def test_the_sample_sets_every_field_of_the_model():
    known, used = set(), set()

    def visit(value):
        if isinstance(value, tuple):
            for item in value:
                visit(item)
        for field in fields(value) if is_dataclass(value) else ():
            known.add(name := f"{type(value).__name__}.{field.name}")
            if field.default is MISSING or getattr(value, field.name) != field.default:
                used.add(name)
            visit(getattr(value, field.name))

    visit((EXTENDED, PROBLEM))
    assert known - used == {"Problem.source"}


def test_shared_times_are_written_once_and_shared_again(tmp_path):
    problem = Problem([Event(name, times=[ODD, PATTERN]) for name in "abc"], [], EXTENDED.week)
    problem.write(tmp_path / "p.json")
    assert len(json.loads((tmp_path / "p.json").read_bytes())["times"]) == 2
    assert len({id(event.times) for event in read(tmp_path / "p.json").events}) == 1


def test_a_time_may_be_written_in_place_and_placed_by_its_start(tmp_path):
    time = {"days": ["Mon", "Wed"], "start": "9:00", "end": "10:15"}
    problem = {"events": [{"name": "a", "times": [[time, 4]], "rooms": [None]}], "rooms": []}
    sessions = [{"event": "a", "days": ["Wed", "Mon"], "start": "9:00"}]
    document = {"format": "slotwise", "version": 2, "problem": problem, "sessions": sessions}
    (tmp_path / "t.json").write_text(json.dumps(document))
    timetable = json_format.read_timetable(None, tmp_path / "t.json")
    assert timetable.problem.events[0].times == {Time(["Mon", "Wed"], 540, 615): 4}
    assert timetable.times == (Time(["Mon", "Wed"], 540, 615),)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[0, [1, 3]]", "[0, [7, 3]]", r"times\[1\]\[0\]: no time 7 among the file's 3"),
        ("[0, [1, 3]]", "[0, [0, 3]]", r"times\[1\]: Tue/Thu 08:00-08:50 is listed twice"),
        ("[0, [1, 3]]", "[0, [1, -3]]", "times: a cost must be a whole number from 0"),
        ("[0, [1, 3]]", "[0, [1]]", r"times\[1\]: expected a pair"),
        ('"overbook": true', '"overbook": 1', "overbook: expected true or false, not 1"),
        ('"08:50"', '"8.50"', r"times\[0\]: expected a time such as"),
        ("[480, 530]", "[480]", r"bells\[0\]\[0\]: expected a list of 2"),
        ('"section": "A"', '"section": "T"', r"sections\[1\]: section 'T' is listed twice"),
        ('"section": "A"', '"section": "B"', "unknown section 'B'"),
        ('"end": "09:45", "weeks": [2], "room"', '"room"', "lists 2 times on Tue at 09:00"),
        ('"weeks": [2], "room"', '"weeks": [9], "room"', "no week 9 in a term of 3"),
    ],
)
def test_errors_in_the_extended_model(old, new, message, tmp_path):
    path = tmp_path / "bad.json"
    path.write_text(VERSION_2.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        json_format.read_timetable(None, path)


def test_what_is_written_changes_only_with_the_version():
    newest = VERSION_1.with_name(f"timetable_version_{json_format.VERSION}.json")
    assert json_format.render(EXTENDED_TIMETABLE) == newest.read_text(encoding="utf-8")


@pytest.mark.parametrize("rules", ["itc2002", "itc2007", "all"])
def test_nothing_is_lost(rules, tmp_path):
    timetable = generate_planted(events=40, rules=rules)
    timetable.write(tmp_path / "timetable.json")
    timetable.problem.write(tmp_path / "problem.json")
    assert json_format.read_timetable(None, tmp_path / "timetable.json") == timetable
    assert read(tmp_path / "problem.json") == timetable.problem


@pytest.mark.parametrize("name", ["", "\0\n\u2028", "\udc80", "\\udc80"])
def test_any_name_survives(name, tmp_path):
    timetable = Timetable(Problem([Event(name, [name])], [Room(name, 1)], Week([name])), [0], [0])
    timetable.write(tmp_path / "t.json")
    assert json_format.read_timetable(None, tmp_path / "t.json") == timetable


def test_another_copy_of_the_problem_is_matched_by_name():
    events = [Event("New"), Event("Algebra"), Event("=1+1")]
    week = Week(["Mon", "Tue", "Thu"], 8, start=465, minutes=45)
    timetable = read_timetable(Problem(events, PROBLEM.rooms[::-1], week), VERSION_1)
    assert timetable.slots.tolist() == [-1, 19, 9]
    assert timetable.rooms.tolist() == [-1, 1, 0]


def test_every_session_that_does_not_fit_is_reported():
    problem = replace(PROBLEM, events=[Event("Algebra")], rooms=[])
    with pytest.raises(InputError) as error:
        read_timetable(problem, VERSION_1)
    assert str(error.value).splitlines() == [
        f"{VERSION_1}: sessions[0]: the problem has no event '=1+1'",
        f"{VERSION_1}: sessions[1]: the problem has no room 'Hall'",
    ]


def test_a_problem_file_is_no_timetable(tmp_path):
    PROBLEM.write(tmp_path / "p.json")
    with pytest.raises(InputError, match="holds a problem but no timetable"):
        read_timetable(PROBLEM, tmp_path / "p.json")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3, "more": 1', "format version 3.* upgrade slotwise"),
        ('"version": 1', '"version": true', "version: expected a whole number"),
        ('"slotwise"', '"other"', "not a slotwise problem or timetable"),
        ('"version": 1,', '"version": 1', "line 4, column 3: not valid JSON"),
        ('"capacity": 12', '"capacity": "12"', r'rooms\[1\].capacity: expected .* not "12"'),
        ('"capacity": 12', '"capacity": -1', r"problem.rooms\[1\]: room 'Lab': capacity must"),
        ('"capacity": 12', '"capacty": 12', "unknown key 'capacty'; did you mean 'capacity'"),
        ('"name": "Lab", ', "", r"problem.rooms\[1\]: 'name' is missing"),
        ('"size": 12', '"size": 1, "size": 2', "'size' is given twice in the object for '=1"),
        ('"size": 12', '"size": ' + "9" * 5000, "thousands of digits"),
        ('"size": 12', '"size": ' + "[" * 100_000, "nested too deeply"),
        ('["Zoë", ', "[null, ", r"events\[0\].students\[0\]: expected text, not null"),
        ('"2027-01-11"', '"11/01/2027"', "problem.term.start: expected a date"),
        ('"closed": [3]', '"closed": [8]', "problem.week: .* no slot 8"),
        ('"10:00"', '"10:05"', r"sessions\[1\]: no period .* 'Thu' at '10:05'"),
        ('"day": "Thu", ', "", "needs a day, a start and a room"),
        ('{"event": "Drawing"}', '{"event": "Algebra"}', "'Algebra' is listed twice"),
    ],
    ids=lambda text: text[:20],
)
def test_errors_name_the_file_and_the_place(old, new, message, tmp_path):
    path = tmp_path / "bad.json"
    path.write_text(VERSION_1.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        json_format.read_timetable(None, path)


def test_a_value_of_the_wrong_type_is_refused_wherever_it_is(tmp_path):
    document, path = json.loads(VERSION_1.read_bytes()), tmp_path / "bad.json"

    def places(node):
        keys = node if isinstance(node, dict) else range(len(node)) if type(node) is list else ()
        for key in keys:
            yield node, key
            yield from places(node[key])

    for node, key in list(places(document)):
        right = node[key]
        for wrong in (True, 1.5, 1, "x", [], {}):
            if type(wrong) is not type(right):
                node[key] = wrong
                path.write_text(json.dumps(document))
                with pytest.raises(InputError):
                    json_format.read_timetable(None, path)
        node[key] = right


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_on_windows(encoding, tmp_path):
    text = VERSION_1.read_text(encoding="utf-8")
    (tmp_path / "t.json").write_text(text, encoding=encoding, newline="\r\n")
    assert json_format.read_timetable(None, tmp_path / "t.json") == TIMETABLE


def test_too_many_enrolments_are_refused_before_the_text_is_parsed(tmp_path, monkeypatch):
    students, path = ['"Al" Day', "Bo, Jr", "Cy\\"], tmp_path / "a.json"
    problem = Problem([Event(name, students) for name in "abc"], [])
    problem.write(path)
    monkeypatch.setitem(LIMITS, "enrolments", 9)
    assert read(path) == problem
    monkeypatch.setitem(LIMITS, "enrolments", 5)
    monkeypatch.delattr(json, "loads")
    with pytest.raises(InputError, match=r"a\.json: too many enrolments; the limit is 5"):
        read(path)


def test_too_many_lists_are_neither_parsed_nor_written(tmp_path, monkeypatch):
    monkeypatch.setitem(LIMITS, "JSON lists and objects", 20)
    monkeypatch.delattr(json, "loads")
    with pytest.raises(InputError, match="too many JSON lists and objects"):
        read(VERSION_1)
    with pytest.raises(InputError, match="too many JSON lists and objects"):
        PROBLEM.write(tmp_path / "a.json")


def test_the_manuals_example_opens(tmp_path):
    page = (Path(__file__).parents[2] / "docs/formats.md").read_text(encoding="utf-8")
    (tmp_path / "a.json").write_text(page.split("```json")[1].split("```")[0])
    report = check(json_format.read_timetable(None, tmp_path / "a.json"))
    assert (report.valid, report.unplaced) == (True, 1)
