import pytest

from slotwise import Event, Problem, Room, Timetable, Week, check, solve

ROOMS = [Room("Hall", 4), Room("Nook", 2)]


def left_out(timetable):
    return solve(timetable.problem, steps=0, workers=1, start=timetable).left_out


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"teachers": "Jo"}, "'Art' (teacher 'Jo')"),
        ({"students": ["Al", "Cy"]}, "'Art' (student 'Al')"),
        ({"size": 3}, "'Art' (room 'Hall')"),
        ({"after": "Art"}, "'Art' (the required order)"),
        ({"series": "S"}, "'Art' (the same day)"),
    ],
)
def test_each_blocker_is_named_with_its_cause(fields, words):
    art = Event("Art", ["Al", "Bo"], teachers="Jo", size=3, series="S")
    problem = Problem([art, Event("Law", **fields)], ROOMS, Week(["Mon"], 1))
    (event,) = left_out(Timetable(problem, [0, -1], [0, -1]))
    assert str(event) == f"'Law': Mon 09:00 is blocked by {words}"


def test_a_notebook_shows_the_findings_as_text():
    result = solve(Problem([Event("<b>Art", size=9)], ROOMS), steps=10, workers=1)
    assert "&lt;b&gt;Art&#x27; needs 9 seats" in result._repr_html_()


def test_the_least_disruptive_place_comes_first():
    events = [Event("A", "a"), Event("B", "b"), Event("C", "a"), Event("New", ["a", "b"])]
    problem = Problem(events, ROOMS, Week(["Mon"], 2))
    (event,) = left_out(Timetable(problem, [0, 0, 1, -1], [0, 1, 0, -1]))
    found = [(each.start, [blocker.event for blocker in each.blockers]) for each in event.openings]
    assert found == [("10:00", ["C"]), ("09:00", ["A", "B"])]


def test_removing_the_blockers_lets_the_event_in(tiny, brute_force):
    tried = 0
    for seed in range(60):
        problem = tiny(seed, events=8)
        result = solve(problem, steps=300, workers=1, feasible_only=True)
        times = {problem.week.label(slot): slot for slot in range(problem.week.slots)}
        for event in result.left_out:
            for opening in event.openings:
                slots = result.timetable.slots.tolist()
                slots[problem.event_index[event.event]] = times[f"{opening.day} {opening.start}"]
                for blocker in opening.blockers:
                    slots[problem.event_index[blocker.event]] = -1
                _, found = brute_force(problem, lambda e, s, _, at=slots: 0 if s == at[e] else None)
                assert check(found).valid
                tried += 1
    assert tried > 50
