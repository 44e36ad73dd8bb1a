"""A timetable as an iCalendar file (RFC 5545): each session repeats over the term."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import icalendar

from slotwise.errors import InputError
from slotwise.model import Term, Timetable
from slotwise.model.fields import require_kind
from slotwise.reports.calendar import uids
from slotwise.reports.calendar.dates import Dates
from slotwise.reports.entries import Entry, entries_of
from slotwise.reports.views import KINDS, events_by

DAY_CODES = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
# Changing this would make calendar programs ignore changes to sessions imported earlier.
REVISION_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def render(
    timetable: Timetable,
    *,
    only: str | None = None,
    term: Term | None = None,
    replaces: Path | None = None,
) -> bytes:
    """The calendar of every placed session.

    Args:
        only: Keep those of one cohort, student, teacher, room or course. Where a name is of
            several kinds, say which: `room:101`.
        term: The dates, in place of the problem's own.
        replaces: The file that this will overwrite, whose UIDs it keeps.
    """
    problem, entries = timetable.problem, entries_of(timetable)
    if (term := term or problem.term) is None:
        raise InputError(
            "a calendar needs the term's dates: give start, end and timezone under [term] in the "
            "settings file, set Problem.term, or add --term 2027-01-11 2027-03-19 Europe/London"
        )
    require_kind(term, Term, "term")
    dates, zone = Dates(problem.week, term), _zone(term.timezone)
    name, chosen = problem.name or "Timetable", list(range(len(entries)))
    if only is not None:
        name, chosen = _select(timetable, str(only))

    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//slotwise//timetable//EN")
    calendar.add("x-wr-calname", _Text(name))
    margin = timedelta(days=366)
    calendar.add_component(
        icalendar.Timezone.from_tzinfo(zone, zone.key, term.start - margin, term.end + margin)
    )
    earlier = uids.earlier_calendar(replaces, b"X-WR-CALNAME:" + _Text(name).to_ical())
    identifiers = uids.identifiers(problem, term, earlier)
    now = datetime.now(UTC).replace(microsecond=0)
    for index in chosen:
        if time := entries[index].time:
            weekdays = {dates.weekday[day] for day in time.days}
            for suffix, days in _series(dates.of(time), weekdays):
                component = _component(entries[index], now)
                for key, value in zip(("uid", uids.SESSION), identifiers[index], strict=True):
                    component.add(key, value + suffix)
                _repeat(component, days, problem.week.shown(time), zone)
                calendar.add_component(component)
    return bytes(calendar.to_ical())


def _series(days: Sequence[date], weekdays: Collection[int]) -> Iterator[tuple[str, list[date]]]:
    """The usual dates, then each swapped one alone: some calendar programs ignore an RDATE."""
    if usual := [day for day in days if day.weekday() in weekdays]:
        yield "", usual
    yield from ((f"-{day:%Y%m%d}", [day]) for day in days if day.weekday() not in weekdays)


def _component(entry: Entry, now: datetime) -> icalendar.Event:
    component = icalendar.Event()
    component.add("dtstamp", now)
    component.add("sequence", max(0, int((now - REVISION_EPOCH).total_seconds())))
    component.add("summary", _Text(f"{entry.name}: {entry.title}" if entry.title else entry.name))
    if entry.room:
        component.add("location", _Text(entry.room))
    people = {"Taught by": entry.teachers, "For": entry.cohorts}
    if lines := [f"{words} {'; '.join(names)}" for words, names in people.items() if names]:
        component.add("description", _Text("\n".join(lines)))
    return component


def _repeat(
    component: icalendar.Event, days: Sequence[date], hours: tuple[int, int], zone: ZoneInfo
) -> None:
    """Make `component` happen on `days`, at the same time by the local clock."""
    start, end = (timedelta(minutes=minutes) for minutes in hours)
    first = days[0]
    midnight = datetime(first.year, first.month, first.day, tzinfo=zone)
    offsets = {(day - first).days for day in days}
    interval = math.gcd(*((first.weekday() + offset) // 7 for offset in offsets)) or 1
    weekdays = sorted({day.weekday() for day in days})
    implied = [
        offset
        for offset in range(max(offsets) + 1)
        if (at := first.weekday() + offset) % 7 in weekdays and at // 7 % interval == 0
    ]
    rule: dict[str, Any] = {"freq": "weekly", "count": len(implied)}
    if interval > 1:
        rule["interval"] = interval
    if len(weekdays) > 1:
        # An hour past 24:00 falls on a later date, and so does the turn of the week.
        rule["byday"] = [DAY_CODES[(weekday + start.days) % 7] for weekday in weekdays]
        rule["wkst"] = DAY_CODES[start.days % 7]
    component.add("dtstart", midnight + start)
    component.add("dtend", midnight + end)
    component.add("rrule", rule)
    for offset in sorted(set(implied) - offsets):
        component.add("exdate", [midnight + start + timedelta(offset)])


def _zone(name: str) -> ZoneInfo:
    known = available_timezones()
    if name in known:
        return ZoneInfo(name)
    hint = _did_you_mean(str(name), known) or "; use a name such as 'Europe/London'"
    raise InputError(f"the term's time zone {name!r} is unknown{hint}")


def _select(timetable: Timetable, only: str) -> tuple[str, list[int]]:
    """The name that `only` means, and its events. Case matters only where it must."""
    views = {kind: events_by(kind, timetable) for kind in KINDS}
    problem = timetable.problem
    everyone = [(kind, name, name) for kind in KINDS for name in views[kind]]
    everyone += [("teacher", one.name, one.full_name) for one in problem.teachers if one.full_name]
    everyone += [("course", one.name, one.title) for one in problem.courses if one.title]
    for fold in (str, str.casefold):
        fitting = (
            (kind, name)
            for kind, name, called in everyone
            if fold(only) in (fold(called), fold(f"{kind}:{called}")) and name in views[kind]
        )
        found = list(dict.fromkeys(fitting))
        if len(found) == 1:
            kind, name = found[0]
            return name, views[kind][name]
        if found:
            choices = " or ".join(repr(f"{kind}:{name}") for kind, name in found)
            raise InputError(f"{only!r} is ambiguous: say {choices}")
    hint = _did_you_mean(only, (called for *_, called in everyone))
    raise InputError(f"no cohort, student, teacher, room or course is named {only!r}{hint}")


def _did_you_mean(name: str, known: Iterable[str]) -> str:
    folded = {candidate.casefold(): candidate for candidate in known}
    close = get_close_matches(name.casefold(), folded, n=1)
    return f"; did you mean {folded[close[0]]!r}?" if close else ""


class _Text(icalendar.vText):
    """Users' text. The library alone lets control characters by, and reads `\\N` as a new line."""

    def to_ical(self) -> bytes:
        printable = re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]", " ", self)
        return b"\\\\".join(icalendar.vText(part).to_ical() for part in printable.split("\\"))
