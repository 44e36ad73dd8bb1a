"""Finding the header row of a sheet, and which column is which."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import zip_longest

from slotwise.errors import InputError
from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.keys import spread_columns
from slotwise.formats.tables.columns.layout import FIELD, Layout, Template
from slotwise.formats.tables.columns.matching import WEAK, is_header, match_columns
from slotwise.formats.tables.schema import SCHEMAS, Schema, header_key
from slotwise.formats.tables.sheets.sheet import Sheet, column_letters
from slotwise.formats.tables.text.cells import key, tidy
from slotwise.formats.tables.text.log import listed
from slotwise.formats.tables.text.names import Names

NO_HEADER = -1
AS_FOUND = Layout()


@dataclass(frozen=True)
class Header:
    """A row of a sheet, taken as the header of one kind of table.

    Attributes:
        row: From 0, or `NO_HEADER`: then the columns go by their letters.
        texts: The sheet's headers, and then one for each column that is made of others.
        columns: The positions of each of the schema's columns that it has.
        made: How to make the columns that the sheet lacks, by position.
        weak: The columns under a header that any table might have, such as `name`.
        missing: The columns that it lacks, of those required or named in the settings.
    """

    sheet: Sheet
    schema: Schema
    layout: Layout
    row: int
    texts: list[str]
    columns: dict[str, list[int]] = field(default_factory=dict)
    made: dict[int, Template] = field(default_factory=dict)
    weak: set[str] = field(default_factory=set)
    missing: list[str] = field(default_factory=list)

    @property
    def width(self) -> int:
        """How many columns the sheet itself has."""
        return len(self.texts) - len(self.made)

    @property
    def used(self) -> set[int]:
        direct = {index for indices in self.columns.values() for index in indices}
        return direct.union(*(self.made[i].sources for i in direct if i in self.made))

    def named(self, name: str) -> list[int]:
        """The columns that the settings mean by a header or a letter."""
        return named(name, self.texts[: self.width])

    def make(self, column: str, template: Template) -> None:
        shown = (p if isinstance(p, str) else f"{{{self.texts[p]}}}" for p in template.parts)
        self.made[len(self.texts)] = template
        self.columns[column] = [len(self.texts)]
        self.texts.append("".join(shown))


def named(name: str, texts: Sequence[str]) -> list[int]:
    for same in (key, header_key):
        if same(name) and (found := [i for i, t in enumerate(texts) if same(t) == same(name)]):
            return found
    return [index for index in range(len(texts)) if column_letters(index) == name]


def find_header(sheet: Sheet, schema: Schema, layout: Layout = AS_FOUND) -> Header:
    """The row near the top that is most like the schema's header. It may lack columns."""
    headers = [_header(sheet, schema, layout, row) for row in header_rows(sheet, layout.header)]
    # A title such as "Courses" can match too, but the true header has more beside it.
    # Of two true headers the first wins, or the rows between them would be lost.
    return max(headers, key=lambda h: (-len(h.missing), min(len(h.used), 2), _breadth(h)))


def header_rows(sheet: Sheet, stated: int | None) -> list[int]:
    """The rows that may be the header: those down to one that plainly is, but for rows of data."""
    if stated is not None or sheet.kind == "code":
        return [0 if stated is None else stated - 1]
    if sheet.header_rows is None:
        sheet.header_rows = list(_likely_rows(sheet)) or [0]
    return sheet.header_rows


def header_texts(sheet: Sheet, row: int) -> list[str]:
    if row == NO_HEADER:
        return list(map(column_letters, range(max(map(len, sheet.head), default=0))))
    cells = sheet.head[row] if row < len(sheet.head) else []
    return [tidy(cell).replace("\n", " ") for cell in cells]


def require_columns(header: Header) -> Header:
    """Return the header, or say which columns it lacks."""
    if not header.missing:
        return header
    sheet, name = header.sheet, header.schema.name
    texts = [text for text in header.texts[: header.width] if text]
    if not any(map(any, sheet.head)):
        raise InputError(f"{sheet.place}: is empty; expected {listed(header.schema.required)}")
    place = sheet.place if sheet.kind == "code" or header.row < 0 else sheet.at(header.row)
    lines = []
    for column in header.missing:
        stated = header.layout.columns.get(column) or [column]
        asked = [each for text in stated for each in FIELD.findall(text) or [text]]
        wanted = [each for each in asked if not header.named(each)] or asked
        hint = Names("", texts).hint(wanted[0]) or f" among {listed(texts)}."
        remedy = (
            f' Run `slotwise init`, or put {toml_key(column)} = "its header" under '
            f"[{name}.columns] in settings.toml"
        )
        lines.append(
            f"{place}: no column {listed(wanted)}{hint}"
            + (remedy if name in SCHEMAS and sheet.kind != "code" else "")
        )
    raise InputError("\n".join(lines))


def toml_text(value: str | Sequence[str]) -> str:
    """Text, or a list of texts, as it is typed in the settings."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml_key(name: str) -> str:
    return name if name.isascii() and name.replace("_", "").isalnum() else toml_text(name)


def _likely_rows(sheet: Sheet) -> Iterator[int]:
    rows = [[cell for cell in row if cell.strip()] for row in sheet.head]
    widest = max(map(len, rows), default=0)
    for number, row in enumerate(rows):
        known = sum(map(is_header, map(str.strip, row[:200])))
        if known > 1 or (row and not any(cell.strip().isdecimal() for cell in row)):
            yield number
        if known > 1 and 2 * known >= len(row) >= widest:
            return


def _breadth(header: Header) -> int:
    return min(sum(map(bool, header.texts[: header.width])), 2)


def _header(sheet: Sheet, schema: Schema, layout: Layout, row: int) -> Header:
    header = Header(sheet, schema, layout, row, header_texts(sheet, row))
    if layout.upper_header:
        header.texts[:] = _in_two_rows(header_texts(sheet, layout.upper_header - 1), header.texts)

    @cache
    def samples(index: int) -> list[str]:
        return values.sample(
            [cells[index] for cells in sheet.head[row + 1 :] if index < len(cells)]
        )

    for column, names in layout.columns.items():
        _take_stated(header, column, names)
    taken = header.used | {i for name in layout.ignore for i in header.named(name)}
    taken -= {i for i in header.used if not any(i in each for each in header.columns.values())}
    own = enumerate(header.texts[: header.width] if row != NO_HEADER else ())
    free = {index: text for index, text in own if text and index not in taken}
    for column, offers in match_columns(free, schema, list(layout.columns), samples).items():
        header.columns[column] = [offer.index for offer in offers]
        if offers[0].doubt == WEAK:
            header.weak.add(column)
    if not header.used.issuperset(free) and schema.name in SCHEMAS:
        for column, template in list(spread_columns(free, schema, header.columns, samples)):
            if column not in layout.columns:
                _replace(header, column, template)
    for column, text in layout.defaults.items():
        if column not in header.columns and not layout.columns.get(column):
            header.make(column, Template((text,)))
    needed = dict.fromkeys([*schema.required, *(c for c, names in layout.columns.items() if names)])
    header.missing.extend(column for column in needed if column not in header.columns)
    return header


def _in_two_rows(upper: list[str], lower: list[str]) -> list[str]:
    """An upper header reaches to the right, over the lower ones that have none."""
    texts, above = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        above = top or (above if bottom else "")
        texts.append(" ".join(dict.fromkeys(filter(None, (above, bottom)))))
    return texts


def _replace(header: Header, column: str, template: Template) -> None:
    """Make a column of others, which then mean nothing else."""
    for other, indices in list(header.columns.items()):
        if indices[0] in template.sources and other != "department":
            del header.columns[other]
    header.make(column, template)
    header.weak.discard(column)


def _take_stated(header: Header, column: str, names: Sequence[str]) -> None:
    """Give a column the headers that the settings name. Several make one, unless it may repeat."""
    repeated = column in header.schema.repeated
    if len(names) == 1 and FIELD.search(names[0]) and names[0] not in header.texts:
        parts = _template(header, names[0])
    else:
        each = [_numbered(header, name) if repeated else header.named(name) for name in names]
        if each and all(each) and (repeated or len(each) == 1):
            header.columns[column] = sorted({index for indices in each for index in indices})
            return
        parts = [part for found in each for part in (" ", found[0])][1:] if all(each) else []
    if parts:
        header.make(column, Template(tuple(parts)))


def _numbered(header: Header, name: str) -> list[int]:
    """`Choice` also stands for `Choice 1`, `Choice 2` and so on."""
    stems = (header_key(text).rstrip("0123456789") for text in header.texts[: header.width])
    stem = header_key(name)
    return [*header.named(name), *(i for i, each in enumerate(stems) if stem and each == stem)]


def _template(header: Header, text: str) -> list[str | int]:
    """The parts of a template, or none if it names a column that is not there."""
    sheet = header.sheet
    constants: Mapping[str, str] = {"file": sheet.file_title, "sheet": sheet.title}
    parts: list[str | int] = []
    for position, piece in enumerate(FIELD.split(text)):
        if position % 2 == 0 or piece in constants:
            parts.append(constants[piece] if position % 2 else piece)
        elif found := header.named(piece):
            parts.append(found[0])
        else:
            return []
    return parts
