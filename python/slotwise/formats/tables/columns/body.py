"""The rows of data under a header, and the tidying of their cells."""

import re
from collections.abc import Mapping, Sequence
from itertools import compress, count

from slotwise.errors import InputError
from slotwise.formats.tables.columns.header import NO_HEADER, Header
from slotwise.formats.tables.sheets.sheet import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.toml import toml_text

TOTAL = re.compile(
    r"((grand )?totals?|gesamt|summe|totaal|totale|(genel )?toplam|jumlah):?", re.IGNORECASE
)
COMMENT = re.compile(r"//|# |[-=*<>_]{3}")
BRACKETED = re.compile(r"\[[^][]*\]")
ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,;]+))""")
FLOAT_ID = re.compile(r"\d+\.0")
FRACTION = re.compile(r"\d+\.\d*[1-9]\d*")
EXPONENT = re.compile(r"(\d)\.(\d+)[eE]\+(\d\d?)")


def read_body(header: Header, log: Log, verbatim: bool) -> tuple[list[int], Grid]:
    """The positions of the rows of data, and those rows, each as wide as the header."""
    sheet = header.sheet
    grid = sheet.load(None)
    below = grid[header.row + 1 :]
    numbers = list(compress(count(header.row + 1), map(str.strip, map("".join, below))))
    if NO_HEADER < header.row < len(grid) and (heading := grid[header.row]) in below:
        repeats = [sheet.row_number(n) for n in numbers if grid[n] == heading]
        numbers = [n for n in numbers if grid[n] != heading]
        log.routine(sheet.place, f"skipped the header again in rows {listed(repeats)}")
    if numbers and not verbatim:
        if TOTAL.fullmatch(next(filter(None, map(str.strip, grid[numbers[-1]])))):
            log.note(sheet.at(numbers.pop()), "skipped as a row of totals")
        if headings := _spread(header, grid, log):
            numbers = [n for n in numbers if n not in headings]
        if header.schema.name != "enrolments" and (remarks := _remarks(header, grid, numbers, log)):
            numbers = [n for n in numbers if n not in remarks]
        _note_rows_above(header, grid, log)
        _require_header(header, below)
    body = below if len(numbers) == len(below) else list(map(grid.__getitem__, numbers))
    _pad(header, numbers, body, log)
    return numbers, body


def tidied(distinct: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """What each distinct cell of a column says, and the words that were taken for empty cells.

    Args:
        distinct: Each cell, mapped to itself.
    """
    joined = "".join(distinct)
    is_tidy = joined.isascii() and joined.isprintable() and " " not in joined  # As most ids are.
    tidy = dict(distinct) if is_tidy else {text: cells.tidy(text) for text in distinct}
    if blanks := sorted(cells.BLANKS.intersection(tidy.values())):
        tidy = {text: "" if value in blanks else value for text, value in tidy.items()}
    if joined[:1] == "[" and all(BRACKETED.fullmatch(value) for value in tidy.values() if value):
        tidy = {text: _as_list(value[1:-1]) for text, value in tidy.items()}
    # `1001.0` is an id that has been through a float, unless room `1.1` is there too.
    pointed = {text: value for text, value in tidy.items() if "." in value} if "." in joined else {}
    floats = [text for text, value in pointed.items() if FLOAT_ID.fullmatch(value)]
    if floats and not any(map(FRACTION.fullmatch, pointed.values())):
        tidy.update({text: tidy[text].removesuffix(".0") for text in floats})
    for text, value in pointed.items():
        if (match := EXPONENT.fullmatch(value)) and len(match[2]) == int(match[3]):
            tidy[text] = match[1] + match[2]  # No digit was lost.
    return tidy, blanks


def _as_list(text: str) -> str:
    """What a program wrote between brackets, such as `'a', 'b'`."""
    items = ["".join(groups).strip() for groups in ITEM.findall(text)]
    plain = len(items) == 1 and "," not in items[0]
    return items[0] if plain else "".join(f"{item};" for item in items if item)


def _remarks(header: Header, grid: Grid, numbers: Sequence[int], log: Log) -> set[int]:
    """The rows that are a comment, or among rooms a heading, which would be a room of any size."""
    lone = [n for n in numbers if grid[n][0] and not "".join(grid[n][1:]).strip()]
    among_rooms = header.schema.name == "rooms" and "capacity" in header.columns
    found = set()
    for number in lone if header.width > 1 else ():
        text = grid[number][0].strip()
        is_heading = header.width > 2 or text.count(" ") > 2
        if COMMENT.match(text) or (among_rooms and is_heading and 2 * len(lone) < len(numbers)):
            found.add(number)
            log.omit(
                header.sheet.at(number), f"the remark {quoted(text)} among the rows", "delete it"
            )
    return found


def _spread(header: Header, grid: Grid, log: Log) -> set[int]:
    """Give a cell merged across columns to each. Returns the rows that are one such heading."""
    headings = set()
    for number, left, right in sorted(header.sheet.spans):
        if header.row < number < len(grid) and left < len(row := grid[number]) and row[left]:
            if left == 0 and not "".join(row[1:]).strip() and 2 * (right + 1) > header.width:
                headings.add(number)
                what = f"the heading {quoted(row[0])} among the rows"
                log.omit(header.sheet.at(number), what, "make it a column, or delete it")
            else:
                # A column with no header of its own only makes the one before it wider.
                for index in range(left + 1, min(right + 1, header.width, len(row))):
                    row[index] = row[left] if header.texts[index] else ""
    return headings


def _note_rows_above(header: Header, grid: Grid, log: Log) -> None:
    """Titles are passed over, but rows as full as the header may be data, or part of it."""
    filled = sum(map(bool, header.texts[: header.width]))
    above = enumerate(grid[: max(header.row, 0)], 1)
    full = [number for number, row in above if sum(map(bool, row)) >= max(filled, 2)]
    if full and header.layout.header is None:
        remedy = f"put header = {header.row + 1} under [{header.schema.name}] in the settings"
        log.omit(header.sheet.place, f"what is above the header, in row {listed(full)}", remedy)


def _require_header(header: Header, below: Grid) -> None:
    """In `101, Classroom, 50`, the word only looks like a header: it comes again under itself."""
    own = header.texts[: header.width]
    if header.layout.header is not None or len(header.used) > 1 or not any(map(str.isdecimal, own)):
        return
    if any(row[i : i + 1] == [own[i]] for i in header.used if i < len(own) for row in below):
        raise InputError(
            f"{header.sheet.place}: seems to have no header; add one, or run `slotwise init`"
        )


def _pad(header: Header, numbers: Sequence[int], body: Grid, log: Log) -> None:
    width = header.width
    if set(map(len, body)) <= {width}:
        return
    short = [
        header.sheet.row_number(n) for n, row in zip(numbers, body, strict=True) if len(row) < width
    ]
    if 0 < 5 * len(short) <= len(body):
        log.note(
            header.sheet.place, f"cells may have slipped, as these rows are short: {listed(short)}"
        )
    long: dict[int, str] = {}
    for number, row in zip(numbers, body, strict=True):
        if (
            len(row) > width
            and header.sheet.separator
            and _rejoin(row, width, header.sheet.separator)
        ):
            log.note(
                header.sheet.at(number), "took a separator before a space for part of its cell"
            )
        if beyond := [cell for cell in row[width:] if cell.strip()]:
            long[number] = beyond[0]
        row.extend([""] * (width - len(row)))
    _refuse_long_rows(header, long, len(body), log)


def _refuse_long_rows(header: Header, long: Mapping[int, str], height: int, log: Log) -> None:
    """Where most rows are too long, the header may be too short."""
    cause = "is past the last column; put a cell with the separator in quotation marks"
    if 2 * len(long) > height > 2 and header.row == 0:
        cause += (
            "; or, as most rows are so long, add headers or put header = false, "
            f"unless = {{ A = {toml_text(header.texts[0])} }} and `columns` by their letters "
            f"under [{header.schema.name}]"
        )
        long = dict([min(long.items())])
    for number, text in long.items():
        log.error(header.sheet.at(number), f"{quoted(text)} {cause}")


def _rejoin(row: list[str], width: int, separator: str) -> bool:
    """Mend `Law, Ethics` without quotation marks, if just such cells make the row too long."""
    spaced = [index for index, cell in enumerate(row) if index and cell.startswith(" ")]
    if not row[-1].strip() or len(spaced) != len(row) - width or len(spaced) == len(row) - 1:
        return False
    for index in reversed(spaced):
        row[index - 1] += separator + row.pop(index)
    return True
