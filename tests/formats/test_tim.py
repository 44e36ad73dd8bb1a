import gzip
from dataclasses import replace

import numpy as np
import pytest

from slotwise import Event, InputError, Problem, Room, Week, Weights, formats
from slotwise.formats import tim
from slotwise.generator import generate

# Two events, two rooms, one feature, three students.
ITC2002 = "2 2 1 3\n5\n1\n" + "1 0\n1 1\n0 0\n" + "1\n0\n" + "1\n0\n"
ITC2007 = ITC2002 + "0" + " 1" * 44 + "\n" + "1 " * 45 + "\n" + "0 1\n-1 0\n"
SMALL = Problem(
    [Event("0", ["0", "1"], features=["0"]), Event("1", ["1"])],
    [Room("0", 5, ["0"]), Room("1", 1)],
    students=["0", "1", "2"],
)


def read(tmp_path, data):
    (tmp_path / "small.tim").write_bytes(data.encode() if isinstance(data, str) else data)
    return formats.read(tmp_path / "small.tim")


def test_the_2002_layout(tmp_path):
    problem = read(tmp_path, ITC2002)
    assert (problem, problem.name) == (SMALL, "small")


def test_the_2007_layout(tmp_path):
    first, second = SMALL.events
    events = [replace(first, unavailable=[0]), replace(second, after=["0"])]
    assert read(tmp_path, ITC2007) == replace(SMALL, events=events)


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(ITC2002.encode(), mtime=0),
        *(ITC2002.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be")),
        ITC2002.replace("\n", " \r\n\r\n") + "\x1a",
        ITC2002.replace("\n", "\r").replace(" ", "\t").strip(),
        ITC2002.replace(" ", "\xa0"),
    ],
)
def test_untidy_files_read_as_clean(tmp_path, data):
    assert read(tmp_path, data) == SMALL


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "small.tim: expected a header of four numbers"),
        ("2 2 1", "line 1: expected a header"),
        ("2 -2 1 3", "line 1: the header claims -2 rooms"),
        ("2000000000 2 1 3", "line 1: the header claims 2,000,000,000 events"),
        ("99999999999 2 1 3", "line 1: '99999999999' is too large"),
        ("100000 1 1 1000000\n5\n1", "line 3: the file ends in the attendance table"),
        (ITC2002[:-2], "line 9: the file ends in the events' features: 11 numbers .* for 12"),
        (ITC2002 + "1", "line 11: the file is too long for ITC-2002, and as ITC-2007 ends in"),
        (ITC2007[:-2], "line 14: .* ends in the precedence table"),
        (ITC2007 + "\n0", "line 16: the file goes on too long"),
        (ITC2002.replace("1 1", "1 x"), "line 5: 'x' is not a whole number"),
        (ITC2002.replace("5", "5.5").encode("utf-16"), "line 2: '5.5' is not a whole number"),
        (ITC2002.replace("5", "-5"), "line 2: -5 in the room sizes"),
        (ITC2002.replace("1 1", "1 2"), "line 5: 2 in the attendance table; expected 0 to 1"),
        (ITC2007.replace("-1", "-2"), "line 14: -2 in the precedence table"),
        ("2 9999 1 3" + " 0" * 2000 + " x", "line 1: the header claims 9,999 rooms"),
        (("2 9999 1 3" + " 0" * 2000 + " x").encode("utf-16"), "claims 9,999 rooms"),
        (" " * 2000 + "2 9999 1 3", "line 1: the header claims 9,999 rooms"),
        (b"2 2\n\xff\xd8", "line 2: byte 0xFF"),
    ],
)
def test_faults_are_placed(tmp_path, data, message):
    with pytest.raises(InputError, match=message) as error:
        read(tmp_path, data)
    assert "\n" not in str(error.value)


@pytest.mark.parametrize("stretch", range(1, 6))
def test_a_fault_is_placed_across_stretches(tmp_path, monkeypatch, stretch):
    monkeypatch.setattr(tim, "STRETCH", stretch)
    with pytest.raises(InputError, match="line 5: 22 in the attendance table"):
        read(tmp_path, ITC2002.replace("5", "500").replace("1 1", "1 22"))


@pytest.mark.parametrize("text", [ITC2002, ITC2007, "0 0 0 0", "1 1 0 0 5"])
def test_what_is_read_is_written_back(tmp_path, text):
    read(tmp_path, text).write(tmp_path / "copy.tim")
    assert (tmp_path / "copy.tim").read_text().split() == text.split()


def test_named_problems_keep_their_meaning(tmp_path):
    problem = generate(40, rules="itc2007")
    problem.write(tmp_path / "a.tim.gz")
    before, after = problem.arrays, formats.read(tmp_path / "a.tim.gz").arrays
    for table in ("seats", "suitable", "starts", "precedence"):
        assert np.array_equal(getattr(before, table), getattr(after, table))
    assert np.array_equal(before.students.items, after.students.items)


def test_a_cycle_survives(tmp_path):
    problem = Problem([Event("0", after=["0", "1"]), Event("1", after=["0"])], [Room("0", 1)])
    problem.write(tmp_path / "a.tim")
    assert formats.read(tmp_path / "a.tim") == problem


@pytest.mark.parametrize(
    ("change", "lost"),
    [
        ({"week": Week.grid(9, 5)}, "a week of 9 days of 5 periods"),
        ({"week": Week(closed=[0])}, "closed slots"),
        ({"weights": Weights(idle_gap=1)}, "weights"),
        ({"rooms": [Room("0", 1, unavailable=[0])]}, "room closures"),
        ({"events": [Event("0", teachers="Kim", length=2)]}, "teachers, events of several periods"),
        ({"events": [Event("0", size=3)]}, "sizes"),
        ({"events": [Event("0", series="")]}, "sessions on different days"),
        ({"events": [Event("0", start=0)]}, "pins"),
        ({"events": [Event("0", avoid=[0])]}, "preferred or avoided times"),
    ],
)
def test_what_would_be_lost_is_named(tmp_path, change, lost):
    with pytest.raises(InputError, match=f"a.tim: a .tim file cannot hold {lost}"):
        replace(SMALL, **change).write(tmp_path / "a.tim")
    assert not list(tmp_path.iterdir())


def test_a_file_too_large_to_read_back_is_not_written(tmp_path):
    problem = Problem([Event(str(n)) for n in range(2000)], [], students=range(70_000))
    with pytest.raises(InputError, match="would take 267 MiB, and the limit is 256"):
        problem.write(tmp_path / "a.tim")
