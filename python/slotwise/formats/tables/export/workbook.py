"""Tables as the sheets of a workbook."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.export import to_tables
from slotwise.formats.tables.meaning.exact.reading import CONTINUED
from slotwise.model import Problem

LONGEST_CELL = 16_000  # A cell holds 32,767 units, and a character may take two.
MOST_ROWS = 1_048_575
WIDEST_COLUMN = 60


def render_problem(problem: Problem) -> bytes:
    if problem.omissions:
        raise InputError(
            f"tables cannot hold what was left out of this problem ({problem.omissions[0]}); "
            "a .json file can"
        )
    return render_tables(to_tables(problem))


def render_tables(tables: Mapping[str, Sequence[Mapping[str, Any]]]) -> bytes:
    """A sheet for each table that has rows. Text stays text, whatever it looks like."""
    import xlsxwriter

    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        bold, text = (
            book.add_format({"bold": True, "bottom": 1}),
            book.add_format({"num_format": "@"}),
        )
        for name, rows in tables.items():
            if not rows and name != "rooms":
                continue
            headers = list(rows[0]) if rows else ["room"]
            lines = [line for row in rows for line in _lines(row, name, "events" in tables)]
            if len(lines) > MOST_ROWS:
                raise InputError(
                    f"a sheet cannot hold {len(lines):,} rows of {name}; a .json file can"
                )
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, headers, bold)
            for number, line in enumerate(lines, 1):
                for index, value in enumerate(line):
                    if isinstance(value, int):
                        sheet.write_number(number, index, value)
                    elif value:
                        sheet.write_string(number, index, value, text)
            for index, column in enumerate(zip(headers, *lines, strict=True)):
                sheet.set_column(
                    index, index, min(max(len(str(v)) for v in column) + 2, WIDEST_COLUMN)
                )
            sheet.freeze_panes(1, 0)
    return content.getvalue()


def _lines(row: Mapping[str, Any], table: str, can_continue: bool) -> Iterator[list[Any]]:
    """A row, and further ones for what its cells are too short to hold."""
    first, *rest = row.values()
    longest = max(len(str(value)) for value in row.values())
    if longest > LONGEST_CELL and (not can_continue or len(str(first)) > LONGEST_CELL):
        raise InputError(
            f"a cell of the {table} cannot hold {longest:,} characters; a .json file can"
        )
    for start in range(0, max(longest, 1), LONGEST_CELL):
        pieces = (
            v[start : start + LONGEST_CELL] if isinstance(v, str) else "" if start else v
            for v in rest
        )
        yield [CONTINUED if start else first, *pieces]
