"""A grid of text, wherever it came from."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.tables.text.log import quoted

Grid = list[list[str]]
Merge = tuple[tuple[int, int], tuple[int, int]]  # The row and column of two corners.

MAX_CELLS = 30_000_000
MAX_COLUMNS = 16_384
HEAD_ROWS = 50


@dataclass(eq=False)
class Sheet:
    """A sheet of a workbook, a CSV file, or a table given in code.

    Attributes:
        place: What messages call it.
        title: The sheet's name, or else the file's.
        load: Returns the rows: all of them for None, or at least as many as are asked for.
        kind: "workbook", "text" or "code".
        assumed: What had to be guessed in order to read it.
        spans: The cells merged across columns, each as its row, first column and last column.
            They are known once the rows are loaded.
        separator: What parts the cells of a text file, once it is loaded.
        header_rows: The rows that may be its header, once they have been looked for.
    """

    place: str
    title: str
    load: Callable[[int | None], Grid]
    kind: str
    path: Path | None = None
    hidden: bool = False
    assumed: list[str] = field(default_factory=list)
    spans: set[tuple[int, int, int]] = field(default_factory=set)
    separator: str = ""
    header_rows: list[int] | None = None

    @property
    def file_title(self) -> str:
        return title_of(self.path) if self.path else self.title

    @cached_property
    def head(self) -> Grid:
        """The rows among which the header must be."""
        return self.load(HEAD_ROWS)[:HEAD_ROWS]

    def at(self, row: int, column: str = "") -> str:
        """Where a row or a cell is. Rows count from 1; in code the header is not one of them."""
        place = f"{self.place}, row {self.row_number(row)}"
        return f"{place}, column {column}" if column else place

    def cell(self, row: int, column: int, header: str) -> str:
        return self.at(row, self.label(column, header))

    def label(self, column: int, header: str) -> str:
        letters = column_letters(column)
        if self.kind == "code":
            return quoted(header)
        return letters if header == letters else f"{letters} ({quoted(header)})"

    def row_number(self, row: int) -> int:
        return row if self.kind == "code" else row + 1


def setting_of(sheet: Sheet) -> tuple[str, str]:
    """The key and the value by which settings name a sheet."""
    if sheet.path and sheet.kind != "workbook":
        return "file", sheet.path.name
    return "sheet", sheet.title


def title_of(path: Path) -> str:
    """A file's name without its extensions."""
    return re.sub(r"(?i)(\.(csv|tsv|txt|xls[xm]?|ods|gz))+$", "", path.name)


def require_size(place: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS or columns > MAX_COLUMNS:
        raise InputError(
            f"{place}: too large, at {rows:,} rows by {columns:,} columns; "
            f"the limits are {MAX_CELLS:,} cells and {MAX_COLUMNS:,} columns, "
            "and a stray cell far out counts"
        )


def column_letters(index: int) -> str:
    """A column's letters in a spreadsheet: 0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
