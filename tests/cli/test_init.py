"""`slotwise init` on folders whose headers say little or nothing."""

import io
import re
import sys
import tomllib

import pytest
import xlsxwriter

from slotwise import InputError, read
from slotwise.cli import main

POLISH = {
    "plik1.csv": "Pomieszczenie;Miejsca\nAula;120\nS1;30\nS2;24",
    "plik2.csv": "Symbol;Przedmiot;Prowadzący;Godziny\nMAT1;Analiza;dr Jan Lis;2\n"
    "FIZ1;Mechanika;dr Ewa Kot;3\nINF1;Algorytmy;dr Jan Lis;2",
    "plik3.csv": "Indeks;Zapis\ns101;MAT1\ns101;FIZ1\ns102;MAT1\ns103;INF1\ns103;FIZ1",
}
HEADLESS = {
    "classroom.csv": "B403;100\nC501;60",
    "Courses.csv": "CE1,Logic,95,DR. A. OZ\nCE2,Sets,40,DR. B. AK\nCE3,Graphs,55,DR. A. OZ",
    "busy.csv": "DR. A. OZ,Monday,9:00\nDR. B. AK,Friday,10:00",
}
UNSURE = {
    "rooms.csv": "room,capacity\nA,50",
    "courses.csv": "course,teacher,Slot A,Credits\nArt,Lee,Tue 10:00,2\nLaw,Ray,Wed 9:00,3",
}


@pytest.fixture
def init(tmp_path, capsys):
    """Write files, run the command, and return what it printed."""

    def run(files, *flags):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        assert main(["init", str(tmp_path), *flags]) == 0
        return capsys.readouterr().out

    return run


def test_tables_and_columns_are_told_by_their_values(init, tmp_path):
    printed = init(POLISH)
    problem = read(tmp_path)
    assert [(room.name, room.capacity) for room in problem.rooms][:2] == [("Aula", 120), ("S1", 30)]
    assert [(e.name, e.teachers, e.students) for e in problem.events] == [
        ("MAT1", ("dr Jan Lis",), ("s101", "s102")),
        ("FIZ1", ("dr Ewa Kot",), ("s101", "s103")),
        ("INF1", ("dr Jan Lis",), ("s103",)),
    ]
    assert re.search(r"Miejsca +capacity\? +120, 30, 24", printed)
    assert "It gives 3 sessions, 3 rooms, 2 teachers, 0 cohorts, 3 students." in printed
    settings = (tmp_path / "settings.toml").read_text(encoding="utf-8")
    assert 'capacity = "Miejsca"  # guess, as it holds head counts: 120, 30, 24' in settings
    assert '# hours = "Godziny"' in settings


def test_files_with_no_headers(init, tmp_path):
    init(HEADLESS)
    problem = read(tmp_path)
    assert [(e.name, e.size) for e in problem.events] == [("CE1", 95), ("CE2", 40), ("CE3", 55)]
    assert [room.capacity for room in problem.rooms] == [100, 60]
    assert [teacher.unavailable for teacher in problem.teachers] == [{0}, {37}]


def test_a_file_for_each_course_and_a_join(init, tmp_path):
    lists = {"GEO1.csv": "No,Student ID\n1,s1\n2,s2", "ART1.csv": "No,Student ID\n1,s1"}
    load = {
        "courses.csv": "code,title\nGEO1,Maps\nART1,Ink",
        "load.csv": "code,lecturer\nGEO1,Lee\nART1,Ray",
    }
    init({"rooms.csv": UNSURE["rooms.csv"], **lists, **load})
    found = {e.name: (e.teachers, e.students) for e in read(tmp_path).events}
    assert found == {"GEO1": (("Lee",), ("s1", "s2")), "ART1": (("Ray",), ("s1",))}


def test_a_workbook_with_a_sheet_for_each_cohort(tmp_path):
    sheets = {"Salles": [["Salle", "Places"], ["A", 50]]}
    sheets |= {y: [["Matière", "Enseignant"], [f"Art {y}", "Roy"]] for y in ("L1", "L2")}
    with xlsxwriter.Workbook(path := tmp_path / "licence.xlsx") as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    assert main(["init", str(path)]) == 0
    assert [event.cohorts for event in read(path).events] == [("L1",), ("L2",)]


def test_an_open_question_stops_the_reader_until_a_line_is_uncommented(init, tmp_path):
    assert "to answer: Column C ('Slot A'), with Tue 10:00, Wed 9:00," in init(UNSURE)
    with pytest.raises(InputError, match="'Slot A'"):
        read(tmp_path)
    file = tmp_path / "settings.toml"
    lines = file.read_text().splitlines()
    offered = [n for n, line in enumerate(lines) if re.match(r' *# ("[^"]+",|[\w" ]+ = )', line)]
    assert len(offered) > 8
    for number in offered:
        tomllib.loads(
            "\n".join([*lines[:number], lines[number].replace("# ", "", 1), *lines[number + 1 :]])
        )
    file.write_text(file.read_text().replace('# time = "Slot A"', 'time = "Slot A"'))
    assert [event.start for event in read(tmp_path).events] == [10, 18]


def test_on_a_terminal_it_asks(init, tmp_path, monkeypatch):
    typed = io.StringIO("9\n1\n2\n")  # No such answer; the time; the sessions; then it ends.
    monkeypatch.setattr(typed, "isatty", lambda: True)
    monkeypatch.setattr(sys, "stdin", typed)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    printed = init({**UNSURE, "rooms.csv": "room,capacity,Shut\nA,50,Friday"})
    assert printed.count("Type a number") >= 4
    problem = read(tmp_path)
    assert len(problem.rooms[0].unavailable) == 9
    assert "to answer" not in printed


def test_times_are_never_guessed_to_be_free_or_busy(init, tmp_path):
    files = {**HEADLESS, "x.csv": HEADLESS["busy.csv"]}
    del files["busy.csv"]
    assert "to answer: Which times does 'x' list?" in init(files)
    with pytest.raises(InputError, match="neither yes nor no"):
        read(tmp_path)
    file = tmp_path / "settings.toml"
    file.write_text(file.read_text().replace('"yes or no?"', '"no"'))
    assert [teacher.unavailable for teacher in read(tmp_path).teachers] == [{0}, {37}]


def test_a_grid_of_marks_and_a_week_of_numbers(init, tmp_path):
    slots = "id,day,period\n" + "".join(f"{2 * d + p},{d},{p}\n" for d in range(3) for p in (1, 2))
    choices = "Student,Town,Art,Law,Ink\nAda,Ely,1,0,1\nBo,Rye,1,1,1\nCy,Rye,0,1,1"
    init({"rooms.csv": UNSURE["rooms.csv"], "timeslots.csv": slots, "choices.csv": choices})
    problem = read(tmp_path)
    assert (problem.week.days, problem.week.periods) == (("Mon", "Tue", "Wed"), 2)
    assert [event.students for event in problem.events] == [
        ("Ada", "Bo"),
        ("Ada", "Bo", "Cy"),
        ("Bo", "Cy"),
    ]


def test_a_folder_that_reads_well_is_read_the_same_after(init, tmp_path):
    files = {
        "rooms.csv": UNSURE["rooms.csv"],
        "enrolments.csv": "student,course\nAda,Art\nBo,Law",
        "courses.csv": "course,teacher,Pass rate\nArt,Lee,80\nLaw,Ray,75",
        "groups.csv": "group,student\nG1,Ada\nG2,Bo",
        "last year.csv": "course,teacher,day,start\nArt,Lee,Mon,9:00\nLaw,Ray,Tue,9:00",
    }
    init(files, "--print")
    before = read(tmp_path)
    init(files)
    assert read(tmp_path) == before


def test_the_only_sheet_left_is_taken_for_the_courses(init, tmp_path):
    files = {"rooms.csv": "room,capacity\nA,50", "x.csv": "Nimi,Course type\nArt,a\nLaw,a"}
    assert "x.csv, 2 rows (a guess)" in init(files)
    assert [event.course for event in read(tmp_path).events] == ["Art", "Law"]


def test_it_asks_for_one_semester_where_each_year_has_both(init, tmp_path):
    courses = "course,year,semester\nA,1,1\nB,1,2\nC,2,1\nD,2,2"
    init({"rooms.csv": "room,capacity\nA,50", "courses.csv": courses})
    file = tmp_path / "settings.toml"
    file.write_text(file.read_text().replace('# semester = "2"', 'semester = "2"'))
    assert [event.name for event in read(tmp_path).events] == ["B", "D"]


def test_it_overwrites_nothing(init, tmp_path, capsys):
    printed = init({**UNSURE, "settings.toml": "# mine"}, "--print")
    assert tomllib.loads(printed)["rooms"] == {"file": "rooms.csv"}
    assert main(["init", str(tmp_path)]) == 2
    assert "add --print" in capsys.readouterr().err
    assert (tmp_path / "settings.toml").read_text() == "# mine"


def test_a_folder_with_no_tables_points_to_the_one_below(tmp_path, capsys):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "rooms.csv").write_text("room\nA")
    assert main(["init", str(tmp_path)]) == 2
    assert f"try `slotwise init {tmp_path / 'data'}`" in capsys.readouterr().err
    assert not (tmp_path / "settings.toml").exists()


def test_numbered_references_are_joined_and_no_id_is_taken_for_a_size(init, tmp_path):
    init(
        {
            "rooms.csv": "101,Classroom,50\n102,Classroom,40\n103,Lab,30\n104,Lab,30",
            "courses.csv": "id,course_code,enrolled\n1,ART1,12\n2,LAW1,45",
            "load.csv": "teacher_id,course_id,slot_id,kind of teaching\n1,2,25,Theory\n2,1,31,Lab\n"
            "1,1,40,Theory",
        }
    )
    events = read(tmp_path).events
    assert [(e.course, e.teachers, e.size, e.features) for e in events] == [
        ("LAW1", ("1",), 45, ()),
        ("ART1", ("2",), 12, ("Lab",)),
        ("ART1", ("1",), 12, ()),
    ]


def test_an_answer_never_repeats_a_key(init, tmp_path):
    rows = "course,room_id,Viable\nArt,,Ash\nLaw,,Elm"
    init({"rooms.csv": "room,capacity\nAsh,9\nElm,9", "courses.csv": rows})
    settings = tmp_path / "settings.toml"
    settings.write_text(settings.read_text("utf-8").replace('# room = "V', 'room = "V'), "utf-8")
    assert [event.room for event in read(tmp_path).events] == ["Ash", "Elm"]


def uncomment(folder, *starts):
    file = folder / "settings.toml"
    text = file.read_text()
    for start in starts:
        assert f"# {start}" in text
        text = text.replace(f"# {start}", start)
    file.write_text(text)


SECTIONS = {
    "rooms.csv": "id,name\n1,Hall",
    "subjects.csv": "id,name\n1,Art\n2,Law",
    "sections.csv": "id,name\n1,CS-A\n2,CS-B",
}


def test_it_asks_about_cohorts_that_take_nothing(init, tmp_path):
    assert "to answer: No course is said to be for the cohorts" in init(SECTIONS)
    asked = (tmp_path / "settings.toml").read_text()
    uncomment(tmp_path, "each =", 'cohort = "CS-A; CS-B"')
    assert len(read(tmp_path).events) == 4
    (tmp_path / "settings.toml").write_text(asked)
    uncomment(tmp_path, '"sections.csv"')
    assert (read(tmp_path).cohorts, read(tmp_path).omissions) == ((), ())


def test_it_asks_about_a_table_that_it_cannot_place(init, tmp_path):
    files = {"rooms.csv": UNSURE["rooms.csv"], "courses.csv": "course,teacher\nArt,Lee\nLaw,Ray"}
    printed = init(files | {"clashes.csv": "course 1,course 2\nArt,Law"})
    assert "to answer: 'clashes.csv' seems to hold links between classes" in printed
    uncomment(tmp_path, 'file = "clashes.csv"', "classes =", "rule =")
    assert [link.kind for link in read(tmp_path).links] == ["no_overlap"]


def test_numbers_of_one_thing_are_not_taken_for_those_of_another(init):
    files = {
        "rooms.csv": "room,capacity\nA,50",
        "classes.csv": "id,group_id,subject_id,hours\n1,1,1,2\n2,2,1,2\n3,1,2,3",
        "teacher_subjects.csv": "id,teacher_id,subject_id\n1,1,1\n2,2,1\n3,2,2",
        "teachers.csv": "id,name\n1,Ann Lee\n2,Bo Ray",
        "subjects.csv": "id,name\n1,Optics\n2,Waves",
    }
    settings = tomllib.loads(init(files, "--print"))
    assert settings["courses"]["file"] == "classes.csv"
    assert "teacher_subjects" not in str(settings["courses"].get("join"))
    assert settings["teachers"]["file"] == "teachers.csv"
