"""The rows of a timetable that slotwise wrote as CSV or a workbook, before names are resolved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.tables.columns.headers import Header, find_header, require_columns
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.schema import GROUPS, SESSIONS
from slotwise.formats.tables.sheets.opening import open_sheets
from slotwise.formats.tables.sheets.sheet import Sheet
from slotwise.formats.tables.text.cells import BLANKS, tidy, whole
from slotwise.formats.tables.text.log import Log, listed
from slotwise.limits import MAX_SEATS


@dataclass(frozen=True)
class Line:
    """A row of the sessions or of the groups. Columns that its table lacks are empty."""

    row: Row = field(repr=False)

    def __getitem__(self, column: str) -> str:
        """A cell without the apostrophe that keeps it from being a formula in CSV."""
        text = self.row[column]
        return text.removeprefix("'") if self.row.table.sheet.kind == "text" else text

    def number(self, column: str, default: int) -> int:
        if tidy(self[column]) in {"", *BLANKS}:
            return default
        return self.row.read(column, lambda text: whole(tidy(text), 0, MAX_SEATS), default)


def read_lines(path: Path, log: Log) -> tuple[list[Line], list[Line]]:
    """The sessions and the members of groups."""
    sheets = open_sheets(path)
    groups = [sheet for sheet in sheets if re.fullmatch(r"(?i)groups\W*\d*\W*", sheet.title)]
    if len(sheets) == 1:
        groups = []
    others = [sheet for sheet in sheets if sheet not in groups]
    members = [
        line for s in groups for line in _lines(require_columns(find_header(s, GROUPS)), log)
    ]
    return list(_lines(_sessions_header(others, path), log)), members


def _sessions_header(sheets: list[Sheet], path: Path) -> Header:
    titled = [sheet for sheet in sheets if sheet.title.strip().lower() == SESSIONS.name]
    headers = [find_header(sheet, SESSIONS) for sheet in titled or sheets]
    if len(whole := [header.sheet.title for header in headers if not header.missing]) > 1:
        raise InputError(f"{path}: name one of the sheets {listed(whole)} 'Sessions'")
    if not headers:
        raise InputError(f"{path}: has no sheet 'Sessions'")
    return require_columns(min(headers, key=lambda header: len(header.missing)))


def _lines(header: Header, log: Log) -> Iterator[Line]:
    table = Table(header, log, verbatim=True)
    for assumption in header.sheet.assumed:
        log.note(header.sheet.place, assumption)
    return map(Line, table)
