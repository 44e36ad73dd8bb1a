import pytest

from slotwise import Config, Event, Problem, Room, _core, solve
from slotwise.solver import budget
from slotwise.solver.budget import search_seconds
from slotwise.solver.engine import SlotEngine


def institution(events, rooms):
    students = tuple(map(str, range(50)))
    return Problem(
        [Event(str(event), students) for event in range(events)],
        [Room(str(room), 50) for room in range(rooms)],
    )


def test_the_search_leaves_time_to_finish_in_proportion_to_the_problem():
    small, large = SlotEngine(institution(400, 10)), SlotEngine(institution(10_000, 300))
    assert search_seconds(small, 10) == pytest.approx(10, abs=0.005)
    assert search_seconds(large, 10) == pytest.approx(9.6, abs=0.05)
    assert [search_seconds(large, limit) for limit in (1, 0, None)] == [0.9, 0, None]


def test_the_searches_are_held_to_that_time(monkeypatch):
    granted, run = [], _core.Run

    def watched(**limits):
        granted.append(limits["seconds"])
        return run(**limits)

    monkeypatch.setattr(_core, "Run", watched)
    monkeypatch.setattr(budget, "search_seconds", lambda *_: 0.0)
    result = solve(institution(20, 2), Config(time_limit=5, workers=1))
    assert (granted, result.stopped) == ([0], "time limit")
