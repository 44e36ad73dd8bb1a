"""The days of the week by their names in many languages, from CLDR. Monday is 0."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from slotwise.letters import plain

ENGLISH = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
USUAL_LANGUAGES = ("en", "de", "nl", "fr", "es", "pt", "it", "tr", "id")
# Each takes some milliseconds to load, so these are tried only when the usual ones fail.
OTHER_LANGUAGES = (
    *("pl", "cs", "sk", "ro", "hu", "sv", "da", "nb", "fi", "ca", "gl", "hr", "sl", "lt", "et"),
    *("el", "ru", "uk", "bg", "sr", "ar", "fa", "he", "hi", "th", "vi", "ms", "zh", "ja", "ko"),
)
SUNDAY = 6


def weekdays(names: Iterable[str]) -> list[int] | None:
    """Which day each name is, or None unless one language makes them all different days.

    >>> weekdays(["Ma", "Di", "Wo"]), weekdays(["Lu", "Ma"]), weekdays(["Day 1"])
    ([0, 1, 2], [0, 1], None)
    """
    keys = list(map(day_key, names))
    for languages in (("en",), USUAL_LANGUAGES, OTHER_LANGUAGES):
        readings = {_reading(keys, day_names(language)) for language in languages}
        fits = [days for days in readings if len(set(days)) == len(keys) > 0]
        fits = [days for days in fits if SUNDAY not in days] or fits
        if fits:
            return list(fits[0]) if len(fits) == 1 else None
    return None


def day_key(name: str) -> str:
    """What the spellings of a day's name have in common."""
    return re.sub(r"[\s.'\u200c\u2019-]|feira\b", "", plain(name))


@cache
def day_names(language: str) -> Mapping[str, int]:
    """A language's names for the days, by key: whole, in the plural, and cut short."""
    full, short = (ENGLISH, [("weds", 2)]) if language == "en" else _from_cldr(language)
    starts: dict[str, set[int]] = {}
    for day, name in enumerate(map(day_key, full)):
        for end in range(2 if language == "en" else 3, len(name) + 2):
            starts.setdefault(f"{name}s"[:end], set()).add(day)
    found = {start: min(days) for start, days in starts.items() if len(days) == 1}
    found.update((day_key(name), day) for name, day in short)
    return found | {day_key(name): day for day, name in enumerate(full)}


def _from_cldr(language: str) -> tuple[Sequence[str], list[tuple[str, int]]]:
    from babel.dates import get_day_names

    full = get_day_names("wide", "stand-alone", language)
    short = [
        (name, day)
        for names in (get_day_names(width, locale=language) for width in ("abbreviated", "short"))
        for day, name in names.items()
    ]
    return [full[day] for day in range(7)], short


def _reading(keys: Sequence[str], names: Mapping[str, int]) -> tuple[int, ...]:
    english = day_names("en")  # Some programs write `Mo` as `Mon` among other days left alone.
    days = [names.get(key, english.get(key) if len(key) > 2 else None) for key in keys]
    return () if None in days else tuple(day for day in days if day is not None)
