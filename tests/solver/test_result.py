from slotwise import Event, Limit, Problem, Room, solve


def test_a_result_names_the_students_who_clash():
    events = [
        Event("A", ["Ada", "Bo", "Cy"], start=0),
        Event("B", ["Cy"], start=0),
        Event("C", ["Ada", "Bo"], start=0),
    ]
    limits = [Limit("min_daily_hours", 120, every=["students"], weight=1)]
    problem = Problem(events, [Room(name) for name in "RST"], limits=limits, clash_cost=5)
    result = solve(problem, steps=50, workers=1)
    clashes = [
        (each["events"], each["students"], each["cost"]) for each in result.to_dict()["clashes"]
    ]
    assert clashes == [(("A", "C"), ("Ada", "Bo"), 10), (("A", "B"), ("Cy",), 5)]
    assert "Clashes for 3 students:" in str(result)
    assert "students 'Ada' and 'Bo'" in str(result)
