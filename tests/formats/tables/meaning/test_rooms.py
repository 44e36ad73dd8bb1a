import pytest

from slotwise import Travel, solve

ROOMS = (
    "room,capacity,type,building\nHall,99,Lecture,Main\nNook,20,Seminar,Main\n"
    "PC,20,Computer lab,Annexe\nWet,20,Wet lab,Annexe"
)


def suitable(problem):
    """The rooms that the first event may have, with their costs."""
    event = problem.events[0]
    named = [event.room] if event.room else event.rooms or problem.room_index
    offers = {room.name: {*room.features} for room in problem.rooms}
    return {
        name: event.room_costs.get(name, 0)
        for name in named
        if name is None or offers[name] >= {*event.features}
    }


@pytest.mark.parametrize(
    ("columns", "cells", "expected"),
    [
        ("rooms", '"Hall, Nook"', {"Hall": 0, "Nook": 0}),
        ("room", "Hall or PC", {"Hall": 0, "PC": 0}),
        ("rooms,preferred rooms", "Hall; Nook,Nook", {"Hall": 4, "Nook": 0}),
        ("Type", "Seminar", {"Nook": 0}),
        ("room type", "lab", {"PC": 0, "Wet": 0}),
        ("room type", "Theory", {"Hall": 0, "Nook": 0}),
        ("activity", "Lab", {"PC": 0, "Wet": 0}),
        ("needs_lab", "yes", {"PC": 0, "Wet": 0}),
        ("activity", "lecture", {"Hall": 0, "Nook": 0, "PC": 4, "Wet": 4}),
        ("building", "Main", {"Hall": 0, "Nook": 0}),
        ("room", "Online", {None: 0}),
        ("mode", "online", {None: 0}),
    ],
)
def test_which_rooms_suit(read, columns, cells, expected):
    assert suitable(read(courses=f"course,{columns}\nA,{cells}", rooms=ROOMS)) == expected


def test_a_type_that_says_nothing_of_rooms_is_unused(read):
    assert "'Type'" in read(courses="course,Type\nA,Core", rooms=ROOMS).omissions[0]


def test_marks_match_by_what_they_name(read):
    problem = read(courses="course,needs_projector\nA,1", rooms="room,has_projector\nX,0\nY,1")
    assert suitable(problem) == {"Y": 0}


def test_a_room_with_no_capacity_fits_anything(read):
    assert read(courses="course,size\nA,5000", rooms="room\nField").rooms[0].fits_anything


def test_online_is_no_room_for_others(read):
    problem = read(courses="course\nA", rooms="room,capacity\nHall,9\nOnline,999")
    assert list(problem.room_index) == ["Hall"]


@pytest.mark.parametrize("cells", [",South 101", "South,101"])
def test_one_number_in_two_buildings(read, cells):
    problem = read(
        courses=f"course,building,room\nA,{cells}", rooms="building,room\nNorth,101\nSouth,101"
    )
    assert (list(problem.room_index), suitable(problem)) == (
        ["North 101", "South 101"],
        {"South 101": 0},
    )


@pytest.mark.parametrize(
    ("rooms", "whole"),
    [("room,part of\nGym,\nEast,Gym\nWest,Gym", "Gym"), ("room\nEast\nWest", "East; West")],
)
def test_a_whole_room_or_two_at_once_take_each_part(read, rooms, whole):
    problem = read(courses=f"course,room,time\nA,{whole},Mon 9:00\nB,West,Mon 9:00", rooms=rooms)
    assert problem.room_leaves[problem.events[0].room] == ("East", "West")
    assert not solve(problem, steps=500, workers=1).feasible


def test_travel_between_campuses_and_buildings(read):
    problem = read(
        "travel_minutes = 40",
        courses="course\nA",
        rooms="room,building,campus\n1,Old,Hill\n2,New,Hill\n3,Dock,Bay\n4,Farm,Moor",
        travel="from,to,minutes\nNew,Dock,10\nHill,Bay,20",
    )
    assert {frozenset((t.first, t.second)): t.minutes for t in problem.travel} == {
        frozenset(("Old", "Dock")): 20,
        frozenset(("New", "Dock")): 10,
        **{frozenset((name, "Farm")): 40 for name in ("Old", "New", "Dock")},
    }
    assert Travel("New", "Dock", 10) in problem.travel


def test_campuses_get_a_gap_unasked(read, solved):
    problem = read(
        courses="course,cohort,room\nA,Y1,1\nB,Y1,2",
        rooms="room,campus\n1,Hill\n2,Bay",
        week="day,start,end\nMon,9:00,12:00",
    )
    assert sorted(time.start // 60 for time in solved(problem).values()) == [9, 11]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"courses": "course,room,rooms\nA,Hall,PC"}, "not among the `rooms` that are allowed"),
        ({"courses": "course,rooms,building\nA,PC; Wet,Main"}, "column C ('building')"),
        ({"courses": "course,room type\nA,Studio"}, "no room is of the type 'Studio'"),
        ({"courses": "course,online,room\nA,yes,Hall"}, "the class is online"),
        ({"rooms": "room,part of\nX,Y\nY,X"}, "cannot be part of itself"),
        ({"travel": "from,to,minutes\nMain,Annexe,5\nAnnexe,Main,9"}, "row 3, column C"),
        ({"travel": "from,to,minutes\nMain,Anexe,5"}, "did you mean 'Annexe'?"),
    ],
)
def test_contradictions(refusal, tables, message):
    assert message in refusal(**{"courses": "course\nA", "rooms": ROOMS} | tables)


def test_rooms_of_one_name_go_by_their_ids(read):
    assert list(
        read(courses="course\nA", rooms="room id,room name\nR1,Lab\nR2,Lab").room_index
    ) == ["R1", "R2"]


def test_a_lab_is_known_with_no_space_before_it(read):
    problem = read(rooms="room,type\nA,teaching\nB,CSlab", courses="course,activity\nC,lab")
    assert [
        r.name for r in problem.rooms if set(problem.events[0].features) <= set(r.features)
    ] == ["B"]
