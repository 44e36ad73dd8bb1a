"""Refusing a small workbook that would fill memory, before calamine lays its cells out.

A sheet takes the space of the rectangle around its cells, and each use of a string is a copy.
"""

import re
from collections import Counter
from collections.abc import Mapping

from slotwise.errors import InputError
from slotwise.formats.tables.sheets.sheet import require_size

MAX_UNPACKED_BYTES = 512 * 2**20
# Up to column Z, even a full sheet is within the limit.
WIDE_CELL = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^<>]*(?<!/)>')
CELL_ROW = re.compile(rb'<c r="[A-Z]+(\d{1,9})"')
STRING_USE = re.compile(rb' t="s"[^<>]*><v>(\d{1,9})<')
REPEATS = re.compile(rb'[^<>]*?-repeated="(\d{1,12})"')


def require_unpacked_size(size: int, place: str) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{place}: too large; the limit is {MAX_UNPACKED_BYTES >> 20} MiB unpacked"
        )


def require_modest(parts: Mapping[str, bytes], place: str) -> None:
    """Check the parts of an xlsx or ods archive."""
    sheets = [xml for name, xml in parts.items() if "worksheets/" in name]
    for xml in sheets:
        _check_xlsx_extent(xml, place)
    _check_xlsx_strings(parts.get("xl/sharedStrings.xml", b""), sheets, place)
    for xml in parts.get("content.xml", b"").split(b"<table:table ")[1:]:
        _check_ods_sheet(xml, place)


def _check_xlsx_extent(xml: bytes, place: str) -> None:
    if columns := set(WIDE_CELL.findall(xml)):
        width = 0
        for letter in max(columns, key=lambda letters: (len(letters), letters)):
            width = width * 26 + letter - ord("A") + 1
        last = CELL_ROW.match(xml, max(xml.rfind(b"<c ", 0, xml.rfind(b"</c>")), 0))
        require_size(place, int(last[1]) if last else 1, width)


def _check_xlsx_strings(table: bytes, sheets: list[bytes], place: str) -> None:
    lengths = dict(enumerate(map(len, table.split(b"<si>")[1:])))
    uses = sum(xml.count(b' t="s"') for xml in sheets)
    if uses * max(lengths.values(), default=0) > MAX_UNPACKED_BYTES:
        counts = Counter(index for xml in sheets for index in STRING_USE.findall(xml))
        size = sum(count * lengths.get(int(index), 0) for index, count in counts.items())
        require_unpacked_size(size, place)


def _check_ods_sheet(xml: bytes, place: str) -> None:
    rows = height = width = size = 0
    for row in xml.split(b"<table:table-row")[1:]:
        rows += (copies := _repeats(row))
        columns = 0
        for cell in row.split(b"<table:table-cell")[1:]:
            columns += (across := _repeats(cell))
            if b"office:value-type" in cell:
                height, width = rows, max(width, columns)
                size += copies * across * len(cell.partition(b">")[2])
    require_size(place, height, width)
    require_unpacked_size(size, place)


def _repeats(element: bytes) -> int:
    return int(match[1]) if (match := REPEATS.match(element)) else 1
