"""One table from two sheets that share a column, as a database exports them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

from slotwise.errors import InputError
from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.header import NO_HEADER, named
from slotwise.formats.tables.columns.header_row import header_rows, header_texts
from slotwise.formats.tables.columns.matching import is_header
from slotwise.formats.tables.columns.wording import mentions
from slotwise.formats.tables.schema import header_key
from slotwise.formats.tables.sheets.sheet import Grid, Sheet, column_letters
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.toml import toml_text

# What each word of a header or a title may stand for.
THINGS = {w: [w] for w in ("course", "teacher", "room", "cohort", "student")}
THINGS |= {f"{word}s": things for word, things in THINGS.items()}
THINGS |= {w: ["course", "cohort"] for w in ("class", "classes", "section", "sections")}
THINGS |= {"subjects": ["course"]}


class Columns:
    """A sheet's headers and cells, before it is known which table it is."""

    def __init__(self, sheet: Sheet, header: int | None = None) -> None:
        self.sheet = sheet
        rows = header_rows(sheet, header)
        self.row = max(rows, key=lambda row: min(sum(map(is_header, header_texts(sheet, row))), 2))
        self.texts = header_texts(sheet, self.row)
        self.keys = cache(self._keys)

    @cached_property
    def rows(self) -> dict[int, list[str]]:
        """The rows of data, by their positions, each as wide as the header."""
        below, width = enumerate(self.sheet.load(None)), len(self.texts)
        filled = ((n, row) for n, row in below if n > self.row and "".join(row).strip())
        return {number: row + [""] * (width - len(row)) for number, row in filled}

    def cells(self, index: int) -> list[str]:
        return [row[index] for row in self.rows.values()]

    def _keys(self, index: int) -> list[str]:
        texts = self.cells(index)
        keys = {text: cells.number_key(cells.tidy(text)) for text in set(texts)}
        return list(map(keys.__getitem__, texts))

    def require(self, name: str) -> int:
        if not (found := named(name, self.texts)):
            cause = f"no column {quoted(name)} to join on, among {listed(self.texts)}"
            raise InputError(f"{self.sheet.place}: {cause}; mend `on` in the settings")
        return found[0]


@dataclass(eq=False)
class JoinedSheet(Sheet):
    """A sheet with another's columns beside its own. Messages name the sheet that holds a cell."""

    sides: tuple[Columns, ...] = ()
    partners: dict[int, int] = field(default_factory=dict)

    def cell(self, row: int, column: int, header: str) -> str:
        left, right = self.sides
        if (own := column - len(left.texts)) < 0:
            return left.sheet.cell(row, column, header)
        if row not in self.partners:
            return self.at(row)
        return right.sheet.cell(self.partners[row], own, right.texts[own])


def shared_column(left: Columns, right: Columns) -> tuple[int, int] | None:
    """A column that refers to rows of the right sheet, and the column that names them there."""
    found, title = [], header_key(right.sheet.title)
    for theirs, header in enumerate(right.texts[:50]):
        names = set(right.keys(theirs))
        if "" in names or len(names) < len(right.rows):
            continue
        for ours, text in enumerate(left.texts[:50]):
            used = set(left.keys(ours)) - {""}
            alike = header_key(text) == header_key(header) != "id"
            numbers = values.mostly(values.is_count, used) and not (
                alike or ("id" in header_key(text)[2:] and not _counts_others(text, header, right))
            )
            if used and not numbers and len(used & names) >= 0.8 * min(len(used), len(names)):
                # `course_id` is the `id` of `courses`, though `room_id` has such numbers too.
                alike |= header_key(text).removesuffix("id") == title.removesuffix("s")
                found.append((len(used & names) / len(used), alike, -theirs, -ours))
    return (-max(found)[3], -max(found)[2]) if found else None


def _counts_others(ours: str, theirs: str, right: Columns) -> bool:
    """Whether numbers under `ours`, such as `group_id`, are not those under `theirs`."""
    if header_key(ours) != "id" and header_key(ours) in map(header_key, right.texts):
        return True
    own, other = _things(ours), _things(theirs) or _things(right.sheet.title)
    return bool(own and other) and own.isdisjoint(other)


def _things(text: str) -> set[str]:
    return {thing for word in mentions(text) for thing in THINGS.get(word, ())}


def join(left: Columns, right: Columns, on: Sequence[str], log: Log) -> JoinedSheet:
    """Each row of `left`, with the row of `right` that has the same cell."""
    pair = (left.require(on[0]), right.require(on[-1])) if on else shared_column(left, right)
    if pair is None:
        raise InputError(
            f"{right.sheet.place}: shares no column with {left.sheet.place} that tells its own "
            "rows apart; swap `file` and `join`, or name the two columns, as "
            f"join = {{ file = ..., on = {toml_text(['...', '...'])} }}"
        )
    ours, theirs = pair
    by_key: dict[str, int] = {}
    for number, key in zip(right.rows, right.keys(theirs), strict=True):
        if key and right.rows[by_key.setdefault(key, number)] != right.rows[number]:
            raise InputError(
                f"{right.sheet.cell(number, theirs, right.texts[theirs])}: "
                f"{quoted(right.rows[number][theirs])} has several rows, so cannot be joined; "
                "make this the table's `file`, and the other its `join`"
            )
    keyed = zip(left.rows, left.keys(ours), strict=True)
    partners = {number: by_key[key] for number, key in keyed if key in by_key}
    _tell_unmatched(left, right, pair, partners, log)
    grid = _grid(left, right, theirs, partners)
    sheet = left.sheet
    return JoinedSheet(
        *(sheet.place, sheet.title, lambda count: grid[:count], sheet.kind, sheet.path),
        assumed=[*sheet.assumed, *right.sheet.assumed],
        spans=sheet.spans,
        header_rows=[left.row],
        sides=(left, right),
        partners=partners | {left.row: max(right.row, 0)},
    )


def _repeated(left: Columns, right: Columns, partners: dict[int, int]) -> Iterator[int]:
    """The right sheet's columns that the left one has too, cell for cell."""
    ours = {header_key(text): index for index, text in enumerate(left.texts)}
    for theirs, text in enumerate(right.texts):
        if (own := ours.get(header_key(text))) is not None and all(
            left.rows[row][own] == right.rows[partner][theirs] for row, partner in partners.items()
        ):
            yield theirs


def _grid(left: Columns, right: Columns, key: int, partners: dict[int, int]) -> Grid:
    width, extra = len(left.texts), len(right.texts)
    grid = [list(row) for row in left.sheet.load(None)]
    repeats = {key, *_repeated(left, right, partners)}
    for number, row in left.rows.items():
        other = list(right.rows[partners[number]][:extra]) if number in partners else [""] * extra
        for index in repeats:
            other[index] = ""
        grid[number] = row[:width] + other + row[width:]
    if left.row != NO_HEADER:
        taken = set(map(header_key, left.texts))
        headers = [
            f"{right.sheet.title} {text}" if header_key(text) in taken else text
            for text in right.texts
        ]
        if right.row == NO_HEADER:
            headers = [column_letters(width + index) for index in range(extra)]
        for index in repeats:
            headers[index] = ""
        grid[left.row] = left.texts + headers
    return grid


def _tell_unmatched(
    left: Columns, right: Columns, pair: tuple[int, int], partners: dict[int, int], log: Log
) -> None:
    ours, theirs = pair
    on = f"{quoted(left.texts[ours])} = {quoted(right.texts[theirs])}"
    log.routine(left.sheet.place, f"joined with {right.sheet.place} on {on}")
    if lone := dict.fromkeys(row[ours] for n, row in left.rows.items() if n not in partners):
        log.note(right.sheet.place, f"has no row for {listed(lone)}, so adds nothing there")
    used = set(left.keys(ours))
    rows = zip(right.rows.values(), right.keys(theirs), strict=True)
    if idle := [row[theirs] for row, key in rows if key not in used]:
        what = f"the rows of {listed(idle)}, which {left.sheet.file_title} does not name"
        log.omit(right.sheet.place, what)
