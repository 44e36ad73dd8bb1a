"""Files as registries export them and people save them."""

import datetime
import random
import zipfile

import pytest

from slotwise import InputError, Timetable
from slotwise.formats import input_files, read
from slotwise.formats.tables.sheets import workbook_size
from slotwise.limits import LIMITS

ROOMS = [["room", "capacity"], ["Hall", 100]]
ENROLMENTS = [["student", "course"], ["Ada", "Logic"], ["Bo", "Logic"]]


def rosters(problem):
    return {event.name: list(event.students) for event in problem.events}


def noted(problem, text):
    return any(text in note for note in (*problem.notes, *problem.omissions))


@pytest.mark.parametrize(
    "data",
    [
        "room,capacity\nSalle Été,1200\n".encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    ]
    + [
        "room;capacity\r\nSalle Été;1 200\r\n;\r\n",
        "sep=;\nroom;capacity\nSalle Été;1200,0",
        "room\tcapacity\rSalle\xa0E\u0301te\u0301\t1200.0\r",
        'Rooms, by size\n\nCAP,ROOM NAME,Floor\n"1,200" , Salle  Été ,3\n\n1200,Total,\n'.replace(
            "1200,Total", "Total,"
        ),
        "room,capacity\nSalle Été,1200\nroom,capacity\nsalle été,1200 seats\n",
        "```csv\nroom,capacity\nSalle Été,1.2e3\n```\n",
    ],
)
def test_one_room_saved_in_many_ways(department, data):
    (room,) = department(rooms=data).rooms
    assert (room.name, room.capacity) == ("Salle Été", 1200)


def test_separate_workbooks_with_the_data_behind_a_pivot_table(workbook, tmp_path):
    data = [["Spring enrolments"], [], ["Student ID", "Name", "Course Code", "Course Name"]]
    data += [[1001.0, "Ada", "L1", "Logic"], [1002, "Ada", "L1", "Logic"], [1002, "", 7, ""]]
    sheets = {"Pivot": [["Course Code", "Count of Student ID"], ["L1", 2]], "Data": data}
    sheets |= {f"School {number}": data[:4] for number in range(16)}
    workbook("export.xlsx", sheets)
    estates = [["ROOM NAME", "CAP", "Piano", "Sink", "Wifi", "Floor"]]
    workbook(
        "estates.xlsx", {"S": [*estates, ["A", 9, "x", "Sink", 0, 1], ["B", 9, "", "no", 1, 2]]}
    )
    problem = read(tmp_path)
    assert rosters(problem) == {"7": ["1002"], "L1": ["1001", "1002"]}
    assert [room.features for room in problem.rooms] == [("Piano", "Sink"), ("Wifi",)]
    assert noted(problem, "sheet 'Data': read as the enrolments; the header is row 3")
    assert noted(problem, "sheets 'Pivot'")


def test_two_sheets_that_differ_need_choosing(workbook, tmp_path):
    other = [ENROLMENTS[0], ["Cy", "Sets"]]
    path = workbook("all.xlsx", {"rooms": ROOMS, "Autumn": ENROLMENTS, "Spring": other})
    with pytest.raises(InputError, match=r"'Autumn' and .*'Spring': each could be the enrolments"):
        read(path)
    settings = tmp_path / "settings.toml"
    settings.write_text('workbook = "all.xlsx"\nenrolments.sheet = "spring"')
    assert rosters(read(path)) == {"Sets": ["Cy"]}
    settings.write_text('enrolments.sheet = ["Autumn", "Spring"]')
    assert rosters(read(settings)) == {"Logic": ["Ada", "Bo"], "Sets": ["Cy"]}


def test_last_terms_timetable_pins_nothing(department):
    problem = department(old="Course,Day,Start,Room,Lecturer\nLogic,Mon,9:00,Lab,Lee\n")
    assert problem.events[0].room is None
    assert noted(problem, "file 'old.csv'")


def test_outputs_in_the_folder_are_no_inputs(department, tmp_path):
    problem = department(courses="course,max group\nLogic,1\nSets,\n")
    for name in ("timetable.csv", "timetable.xlsx"):
        Timetable.empty(problem).write(tmp_path / name)
    (tmp_path / "~$rooms.xlsx").write_text("a lock")
    assert read(tmp_path) == problem
    names = [path.name for path in input_files(tmp_path)]
    assert names == ["courses.csv", "enrolments.csv", "rooms.csv"]


def test_time_cells_merged_cells_and_error_cells(workbook):
    def courses(sheet):
        sheet.write_row(0, 0, ["course", "activity", "length", "max group"])
        sheet.merge_range(1, 0, 2, 0, "Logic")
        sheet.write_column(1, 1, ["lecture", "lab"])
        sheet.write(2, 2, datetime.time(2))

    def broken(sheet):
        courses(sheet)
        sheet.write_formula(2, 3, "=Z!A1", None, "#REF!")

    week = [["day", "start", "end"], ["Mon", datetime.time(8), datetime.time(12)]]
    sheets = {"rooms": ROOMS, "enrolments": ENROLMENTS, "week": week, "courses": courses}
    problem = read(workbook("a.xlsx", sheets))
    assert (problem.week.start, problem.week.periods) == (480, 4)
    assert {e.name: e.length for e in problem.events} == {"Logic lecture": 1, "Logic lab": 2}
    with pytest.raises(InputError, match=r"sheet 'courses', row 3, column D .* error #REF!"):
        read(workbook("b.xlsx", sheets | {"courses": broken}))


def test_an_open_document_spreadsheet(tmp_path):
    def table(name, rows):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        lines = (f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in rows)
        return f'<table:table table:name="{name}">{"".join(lines)}</table:table>'

    def saved(tables):
        with zipfile.ZipFile(tmp_path / "a.ods", "w") as file:
            file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            file.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            file.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
        return tmp_path / "a.ods"

    tables = table("rooms", ROOMS) + table("enrolments", ENROLMENTS)
    assert rosters(read(saved(tables))) == {"Logic": ["Ada", "Bo"]}
    repeated = '<table:table-row table:number-rows-repeated="9000000">'
    with pytest.raises(InputError, match="too large"):
        read(saved(tables.replace("<table:table-row>", repeated)))


@pytest.mark.parametrize(
    "text",
    [
        "student,course\n007,A1\n007,B 2\n8.0,a1\n007,A1\n",
        "Student ID,Course,Module1,Module2\n007,BSc,A1,B 2\n8,BSc,n/a,A1\n",
        'student,courses\n007,"A1, B 2"\n8,A1;\n',
        "student;course;course\n007;A1;B 2\n8;A1\n",
    ],
)
def test_layouts_of_enrolments(department, text):
    found = {name: sorted(each) for name, each in rosters(department(enrolments=text)).items()}
    assert found == {"A1": ["007", "8"], "B 2": ["007"]}


def test_leading_zeros_match_across_tables_but_not_within_one(department):
    problem = department(enrolments="student,course\n07,101\n7,101\n", courses="course\n0101\n")
    assert rosters(problem) == {"0101": ["07", "7"]}
    assert noted(problem, "kept these students apart")


def test_a_feature_is_one_however_it_is_typed(department):
    rooms = "room,capacity,features\nA,9,Data projector\nB,9,DATAPROJECTOR.\n"
    assert [room.features for room in department(rooms=rooms).rooms] == [("Data projector",)] * 2


def test_a_title_with_a_comma_is_one_course(department):
    problem = department(enrolments='student,course\nAda,"Law, Ethics"\nBo,\n')
    assert rosters(problem) == {"Law, Ethics": ["Ada"]}
    assert noted(problem, "no course is named in rows 3")


def test_every_error_comes_at_once_with_its_place(errors):
    assert errors(
        rooms="room,capacity,features\nHall,many,projector\nLab,5,\n",
        enrolments="student,course\n,Logic\nAda,Logik\n1.2E+11,Logic\n",
        courses="course,room,features,after,unavailble\nLogic,Hal,projecter,Lojic,Mon\n",
    ) == [
        "rooms.csv, row 2, column B ('capacity'): 'many' is not a number",
        "enrolments.csv, row 2, column A ('student'): the student is missing",
        "enrolments.csv, row 3, column B ('course'): unknown course 'Logik'; did you mean 'Logic'? "
        'If not, give it a row in the courses table, or set unlisted_courses = "include"',
        "enrolments.csv, row 4, column A ('student'): '1.2E+11' looks like a name that a "
        "spreadsheet turned into a number or a date; export the column as text",
        "courses.csv, row 1, column E ('unavailble'): is not used, but seems to be the column "
        "'unavailable', misspelled ('Mon'); to use it, put unavailable = \"unavailble\" under "
        '[courses.columns]; or put ignore = ["unavailble"] under [courses] in settings.toml',
        "courses.csv, row 2, column B ('room'): unknown room 'Hal'; did you mean 'Hall'?",
        "courses.csv, row 2, column C ('features'): no room has the feature 'projecter'; "
        "did you mean 'projector'?",
        "courses.csv, row 2, column D ('after'): unknown course or activity 'Lojic'; "
        "did you mean 'Logic'?",
    ]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"rooms": None}, "found no rooms table"),
        ({"rooms": "room,capacity\n"}, "there are no rooms"),
        ({"rooms": "room,capcity\nA,9"}, 'capacity = "capcity" under [rooms.columns]'),
        ({"rooms": "room,capacity\nA,1.200"}, "may or may not be thousands"),
        ({"rooms": "room,capacity,capacity\nA,1,2"}, "are both the capacity"),
        ({"rooms": "room,capacity,features\nA,1,x,y"}, "row 2: 'y' is past the last column"),
        ({"rooms": 'room,capacity\n"A,1\nB,2'}, "row 2: a quotation mark"),
        ({"rooms": "room,capacity\nA,1\nroom,capacity,features\nB,2"}, "row 3: 'features' is past"),
        ({"rooms": "room,capacity,PCs\nA,1,30", "courses": "course,PCs\nLogic,x"}, "no room is"),
        ({"courses": "course,Projectors\nLogic,x"}, "did you mean 'projector'?"),
        ({"rooms": b"PK\x03\x04"}, "this is a workbook"),
        ({"rooms": "room,capacity\n" + "A,1\n" * 3000}, "too many rows of rooms"),
        ({"rooms": "room,capacity" + "," * 20_000}, "too large"),
        ({"rooms": "room,capacity\n" + "x" * 131_073}, "row 2: a cell is longer than the limit"),
        ({"enrolments": "student,course\n"}, "there are no enrolments"),
        ({"courses": ""}, "courses.csv: is empty"),
        ({"courses": "course,size,max group\nLogic,1000000,1"}, "too many sessions"),
        ({"courses": "course,sessions\nLogic,1e9"}, "not a whole number from 0 to"),
    ],
)
def test_refusals(errors, tables, message):
    assert message in errors(**tables)[0]


def test_too_many_students_are_refused_at_their_table(department, errors, monkeypatch):
    monkeypatch.setitem(LIMITS, "students", 2)
    two = "student,course\nAda,Logic\nADA,Sets\nBo,Logic\n"
    assert department(enrolments=two).students == ("Ada", "Bo")
    assert errors(enrolments=two + "Cy,Sets") == [
        "enrolments.csv: too many students: 3; the limit is 2"
    ]


def test_too_long_a_term_is_refused_in_days(errors):
    (error,) = errors("[term]\nstart = 2027-01-01\nend = 2029-01-03")
    assert "longer than the limit of 732 days" in error


def test_oversized_workbooks(workbook, monkeypatch):
    def stray(sheet):
        sheet.write_row(0, 0, ROOMS[0])
        sheet.write(5_000, 16_000, "x")

    with pytest.raises(InputError, match="too large, at 5,001 rows by 16,001 columns"):
        read(workbook("a.xlsx", {"rooms": stray, "enrolments": ENROLMENTS}))
    monkeypatch.setattr(workbook_size, "MAX_UNPACKED_BYTES", 200_000)
    for notes in ([["x" * 30_000]] * 10, [[str(digit) * 30_000] for digit in range(10)]):
        with pytest.raises(InputError, match="MiB unpacked"):
            read(workbook("b.xlsx", {"rooms": ROOMS, "enrolments": ENROLMENTS, "notes": notes}))


def test_damaged_workbooks_are_refused_or_read_right(workbook):
    path = workbook("a.xlsx", {"rooms": ROOMS, "enrolments": ENROLMENTS})
    sound, data, draw, refused = read(path), path.read_bytes(), random.Random(1), 0
    for _ in range(150):
        at = draw.randrange(len(data))
        path.write_bytes(data[:at] + draw.randbytes(2) + data[at + 2 :])
        try:
            assert read(path) == sound
        except InputError:
            refused += 1
    assert refused > 50
