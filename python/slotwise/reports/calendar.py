"""A timetable as an iCalendar file (RFC 5545): each session repeats weekly over the term."""

import re
import uuid
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time, timedelta
from difflib import get_close_matches
from zoneinfo import ZoneInfo, available_timezones

import icalendar

from slotwise.errors import InputError
from slotwise.model import Term, Timetable
from slotwise.reports import wording
from slotwise.reports.views import KINDS, events_by

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MAX_TERM_DAYS = 2 * 366
YEARS = range(1970, 3000)

# Changing either would make calendar programs duplicate or ignore sessions imported earlier.
UID_NAMESPACE = uuid.UUID("5b0c7f1e-3a52-4d8b-9c61-7e2f40a9d3b6")
REVISION_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def render(timetable: Timetable, *, only: str | None = None) -> bytes:
    """The calendar of every placed session, or of one student, teacher, room or course.

    Where a name is of several kinds, `only` says which: `room:101`.
    """
    problem = timetable.problem
    term = _checked(problem.term)
    zone = _zone(term.timezone)
    dates = [_dates(day, term) for day in problem.week.days]
    name, chosen = problem.name or "Timetable", list(range(len(problem.events)))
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
    now = datetime.now(UTC).replace(microsecond=0)
    for index in chosen:
        slot = int(timetable.slots[index])
        if slot >= 0 and (days := dates[slot // problem.week.periods]):
            entry = _entry(timetable, index, term, now)
            _repeat(entry, timetable, index, days, zone)
            calendar.add_component(entry)
    return bytes(calendar.to_ical())


def _entry(timetable: Timetable, index: int, term: Term, now: datetime) -> icalendar.Event:
    event, entry = timetable.problem.events[index], icalendar.Event()
    # The time and the room are no part of the UID, so a moved session replaces its old self.
    entry.add("uid", str(uuid.uuid5(UID_NAMESPACE, f"{term.start} {event.name!a}")))
    entry.add("dtstamp", now)
    entry.add("sequence", max(0, int((now - REVISION_EPOCH).total_seconds())))
    entry.add("summary", _Text(wording.title(event)))
    entry.add("location", _Text(timetable.problem.rooms[timetable.rooms[index]].name))
    if event.teachers:
        entry.add("description", _Text(f"Taught by {'; '.join(event.teachers)}"))
    return entry


def _repeat(
    entry: icalendar.Event, timetable: Timetable, index: int, days: Sequence[date], zone: ZoneInfo
) -> None:
    """Make `entry` happen on `days`, at the same time by the local clock."""
    week = timetable.problem.week
    period = int(timetable.slots[index]) % week.periods
    first = datetime.combine(days[0], time(), zone)
    first += timedelta(minutes=week.start + period * week.minutes)
    length = timedelta(minutes=timetable.problem.events[index].length * week.minutes)
    taught = {(day - days[0]).days // 7 for day in days}
    weeks = max(taught) + 1
    entry.add("dtstart", first)
    entry.add("dtend", first + length)
    entry.add("rrule", {"freq": "weekly", "count": weeks})
    for holiday in sorted(set(range(weeks)) - taught):
        entry.add("exdate", [first + timedelta(weeks=holiday)])


def _checked(term: Term | None) -> Term:
    if term is None:
        raise InputError(
            "a calendar needs the term's dates: give start, end and timezone "
            "under [term] in the settings file, or set Problem.term"
        )
    if (term.end - term.start).days > MAX_TERM_DAYS or term.start.year not in YEARS:
        raise InputError(
            f"the term runs from {term.start} to {term.end}; a calendar covers "
            f"at most two years ({MAX_TERM_DAYS} days), starting between {YEARS[0]} and {YEARS[-1]}"
        )
    return term


def _zone(name: str) -> ZoneInfo:
    known = available_timezones()
    if name in known:
        return ZoneInfo(name)
    hint = _did_you_mean(str(name), known) or "; use a name such as 'Europe/London'"
    raise InputError(f"the term's time zone {name!r} is unknown{hint}")


def _dates(day: str, term: Term) -> list[date]:
    """The dates on which a day of the week is taught."""
    stem = day.strip().rstrip(".").casefold()
    weekdays = [number for number, name in enumerate(WEEKDAYS) if name.startswith(stem)]
    if len(stem) < 2 or not weekdays:
        raise InputError(
            f"a calendar needs days named as weekdays, such as 'Mon' or 'Monday', not {day!r}"
        )
    offsets = range((weekdays[0] - term.start.weekday()) % 7, (term.end - term.start).days + 1, 7)
    return sorted({term.start + timedelta(offset) for offset in offsets} - set(term.holidays))


def _select(timetable: Timetable, only: str) -> tuple[str, list[int]]:
    """The name that `only` means, and its events. Case matters only where it must."""
    views = {kind: events_by(kind, timetable) for kind in KINDS}
    everyone = [(kind, name) for kind in KINDS for name in views[kind]]
    for fold in (str, str.casefold):
        wanted = fold(only)
        found = [(k, name) for k, name in everyone if wanted in (fold(name), fold(f"{k}:{name}"))]
        if len(found) == 1:
            kind, name = found[0]
            return name, views[kind][name]
        if found:
            choices = " or ".join(repr(f"{kind}:{name}") for kind, name in found)
            raise InputError(f"{only!r} is ambiguous: say {choices}")
    hint = _did_you_mean(only, (name for _, name in everyone))
    raise InputError(f"no student, teacher, room or course is named {only!r}{hint}")


def _did_you_mean(name: str, known: Iterable[str]) -> str:
    folded = {candidate.casefold(): candidate for candidate in known}
    close = get_close_matches(name.casefold(), folded, n=1)
    return f"; did you mean {folded[close[0]]!r}?" if close else ""


class _Text(icalendar.vText):
    """Users' text. The library alone lets control characters by, and reads `\\N` as a new line."""

    def to_ical(self) -> bytes:
        printable = re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]", " ", self)
        return b"\\\\".join(icalendar.vText(part).to_ical() for part in printable.split("\\"))
