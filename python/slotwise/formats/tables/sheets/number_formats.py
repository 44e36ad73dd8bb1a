"""Number formats that change what a cell says: `000042`, `1.10`, `CS101`, `2 h` and `Monday`."""

import re
from collections.abc import Callable
from functools import lru_cache

from slotwise.weekdays import ENGLISH

Show = Callable[[float], str | None]

BUILT_IN = {2: "0.00", 4: "#,##0.00"}
TOKEN = re.compile(r'"([^"]*)"|\\(.)|(General|[0#.])|([-: /])|\[[^]]*\]|_.|(.)', re.IGNORECASE)
UNIT = re.compile(r" ?(h|hrs?|hours?|min|mins|minutes?)\.?", re.IGNORECASE)
PREFIX = re.compile(r"([^\W\d_]{1,10}[-. ]?)?")
FIRST_MONDAY = 2  # Of the days that a spreadsheet counts.


@lru_cache(maxsize=1024)
def shown_by(code: str) -> Show | None:
    """How a format shows a number, if it adds meaning. It never rounds: then it returns None."""
    code = re.sub(r"\[\$-[^]]*\]|#,#", "", code[:100].split(";")[0])
    if code.lower() in ("ddd", "dddd", "nn", "nnn"):
        return _weekday
    parts: list[tuple[bool, str]] = []
    for quoted, escaped, digit, sign, other in TOKEN.findall(code):
        if other:
            return None
        parts.append((bool(digit), "#" if len(digit) > 1 else digit or quoted or escaped or sign))
    places = [position for position, (is_digit, _) in enumerate(parts) if is_digit]
    if not places:
        return None
    prefix = "".join(text for _, text in parts[: places[0]])
    suffix = "".join(text for _, text in parts[places[-1] + 1 :])
    prefix, suffix = prefix * bool(PREFIX.fullmatch(prefix)), suffix * bool(UNIT.fullmatch(suffix))
    picture = parts[places[0] : places[-1] + 1]
    point = picture.index((True, ".")) if (True, ".") in picture else len(picture)
    whole, decimals = picture[:point], picture[point:].count((True, "0"))
    # Three decimals would look like thousands, and no one numbers rooms or hours so.
    decimals = decimals if decimals == 2 else 0
    if whole.count((True, "0")) < 2 and not (prefix or suffix or decimals):
        return None
    return lambda value: _padded(value, prefix, whole, decimals, suffix)


def _weekday(value: float) -> str | None:
    return ENGLISH[(int(value) - FIRST_MONDAY) % 7] if 0 < value < 1e7 else None


def _padded(
    value: float, prefix: str, whole: list[tuple[bool, str]], decimals: int, suffix: str
) -> str | None:
    if not (value == 0 or 1e-3 <= value < 1e15):
        return None
    digits, _, fraction = f"{value:.15g}".partition(".")
    shown = []
    for is_digit, text in reversed(whole):
        shown.append((digits[-1:] or text.strip("#")) if is_digit else text)
        digits = digits[:-1] if is_digit else digits
    fraction = f".{fraction.ljust(decimals, '0')}" if fraction else ""
    return f"{prefix}{digits}{''.join(reversed(shown))}{fraction}{suffix}"
