"""Workbooks (xlsx, xls, ods), through calamine."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

import python_calamine as calamine

from slotwise.errors import InputError
from slotwise.formats.files import read_bytes
from slotwise.formats.tables.sheets.sheet import Grid, Sheet, require_size
from slotwise.formats.tables.sheets.workbook_size import require_modest, require_unpacked_size
from slotwise.formats.tables.text.cells import as_text
from slotwise.formats.tables.text.log import quoted

MAX_SHEETS = 5_000
ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(["'])""")
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)


def open_workbook(path: Path) -> list[Sheet]:
    data = read_bytes(path)
    with _explained(str(path)):
        if data.startswith(b"PK"):
            data = _with_errors_as_text(_unpacked(data, str(path))) or data
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(book.sheet_names) > MAX_SHEETS:
        raise InputError(f"{path}: too many sheets; the limit is {MAX_SHEETS:,}")
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            place = f"{path}, sheet {quoted(about.name)}"
            load = partial(_rows, cache(book.get_sheet_by_name), about.name, place)
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            sheets.append(Sheet(place, about.name, load, "workbook", path, hidden))
    return sheets


def _rows(
    sheet_named: Callable[[str], calamine.CalamineSheet], name: str, place: str, count: int | None
) -> Grid:
    with _explained(place):
        sheet = sheet_named(name)
        last_row, last_column = sheet.end or (0, 0)
        require_size(place, min(last_row + 1, count or last_row + 1), last_column + 1)
        values = sheet.to_python(skip_empty_area=False, nrows=count)
        merged = sheet.merged_cell_ranges or []
    rows = [[cell if type(cell) is str else as_text(cell) for cell in row] for row in values]
    # A cell merged downwards, such as a course beside its activities, belongs to each row.
    for (top, left), (bottom, _) in merged:
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def _unpacked(data: bytes, place: str) -> dict[str, bytes]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    require_unpacked_size(sum(part.file_size for part in archive.infolist()), place)
    contents = {}
    for part in archive.infolist():
        with archive.open(part) as file:  # A part that lies about its size fails its checksum.
            contents[part.filename] = file.read(part.file_size + 1)
    require_modest(contents, place)
    return contents


def _with_errors_as_text(contents: dict[str, bytes]) -> bytes | None:
    """Calamine reads `#REF!` as an empty cell, which would hide it. None if there is none."""
    faulty = [name for name, xml in contents.items() if b' t="e"' in xml and name.endswith(".xml")]
    if not faulty:
        return None
    contents.update({name: ERROR_CELL.sub(rb"\1str\2", contents[name]) for name in faulty})
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as copy:
        for name, content in contents.items():
            copy.writestr(name, content)
    return mended.getvalue()


@contextmanager
def _explained(place: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except calamine.PasswordError:
        raise InputError(f"{place}: protected by a password; save a copy without one") from None
    except BaseException as error:
        # A panic in the library is no `Exception`, and its class cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if not panic and not isinstance(error, (calamine.CalamineError, *ZIP_FAULTS)):
            raise
        remedy = "open it in a spreadsheet and save it as .xlsx"
        raise InputError(f"{place}: not a readable workbook ({error}); {remedy}") from None
