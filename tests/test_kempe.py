import pytest

from slotwise import Config, Event, InputError, Problem, Room, Timetable, Week, generate, kempe

CONFIG = Config(steps=100_000, workers=1)


@pytest.fixture
def blocked():
    """Each of the two slots holds an event that clashes with "both"."""
    events = [Event("both", ["s", "t"]), Event("first", ["s"]), Event("second", ["t"])]
    problem = Problem(events, [Room("A", 2), Room("B", 2)], Week.grid(1, 2))
    return Timetable(problem, [-1, 0, 1], [-1, 0, 0])


def test_the_phases_compose():
    empty = Timetable.empty(generate(200, tightness=1))
    draft = kempe.sequential_heuristic(empty, CONFIG)
    assert 0 < draft.unplaced < 100
    assert kempe.insertion_heuristic(draft.timetable, CONFIG).feasible


def test_the_sequential_heuristic_moves_nothing(blocked):
    assert kempe.sequential_heuristic(blocked, CONFIG).timetable == blocked


def test_a_search_makes_way_for_its_event(blocked):
    both, first, second = kempe.neighbourhood_search(blocked, "both").timetable.slots
    assert first == second == 1 - both


def test_a_search_for_a_placed_event_changes_nothing(blocked):
    assert kempe.neighbourhood_search(blocked, "first").timetable == blocked


def test_a_failed_search_gives_back_its_start():
    problem = Problem([Event("a"), Event("b")], [Room("A", 1)], Week.grid(1, 1))
    start = Timetable(problem, [0, -1], [0, -1])
    assert kempe.neighbourhood_search(start, "b").timetable == start


def test_bad_arguments_are_named(blocked):
    with pytest.raises(InputError, match="no event named 'third'"):
        kempe.neighbourhood_search(blocked, "third")
    with pytest.raises(InputError, match="must be a Timetable"):
        kempe.sequential_heuristic(blocked.problem)
