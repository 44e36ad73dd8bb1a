"""Turning into text what calamine would miss in an xlsx file: errors, formats and bare formulas."""

import re
from collections.abc import Mapping
from html import escape, unescape
from itertools import islice

from slotwise.formats.tables.sheets.number_formats import BUILT_IN, Show, shown_by
from slotwise.formats.tables.text.cells import UNCALCULATED

MAX_STYLES = 1_000  # Of those that add meaning. Each is looked for in every sheet.
NS = rb"(?:\w{1,20}:)?"
CELL = rb"<(%bc)(\s[^<>]{0,300}?)?(?<!/)>" % NS
FORMULA = rb"<%bf(?:\s[^<>]{0,500}?)?(?:/>|>[^<>]*+</%bf>)" % (NS, NS)
VALUE = rb"(?:<%bv(?:\s[^<>]{0,50}?)?(?:/>|>([^<>]*+)</%bv>))" % (NS, NS)
FORMULA_CELL = re.compile(rb"%b\s*+%b\s*+%b?\s*+</\1>" % (CELL, FORMULA, VALUE))
ERROR_CELL = re.compile(rb"""(<%bc\s[^<>]{0,200}?\bt=["'])e(["'])""" % NS)
TYPE = re.compile(rb"""\st=["'](\w+)["']""")
RECALCULATES = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
FORMAT = re.compile(rb"<%bnumFmt\s([^<>]{0,1000})>" % NS)
STYLE = re.compile(rb"<%bxf[\s/>]([^<>]{0,500})" % NS)


def mended_xlsx(parts: Mapping[str, bytes]) -> dict[str, bytes]:
    """The parts that need changing, changed."""
    sheets = {name: xml for name, xml in parts.items() if "worksheets/" in name}
    styles = _telling_styles(parts.get("xl/styles.xml", b""))
    computed = {name: xml for name, xml in sheets.items() if b"</f>" in xml or b":f>" in xml}
    # A program that cannot calculate writes 0 for each formula, and asks for them to be redone.
    saved = {match[3] for xml in computed.values() for match in FORMULA_CELL.finditer(xml)}
    all_zero = saved <= {b"0", b"", None} and RECALCULATES.search(parts.get("xl/workbook.xml", b""))
    changed = {}
    for name, original in sheets.items():
        xml = ERROR_CELL.sub(rb"\1str\2", original) if b' t="e"' in original else original
        if name in computed and (all_zero or not saved.isdisjoint((b"", None))):
            xml = FORMULA_CELL.sub(lambda cell: _unless_calculated(cell, bool(all_zero)), xml)
        if used := {style: show for style, show in styles.items() if b's="%b"' % style in xml}:
            xml = _with_formats(xml, used)
        if xml != original:
            changed[name] = xml
    return changed


def _unless_calculated(cell: re.Match[bytes], all_zero: bool) -> bytes:
    kind, value = TYPE.search(cell[2] or b""), cell[3]
    empty_text = kind is not None and kind[1] == b"str" and not value
    return cell[0] if empty_text or (value and not all_zero) else _text_cell(cell, UNCALCULATED)


def _text_cell(cell: re.Match[bytes], text: str) -> bytes:
    tag, attributes = cell[1], TYPE.sub(b"", cell[2] or b"")
    value = tag[:-1] + b"v"
    return b'<%b%b t="str"><%b>%b</%b></%b>' % (
        tag,
        attributes,
        value,
        escape(text).encode(),
        value,
        tag,
    )


def _telling_styles(xml: bytes) -> dict[bytes, Show]:
    codes: dict[str, str] = {str(number): code for number, code in BUILT_IN.items()}
    for attributes in FORMAT.findall(xml.partition(b"dxfs")[0]):
        codes[_attribute(attributes, b"numFmtId")] = _attribute(attributes, b"formatCode")
    cell_styles = xml.partition(b"cellXfs")[2].partition(b"cellXfs")[0]
    shows = (
        shown_by(codes.get(_attribute(s, b"numFmtId"), "")) for s in STYLE.findall(cell_styles)
    )
    telling = ((b"%d" % number, show) for number, show in enumerate(shows) if show)
    return dict(islice(telling, MAX_STYLES))


def _attribute(attributes: bytes, name: bytes) -> str:
    match = re.search(rb"""\b%b=(?:"([^"]*)"|'([^']*)')""" % name, attributes)
    return unescape((match[1] or match[2] or b"").decode(errors="replace")) if match else ""


def _with_formats(xml: bytes, styles: Mapping[bytes, Show]) -> bytes:
    def shown(cell: re.Match[bytes]) -> bytes:
        kind, show = TYPE.search(cell[2]), styles.get(cell[3])
        try:
            text = show and (not kind or kind[1] == b"n") and show(float(cell[4] or b""))
        except ValueError:
            text = None
        return _text_cell(cell, text) if text else cell[0]

    style = b"|".join(styles)
    styled = rb"""<(%bc)((?=[^<>]{0,300}?\ss=["'](%b)["'])[^<>]{0,300})(?<!/)>""" % (NS, style)
    return re.sub(rb"%b\s*+(?:%b)?\s*+%b\s*+</\1>" % (styled, FORMULA, VALUE), shown, xml)
