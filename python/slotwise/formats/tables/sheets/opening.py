"""Opening a file with the reader for its kind."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.files import extension
from slotwise.formats.tables.sheets.sheet import Sheet

TEXT_FILES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


class Shelf:
    """Files that are read together. Each is opened once, and all help to guess an encoding."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._texts = tuple(dict.fromkeys(path for path in paths if extension(path) in TEXT_FILES))
        self.open = cache(self._open)

    def _open(self, path: Path, encoding: str | None) -> list[Sheet]:
        return open_sheets(path, encoding, self._texts)


def open_sheets(
    path: Path, encoding: str | None = None, fellows: Sequence[Path] = ()
) -> list[Sheet]:
    """The sheets of a file, which are read when they are first looked at."""
    if extension(path) in WORKBOOKS:
        from slotwise.formats.tables.sheets.workbooks import open_workbook

        return open_workbook(path)
    if extension(path) in TEXT_FILES:
        from slotwise.formats.tables.sheets.delimited import open_delimited

        return [open_delimited(path, encoding, fellows)]
    raise InputError(f"{path}: tables must be in one of {' '.join(TEXT_FILES + WORKBOOKS)}")
