"""Finding the header row of a sheet, and which column is which."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from slotwise.errors import InputError
from slotwise.formats.tables.schema import SCHEMAS, Schema, header_key
from slotwise.formats.tables.sheets.sheet import Sheet
from slotwise.formats.tables.text.cells import key, tidy
from slotwise.formats.tables.text.log import listed
from slotwise.formats.tables.text.names import Names

Renames = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Header:
    """A row of a sheet, taken as the header of one kind of table.

    Attributes:
        columns: The positions of each of the schema's columns that it has.
        missing: The columns that it lacks, of those required or named in the settings.
    """

    sheet: Sheet
    schema: Schema
    row: int
    texts: list[str]
    columns: dict[str, list[int]]
    missing: list[str]


def find_header(sheet: Sheet, schema: Schema, renames: Renames | None = None) -> Header:
    """The row near the top that is most like the schema's header. It may lack columns."""
    renames = renames or {}
    needed = dict.fromkeys([*schema.required, *(name for name in renames if renames[name])])
    wanted = {column: schema.headers(column) for column in schema.columns}
    headers = []
    for row, cells in enumerate(sheet.head[: 1 if sheet.kind == "code" else None] or [[]]):
        texts = [tidy(cell).replace("\n", " ") for cell in cells]
        columns = _columns(texts, schema, wanted, renames)
        missing = [column for column in needed if column not in columns]
        headers.append(Header(sheet, schema, row, texts, columns, missing))
    # A title such as "Courses" can match too, but the true header has more beside it.
    # Of two true headers the first wins, or the rows between them would be lost.
    return max(headers, key=lambda h: (-len(h.missing), min(len(h.columns), 2), _breadth(h)))


def require_columns(header: Header, renames: Renames | None = None) -> Header:
    """Return the header, or say which columns it lacks."""
    if not header.missing:
        return header
    sheet, texts = header.sheet, [text for text in header.texts if text]
    if not any(map(any, sheet.head)):
        raise InputError(f"{sheet.place}: is empty; expected {listed(header.schema.required)}")
    lines = []
    for column in header.missing:
        wanted = list((renames or {}).get(column) or [column])
        hint = Names("", texts).hint(wanted[0]) or f" among {listed(texts)}."
        remedy = f"Settings can give its header, as {column} under [{header.schema.name}.columns]"
        lines.append(
            f"{sheet.place if sheet.kind == 'code' else sheet.at(header.row)}: "
            f"no column {listed(wanted)}{hint}"
            + (f" {remedy}" if header.schema.name in SCHEMAS and sheet.kind != "code" else "")
        )
    raise InputError("\n".join(lines))


def _breadth(header: Header) -> int:
    return min(sum(map(bool, header.texts)), 2)


def _columns(
    texts: list[str], schema: Schema, wanted: Mapping[str, list[str]], renames: Renames
) -> dict[str, list[int]]:
    found = {}
    keys = {index: header_key(text) for index, text in enumerate(texts) if text}
    for column, names in renames.items():
        each = [_renamed(name, texts, keys, column in schema.repeated) for name in names]
        if each and all(each):
            found[column] = sorted({index for indices in each for index in indices})
            keys = {index: text for index, text in keys.items() if index not in found[column]}
    for column, headers in wanted.items():
        if column not in renames and (indices := _best(headers, keys, column in schema.repeated)):
            found[column] = indices
    return found


def _renamed(name: str, texts: list[str], keys: Mapping[int, str], repeated: bool) -> list[int]:
    exact = [index for index in keys if key(texts[index]) == key(name)]
    loose = _best([header_key(name)], keys, repeated) if header_key(name) else []
    return sorted({*exact, *loose}) if repeated else exact or loose


def _best(headers: list[str], keys: Mapping[int, str], repeated: bool) -> list[int]:
    """The columns under the best of the headers. Numbered ones beat a lone one of another name."""
    stems = {i: text.rstrip("0123456789") if repeated else text for i, text in keys.items()}
    present = {*stems.values(), *keys.values()}
    choices = [
        [index for index in keys if header in (stems[index], keys[index])]
        for header in headers
        if header in present
    ]
    return max(choices, key=lambda indices: repeated and len(indices) > 1, default=[])
