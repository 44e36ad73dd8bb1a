"""The meaning of one cell. A parser raises `InputError` with the cause; its caller adds where."""

import datetime
import re
import unicodedata
from collections.abc import Container
from decimal import Decimal

from slotwise.errors import InputError
from slotwise.formats.tables.text.log import quoted

BLANKS = frozenset(
    "n/a N/A N/a #N/A n.a. N.A. NA <NA> - -- \u2013 \u2014 none None NONE null NULL nan NaN "  # noqa: SIM905
    "TBA TBC TBD tba tbc tbd".split()
)
TICKS = frozenset({"x", "y", "yes", "true", "1", "\u2713", "\u2714"})
CROSSES = frozenset({"", "n", "no", "false", "0"})
SPREADSHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|##+)")

_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\ufeff]")
_PLAIN_PUNCTUATION = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2013\u2014\u2212", "''\"\"----")
_NUMBER = re.compile(r"[+-]?\d{1,20}(\.\d{1,20})?([eE][+-]?\d{1,2})?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, ']\d{3})+")
_UNCLEAR_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def as_text(value: object) -> str:
    """A value from a workbook or from Python, as it would be typed."""
    match value:
        case str():
            return value
        case None:
            return ""
        case float():
            return "" if value != value else f"{value:.15g}" if abs(value) < 1e15 else f"{value:E}"
        case list() | tuple():
            return "".join(f"{as_text(item)};" for item in value)
        case set() | frozenset():
            return as_text(sorted(value, key=str))
        case datetime.time():
            return clock(value.hour * 60 + value.minute + round(value.second / 60))
        case datetime.timedelta():
            return clock(round(value.total_seconds() / 60))
        # A time cell is a fraction of the spreadsheet's first day, so 24:00 comes as a date.
        case datetime.datetime() if value.year <= 1904:
            return as_text(value.time())
        case datetime.date() if value.year <= 1904:
            return "24:00"
    return str(value)


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def tidy(text: str) -> str:
    """Text without invisible characters or spare spaces. Line breaks stay: they part lists."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    lines = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).splitlines()
    return "\n".join(" ".join(words) for line in lines if (words := line.split()))


def folded(text: str) -> str:
    """Text in lower case, with plain letters, digits and punctuation."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text).casefold().translate(_PLAIN_PUNCTUATION)


def key(name: str) -> str:
    """What two spellings of one name have in common."""
    return "".join(folded(name).split()).removesuffix(".")


def number_key(name: str) -> str:
    """A name's key after a spreadsheet has taken it for a number: `007` is `7`, `1.10` is `1.1`."""
    text = key(name)
    if text.isascii() and _NUMBER.fullmatch(text) and "e" not in text:
        return f"{Decimal(text).normalize():f}"
    return text


def items(text: str, known: Container[str] = ()) -> list[str]:
    """The parts of a list. Commas part it only if nothing else does and it is no `known` name."""
    if text in known:
        return [text]
    parts = re.split("[;\n]", text) if ";" in text or "\n" in text else text.split(",")
    return [part for part in map(str.strip, parts) if part and part not in BLANKS]


def number(text: str) -> Decimal:
    """A number, with or without a decimal comma or marks between thousands."""
    plain = folded(text)
    if _UNCLEAR_POINT.fullmatch(plain):
        raise InputError(f"{quoted(text)} may or may not be thousands; leave out the point")
    plain = re.sub(r"\D", "", plain) if _THOUSANDS.fullmatch(plain) else plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        raise InputError(f"{quoted(text)} is not a number")
    return Decimal(plain)


def whole(text: str, low: int, high: int) -> int:
    if len(text) < 10 and text.isdecimal() and low <= int(text) <= high:
        return int(text)
    value = number(re.sub(r"(?i)(?<=\d) ?(seats?|places?|students?|people)$", "", text))
    if not low <= value <= high or value != int(value):
        raise InputError(f"{quoted(text)} is not a whole number from {low:,} to {high:,}")
    return int(value)


def ticked(text: str, header: str) -> bool | None:
    """Whether a cell marks the feature that heads its column; None if it is no mark at all."""
    mark = key(text)
    return True if mark in TICKS or mark == key(header) else False if mark in CROSSES else None
