"""Damaged text gives a value that the checker can judge, or an InputError that names the file."""

import re
from pathlib import Path
from random import Random

import pytest

from slotwise import InputError, Timetable, check, read, read_timetable
from slotwise.formats import json_format

HERE = Path(__file__).parent
TINY = HERE / "tiny_itc2019.xml"
TRIES = 400
TOKEN = re.compile(r'"[^"\n]*"|-?\d+|\w+|\s+|.', re.DOTALL)
ODD = [
    *(
        "",
        "0",
        "-1",
        "1e9",
        "0.5",
        "2147483648",
        "9" * 30,
        "null",
        "true",
        "NaN",
        "[]",
        "{}",
        "[[]]",
    ),
    *('""', '" "', '"0"', '"-1"', '"288"', '"1000000"', '"٣"', '"²"', '"99:99"', '"9999:00"'),
    *("<", ">", "&", "&x;", "&#0;", "<!--", "<a/>", "]]>", "\0", "\\", '"\\ud800"', "\n", "#"),
]


def damaged(text, rng):
    """Change, drop, repeat or move a few tokens or lines, or cut the text short."""
    pieces = TOKEN.findall(text) if rng.random() < 0.8 else text.splitlines(keepends=True)
    values = [at for at, piece in enumerate(pieces) if piece[0] in '"0123456789']
    for _ in range(rng.choice((1, 1, 2, 3))):
        # Most damage to anything but a value is only bad syntax.
        at, other = rng.choices(
            values if values and rng.random() < 0.8 else range(len(pieces)), k=2
        )
        pieces[at] = rng.choice([rng.choice(ODD), pieces[other], "", pieces[at] * 2])
    return "".join(pieces[: rng.randrange(len(pieces))] if rng.random() < 0.05 else pieces)


def unplaced(path):
    return Timetable.empty(read(path))


def itc2019_problem(_):
    return TINY.read_text(), "a.xml", unplaced


def itc2019_solution(folder):
    problem = read(TINY)
    times = [next(iter(event.times)) for event in problem.events]
    Timetable.of_times(problem, times, [0, 0, -1], {"1": ["1"], "3": ["1"]}).write(folder / "a.xml")
    return (folder / "a.xml").read_text(), "a.xml", lambda path: read_timetable(problem, path)


def json_timetable(_):
    text = (HERE / "timetable_version_2.json").read_text(encoding="utf-8")
    return text, "a.json", lambda path: json_format.read_timetable(None, path)


def sln_timetable(folder):
    problem = json_format.read_problem(HERE / "timetable_version_1.json")
    return (
        '0 1\n6 0\n-1 -1\n# 0 ["Zoë", "007"]\n',
        "a.sln",
        lambda path: read_timetable(problem, path),
    )


@pytest.mark.parametrize(
    "sample", [itc2019_problem, itc2019_solution, json_timetable, sln_timetable]
)
def test_damaged_text_is_read_or_refused(sample, tmp_path):
    text, name, reader = sample(tmp_path)
    path, refusals = tmp_path / name, []
    for seed in range(TRIES):
        path.write_text(damaged(text, Random(seed)), encoding="utf-8")
        try:
            timetable = reader(path)
        except InputError as error:
            refusals.append(str(error))
        else:
            assert check(timetable).soft >= 0, seed
    assert TRIES / 2 < len(refusals) < TRIES
    assert [message for message in refusals if not message.startswith(str(path))] == []
