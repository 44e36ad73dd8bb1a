"""The term's dates in the settings."""

import datetime
import re
from collections.abc import Mapping

from slotwise.errors import InputError
from slotwise.formats.tables.settings.values import Section, as_list, as_text
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.weeks import parse_date
from slotwise.model import Term

LONGEST_TERM = datetime.timedelta(days=2 * 366)


def read_term(settings: Section) -> Term | None:
    if (given := settings.values.get("term")) is None or isinstance(given, Term):
        return given
    term, log = (
        settings.section("term", ("start", "end", "timezone", "holidays", "swaps")),
        settings.log,
    )
    for key in ("start", "end"):
        if key not in term.values:
            log.error(term.at(key), "is missing; a term needs its first and last dates")
    if "timezone" not in term.values:
        log.note(term.at("timezone"), "not set, so calendars are in UTC")
    start, end = term.get("start", _date, None), term.get("end", _date, None)
    timezone = term.get("timezone", _timezone, "UTC")
    holidays = term.get("holidays", _holidays, list[datetime.date]())
    swaps = term.get("swaps", _swaps, dict[datetime.date, str]())
    if start and end:
        if outside := [day for day in holidays if not start <= day <= end]:
            log.note(term.at("holidays"), f"outside the term: {listed(outside, 3)}")
        for day in swaps:
            if day in holidays or not start <= day <= end:
                log.error(term.at("swaps"), f"{day} is a holiday or outside the term")
        with log.gathering(term.at("end")):
            _require_span(start, end)
            return Term(start, end, timezone, holidays, swaps)
    return None


def _date(value: object) -> datetime.date:
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    return parse_date(as_text(value))


def _holidays(value: object) -> list[datetime.date]:
    return [day for item in as_list(value) for day in _days(item)]


def _swaps(value: object) -> dict[datetime.date, str]:
    """`{ date = ..., as = "Mon" }`, `{ 2027-02-16 = "Mon" }` or `"... as Mon"`, or a list."""
    pairs: list[tuple[object, object]] = []
    for item in as_list(value):
        if isinstance(item, str) and " as " in item:
            date, _, day = item.partition(" as ")
            pairs.append((date, day))
        elif isinstance(item, Mapping) and len(item) == 2 and "date" in item:
            pairs += [(item["date"], day) for key, day in item.items() if key != "date"]
        elif isinstance(item, Mapping):
            pairs += item.items()
        else:
            raise InputError('write each as { date = 2027-02-16, as = "Mon" }')
    swaps = {_date(date): as_text(day) for date, day in pairs}
    if len(swaps) < len(pairs):
        raise InputError("a date can run only one other day's timetable")
    return swaps


def _days(value: object) -> list[datetime.date]:
    """One date, or every date of `{ from = ..., to = ... }` or `"... to ..."`."""
    if isinstance(value, Mapping):
        named = {str(key).lower(): date for key, date in value.items()}
        if set(named) != {"from", "to"}:
            raise InputError("write a run of days as { from = 2027-03-29, to = 2027-04-09 }")
        ends = [named["from"], named["to"]]
    else:
        ends = re.split(r" to | - |\.\.", value, maxsplit=1) if isinstance(value, str) else [value]
    first, last = _date(ends[0]), _date(ends[-1])
    _require_span(first, last)
    return [first + datetime.timedelta(days=day) for day in range((last - first).days + 1)]


def _require_span(first: datetime.date, last: datetime.date) -> None:
    if last < first:
        raise InputError(f"{last} is before {first}")
    if last - first > LONGEST_TERM:
        raise InputError(f"{first} to {last} is longer than the limit of {LONGEST_TERM.days} days")


def _timezone(value: object) -> str:
    import zoneinfo

    name = as_text(value)
    try:
        return zoneinfo.ZoneInfo(name).key
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        zones = sorted(zoneinfo.available_timezones())
        city = [zone for zone in zones if zone.lower().endswith(f"/{name.lower()}")]
        if city:
            raise InputError(
                f"unknown time zone {quoted(name)}; did you mean {city[0]!r}?"
            ) from None
        return Names("time zone", zones).require(name)
