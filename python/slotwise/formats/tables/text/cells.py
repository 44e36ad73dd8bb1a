"""The meaning of one cell. A parser raises `InputError` with the cause; its caller adds where."""

import datetime
import re
import unicodedata
from collections.abc import Container
from decimal import Decimal

from slotwise.errors import InputError
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.vocabulary import is_word, word_key

BLANKS = frozenset(
    "n/a N/A N/a #N/A n.a. N.A. NA <NA> - -- \u2013 \u2014 none None NONE null NULL nan NaN "  # noqa: SIM905
    "TBA TBC TBD tba tbc tbd nvt n.v.t. NVT k.A. #NV #N/B #N/D #YOK".split()
)
TICKS = frozenset("x y yes true 1 + \u2713 \u2714 \u2705 \u2611 \u221a \u25cf".split())  # noqa: SIM905
CROSSES = frozenset({"", "n", "no", "false", "0", "\u274c", "\u2610"})
# Stands for a formula that was saved without its value.
UNCALCULATED = "#UNCALCULATED!"
# Spreadsheets translate `#REF!` and its kind, but keep their form.
SPREADSHEET_ERROR = re.compile(r"#[\u00a1\u00bf]?[^\W\d][\w/ .]{1,20}[!?]|###+|Err: ?[57]\d\d$")

_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\ufeff]")
_PLAIN_PUNCTUATION = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2013\u2014\u2212", "''\"\"----")
_NUMBER = re.compile(r"[+-]?\d{1,20}(\.\d{1,20})?([eE][+-]?\d{1,2})?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, ']\d{3})+")
_MANGLED_NAME = re.compile(r"\d(\.\d+)?[eE]\+\d+|\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?")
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
    if name.isalnum() and name.isascii():
        return name.lower()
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
    text = text.replace(",\n", ", ")  # The line only wrapped.
    parts = re.split("[;\n]", text) if ";" in text or "\n" in text else text.split(",")
    return [part for part in map(str.strip, parts) if part and part not in BLANKS]


def without_bars(text: str) -> str:
    """A list in which every bar parts two items, with semicolons in their place."""
    return text.replace("|", ";")


def course_items(text: str, known: Container[str]) -> list[str]:
    """As `items`. Bars part them too, between codes or beside a `known` name."""
    if "|" not in text:
        return items(text, known)
    found = []
    for item in items(text, known):
        parts = [part for part in map(str.strip, item.split("|")) if part]
        is_list = len(parts) > 1 and item not in known
        is_list = is_list and (
            any(part in known for part in parts) or all(any(map(str.isdigit, p)) for p in parts)
        )
        found += parts if is_list else [item]
    return found


def number(text: str) -> Decimal:
    """A number, with or without a decimal comma or marks between thousands."""
    plain = folded(text)
    if _UNCLEAR_POINT.fullmatch(plain):
        raise InputError(f"{quoted(text)} may or may not be thousands; leave out the point")
    plain = re.sub(r"\D", "", plain) if _THOUSANDS.fullmatch(plain) else plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        raise InputError(f"{quoted(text)} is not a number")
    return Decimal(plain)


def summands(text: str) -> list[str]:
    """The parts of `2+1`. The sign in `2E+00` is part of one number."""
    return re.split(r"(?<!\d[eE])\+", text)


def whole(text: str, low: int, high: int) -> int:
    if len(text) < 10 and text.isdecimal() and low <= int(text) <= high:
        return int(text)
    value = number(re.sub(r"(?i)(?<=\d) ?(seats?|places?|students?|people)$", "", text))
    if not low <= value <= high or value != int(value):
        raise InputError(f"{quoted(text)} is not a whole number from {low:,} to {high:,}")
    return int(value)


def yes_no(text: str) -> bool | None:
    """What a cell says, in any language. An empty one says no, and None is neither."""
    mark = key(text)
    if mark in TICKS or mark in CROSSES:
        return mark in TICKS
    if not mark.isalpha():
        return None
    return True if is_word(mark, "yes") else False if is_word(mark, "no") else None


def ticked(text: str, header: str) -> bool | None:
    """Whether a cell marks the feature that heads its column; None if it is no mark at all."""
    said = yes_no(text)
    if said is None and word_key(text).lstrip("0123456789") in _feature_keys(header):
        return True
    return said


def _feature_keys(header: str) -> set[str]:
    """A header's key, with and without a numbered prefix such as `KIT 2 - `."""
    return {word_key(name).lstrip("0123456789") for name in (header, unprefixed(header))} - {""}


def unprefixed(header: str) -> str:
    return re.sub(r"^\w{1,20} ?\d{1,3} ?[-:.] ?\W*(?=[^\W\d])", "", header)


def refuse_error_value(text: str) -> None:
    if text[:1] not in "#E" or not SPREADSHEET_ERROR.match(text):
        return
    if text.startswith(UNCALCULATED):
        raise InputError(
            "the formula was never calculated; open the workbook in a spreadsheet and save it"
        )
    raise InputError(f"the cell holds the spreadsheet error {text}; mend its formula, or empty it")


def refuse_unfit_name(text: str) -> None:
    refuse_error_value(text)
    if _MANGLED_NAME.fullmatch(text):
        raise InputError(
            f"{quoted(text)} looks like a name that a spreadsheet turned into a number or a date; "
            "export the column as text"
        )
