"""What calamine misses in an ods file: errors, bare formulas, formats and merged cells."""

import re
from collections.abc import Iterator
from html import escape, unescape

from slotwise.formats.tables.sheets.sheet import Merge
from slotwise.formats.tables.text.cells import UNCALCULATED, clock

CELL = re.compile(
    rb"<table:table-cell((?![^<>]*?office:value-type=\"string\"(?![^<>]*\"error\"))\s[^<>]*?)"
    rb"(?:/>|>((?:\s*+<text:p>[^<>]*+</text:p>)*+)\s*+</table:table-cell>)"
)
ATTRIBUTE = re.compile(rb'([\w-]+:[\w-]+)="([^"]*)"')
VALUE_ATTRIBUTES = (b"office:", b"calcext:value-type")
DURATION = re.compile(rb"PT(\d{1,3})H(\d\d)M00(?:\.0+)?S")
# A number as formats show it: with zeros before or after, a prefix, or a unit of time.
DRESSED = re.compile(
    r"((?:[^\W\d_]{1,10}[-. ]?)?)(\d[\d:/-]*)(?:[.,](\d\d?))?( ?(?:h|hrs?|hours?|mins?))?"
)
DAY = re.compile(r"[^\W\d_]{2,}(-feira|\.)?")
TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
SPANNED = re.compile(rb'-spanned="(?!1")')


def mended_ods(xml: bytes) -> bytes:
    return CELL.sub(_as_shown, xml)


def merged_cells(xml: bytes) -> Iterator[tuple[str, Merge]]:
    """Each merged range, with the name of its sheet."""
    sheet, row, rows, column = "", 0, 0, 0
    for tag, text in TAG.findall(xml) if SPANNED.search(xml) else ():
        attributes = dict(ATTRIBUTE.findall(text))
        if tag == b"table":
            sheet, rows = unescape(attributes.get(b"table:name", b"").decode(errors="replace")), 0
        elif tag == b"table-row":
            row, rows, column = rows, rows + _number(attributes, b"rows-repeated"), 0
        else:
            down, across = (_number(attributes, n) for n in (b"rows-spanned", b"columns-spanned"))
            if down > 1 or across > 1:
                yield sheet, ((row, column), (row + down - 1, column + across - 1))
            column += _number(attributes, b"columns-repeated")


def _number(attributes: dict[bytes, bytes], name: bytes) -> int:
    text = attributes.get(b"table:number-" + name, b"")
    return int(text) if text.isdigit() and len(text) < 12 else 1


def _as_shown(cell: re.Match[bytes]) -> bytes:
    plain = b'office:value="%b"' % (cell[2] or b"")[8:-9]
    if plain in cell[1] or (b":value" not in cell[1] and b"table:formula" not in cell[1]):
        return cell[0]
    attributes = dict(ATTRIBUTE.findall(cell[1]))
    shown = unescape(re.sub(rb"<[^<>]*>", b"", cell[2] or b"").decode(errors="replace")).strip()
    if not (text := _meaning(attributes, shown, cell[2] is not None and b"<" in cell[2])):
        return cell[0]
    kept = b"".join(
        b' %b="%b"' % a for a in attributes.items() if not a[0].startswith(VALUE_ATTRIBUTES)
    )
    content = b"<text:p>%b</text:p>" % escape(text).encode()
    return b'<table:table-cell%b office:value-type="string">%b</table:table-cell>' % (kept, content)


def _meaning(attributes: dict[bytes, bytes], shown: str, has_text: bool) -> str | None:
    """What a cell says, where that is not its value."""
    kind = attributes.get(b"office:value-type")
    if attributes.get(b"calcext:value-type") == b"error":
        return shown or "#VALUE!"
    if kind is None:
        return UNCALCULATED if b"table:formula" in attributes and not has_text else shown
    if kind == b"time" and (time := DURATION.fullmatch(attributes.get(b"office:time-value", b""))):
        return clock(int(time[1]) * 60 + int(time[2]))
    if kind == b"date":
        return shown if DAY.fullmatch(shown) else None
    if kind == b"float" and (parts := DRESSED.fullmatch(shown)):
        prefix, whole, fraction, unit = parts.groups("")
        fraction = f".{fraction}" if fraction.strip("0") else ""
        try:
            exact = float(re.sub(r"\D", "", whole) + fraction) == float(attributes[b"office:value"])
        except (KeyError, ValueError):
            return None
        return f"{prefix}{whole}{fraction}{unit}" if exact else None
    return None
