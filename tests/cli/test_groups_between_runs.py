"""Who is in which group must survive from one command to the next."""

import pytest

import slotwise
from slotwise.model.groups import memberships, with_memberships

QUICK = ("--steps", 200, "--workers", 1, "--quiet")
LAB = ("Soils", "lab")


def enrol(folder, students):
    rows = "".join(f"{student},Soils\n" for student in students)
    (folder / "enrolments.csv").write_text(f"student,course\n{rows}")


@pytest.fixture
def dept(tmp_path):
    folder = tmp_path / "dept"
    folder.mkdir()
    (folder / "rooms.csv").write_text("room,capacity\nHall,10\n")
    (folder / "courses.csv").write_text("course,activity,max group\nSoils,lab,4\n")
    enrol(folder, "abcdef")
    return folder


@pytest.fixture
def uneven(dept):
    """A timetable with groups of four and two, where the tables give three and three."""
    members = dict.fromkeys("acef", 1) | dict.fromkeys("bd", 2)
    problem = with_memberships(slotwise.read(dept), {LAB: members})
    return slotwise.Timetable(problem, [0, 1], [0, 0])


@pytest.mark.parametrize("name", ["week.json", "week.xlsx"])
def test_a_timetable_reads_back_with_its_groups(dept, uneven, tmp_path, name):
    uneven.write(tmp_path / name)
    again = slotwise.read_timetable(slotwise.read(dept), tmp_path / name)
    assert again == uneven
    assert "took the members of groups" in again.problem.notes[-1]


@pytest.mark.parametrize("name", ["week.json", "week.xlsx", "week.csv"])
def test_keep_leaves_groups_that_were_made_uneven_by_hand(dept, uneven, tmp_path, name):
    uneven.write(tmp_path / name)
    problem = slotwise.read(dept)
    old = slotwise.read_earlier(problem, tmp_path / name)
    result = slotwise.solve(problem, keep=old, steps=200, workers=1)
    assert memberships(result.timetable.problem) == memberships(uneven.problem)


@pytest.mark.parametrize("name", ["week.json", "week.xlsx"])
@pytest.mark.parametrize("students", ["abcde", "abcdefg"])
def test_groups_from_before_enrolments_changed_point_to_keep(
    command, dept, uneven, tmp_path, name, students
):
    uneven.write(tmp_path / name)
    enrol(dept, students)
    assert "solve --keep" in command("check", dept, tmp_path / name).err


@pytest.mark.parametrize("flag", ["--keep", "--start"])
@pytest.mark.parametrize(
    ("name", "lost"), [("new.html", True), ("new.csv", False), ("new.json", False)]
)
def test_groups_that_no_output_records_get_a_note(
    command, dept, uneven, tmp_path, flag, name, lost
):
    uneven.write(tmp_path / "week.json")
    outcome = command("solve", dept, flag, tmp_path / "week.json", "-o", tmp_path / name, *QUICK)
    assert outcome.status == 0
    assert ("no output records them" in outcome.err) == lost


@pytest.mark.parametrize("name", ["week.csv", "week.xlsx"])
def test_a_timetable_given_as_the_problem_is_called_one(command, dept, uneven, tmp_path, name):
    uneven.write(tmp_path / name)
    status, _, err = command("check", tmp_path / name, dept)
    assert (status, len(err.splitlines())) == (2, 1)
    assert "this is a timetable" in err


@pytest.mark.parametrize(("name", "unrecorded"), [("week.csv", True), ("week.json", False)])
def test_only_a_format_without_groups_is_said_to_lack_them(
    command, dept, tmp_path, name, unrecorded
):
    enrol(dept, "abc")
    command("solve", dept, "-o", tmp_path / name, *QUICK)
    enrol(dept, "abcdef")
    err = command("solve", dept, "--keep", tmp_path / name, *QUICK).err
    assert ("does not say who is in which group" in err) == unrecorded
