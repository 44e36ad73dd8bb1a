import json

import pytest

from slotwise import Event, Problem, Room, Week, check
from slotwise.analysis.needs import periods
from slotwise.formats import json_format

QUICK = ("--steps", 2000, "--workers", 1)
STUDENTS = ["Zoë O'Hara", 'Al "Ace" \\ Li']


def saved(tmp_path, events, rooms=(("Hall", 5),)):
    path = tmp_path / "problem.json"
    Problem(events, [Room(*room) for room in rooms], Week(["Mon"], 2)).write(path)
    return path


@pytest.fixture
def overfull(tmp_path):
    return saved(tmp_path, [Event(name, STUDENTS) for name in ("Art", "Law", "Zoo")])


def test_explain_exits_1_only_on_a_proof(command, overfull, tmp_path):
    status, out, _ = command("explain", overfull, "--json")
    proofs = {proof["kind"]: proof for proof in json.loads(out)["proofs"]}
    assert (status, proofs["student"]["students"], proofs["rooms"]["rooms"]) == (
        1,
        STUDENTS,
        ["Hall"],
    )
    ring = [Event(f"E{n}", [f"s{n}", f"s{(n + 1) % 5}"]) for n in range(5)]
    status, out, _ = command("explain", saved(tmp_path, ring, [(name, 5) for name in "ABC"]))
    assert (status, "Every way to place" in out) == (1, True)
    status, out, _ = command("explain", saved(tmp_path, ring[:4], [(name, 5) for name in "ABC"]))
    assert (status, out.splitlines()[0]) == (0, "A complete timetable exists.")


def test_solve_tells_of_proofs_and_blockers(command, overfull):
    status, out, _ = command("solve", overfull, *QUICK)
    assert status == 1
    assert "Proved impossible: at least 1 event cannot be placed" in out
    assert "Mon 09:00 is blocked by" in out
    answer = json.loads(command("solve", overfull, *QUICK, "--json").out)
    assert (answer["impossible"], answer["least_unplaced"], answer["changes"]) == (True, 1, None)
    assert answer["left_out"][0]["openings"][0]["blockers"][0]["students"] == STUDENTS


@pytest.mark.parametrize("arguments", [("solve", *QUICK), ("explain",), ("capacity", *QUICK)])
def test_the_page_shows_findings_and_withholds_names(command, overfull, tmp_path, arguments):
    page = tmp_path / "page.html"
    command(*arguments, overfull, "-o", page)
    assert "each have 3 hours of classes" in page.read_text()
    assert "Hara" in page.read_text()
    command(*arguments, overfull, "-o", page, "--anonymous")
    assert "each have 3 hours of classes" in page.read_text()
    assert not any(part in page.read_text() for part in ("Hara", "Zoë", "Ace"))


def test_capacity_writes_the_timetable_that_shows_it(command, overfull, tmp_path):
    status, out, _ = command("capacity", overfull, *QUICK, "--json", "-o", tmp_path / "shown.json")
    answer = json.loads(out)
    assert (status, answer["rooms"]["bound"], answer["periods"]["add"]) == (1, None, ["Mon 11:00"])
    assert check(json_format.read_timetable(None, tmp_path / "shown.json")).feasible


def test_an_interrupted_capacity_gives_its_answers_so_far(command, overfull, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(periods, "add", interrupt)
    status, out, _ = command("capacity", overfull, *QUICK)
    assert status == 130
    assert "Rooms: adding them would not be enough" in out


def test_keep_lists_the_changes_and_never_overwrites_the_old_timetable(command, tmp_path):
    old, page = tmp_path / "old.csv", tmp_path / "new.html"
    command("solve", saved(tmp_path, [Event("Art", "Bo", start=0)]), *QUICK, "-o", old)
    changed = saved(tmp_path, [Event("Art", "Bo", start=1)])
    status, out, _ = command("solve", changed, "--keep", old, *QUICK, "-o", page, "--json")
    assert status == 0
    assert json.loads(out)["changes"]["events"] == [
        {
            "event": "Art",
            "kind": "moved",
            "old": {"day": "Mon", "start": "09:00", "room": "Hall"},
            "new": {"day": "Mon", "start": "10:00", "room": "Hall"},
            "people": 1,
        }
    ]
    assert "Changes: 1 moved in time (the fewest possible), touching 1 person" in page.read_text()
    status, _, err = command("solve", changed, "--keep", old, "-o", old)
    assert status == 2
    assert "would overwrite" in err
    assert command("solve", changed, "--keep", old, "--starts", 2).status == 2
    assert command("solve", changed, "--keep", tmp_path / "missing.json").status == 2
