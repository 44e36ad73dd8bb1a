"""Workbooks: xlsx and ods through calamine, and xls through xlrd."""

import io
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any, Protocol

import python_calamine as calamine

from slotwise.errors import InputError
from slotwise.files import read_bytes
from slotwise.formats.tables.sheets.ods import mended_ods, merged_cells
from slotwise.formats.tables.sheets.sheet import MAX_CELLS, Grid, Merge, Sheet, require_size
from slotwise.formats.tables.sheets.workbook_size import require_modest, require_unpacked_size
from slotwise.formats.tables.sheets.xlsx import mended_xlsx
from slotwise.formats.tables.text.cells import as_text
from slotwise.formats.tables.text.log import quoted

MAX_SHEETS = 5_000
OLD_SIGNATURE = b"\xd0\xcf\x11\xe0"
ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)


class Workbook(Protocol):
    @property
    def hidden(self) -> Mapping[str, bool]:
        """For the name of each sheet, whether it is hidden."""

    def cells(self, name: str, place: str, count: int | None) -> tuple[Grid, list[Merge]]:
        """A sheet's first rows, or all for None, and its merged ranges."""


def open_workbook(path: Path) -> list[Sheet]:
    data = read_bytes(path)
    with _explained(str(path)):
        if data.startswith(OLD_SIGNATURE) and ENCRYPTED not in data:
            from slotwise.formats.tables.sheets.xls import OldWorkbook

            book: Workbook = OldWorkbook(data)
        else:
            book = ZippedWorkbook(data, str(path))
    if len(book.hidden) > MAX_SHEETS:
        raise InputError(f"{path}: too many sheets; the limit is {MAX_SHEETS:,}")
    sheets = []
    for name, hidden in book.hidden.items():
        place, spans = f"{path}, sheet {quoted(name)}", set[tuple[int, int, int]]()
        load = partial(_rows, book, name, place, spans)
        sheets.append(Sheet(place, name, load, "workbook", path, hidden, spans=spans))
    return sheets


class ZippedWorkbook:
    """Calamine reads an error as an empty cell and knows no formats, so those are made text."""

    def __init__(self, data: bytes, place: str) -> None:
        self._merged: dict[str, list[Merge]] = defaultdict(list)
        if data.startswith(b"PK"):
            parts = _unpacked(data, place)
            changed = mended_xlsx(parts)
            if content := parts.get("content.xml"):
                for name, merge in merged_cells(content):
                    self._merged[name].append(merge)
                if (mended := mended_ods(content)) != content:
                    changed["content.xml"] = mended
            data = _packed(parts | changed) if changed else data
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._sheet = cache(book.get_sheet_by_name)
        self.hidden = {
            about.name: about.visible != calamine.SheetVisibleEnum.Visible
            for about in book.sheets_metadata
            if about.typ == calamine.SheetTypeEnum.WorkSheet
        }

    def cells(self, name: str, place: str, count: int | None) -> tuple[Grid, list[Merge]]:
        sheet = self._sheet(name)
        last_row, last_column = sheet.end or (0, 0)
        require_size(place, min(last_row + 1, count or last_row + 1), last_column + 1)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False, nrows=count)
        if not set(map(type, chain.from_iterable(rows))) <= {str}:
            rows = [[cell if type(cell) is str else as_text(cell) for cell in row] for row in rows]
        return rows, sheet.merged_cell_ranges or self._merged[name]


def _rows(
    book: Workbook, name: str, place: str, spans: set[tuple[int, int, int]], count: int | None
) -> Grid:
    with _explained(place):
        rows, merged = book.cells(name, place, count)
    if sum(max(min(end[0], len(rows)) - start[0], 0) for start, end in merged) > MAX_CELLS:
        raise InputError(f"{place}: too many merged cells; the limit is {MAX_CELLS:,}")
    # A cell merged downwards, such as a course beside its activities, belongs to each row.
    for (top, left), (bottom, right) in merged:
        if top < len(rows) and left < len(rows[top]):
            for number in range(top, min(bottom + 1, len(rows))):
                rows[number][left] = rows[top][left]
                if right > left:
                    spans.add((number, left, right))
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


def _packed(contents: Mapping[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return data.getvalue()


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
