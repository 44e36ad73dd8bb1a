"""Tables in other shapes, read by settings alone."""

import pytest

from slotwise import read


def rosters(problem):
    return {event.name: list(event.students) for event in problem.events}


@pytest.mark.parametrize("files", ['["GEO1.csv", "GEO2.csv"]', '"geo*.csv"', '"*.csv"'])
def test_a_file_for_each_course(department, files):
    lists = {"GEO1": "No,Student ID\n1,s1\n2,s2", "GEO2": "Class list\n\nNo,Student ID\n1,s1"}
    problem = department(f"enrolments.file = {files}", enrolments=None, **lists)
    assert rosters(problem) == {"GEO1": ["s1", "s2"], "GEO2": ["s1"]}


def test_a_sheet_for_each_cohort(workbook, tmp_path):
    header = ["course", "size"]
    sheets = {"rooms": [["room"], ["A"]], "Y1": [header, ["Art", 20]], "Y2": [header, ["Law", 9]]}
    workbook("all.xlsx", sheets)
    (tmp_path / "settings.toml").write_text('courses = { sheet = "*", columns.cohort = "{sheet}" }')
    assert {e.name: e.cohorts for e in read(tmp_path).events} == {"Art": ("Y1",), "Law": ("Y2",)}


@pytest.mark.parametrize(
    ("settings", "headers"),
    [
        (None, "Subject,Catalog Nbr"),
        (None, "Dept,Course Number"),
        ('enrolments.columns.course = "{X} {Y}"', "X,Y"),
        ('enrolments.columns.course = "{B} {C}"', "X,X"),
    ],
)
def test_a_course_in_two_columns(department, settings, headers):
    enrolments = f"student,{headers}\nAda,CS,101\nBo,MATH,101\nBo,CS,102"
    found = rosters(department(settings, enrolments=enrolments))
    assert found == {"CS 101": ["Ada"], "CS 102": ["Bo"], "MATH 101": ["Bo"]}


def test_people_in_two_columns(department):
    problem = department(
        enrolments="First name,Last name,course\nAda,Lee,A\nAda,Ray,A",
        courses="course,Instructor First Name,Instructor Last Name\nA,Cy,Fox",
        teachers="Nom;Prénom;Indisponible\nFox;Cy;lundi",
    )
    assert problem.students == ("Ada Lee", "Ada Ray")
    assert [(t.name, len(t.unavailable)) for t in problem.teachers] == [("Cy Fox", 9)]


def test_several_headers_make_one_column(department):
    settings = 'rooms.columns.room = ["Haus", "Tür"]'
    rooms = department(settings, rooms="Haus,Tür,capacity\nN,1,9\nS,1,9").rooms
    assert [room.name for room in rooms] == ["N 1", "S 1"]


@pytest.mark.parametrize(
    "setting",
    ['where = { Term = "fall" }', 'unless = { Term = ["Spring", ""] }', 'where.C = "Fall"'],
)
def test_one_term_of_an_export(department, setting):
    enrolments = "student,course,Term\nAda,A,Fall\nAda,B,Spring\nBo,A,"
    problem = department(f"[enrolments]\n{setting}", enrolments=enrolments)
    assert (rosters(problem), problem.omissions) == ({"A": ["Ada"]}, ())


def test_defaults_replacements_and_rows_in_the_settings(department):
    problem = department(
        """
        week.rows = [{ day = "Mon-Wed", start = 09:00:00, end = "12:00" }]
        [courses]
        header = false
        columns = { course = "A", teacher = "B", length = "C" }
        defaults = { length = 2, avoid = ["Mon", "Tue"] }
        replace.teacher = { "," = ";", AL = "Ann Lee" }
        """,
        courses='Logic,"Pike, AL",1\nSets,Alan,',
    )
    assert [(e.teachers, e.length, len(e.avoid)) for e in problem.events] == [
        (("Pike", "Ann Lee"), 1, 6),
        (("Alan",), 2, 6),
    ]


@pytest.mark.parametrize(
    ("settings", "tables"),
    [
        ('enrolments.shape = "marks"', {"enrolments": "Student,Art,Law\nAda,1,0\nBo,x,yes"}),
        ('enrolments.shape = "lists"', {"enrolments": "Art,Law\nAda,Bo\nBo,"}),
        (None, {"enrolments": None, "courses": 'course,students\nArt,"Ada, Bo"\nLaw,Bo'}),
        (None, {"enrolments": "student,courses\nAda,['Art']\nBo,\"['Art', 'Law']\"\nCy,[]"}),
        ('enrolments.fill = "course"', {"enrolments": "course,student\nArt,Ada\n,Bo\nLaw,Bo"}),
    ],
)
def test_other_shapes_of_enrolments(department, settings, tables):
    assert rosters(department(settings, **tables)) == {"Art": ["Ada", "Bo"], "Law": ["Bo"]}


def test_a_reshaped_cell_is_named_where_it_was(errors):
    tables = {"enrolments": "Logic,Sets\nAda,Bo\nBo,1.2E+11"}
    assert errors('enrolments.shape = "lists"', **tables)[0].startswith(
        "enrolments.csv, row 3, column B ('Sets')"
    )


def test_a_row_for_each_item_of_a_list(department):
    settings = '[courses]\neach = "Groups"\ncolumns.cohort = "{Year}{Groups}"'
    problem = department(
        settings, courses='course,Year,Groups\nArt,1,"A, B"\nLaw,2,A', enrolments=None
    )
    assert [event.cohorts for event in problem.events] == [("1A",), ("1B",), ("2A",)]


def test_a_list_whose_line_wraps_after_a_comma(department):
    (room,) = department(rooms='room,features\nA,"Piano, \nSink"').rooms
    assert room.features == ("Piano", "Sink")


def test_sheets_that_a_spreadsheet_exported_under_the_name_of_their_book(department):
    sheets = {"rules": "rule,classes\nsame day,Logic; Sets", "rooms": "name\nHall"}
    exported = {f"Spring courses - {name}": text for name, text in sheets.items()}
    problem = department(rooms=None, **exported)
    assert [room.name for room in problem.rooms] == ["Hall"]
    assert "same_days" in [link.kind for link in problem.links]


def test_a_header_in_two_rows(department):
    courses = "Course,Hours,\n,Lecture,Lab\nArt,1,2"
    problem = department("courses.header = [1, 2]", courses=courses, enrolments=None)
    assert [(event.activity, event.length) for event in problem.events] == [
        ("lecture", 1),
        ("lab", 2),
    ]


def test_a_column_of_marks_for_each_day(department):
    courses = "course,Mon,Tues,Wed,start\nArt,Y,N,Y,9:00\nLaw,N,Y,N,10:00"
    same = "course,day,start\nArt,Mon/Wed,9:00\nLaw,Tue,10:00"
    assert department(courses=courses, enrolments=None) == department(courses=same, enrolments=None)


def test_a_class_beside_a_subject_is_a_cohort(department):
    courses = "Class,Subject,Teacher\n1A,Art,Lee\n1A,Law,Lee"
    assert [e.cohorts for e in department(courses=courses, enrolments=None).events] == [("1A",)] * 2


def test_a_remark_is_no_room_and_a_comma_needs_no_quotation_marks(department):
    problem = department(
        rooms="room,capacity,type\nBLOCK A,,\nHall, North,90,x1\nB,9,x1\nC,9,x1\n// more,,"
    )
    assert [(room.name, room.capacity) for room in problem.rooms] == [
        ("Hall, North", 90),
        ("B", 9),
        ("C", 9),
    ]
    assert "row 2: the remark 'BLOCK A'" in problem.omissions[0]


LOAD = "subject_id,lecturer\nS1,Lee\nS2,Ray"


@pytest.mark.parametrize(
    "join", ['"about.csv"', '{ file = "about.csv", on = ["subject_id", "id"] }']
)
def test_two_files_joined(department, errors, join):
    settings = f'[courses]\nfile = "load.csv"\njoin = {join}'
    tables = {"enrolments": None, "load": LOAD, "about": "id,size\nS2,20\nS1,90\nS3,5"}
    problem = department(settings, **tables)
    assert [(e.name, e.teachers, e.size) for e in problem.events] == [
        ("S1", ("Lee",), 90),
        ("S2", ("Ray",), 20),
    ]
    assert "the rows of 'S3', which load does not name" in problem.omissions[0]
    tables["about"] = "id,size\nS2,20\nS1,many"
    assert errors(settings, **tables) == [
        "about.csv, row 3, column B ('size'): 'many' is not a number"
    ]


def test_an_export_of_enrolments_that_repeats_each_teacher(department):
    export = "student,course,Instructor,Year\nAda,A,Lee,1\nBo,A,Lee,2\nBo,B,Ray,2"
    problem = department(enrolments=export)
    assert [(e.teachers, e.students) for e in problem.events] == [
        (("Lee",), ("Ada", "Bo")),
        (("Ray",), ("Bo",)),
    ]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('rooms.where.features = "piano"', "no row has 'piano'; its values are 'computers'"),
        ('rooms.where.capcity = "9"', "which rooms.where names; did you mean 'capacity'?"),
        ('rooms.columns.room = "{Haus} {room}"', "no column 'Haus'"),
        ('rooms.join = "enrolments.csv"', "shares no column with"),
        ('rooms.join = { file = "enrolments.csv", on = ["room", "student"] }', "has several rows"),
        ("rooms.join = {}", "expected a file's name"),
        ("rooms.replace = { room = 3 }", "expected a table"),
        ("rooms.header = 99", "from 0 to 50"),
        ('language = "Klingon"', "expected one of 'en', 'de'"),
    ],
)
def test_wrong_shapes(errors, settings, message):
    assert message in errors(settings)[0]


def test_bars_part_courses_features_and_free_times(department):
    problem = department(
        rooms="room,features,available\nHall,piano|stage,Monday:9-11|Friday:9-10",
        courses="course,features\nLogic,piano\nSets,stage",
        teachers="teacher,courses\nAnn Lee,Logic|Sets",
        enrolments="student,courses\nAda,Logic|Sets",
    )
    assert [(*e.teachers, *e.students) for e in problem.events] == [("Ann Lee", "Ada")] * 2
    assert set(problem.rooms[0].features) == {"piano", "stage"}
    assert set(range(45)) - problem.rooms[0].unavailable == {0, 1, 36}


def test_a_bar_in_a_title_parts_nothing(department):
    problem = department(enrolments="student,course\nAda,Design | Studio")
    assert [event.name for event in problem.events] == ["Design | Studio"]
