"""Opening a file with the reader for its kind."""

from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path

from slotwise.errors import InputError
from slotwise.files import extension
from slotwise.formats.tables.sheets.delimited import open_delimited
from slotwise.formats.tables.sheets.encodings import Guesser
from slotwise.formats.tables.sheets.sheet import Sheet

TEXT_FILES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


class Shelf:
    """Files that are read together. Each is opened once, and all help to guess an encoding."""

    def __init__(self, paths: Iterable[Path]) -> None:
        texts = [path for path in dict.fromkeys(paths) if extension(path) in TEXT_FILES]
        self.open = cache(partial(open_sheets, guess=Guesser(texts)))


def open_sheets(
    path: Path, encoding: str | None = None, guess: Guesser | None = None
) -> list[Sheet]:
    """The sheets of a file, which are read when they are first looked at."""
    if extension(path) in WORKBOOKS:
        from slotwise.formats.tables.sheets.workbooks import open_workbook

        return open_workbook(path)
    if extension(path) in TEXT_FILES:
        return [open_delimited(path, encoding, guess or Guesser())]
    raise InputError(f"{path}: tables must be in one of {' '.join(TEXT_FILES + WORKBOOKS)}")
