"""Opening a file with the reader for its kind."""

from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.files import extension
from slotwise.formats.tables.sheets.sheet import Sheet

TEXT_FILES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


def open_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    """The sheets of a file, which are read when they are first looked at."""
    if extension(path) in WORKBOOKS:
        from slotwise.formats.tables.sheets.workbooks import open_workbook

        return open_workbook(path)
    if extension(path) in TEXT_FILES:
        from slotwise.formats.tables.sheets.delimited import open_delimited

        return [open_delimited(path, encoding)]
    raise InputError(f"{path}: tables must be in one of {' '.join(TEXT_FILES + WORKBOOKS)}")
