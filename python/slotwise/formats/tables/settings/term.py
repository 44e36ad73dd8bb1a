"""The term's dates in the settings."""

import datetime
import re
from collections.abc import Mapping

from slotwise.errors import InputError
from slotwise.formats.tables.settings.values import Section, as_list, as_text
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.model import Term

LONGEST_TERM = datetime.timedelta(days=2 * 366)


def read_term(settings: Section) -> Term | None:
    if (given := settings.values.get("term")) is None or isinstance(given, Term):
        return given
    term, log = settings.section("term", ("start", "end", "timezone", "holidays")), settings.log
    for key in ("start", "end"):
        if key not in term.values:
            log.error(term.at(key), "is missing; a term needs its first and last dates")
    if "timezone" not in term.values:
        log.note(term.at("timezone"), "not set, so calendars are in UTC")
    start, end = term.get("start", _date, None), term.get("end", _date, None)
    timezone = term.get("timezone", _timezone, "UTC")
    holidays = term.get("holidays", _holidays, list[datetime.date]())
    if start and end:
        if outside := [day for day in holidays if not start <= day <= end]:
            log.note(term.at("holidays"), f"outside the term: {listed(outside, 3)}")
        with log.gathering(term.at("end")):
            _require_span(start, end)
            return Term(start, end, timezone, holidays)
    return None


def _date(value: object) -> datetime.date:
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    text = as_text(value)
    for pattern in ("%Y-%m-%d", "%Y/%m/%d", "%d %B %Y", "%d %b %Y"):
        try:
            return datetime.datetime.strptime(text, pattern).date()
        except ValueError:
            continue
    raise InputError(f"{quoted(text)} is not a clear date; write the year first: 2027-01-11")


def _holidays(value: object) -> list[datetime.date]:
    return [day for item in as_list(value) for day in _days(item)]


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
