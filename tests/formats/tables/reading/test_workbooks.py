"""Workbooks in each format, as XlsxWriter makes them and as LibreOffice saves them."""

import datetime
import shutil
import subprocess

import openpyxl
import pytest
import xlsxwriter

from slotwise import InputError, read
from slotwise.formats.tables.sheets.number_formats import shown_by

ROOMS = [["room", "capacity"], ["Hall", 100]]
FORMATS = ("xlsx", "ods", "xls")


def write_sound(book):
    def shown(code):
        return book.add_format({"num_format": code})

    rooms, enrolments = book.add_worksheet("rooms"), book.add_worksheet("enrolments")
    rooms.merge_range(0, 0, 0, 1, "Rooms of the faculty")
    rooms.write_row(1, 0, ROOMS[0])
    rooms.write_column(2, 0, [1.1, 1.01], shown("0.00"))
    rooms.write_column(2, 1, [1200, 30], shown("#,##0"))
    enrolments.write_row(0, 0, ["student", "course"])
    enrolments.write_column(1, 0, [42, 123], shown("000000"))
    enrolments.write_column(1, 1, [1, 2], shown('"CS"000'))
    stale = book.add_worksheet("courses")
    stale.write_row(0, 0, ["course", "teacher"])
    stale.write_row(1, 0, ["CS001", "Old Hand"])
    stale.hide()
    courses = book.add_worksheet("Courses 2027")
    courses.write_row(0, 0, ["course", "teacher", "length", "avoid"])
    courses.merge_range(1, 0, 1, 3, "First year")
    courses.write_column(2, 0, ["CS001", "CS002"])
    courses.merge_range(2, 1, 3, 1, "Dr Lee")
    courses.write(2, 2, 60, shown('0" min"'))
    courses.write_formula(3, 2, "=1+1", None, 2)
    courses.write_formula(3, 3, '=IF(1>2,"Mon","")', None, " ")
    week = book.add_worksheet("week")
    week.write_row(0, 0, ["day", "start", "end"])
    week.write_datetime(1, 0, datetime.date(2027, 1, 12), shown("dddd"))
    week.write(1, 1, 20.3, shown("0.00"))
    week.write(1, 2, 1, shown("[hh]:mm"))


def write_broken(book):
    for name, rows in {"rooms": ROOMS, "courses": [["course", "teacher"], ["Logic"]]}.items():
        sheet = book.add_worksheet(name)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A folder with both workbooks, and under it each as LibreOffice saves it in each format."""
    folder = tmp_path_factory.mktemp("workbooks")
    for name, write in {"sound": write_sound, "broken": write_broken}.items():
        with xlsxwriter.Workbook(folder / f"{name}.xlsx") as book:
            write(book)
    for kind in FORMATS if shutil.which("soffice") else ():
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved"]
        subprocess.run([*command, "sound.xlsx", "broken.xlsx"], cwd=folder, check=True, timeout=120)
    return folder


@pytest.fixture(params=["{}.xlsx", *(f"saved/{{}}.{kind}" for kind in FORMATS)])
def path(saved, request):
    if request.param.startswith("saved") and not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    return lambda name: saved / request.param.format(name)


def test_cells_are_read_as_the_sheet_shows_them(path):
    problem = read(path("sound"))
    assert [(room.name, room.capacity) for room in problem.rooms] == [("1.10", 1200), ("1.01", 30)]
    assert [(e.name, e.students, e.teachers) for e in problem.events] == [
        ("CS001", ("000042",), ("Dr Lee",)),
        ("CS002", ("000123",), ("Dr Lee",)),
    ]
    week = problem.week
    assert [event.length * week.minutes for event in problem.events] == [60, 120]
    assert (week.days, week.start, week.periods * week.minutes) == (("Tuesday",), 20 * 60 + 30, 210)
    told = "\n".join(problem.omissions)
    assert "(hidden: 'courses')" in told
    assert "row 2: the heading 'First year' among the rows" in told


def test_an_error_cell_is_refused(path):
    with pytest.raises(InputError, match=r"row 2, column B \('teacher'\): .* error #DIV/0!"):
        read(path("broken"))


def test_formulas_that_were_never_calculated_are_refused(workbook, tmp_path):
    sheets = {"rooms": ROOMS, "courses": [["course", "teacher"], ["Logic", "=Staff!A1"]]}
    bare = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = bare.create_sheet(name)
        for row in rows:
            sheet.append(row)
    bare.save(tmp_path / "bare.xlsx")
    for file in (tmp_path / "bare.xlsx", workbook("zeros.xlsx", sheets)):
        with pytest.raises(InputError, match="never calculated; open the workbook"):
            read(file)


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ("000", 1234, "1234"),
        (r"00\:00", 930, "09:30"),
        ("000-0000", 120045, "012-0045"),
        ("0.00", 9.3, "9.30"),
        ("0.00", 1.255, "1.255"),
        ("0.00", 30, "30"),
        (r'0.0\ "h"', 1.5, "1.5 h"),
        ('"R"General', 7, "R7"),
        ("[$-407]dddd", 46399, "Tuesday"),
        *(
            (code, 5, None)
            for code in ("General", "0", "0%", "#,##0", '0" seats"', "hh:mm", "0E+00")
        ),
    ],
)
def test_a_format_adds_to_a_number_but_never_rounds_it(code, value, text):
    show = shown_by(code)
    assert (show and show(value)) == text
