"""Excel's old binary workbooks, through xlrd, which shows their errors and formats."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlrd

from slotwise.errors import InputError
from slotwise.formats.tables.sheets.number_formats import shown_by
from slotwise.formats.tables.sheets.sheet import Grid, Merge, require_size
from slotwise.formats.tables.text.cells import as_text, clock


class OldWorkbook:
    """An xls file.

    Attributes:
        hidden: For the name of each sheet, whether it is hidden.
    """

    def __init__(self, data: bytes) -> None:
        with _any_fault():
            self._book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        self.hidden = {sheet.name: bool(sheet.visibility) for sheet in self._book.sheets()}

    def cells(self, name: str, place: str, count: int | None) -> tuple[Grid, list[Merge]]:
        sheet = self._book.sheet_by_name(name)
        require_size(place, sheet.nrows, sheet.ncols)
        with _any_fault():
            rows = [list(map(self._text, sheet.row(n))) for n in range(sheet.nrows)[:count]]
        width = max((n for row in rows for n, cell in enumerate(row, 1) if cell), default=0)
        merged = [
            ((top, left), (end - 1, right - 1)) for top, end, left, right in sheet.merged_cells
        ]
        return [(row + [""] * width)[:width] for row in rows], merged

    def _text(self, cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return str(cell.value)
        form = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
        show = shown_by((form and form.format_str) or "")
        if text := show and show(cell.value):
            return text
        if cell.ctype == xlrd.XL_CELL_NUMBER or not 0 <= cell.value < 2e6:
            return as_text(float(cell.value))
        if cell.value < 2:
            return clock(round(cell.value * 24 * 60))
        moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        return as_text(moment if cell.value % 1 else moment.date())


@contextmanager
def _any_fault() -> Iterator[None]:
    """On a damaged file, xlrd raises whatever its code runs into."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise ValueError(str(error) or type(error).__name__) from None
