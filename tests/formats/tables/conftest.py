import pytest
import xlsxwriter

from slotwise import InputError
from slotwise.formats import read

ROOMS = "room,capacity,features\nHall,100,projector\nLab,20,computers\n"
ENROLMENTS = "student,course\nAda,Logic\nAda,Sets\nBo,Logic\n"


@pytest.fixture
def department(tmp_path):
    """Read a folder of small tables. A keyword replaces a table, or removes it with None."""

    def build(settings=None, **tables):
        for name, text in {"rooms": ROOMS, "enrolments": ENROLMENTS, **tables}.items():
            if text is not None:
                data = text if isinstance(text, bytes) else text.encode()
                (tmp_path / f"{name}.csv").write_bytes(data)
        if settings is not None:
            (tmp_path / "settings.toml").write_text(settings, encoding="utf-8")
        return read(tmp_path)

    return build


@pytest.fixture
def errors(department, tmp_path):
    """The lines with which such a folder is refused, without the folder's path."""

    def build(settings=None, **tables):
        with pytest.raises(InputError) as caught:
            department(settings, **tables)
        return str(caught.value).replace(f"{tmp_path}/", "").splitlines()

    return build


@pytest.fixture
def workbook(tmp_path):
    """Write sheets, given as lists of rows or as functions that fill them."""

    def build(name, sheets):
        with xlsxwriter.Workbook(tmp_path / name, {"default_date_format": "hh:mm"}) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                if callable(rows):
                    rows(sheet)
                else:
                    for number, row in enumerate(rows):
                        sheet.write_row(number, 0, row)
        return tmp_path / name

    return build
