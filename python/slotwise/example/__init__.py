"""Three invented departments to start from. Every name is invented."""

import csv
import io
from importlib.resources import files
from pathlib import Path

from slotwise.errors import InputError
from slotwise.example.students import draw_enrolments
from slotwise.files import write_atomically
from slotwise.formats.tables.export.workbook import render_tables
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.settings.weights import DEFAULTS

__all__ = ["KINDS", "tables", "write_example"]

Rows = list[dict[str, object]]

KINDS = {
    "enrolments": "students who choose their courses",
    "cohorts": "year groups with no list of students, on bells",
    "patterns": "sections that meet on MWF or TTh",
}
WORKBOOK = "department.xlsx"
SETTINGS = """\
# What the tables do not say. The whole file is optional.
version = 2
{source}{own}
# What each dislike costs for one person. These are the defaults, and 0 turns one off.
[weights]
{weights}"""


def tables(kind: str = "enrolments") -> dict[str, Rows]:
    """An example's tables, as `from_tables` takes them. `kind` is one of `KINDS`."""
    if kind not in KINDS:
        raise InputError(f"no example is called {kind!r}; use one of {', '.join(KINDS)}")
    found = {
        name: draw_enrolments(kind) if name == "enrolments" else _listed(kind, name)
        for name in SCHEMAS
    }
    return {name: rows for name, rows in found.items() if rows}


def write_example(folder: Path, as_csv: bool = False, kind: str = "enrolments") -> list[Path]:
    """Write an example's tables and settings: all of them or none, and over no other file.

    Args:
        folder: Where. It is made if need be.
        as_csv: Write a CSV file for each table, and not one workbook.
        kind: One of `KINDS`.
    """
    own = tables(kind)
    contents = {f"{name}.csv": _csv(rows) for name, rows in own.items()} if as_csv else {}
    contents = contents or {WORKBOOK: render_tables(own)}
    contents["settings.toml"] = SETTINGS.format(
        source="" if as_csv else f'workbook = "{WORKBOOK}"\n',
        own=_text(kind, "settings.toml"),
        weights="".join(f"{rule} = {weight}\n" for rule, weight in DEFAULTS.items()),
    ).encode()
    paths = [folder / name for name in contents]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {str(error.strerror).lower()}") from None
    if taken := [path for path in paths if path.exists() or path.is_symlink()]:
        raise InputError(f"{taken[0]}: is already there, so nothing was written; use a new folder")
    try:
        for path in paths:
            write_atomically(path, contents[path.name])
    except BaseException:
        for path in paths:
            path.unlink(missing_ok=True)
        raise
    return paths


def _text(kind: str, name: str) -> str:
    file = files("slotwise.example") / kind / name
    return file.read_text("utf-8") if file.is_file() else ""


def _listed(kind: str, name: str) -> Rows:
    return [
        {column: int(cell) if cell.isdigit() else cell for column, cell in row.items()}
        for row in csv.DictReader(_text(kind, f"{name}.csv").splitlines())
    ]


def _csv(rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")
