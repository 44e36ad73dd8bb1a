"""An invented department to start from, which uses every column that the tables have."""

import csv
import io
from pathlib import Path

from slotwise.errors import InputError
from slotwise.example.department import tables
from slotwise.formats.files import write_atomically
from slotwise.formats.tables.meaning.build import STUDENT_WEIGHTS

__all__ = ["tables", "write_example"]

WORKBOOK = "department.xlsx"
SETTINGS = """\
# What the tables do not say. The whole file is optional.
version = 1
name = "School of Earth and Environment"
{source}
# Calendars repeat the week between these dates.
[term]
start = 2027-01-18
end = 2027-04-30
timezone = "Europe/London"
holidays = [2027-02-15, {{ from = 2027-03-26, to = 2027-04-09 }}]

# What each thing that students dislike costs. These are the defaults.
[weights]
{weights}
# To read an export as it comes, name its file, its sheet and any unusual headers:
# [enrolments]
# file = "registry.xlsx"
# sheet = "Spring"
# columns = {{ student = "Matrikelnummer", course = "Modul" }}
"""


def write_example(folder: Path, as_csv: bool = False) -> list[Path]:
    """Write the tables and their settings, unless that would replace a file."""
    files = {f"{name}.csv": _csv(rows) for name, rows in tables().items()} if as_csv else {}
    files = files or {WORKBOOK: _workbook()}
    files["settings.toml"] = SETTINGS.format(
        source="" if as_csv else f'workbook = "{WORKBOOK}"\n',
        weights="".join(f"{rule} = {weight}\n" for rule, weight in STUDENT_WEIGHTS.items()),
    ).encode()
    paths = [folder / name for name in files]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {str(error.strerror).lower()}") from None
    if taken := [path for path in paths if path.exists() or path.is_symlink()]:
        raise InputError(f"{taken[0]}: is already there, so nothing was written; use a new folder")
    for path in paths:
        write_atomically(path, files[path.name])
    return paths


def _csv(rows: list[dict[str, object]]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _workbook() -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, rows in tables().items():
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, list(rows[0]), bold)
            for number, row in enumerate(rows, 1):
                sheet.write_row(number, 0, list(row.values()))
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    return content.getvalue()
