"""The rows under a header, with their cells tidied and their places known."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, chain, compress
from operator import itemgetter
from typing import TypeVar

from slotwise.errors import InputError
from slotwise.formats.tables.columns.body import read_body, tidied
from slotwise.formats.tables.columns.day_words import WORD
from slotwise.formats.tables.columns.dialect import Dialect
from slotwise.formats.tables.columns.headers import NO_HEADER, Header, toml_key
from slotwise.formats.tables.columns.layout import replaced
from slotwise.formats.tables.columns.values import are_days
from slotwise.formats.tables.columns.wording import Words, mentions
from slotwise.formats.tables.schema import HOLDS
from slotwise.formats.tables.sheets.sheet import MAX_CELLS, column_letters
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names

T = TypeVar("T")
WITH_GRIDS = ("availability", "absences", "teachers", "cohorts", "students")


class Table:
    """A table's data. Only empty rows are left out without a note.

    Args:
        dialect: Shared by the tables that are read together.
        verbatim: Keep cells as they are, for a table that slotwise wrote itself.

    Attributes:
        columns: The positions of each of the schema's columns that it has.
        numbers: The position of each row in its sheet.
        spare: The columns that have no meaning so far.
        released: Those of them whose headers have a meaning that did not apply.
    """

    def __init__(
        self, header: Header, log: Log, dialect: Dialect | None = None, verbatim: bool = False
    ) -> None:
        self.header, self.sheet, self.log, self.verbatim = header, header.sheet, log, verbatim
        self.columns = dict(header.columns)
        self.dialect = dialect or Dialect()
        self.numbers, self._body = read_body(header, log, verbatim)
        self.spare = sorted(set(range(header.width)) - header.used)
        self.released: set[int] = set()
        self._written: dict[int, list[str]] = {}
        self._texts: dict[int, list[str]] = {}
        layout = header.layout
        self._ignored = {index for name in layout.ignore for index in header.named(name)}
        if "*" in layout.ignore:
            self._ignored = set(range(header.width))
        self._replacements = {
            index: pairs
            for name, pairs in layout.replace.items()
            for index in self.find(name, "replace")
        }
        self._filled = {index for name in layout.fill for index in self.find(name, "fill")}
        self._refuse_doubles()
        self._join_dialect()

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, position) for position in range(len(self.numbers)))

    def written(self, index: int) -> list[str]:
        """A column's cells, tidied and as the settings amend them."""
        if index not in self._written:
            self._written[index] = self._load(index)
        return self._written[index]

    def texts(self, index: int) -> list[str]:
        """A column's cells, with any times in English. Each distinct value is worked on once."""
        if index not in self._texts:
            texts = self.written(index)
            if index in self._timed:
                english = {text: self.english(text, index) for text in dict.fromkeys(texts)}
                texts = list(map(english.__getitem__, texts))
            self._texts[index] = texts
        return self._texts[index]

    def english(self, text: str, index: int | None = None) -> str:
        """Written times, with the words of the tables' language put into English."""
        try:
            return self.dialect.in_english(text)
        except InputError as error:
            self.log.error(self.sheet.place if index is None else self.heading(index), str(error))
            return ""

    def words(self, column: str) -> Words:
        """The English words that a column's header may hold, such as its unit."""
        indices = self.columns.get(column, ())
        return frozenset().union(*(mentions(self.header.texts[index]) for index in indices))

    def find(self, name: str, setting: str) -> list[int]:
        """The columns that a setting means by a header, a letter or a meaning."""
        found = self.header.named(name) or self.columns.get(name.lower().replace("_", " "), [])
        if not found:
            hint = Names("", self.header.texts).hint(name) or "; mend it in the settings"
            cause = f"no column {quoted(name)}, which {self.header.schema.name}.{setting} names"
            self.log.error(self.sheet.place, cause + hint)
        return found

    def label(self, index: int) -> str:
        index = self._source(index)
        text = self.header.texts[index]
        return quoted(text) if index in self.header.made else self.sheet.label(index, text)

    def at(self, position: int, index: int | None = None) -> str:
        if index is None or (index := self._source(index)) in self.header.made:
            return self.sheet.at(self.numbers[position], "" if index is None else self.label(index))
        return self.sheet.cell(self.numbers[position], index, self.header.texts[index])

    def heading(self, index: int) -> str:
        """Where a whole column is."""
        if self.header.row == NO_HEADER or self.sheet.kind == "code" or index in self.header.made:
            return f"{self.sheet.place}, column {self.label(index)}"
        return self.sheet.cell(self.header.row, index, self.header.texts[index])

    def spare_columns(self) -> list[int]:
        """The columns with no meaning so far that the settings do not dismiss."""
        return [index for index in self.spare if index not in self._ignored]

    def is_filled(self, index: int) -> bool:
        return any(row[index].strip() for row in self._body)

    def take(self, indices: Iterable[int]) -> None:
        """Count spare columns as used."""
        taken = set(indices)
        self.spare = [index for index in self.spare if index not in taken]

    def release(self, column: str) -> None:
        """Give back a column whose header matched, so that it is reported as not used."""
        indices = self.columns.pop(column, [])
        used = {index for each in self.columns.values() for index in each}
        sources = {self._source(i) for i in used} | self.header.made.keys()
        freed = set(indices) - used - sources
        self.released |= freed
        self.spare = sorted({*self.spare, *freed})

    def keep(self, wanted: Sequence[bool]) -> None:
        """Leave out the rows that are not wanted."""
        self._pick(list(compress(range(len(self.numbers)), wanted)))

    def part_rows(self, index: int) -> None:
        """Give each item of a column's lists a row of its own."""
        lists = [cells.items(text) or [""] for text in self.written(index)]
        if sum(map(len, lists)) > MAX_CELLS // max(self.header.width, 1):
            raise InputError(f"{self.heading(index)}: too many items to give each a row")
        self._pick([position for position, items in enumerate(lists) for _ in items])
        self._written = {i: self._written[i] for i in self._written if i not in self.header.made}
        self._written[index] = list(chain.from_iterable(lists))

    def _pick(self, positions: Sequence[int]) -> None:
        for index in self._filled:  # The row that a cell is filled from may be left out.
            self.written(index)
        self.numbers = [self.numbers[position] for position in positions]
        self._body = [self._body[position] for position in positions]
        self._written = {i: [texts[p] for p in positions] for i, texts in self._written.items()}
        self._texts.clear()

    def _source(self, index: int) -> int:
        """The column of the sheet that stands for a made one in messages, if any does."""
        made = self.header.made.get(index)
        return made.sources[0] if made and made.sources else index

    def _load(self, index: int) -> list[str]:
        if made := self.header.made.get(index):
            rows = zip(*map(self.written, made.sources), strict=True)
            raw = list(map(made.fill, rows if made.sources else [()] * len(self.numbers)))
        else:
            raw = list(map(itemgetter(index), self._body))
        if self.verbatim:
            return raw
        if index in self._filled:
            raw = list(accumulate(raw, _or_above))
        if pairs := self._replacements.get(index):
            raw = _mapped(raw, lambda text: replaced(cells.tidy(text), pairs))
        tidy, blanks = tidied(raw)
        if blanks and index not in self.spare:
            tell = self.log.note if any(blank[0] == "#" for blank in blanks) else self.log.routine
            tell(
                f"{self.sheet.place}, column {self.label(index)}", f"read {listed(blanks)} as empty"
            )
        for column, default in self.header.layout.defaults.items():
            if self.columns.get(column, [])[:1] == [index]:
                tidy = {text: value or default for text, value in tidy.items()}
        return raw if list(tidy) == list(tidy.values()) else list(map(tidy.__getitem__, raw))

    def _holding(self, kind: str) -> list[int]:
        return [i for c, indices in self.columns.items() if HOLDS.get(c) == kind for i in indices]

    @cached_property
    def _timed(self) -> set[int]:
        """The columns whose cells may name days. A week's `start` may hold `Mon 9:00`."""
        if self.verbatim:
            return set()
        return {*self._holding("times"), *self._holding("clock"), *self._grid_columns}

    @cached_property
    def _grid_columns(self) -> list[int]:
        spare = self.spare_columns() if self.header.schema.name in WITH_GRIDS else []
        short = [i for i in spare if 0 < len(WORD.findall(self.header.texts[i])) <= 2]
        return (
            short if len(short) > 1 and are_days([self.header.texts[i] for i in short], 0.4) else []
        )

    def _join_dialect(self) -> None:
        dialect, name = self.dialect, self.header.schema.name
        dialect.times.append(partial(self._distinct, self._timed))
        dialect.times.append(lambda: [self.header.texts[i] for i in self._grid_columns])
        if name == "week":
            dialect.week_days.append(partial(self._distinct, self.columns.get("day", ())))
        if name != "teachers":
            dialect.people.append(lambda: self._distinct(self._holding("people")))

    def _distinct(self, indices: Iterable[int]) -> list[str]:
        return [text for index in indices for text in dict.fromkeys(self.written(index))]

    def _refuse_doubles(self) -> None:
        schema = self.header.schema
        for column, indices in self.columns.items():
            if len(indices) > 1 and column not in schema.repeated:
                both = " and ".join(map(self.label, indices[:2]))
                choice = f'{toml_key(column)} = "{column_letters(indices[0])}"'
                remedy = f"rename one, or put {choice} under [{schema.name}.columns]"
                self.log.error(
                    self.sheet.at(self.header.row),
                    f"columns {both} are both the {column}; {remedy}",
                )


def _or_above(above: str, text: str) -> str:
    return text if text.strip() else above


def _mapped(texts: Sequence[str], change: Callable[[str], str]) -> list[str]:
    changed: Mapping[str, str] = {text: change(text) for text in set(texts)}
    return list(map(changed.__getitem__, texts))


@dataclass(unsafe_hash=True, slots=True)
class Row:
    """One row of a table, whose cells go by the schema's names for the columns."""

    table: Table
    position: int

    def __getitem__(self, column: str) -> str:
        table = self.table
        if not (indices := table.columns.get(column)):
            return ""
        if len(indices) == 1:
            return (table._texts.get(indices[0]) or table.texts(indices[0]))[self.position]
        texts = (table.texts(index)[self.position] for index in indices)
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
                cells.refuse_error_value(text)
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

    def people(self, column: str, known: Names) -> list[str]:
        """The teachers in a cell, spelled as in `known` where they are in it."""
        staff = self.table.dialect.staff(known)
        return self.each(column, lambda text: staff(text, partial(self.note, column)))

    def differences(self, other: "Row") -> list[str]:
        """The headers of the unused columns in which two rows differ."""
        mine, theirs = self._unused_cells(), other._unused_cells()
        headers = dict.fromkeys([*mine, *theirs])
        return [header for header in headers if mine.get(header, "") != theirs.get(header, "")]

    def _unused_cells(self) -> dict[str, str]:
        table = self.table
        return {
            table.header.texts[i] or table.label(i): cells.key(table.written(i)[self.position])
            for i in table.spare_columns()
        }


def as_name(text: str) -> str:
    cells.refuse_unfit_name(text)
    return text.replace("\n", " ")
