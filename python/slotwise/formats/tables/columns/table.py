"""The rows under a header, with their cells tidied and their places known."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import compress
from typing import TypeVar

from slotwise.errors import InputError
from slotwise.formats.tables.columns.headers import Header
from slotwise.formats.tables.sheets.sheet import column_letters
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names

T = TypeVar("T")
TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
FLOAT_ID = re.compile(r"\d+\.0")
FRACTION = re.compile(r"\d+\.\d*[1-9]\d*")
EXPONENT = re.compile(r"(\d)\.(\d+)[eE]\+(\d\d?)")
WORD = re.compile(r"[^\W\d]+")
TIME_COLUMNS = ("day", "unavailable", "prefer", "avoid", "time")
MANGLED_NAME = re.compile(r"\d(\.\d+)?[eE]\+\d+|\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?")


class Table:
    """A table's data. Only empty rows are left out without a note.

    Args:
        ignored: Headers that the settings say are of no use.
        days: The English for days in another language, by their keys.
        verbatim: Keep cells as they are, for a table that slotwise wrote itself.
    """

    def __init__(
        self,
        header: Header,
        log: Log,
        ignored: Collection[str] = (),
        days: Mapping[str, str] | None = None,
        verbatim: bool = False,
    ) -> None:
        self.header, self.sheet, self.log, self.verbatim = header, header.sheet, log, verbatim
        self.columns = header.columns
        self._texts: dict[int, list[str]] = {}
        self._ignored = set(map(cells.key, ignored))
        self._days = days or {}
        grid = self.sheet.load(None)
        self.numbers = self._data_rows(grid)
        self._body = [grid[number] for number in self.numbers]
        self._pad()
        used = {index for indices in self.columns.values() for index in indices}
        self.spare = [index for index in range(len(header.texts)) if index not in used]
        for column, indices in self.columns.items():
            if len(indices) > 1 and column not in header.schema.repeated:
                both = " and ".join(map(self.label, indices[:2]))
                log.error(self.sheet.at(header.row), f"columns {both} are both the {column}")

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, position) for position in range(len(self.numbers)))

    def texts(self, index: int) -> list[str]:
        """A column's cells, tidied. Each distinct value is worked on once."""
        if index not in self._texts:
            raw = [row[index] for row in self._body]
            self._texts[index] = raw if self.verbatim else self._tidied(raw, index)
        return self._texts[index]

    def label(self, index: int) -> str:
        text = quoted(self.header.texts[index])
        return text if self.sheet.kind == "code" else f"{column_letters(index)} ({text})"

    def at(self, position: int, index: int | None = None) -> str:
        return self.sheet.at(self.numbers[position], "" if index is None else self.label(index))

    def spare_columns(self) -> list[int]:
        """The columns with no meaning so far that the settings do not dismiss."""
        texts = self.header.texts
        return [index for index in self.spare if cells.key(texts[index]) not in self._ignored]

    def describe(self) -> None:
        """Note how the sheet was read, once its reader has taken the columns that it wants."""
        texts, place = self.header.texts, self.sheet.place
        said = [f"the header is row {self.header.row + 1}"] if self.header.row else []
        said += [
            f"{column} is {listed([texts[index] for index in indices])}"
            for column, indices in self.columns.items()
            if [cells.key(texts[index]) for index in indices] != [cells.key(column)]
        ]
        unused = [i for i in self.spare_columns() if any(row[i].strip() for row in self._body)]
        if unused:
            said.append(f"ignored {listed([texts[i] or column_letters(i) for i in unused])}")
        if said or cells.key(self.sheet.title) != self.header.schema.name:
            self.log.note(place, "; ".join([f"read as the {self.header.schema.name}", *said]))
        for assumption in self.sheet.assumed:
            self.log.note(place, assumption)
        self._refuse_misspelled(unused)

    def _refuse_misspelled(self, unused: list[int]) -> None:
        """To ignore `unavailble` would lose a rule. `Session` for `sessions` is no such slip."""
        absent = Names("column", (c for c in self.header.schema.columns if c not in self.columns))
        for index in unused:
            text = self.header.texts[index]
            if (column := absent.nearest(text, 0.85)) and not column.startswith(cells.key(text)):
                self.log.error(
                    self.sheet.at(self.header.row, self.label(index)),
                    f"unknown column; did you mean {quoted(column)}? "
                    "If not, list it under `ignore` in the settings",
                )

    def _data_rows(self, grid: list[list[str]]) -> list[int]:
        heading = grid[self.header.row]
        below = range(self.header.row + 1, len(grid))
        numbers = list(compress(below, map(str.strip, map("".join, grid[below.start :]))))
        if heading in grid[below.start :]:
            repeats = [self.sheet.row_number(n) for n in numbers if grid[n] == heading]
            numbers = [n for n in numbers if grid[n] != heading]
            self.log.note(self.sheet.place, f"skipped the header again in rows {listed(repeats)}")
        if numbers and not self.verbatim:
            first = next(filter(None, map(str.strip, grid[numbers[-1]])))
            if TOTAL.fullmatch(first):
                self.log.note(self.sheet.at(numbers.pop()), "skipped as a row of totals")
        return numbers

    def _pad(self) -> None:
        width = len(self.header.texts)
        if set(map(len, self._body)) <= {width}:
            return
        for number, row in zip(self.numbers, self._body, strict=True):
            if beyond := [cell for cell in row[width:] if cell.strip()]:
                cause = "is past the last column; a cell that holds the separator needs quotes"
                self.log.error(self.sheet.at(number), f"{quoted(beyond[0])} {cause}")
            row.extend([""] * (width - len(row)))

    def _tidied(self, raw: list[str], index: int) -> list[str]:
        tidy = {text: cells.tidy(text) for text in dict.fromkeys(raw)}
        if blanks := sorted(cells.BLANKS.intersection(tidy.values())):
            if index not in self.spare:
                where = f"{self.sheet.place}, column {self.label(index)}"
                self.log.note(where, f"read {listed(blanks)} as empty")
            tidy = {text: "" if value in blanks else value for text, value in tidy.items()}
        # `1001.0` is an id that has been through a float, unless room `1.1` is there too.
        pointed = {text: value for text, value in tidy.items() if "." in value}
        floats = [text for text, value in pointed.items() if FLOAT_ID.fullmatch(value)]
        if floats and not any(map(FRACTION.fullmatch, pointed.values())):
            tidy.update({text: tidy[text].removesuffix(".0") for text in floats})
        for text, value in pointed.items():
            if (match := EXPONENT.fullmatch(value)) and len(match[2]) == int(match[3]):
                tidy[text] = match[1] + match[2]  # No digit was lost.
        if self._days and any(index in self.columns.get(name, ()) for name in TIME_COLUMNS):
            tidy = {text: WORD.sub(self._in_english, value) for text, value in tidy.items()}
        return list(map(tidy.__getitem__, raw))

    def _in_english(self, word: re.Match[str]) -> str:
        return self._days.get(cells.key(word[0]), word[0])


@dataclass(frozen=True)
class Row:
    """One row of a table, whose cells go by the schema's names for the columns."""

    table: Table
    position: int

    def __getitem__(self, column: str) -> str:
        if not (indices := self.table.columns.get(column)):
            return ""
        if len(indices) == 1:
            return self.table.texts(indices[0])[self.position]
        texts = (self.table.texts(index)[self.position] for index in indices)
        return "".join(f"{text};" for text in texts if text)

    def at(self, column: str = "") -> str:
        indices = self.table.columns.get(column)
        return self.table.at(self.position, indices[0] if indices else None)

    def error(self, column: str, cause: str) -> None:
        self.table.log.error(self.at(column), cause)

    def note(self, column: str, assumption: str) -> None:
        self.table.log.note(self.at(column), assumption)

    def read(self, column: str, parse: Callable[[str], T], default: T) -> T:
        """The parsed cell, or `default` if it is empty or wrong. What is wrong is logged."""
        if not (text := self[column]):
            if column in self.table.header.schema.required and not self.table.verbatim:
                self.error(column, f"the {column} is missing")
            return default
        try:
            if not self.table.verbatim:
                refuse_error_value(text)
            return parse(text)
        except InputError as error:
            self.error(column, str(error))
            return default

    def each(self, column: str, parse: Callable[[str], list[T]]) -> list[T]:
        nothing: list[T] = []
        return self.read(column, parse, nothing)

    def whole(self, column: str, low: int, high: int, default: int = 0) -> int:
        return self.read(column, lambda text: cells.whole(text, low, high), default)

    def name(self, column: str) -> str:
        return self.read(column, as_name, "")


def as_name(text: str) -> str:
    refuse_error_value(text)
    if MANGLED_NAME.fullmatch(text):
        raise InputError(
            f"{quoted(text)} looks like a name that a spreadsheet turned into a number or a date; "
            "export the column as text"
        )
    return text.replace("\n", " ")


def refuse_error_value(text: str) -> None:
    if cells.SPREADSHEET_ERROR.match(text):
        raise InputError(f"the cell holds the spreadsheet error {text}")
