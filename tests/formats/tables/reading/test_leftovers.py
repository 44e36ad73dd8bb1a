"""A whole file or sheet is used, ignored by request, named beside the verdict, or an error."""

import re
from collections import defaultdict

import pytest

from slotwise import InputError, read, solve

TABLES = {
    "enrolments": None,
    "rooms": "room,capacity\nHall,100\nLab,20",
    "courses": "id,course,teacher,cohort\n1,Logic,Ann Lee,Y1\n2,Sets,Bo Ray,Y2",
    "teachers": "id,teacher\n1,Ann Lee\n2,Bo Ray",
}
SETTING = re.compile(r"(?:put|and) (\w+ = .*?) under (\[[\w.]+\])")


def settings_in(error):
    """The first remedy that an error offers, as a settings file."""
    sections = defaultdict(list)
    for line, section in SETTING.findall(error.partition("], or ")[0] + "]"):
        sections[section].append(line)
    return "\n".join(line for section, lines in sections.items() for line in (section, *lines))


@pytest.mark.parametrize(
    ("title", "text", "is_read"),
    [
        ("x", "a,b\nAnn Lee,Monday 9:00", None),
        ("x", "teacher,day,start\nAnn Lee,Mon,9:00", lambda p: p.teachers[0].unavailable == {0}),
        ("x", "teacher_id,slot\n1,2\n2,3", lambda p: p.teachers[0].unavailable >= {1, 10}),
        ("x", "teacher,Mon,Tue,Wed\nAnn Lee,x,,", lambda p: len(p.teachers[0].unavailable) == 9),
        ("x", "teacher,max days\nAnn Lee,3", lambda p: p.limits[0].kind == "max_days"),
        ("x", "cohort,size\nY1,70\nY2,10", lambda p: p.cohorts[0].size == 70),
        ("x", "cohort,room\nY1,Hall\nY2,Lab", None),
        ("x", "course,room\nLogic,Hall\nSets,Lab", lambda p: p.events[1].room == "Lab"),
        ("x", "course,duration\nLogic,2\nSets,3", lambda p: p.events[1].length == 3),
        ("x", "course 1,course 2\nLogic,Sets", lambda p: p.links[0].kind == "no_overlap"),
        ("x", "from,to,minutes\nHall,Lab,20", lambda p: p.travel[0].minutes == 20),
        ("fixed", "course,day,start,room\nSets,Tue,9:00,Lab", lambda p: p.events[1].start == 9),
        ("electives", "id,course,teacher,cohort\n3,Art,Bo Ray,Y1", lambda p: len(p.events) == 3),
        ("hari", "id,nama\nH1,Senin\nH2,Sabtu", lambda p: p.week.days == ("Mon", "Sat")),
        ("blocked", "day,start,end\nMon,9:00,11:00", lambda p: p.week.closed == {0, 1}),
        ("distances", "x,Hall,Lab\nHall,0,10\nLab,10,0", None),
        ("constraints", "what\nNo classes on Friday", None),
        ("config", "key,value\nmax_hours_per_day,6", None),
    ],
)
def test_a_table_that_states_a_rule_is_refused_with_what_to_type(
    department, errors, title, text, is_read
):
    (error,) = errors(**TABLES, **{title: text})
    assert error.startswith(f"{title}.csv: seems to hold")
    if is_read:
        assert is_read(department(settings_in(error), **TABLES))
    assert department(re.search(r"ignore = \[.*?\]", error)[0], **TABLES).omissions == ()
    assert f"{title}.csv" in department("version = 1", **TABLES).omissions[0]


@pytest.mark.parametrize(
    "text", ["a,b\nAnn Lee,Logic\nBo Ray,Sets", "course,lecturer\nSets,Bo Ray"]
)
def test_a_file_that_pairs_teachers_with_courses_is_not_dropped(errors, text):
    (error,) = errors(**TABLES | {"courses": "course\nLogic\nSets"}, more=text)
    assert 'join = { file = "more.csv" }' in error


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("budget", "item,cost\nChalk,12"),
        ("catalogue", "course,title,credits\nLogic,On Logic,15\nSets,On Sets,30"),
        ("contacts", "teacher,email,phone,room\nAnn Lee,a@b.c,1234,Lab"),
        ("before", "course,prerequisite\nSets,Logic"),
        ("office hours", "teacher,day,start\nAnn Lee,Monday,9:00"),
        ("exams", "course,date,time\nLogic,2027-06-01,9:00"),
        ("modules info", "course,duration\nLogic,1 semester\nSets,12 weeks"),
        ("equipment", "room,features\nHall,projector"),
        ("Break", "name,from,to\nEaster,2027-04-01,2027-04-10"),
        ("holidays", "date,name\n2027-05-01,May Day"),
        ("notes", "text\nAsk Ann Lee about Friday at 9:00"),
        ("autumn", "course,day,start,room\nLogic,Mon,9:00,Hall"),
        ("autumn", "Time,Mon,Tue,Wed\n9:00,Logic (Hall),,Sets (Lab)\n10:00,,Sets (Lab),"),
        ("timetable", "course,when\nLogic,Mon 9:00\nSets,Tue 9:00"),
        ("courses_2025", "id,course,teacher,cohort\n3,Art,Bo Ray,Y1"),
        ("courses_old", "id,course,teacher,cohort\n3,Art,Bo Ray,Y1"),
        ("courses2", "id,course,teacher,cohort\n1,Logic,Bo Ray,Y1\n2,Sets,Bo Ray,Y1"),
        ("days", "id,name\n1,Monday\n2,Tuesday\n3,Wednesday\n4,Thursday\n5,Friday"),
        ("config", "key,value\nmax_generations,600"),
        ("enrolment trend", "course,term,total\nLogic,Fall,40\nLogic,Spring,31"),
    ],
)
def test_a_harmless_table_is_only_named(department, title, text):
    (omission,) = department(**TABLES, **{title: text}).omissions
    assert omission.endswith(f"file '{title}.csv'")


def test_what_slotwise_wrote_into_the_folder_changes_nothing(department, tmp_path):
    problem = department(**TABLES)
    timetable = solve(problem, steps=500, workers=1).timetable
    for name in ("fixed.csv", "breaks.xlsx"):
        timetable.write(tmp_path / name)
    assert (read(tmp_path), read(tmp_path).omissions) == (problem, ())


def test_a_sheet_is_refused_as_a_file_is(workbook):
    sheets = {"Rooms": [["room"], ["A"]], "Courses": [["course", "teacher"], ["Art", "Lee"]]}
    path = workbook("term.xlsx", sheets | {"Extra": [["teacher", "slot"], ["Lee", 2]]})
    with pytest.raises(InputError, match=r'sheet = "Extra" under \[absences\]'):
        read(path)


def test_cohorts_that_take_nothing_are_refused_and_their_breaks_are_read(department, errors):
    tables = {
        "enrolments": None,
        "subjects": "id,name\n1,Art",
        "sections": "id,name\n1,CS-A\n2,CS-B",
    }
    (error,) = errors(**tables, breaks="sectionId,slot\n1,2\n2,3")
    assert "no cohort in it is said to take any course" in error
    problem = department(settings_in(error.partition("by itself, ")[2]), **tables)
    assert len(problem.events) == 2
    assert [min(cohort.unavailable) for cohort in problem.cohorts] == [1, 2]
    assert "no cohort in it" in department("version = 1", **tables).omissions[0]


def test_cohorts_with_sizes_that_no_course_names_are_refused(errors):
    (error,) = errors(**TABLES, cohorts="cohort,size\nFreshers,90")
    assert "no cohort in it is said to take any course" in error


def test_beside_enrolments_a_bare_list_of_cohorts_is_only_named(department):
    (omission,) = department(cohorts="cohort,size\nY1,9").omissions
    assert "no cohort in it is said to take any course" in omission


def test_enrolments_under_an_unknown_header_are_not_dropped(errors):
    (error,) = errors(**TABLES, registrations="account,course\nada,Logic\nada,Sets\nbo,Logic")
    assert 'file = "registrations.csv" under [enrolments]' in error


def test_a_teachers_username_pairs_them_with_a_course(department, errors):
    tables = TABLES | {"courses": "course\nLogic\nSets", "teachers": None}
    tables["more"] = "course,Teacher Username\nLogic,alee\nSets,bray"
    (error,) = errors(**tables)
    assert list(department(settings_in(error), **tables).events[1].teachers) == ["bray"]


def test_several_teachers_for_a_course_are_offered_no_join(errors):
    more = "a,b\nAnn Lee,Logic\nBo Ray,Logic\nBo Ray,Sets"
    (error,) = errors(**TABLES | {"courses": "course\nLogic\nSets"}, more=more)
    assert "several teachers for one course" in error
    assert "join" not in error


def test_limits_of_teachers_who_go_by_numbers_are_not_dropped(errors):
    tables = TABLES | {"courses": "course,teacher\nLogic,1\nSets,2", "teachers": None}
    (error,) = errors(**tables, staff_details="no,max days\n1,2\n2,3")
    assert 'file = "staff_details.csv" under [teachers]' in error
