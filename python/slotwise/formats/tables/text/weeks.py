"""Weeks of the term and dates, as people write them."""

import datetime
import re
from collections.abc import Iterable

from slotwise.errors import InputError
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.vocabulary import is_word
from slotwise.limits import LIMITS

PARITY = {"odd": 1, "a": 1, "even": 0, "b": 0}
RUN = re.compile(r"(\d{1,3})(?:-(\d{1,3}))?")
HALF = re.compile(r"(?:(first|1st)|second|2nd) half")
NUMERIC_DATE = re.compile(r"(\d\d?)([./-])(\d\d?)\2(\d{4})")
DATE_PATTERNS = ("%Y-%m-%d", "%Y/%m/%d", "%d %B %Y", "%d %b %Y", "%d-%b-%Y", "%B %d %Y", "%b %d %Y")


def week_choices(text: str, count: int) -> list[list[int]]:
    """The sets of weeks between which `odd or even`, `1-6 or 7-12` or `fortnightly` chooses."""
    choices = ["odd", "even"] if is_word(text, "fortnightly") else re.split(r"(?i) or ", text)
    return [parse_weeks(choice, count) for choice in choices]


def parse_weeks(text: str, count: int) -> list[int]:
    """`odd`, `1-6, 8` or `2-12 even`, in a term of `count` weeks. Numbers may pass its end."""
    plain = re.sub(r"[^\W\d]+\.?|[()]", _in_english, cells.folded(text).replace("..", "-"))
    plain = re.sub(r" *- *", "-", plain).strip()
    if plain == "weekly" or is_word(text, "weekly"):
        return list(range(1, count + 1))
    if half := HALF.fullmatch(plain):
        middle = (count + 1) // 2
        return list(range(1, middle + 1) if half[1] else range(middle + 1, max(count, 2) + 1))
    if re.fullmatch(r"[01]{8,64}", plain) and "1" in plain:
        return [week for week, mark in enumerate(plain, 1) if mark == "1"]
    weeks: set[int] = set()
    for item in re.split(r"[,;\n&]| and ", plain):
        words = item.split()
        parities = {PARITY[word] for word in words if word in PARITY}
        runs = [_run(word, text) for word in words if word not in PARITY]
        named = {week for run in runs for week in run} or range(1, count + 1) if words else ()
        weeks.update(week for week in named if not parities or week % 2 in parities)
    if not weeks:
        raise InputError(f"{quoted(text)} names no week; write it like odd, even or 1-6, 8")
    return sorted(weeks)


def _in_english(word: re.Match[str]) -> str:
    if word[0] in "()" or is_word(word[0], "week"):
        return " "
    kinds = (kind for kind in ("odd", "even", "weekly") if is_word(word[0], kind))
    return "-" if word[0] == "to" else next(kinds, word[0])


def _run(word: str, text: str) -> range:
    if not (match := RUN.fullmatch(word)):
        raise InputError(f"{quoted(text)} is no list of weeks; write it like odd, even or 1-6, 8")
    first, last = int(match[1]), int(match[2] or match[1])
    if not 1 <= first <= last <= LIMITS["weeks"]:
        raise InputError(f"{quoted(word)}: weeks run upwards from 1 to {LIMITS['weeks']}")
    return range(first, last + 1)


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Whether dates such as `03/04/2027` begin with the day, if any among them shows it."""
    matches = [match for text in texts if (match := NUMERIC_DATE.fullmatch(text))]
    if any(int(match[1]) > 12 or match[2] == "." for match in matches):
        return True
    return False if any(int(match[3]) > 12 for match in matches) else None


def parse_date(text: str, day_first: bool | None = None) -> datetime.date:
    """A date. One that begins with its day or month needs `day_first` to say which."""
    plain = re.sub(r"[ T]00:00(:00)?$", "", text).replace(",", "")
    if (match := NUMERIC_DATE.fullmatch(plain)) and day_first is not None:
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        plain = f"{match[4]}-{month}-{day}"
    for pattern in DATE_PATTERNS:
        try:
            return datetime.datetime.strptime(plain, pattern).date()
        except ValueError:
            continue
    raise InputError(f"{quoted(text)} is not a clear date; write the year first: 2027-01-11")
