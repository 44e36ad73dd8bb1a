import codecs
import pickle
import re
from dataclasses import replace

import pytest

import slotwise
from slotwise import InputError, Timetable

LOCK = re.compile(rb"<(ConstraintActivityPreferred\w+)>.*?</\1>\r?\n", re.DOTALL)


@pytest.fixture
def three(fet):
    fet.days = ("Mån & co", "<Tue>", " Wed ")
    fet.activity("Ann", "G1").activity("Bob", "G2", 2, subject="Law").activity("Ann")
    return fet.add(
        "SubjectPreferredRooms",
        Subject="Law",
        Preferred_Room=["R1", "R2"],
        Number_of_Preferred_Rooms=2,
    )


@pytest.mark.parametrize(("mark", "newline"), [(b"", "\n"), (codecs.BOM_UTF8, "\r\n")])
def test_the_file_gains_the_locks_and_keeps_every_byte(three, mark, newline):
    text = three.text().replace("<Mode>", "<!-- </Time_Constraints_List> -->\n<Mode>")
    original = mark + text.replace("\n", newline).encode()
    (path := three.folder / "in.fet").write_bytes(original)
    timetable = Timetable(slotwise.read(path), [0, 7, 12], [-1, 2, -1])
    path.unlink()
    timetable.write(out := three.folder / "out.fet")
    assert LOCK.subn(b"", out.read_bytes()) == (original, 4)
    assert out.read_bytes().count(b"\n") == out.read_bytes().count(newline.encode())
    assert slotwise.read_timetable(timetable.problem, out) == timetable


def test_fet_keeps_what_is_locked_and_places_the_rest(three, fet_cl):
    problem = three.read()
    Timetable(problem, [5, 7, -1], [-1, 2, -1]).write(out := three.folder / "out.fet")
    theirs = slotwise.read_timetable(problem, fet_cl(out)[0])
    assert (theirs.slots[:2].tolist(), theirs.rooms.tolist()) == ([5, 7], [-1, 2, -1])
    assert slotwise.check(theirs).feasible


def test_fet_refuses_locks_that_break_a_rule(three, fet_cl):
    Timetable(three.read(), [0, 7, 12], [-1, 0, -1]).write(out := three.folder / "out.fet")
    assert fet_cl(out) is None


def test_what_is_locked_already_is_not_locked_again(three):
    Timetable(three.read(), [0, 7, 12], [-1, 2, -1]).write(out := three.folder / "out.fet")
    locked = slotwise.read(out)
    assert [event.start for event in locked.events] == [0, 7, 12]
    slotwise.read_timetable(locked, out).write(again := three.folder / "again.fet")
    assert again.read_bytes() == out.read_bytes()


@pytest.mark.parametrize("empty", ["", "<Time_Constraints_List/>"])
def test_a_list_is_added_if_there_is_none_to_add_to(three, empty):
    text = re.sub("(?s)<Time_Constraints_List>.*</Time_Constraints_List>", empty, three.text())
    (path := three.folder / "in.fet").write_text(text.replace("UTF-8", "UTF-16"), encoding="utf-16")
    timetable = Timetable(slotwise.read(path), [0, 7, 12], [-1, 2, -1])
    timetable.write(out := three.folder / "out.fet")
    assert slotwise.read_timetable(timetable.problem, out) == timetable
    assert out.read_bytes().startswith(b'<?xml version="1.0" encoding="UTF-8"?>')


def test_an_activity_without_the_room_that_it_needs_is_unplaced(three):
    three.add("ActivityPreferredStartingTime", Activity_Id=2, Day="<Tue>", Hour="h0")
    assert slotwise.read_timetable(three.read(), three.write()).slots.tolist() == [-1, -1, -1]


def test_locks_that_disagree_are_refused(three):
    for hour in ("h0", "h1"):
        three.add("ActivityPreferredStartingTime", Activity_Id=1, Day="<Tue>", Hour=hour)
    with pytest.raises(InputError, match=r"line \d+: .* activity 1 is already locked elsewhere"):
        slotwise.read_timetable(three.read(), three.write())


def test_another_problems_timetable_is_refused(three, new_fet):
    Timetable(three.read(), [0, 7, 12], [-1, 2, -1]).write(out := three.folder / "out.fet")
    with pytest.raises(InputError, match="days and hours are not the problem's"):
        slotwise.read_timetable(new_fet().activity().read(), out)
    three.activities[0]["Subject"] = "Law"
    with pytest.raises(InputError, match="the problem has no activity 'Art #1'"):
        slotwise.read_timetable(three.read(), out)


def test_only_a_problem_from_a_fet_file_is_written_to_one(three):
    problem, out = three.read(), three.folder / "out.fet"
    with pytest.raises(InputError, match=r"only a problem that was read from a \.fet file"):
        Timetable.empty(replace(problem, source=b"")).write(out)
    with pytest.raises(InputError, match="event 'More' is no activity"):
        Timetable(replace(problem, events=[slotwise.Event("More")]), [0], [0]).write(out)


def test_a_problem_keeps_its_own_parsed_file_but_does_not_pickle_it(three, monkeypatch):
    (path := three.folder / "in.fet").write_text(three.text(), encoding="utf-8")
    problem = slotwise.read(path)
    copy = pickle.loads(pickle.dumps(problem))
    assert type(copy.source) is bytes
    Timetable(copy, [0, 7, 12], [-1, 2, -1]).write(first := three.folder / "first.fet")
    path.write_text(three.activity("Bob").text(), encoding="utf-8")
    slotwise.read(path)
    monkeypatch.setattr("slotwise.formats.fet.source.Document", None)
    Timetable(problem, [0, 7, 12], [-1, 2, -1]).write(second := three.folder / "second.fet")
    assert first.read_bytes() == second.read_bytes()
