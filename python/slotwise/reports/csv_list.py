"""A timetable as a CSV file with a row per session."""

import csv
import hashlib
import io
import re
from collections.abc import Sequence

from slotwise.model import Problem, Timetable
from slotwise.reports.listing import chosen_members, listing

# Excel cuts a longer cell short, so a longer list of students goes on in another column.
MAX_CELL = 32_000

# Where a formula could begin: at a cell's start, or after whatever else may be taken for a
# separator. Apostrophes get another, so that reading can undo it.
_FORMULA = "'*[ \"]*[-=+@\uff0b\uff0d\uff1d\uff20]"
_UNSAFE = re.compile(f"^(?=['\t\r]|{_FORMULA})|(?<=[;\t\r\n])(?={_FORMULA})")
_GUARD = re.compile(f"^'|(?<=[;\t\r\n])'(?={_FORMULA})")
_NEEDS_QUOTES = re.compile(r'[;"\r\n]|^\s|\s$|^$')
_ITEM = re.compile(r'"((?:[^"]|"")*)"|([^;\s](?:[^;\r\n]*[^;\s])?)')


def render(timetable: Timetable, *, anonymous: bool = False) -> bytes:
    """The list as UTF-8, with the byte-order mark by which Excel recognises it.

    Args:
        anonymous: Give the members of groups and sections by their `aliases`.
    """
    header, rows = listing(timetable)
    if members := chosen_members(timetable):
        shown = aliases(timetable.problem) if anonymous else {}
        lists = [_packed(sorted(shown.get(n, n) for n in own) if shown else own) for own in members]
        width = max(map(len, lists))
        header += ["students", *(f"students {number}" for number in range(2, width + 1))]
        for row, cells in zip(rows, lists, strict=True):
            row += cells + [""] * (width - len(cells))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows([_UNSAFE.sub("'", str(cell)) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def aliases(problem: Problem) -> dict[str, str]:
    """A code for each student, which only someone who has the very same roll can work out."""
    roll = hashlib.sha256(ascii(sorted(problem.students)).encode()).digest()
    return {
        name: "#" + hashlib.blake2s(ascii(name).encode(), key=roll, digest_size=6).hexdigest()
        for name in problem.students
    }


def unguarded(cell: str) -> str:
    """A cell without the apostrophes that keep it from holding a formula."""
    return _GUARD.sub("", cell)


def unpacked(cell: str) -> list[str]:
    """The names in a cell of students."""
    return [bare or quoted.replace('""', '"') for quoted, bare in _ITEM.findall(cell)]


def _packed(names: Sequence[str]) -> list[str]:
    cells: list[list[str]] = [[]]
    size = 0
    for name in names:
        item = '"{}"'.format(name.replace('"', '""')) if _NEEDS_QUOTES.search(name) else name
        if (size := size + len(item) + 3) > MAX_CELL:
            cells.append([])
            size = len(item)
        cells[-1].append(item)
    return ["; ".join(cell) for cell in cells]
