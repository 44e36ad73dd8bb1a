import pytest


def events(department, text, **tables):
    return [event for event in department(courses=text, **tables).events if event.course != "Sets"]


def test_sessions_groups_and_order(department):
    found = events(
        department,
        "course,activity,teacher,sessions,max group,size,after,Computers\n"
        "Logic,lecture,Lee,2,,,,\n"
        "logic,lab,Lee,,2,3,Lecture; Sets,x\n",
    )
    lectures = ("Logic lecture session 1", "Logic lecture session 2")
    assert [(e.name, e.group, e.session, e.series, e.seats) for e in found] == [
        (lectures[0], 0, 1, "Logic lecture", 2),
        (lectures[1], 0, 2, "Logic lecture", 2),
        ("Logic lab group 1", 1, 1, None, 2),
        ("Logic lab group 2", 2, 1, None, 1),
    ]
    assert {(e.after, e.features, e.teachers) for e in found[2:]} == {
        ((*lectures, "Sets"), ("computers",), ("Lee",))
    }


def test_names_stay_unique(department):
    found = events(department, "course,activity\nLogic,lab\nLogic lab,\n")
    assert [event.name for event in found] == ["Logic lab", "Logic lab'"]


@pytest.mark.parametrize(
    ("header", "cell", "slots"),
    [
        ("length", "2", 4),
        ("length", "1.5", 3),
        ("length", "90 min", 3),
        ("length", "1h30", 3),
        ("length", "1:30", 3),
        ("length", "50 minutes", 2),
        ("Duration (mins)", "120", 4),
    ],
)
def test_lengths_on_a_half_hour_grid(department, header, cell, slots):
    (event,) = events(department, f"course,{header}\nLogic,{cell}", settings="step = 30")
    assert event.length == slots


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (",,,Tue 14:00-16:00", [(14, 2)]),
        (",,,Mon/Wed 10:00", [(1, 1), (19, 1)]),
        ("2,2,,Mon 10:00", [(1, 2), (None, 2)]),
        (",,1,Mon 9:00; Mon 10:00", [(0, 1), (1, 1)]),
        (",,1,Mon 9:00", [(0, 1), (0, 1)]),
        (",,,Mon 9:00-9:50", [(0, 1)]),
    ],
)
def test_fixed_times(department, cells, expected):
    found = events(department, f"course,sessions,length,max group,time\nLogic,{cells}")
    assert [(event.start, event.length) for event in found] == expected


@pytest.mark.parametrize(
    ("time", "starts"),
    [("Tue morning", [9, 10]), ("Tue 9:00-13:00", [9, 10, 11]), ("10:00", [1, 10, 19, 28, 37])],
)
def test_a_loose_time_confines(department, time, starts):
    problem = department(courses=f"course,length,time\nLogic,2,{time}")
    assert problem.arrays.starts[0].nonzero()[0].tolist() == starts


def test_a_preferred_start_covers_the_whole_class(department):
    (event,) = events(department, "course,length,prefer,avoid\nLogic,2,Mon 10:00,Tue 9:00")
    assert (event.prefer, event.avoid) == ({1, 2}, {9})


def test_fixed_rooms(department):
    found = events(department, "course,sessions,max group,room\nLogic,2,1,hall; LAB")
    assert [event.room for event in found] == ["Hall", "Hall", "Lab", "Lab"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Lee, A., Wu, B.C.", ("Lee, A.", "Wu, B.C.")),
        ("Lee, Ann; Wu, Bo", ("Lee, Ann", "Wu, Bo")),
        ("diaz,  eva", ("Diaz, Eva",)),
        ("TBA", ()),
    ],
)
def test_lists_of_teachers(department, cell, expected):
    teachers = 'teacher\n"Diaz, Eva"'
    (event,) = events(department, f'course,teacher\nLogic,"{cell}"', teachers=teachers)
    assert event.teachers == expected


def test_teachers_share_groups_only_when_asked(department):
    text = "course,teacher,max group,teachers per group\nLogic,Lee; Wu,1,"
    assert [event.teachers for event in events(department, text)] == [("Lee", "Wu")] * 2
    assert [event.teachers for event in events(department, text + "1")] == [("Lee",), ("Wu",)]


def test_a_slip_in_a_teachers_name_is_caught(errors):
    teachers = "teacher,unavailable\nDr Laurent,Mon"
    (line,) = errors(courses="course,teacher\nLogic,Dr Lauren", teachers=teachers)
    assert "unknown teacher 'Dr Lauren'; did you mean 'Dr Laurent'?" in line


@pytest.mark.parametrize(("policy", "count"), [("check", 2), ("include", 2), ("skip", 1)])
def test_unlisted_courses(department, policy, count):
    problem = department(f'unlisted_courses = "{policy}"', courses="course\nLogic")
    assert len(problem.events) == count
    assert any("lacks them: 'Sets'" in note for note in problem.notes)


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("sessions", "6", "the week has 5"),
        ("length", "12", "a bare number counts periods"),
        ("sessions,time", "1,Mon 9:00; Tue 9:00", "2 fixed times for 1 session"),
        ("sessions,time", "x,Mon 9:00; Tue 9:00", "'x' is not a number"),
        ("teacher,max group,time", "Lee,1,Mon 9:00", "cannot take two groups at once"),
        ("sessions,room", "3,Hall; Lab", "2 rooms for 3 sessions"),
        ("after", "Logic", "cannot come after itself"),
        ("projector", "maybe", "'maybe' is no mark"),
        ("sessions", "3\nLogic,4", "is also in row 2"),
    ],
)
def test_wrong_rows(errors, columns, cells, message):
    (line,) = errors(courses=f"course,{columns}\nLogic,{cells}")
    assert message in line
