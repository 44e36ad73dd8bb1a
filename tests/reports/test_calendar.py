import io
from dataclasses import replace
from datetime import UTC, date, datetime

import icalendar
import pytest
from dateutil import rrule, tz

from slotwise import InputError, Term, Timetable
from slotwise.reports import calendar


def entries(timetable, **options):
    return icalendar.Calendar.from_ical(calendar.render(timetable, **options)).walk("VEVENT")


def changed(timetable, **changes):
    return Timetable(replace(timetable.problem, **changes), timetable.slots, timetable.rooms)


def with_term(timetable, **changes):
    return changed(timetable, term=replace(timetable.problem.term, **changes))


def with_days(timetable, *days):
    return changed(timetable, week=replace(timetable.problem.week, days=days))


def occurrences(timetable):
    """Each entry's starts in UTC, worked out by dateutil from the file's own VTIMEZONE."""
    text = calendar.render(timetable).decode().replace("\r\n ", "")
    zones = tz.tzical(io.StringIO(text))
    for block in text.split("BEGIN:VEVENT")[1:]:
        lines = [line for line in block.split() if line.startswith(("DTSTART", "RRULE", "EXDATE"))]
        starts = rrule.rrulestr("\n".join(lines), tzids=zones.get)
        yield [f"{start.astimezone(UTC):%d %b %H:%M}" for start in starts]


def test_sessions_keep_their_clock_time_when_the_clocks_go_forward(small):
    # The term runs from a Tuesday to a Monday. The clocks change on 28 March; the 29th is free.
    assert list(occurrences(small)) == [
        ["22 Mar 09:00", "05 Apr 08:00", "12 Apr 08:00"],
        ["17 Mar 13:00", "24 Mar 13:00", "31 Mar 12:00", "07 Apr 12:00"],
        ["22 Mar 12:00", "05 Apr 11:00", "12 Apr 11:00"],
        ["16 Mar 10:00", "23 Mar 10:00", "30 Mar 09:00", "06 Apr 09:00"],
    ]


@pytest.mark.parametrize(
    ("zone", "expected"),
    [
        ("Australia/Sydney", ["21 Mar 22:00", "04 Apr 23:00", "11 Apr 23:00"]),
        ("Asia/Kolkata", ["22 Mar 03:30", "05 Apr 03:30", "12 Apr 03:30"]),
        ("UTC", ["22 Mar 09:00", "05 Apr 09:00", "12 Apr 09:00"]),
    ],
)
def test_other_time_zones(small, zone, expected):
    assert next(occurrences(with_term(small, timezone=zone))) == expected


def test_holidays_at_the_ends_of_term_and_days_never_taught(small):
    mondays = {date(2027, 3, 22), date(2027, 4, 12)}
    assert next(occurrences(with_term(small, holidays=mondays))) == ["29 Mar 08:00", "05 Apr 08:00"]
    assert list(occurrences(with_term(small, end=date(2027, 3, 16)))) == [["16 Mar 10:00"]]


def test_an_entry_says_what_where_and_how_long(small):
    lecture, _, lab, _ = entries(small)
    assert (lab["summary"], lab["location"]) == ("Chemistry lab, group 1", "Lab")
    assert lab["description"] == "Taught by Dr Curie; Mr Davy"
    assert lecture["dtend"].dt == datetime(2027, 3, 22, 11, tzinfo=UTC)


def test_uids_survive_a_replan_but_not_a_new_term(small):
    def uids(timetable):
        return [str(entry["uid"]) for entry in entries(timetable)]

    problem = replace(small.problem, events=small.problem.events[3::-1], name="Renamed")
    assert uids(Timetable(problem, [1, 2, 5, 10], [0, 0, 1, 1])) == uids(small)[::-1]
    assert len({*uids(small), *uids(with_term(small, start=date(2027, 1, 4)))}) == 8
    # Calendars that people already hold depend on this value.
    assert uids(small)[0] == "7bfc1c4b-977f-550b-9b4a-a8068cb1225f"


@pytest.mark.parametrize(
    ("only", "expected"),
    [
        ("Cyd Stone", ["Algebra lecture", "Algebra lecture", "Chemistry lab, group 2"]),
        ("dr noether", ["Algebra lecture"] * 2),
        ("Lab", ["Chemistry lab, group 1", "Chemistry lab, group 2"]),
        ("course:Algebra", ["Algebra lecture"] * 2),
        ("Drawing", []),
    ],
)
def test_one_persons_calendar(small, only, expected):
    assert [entry["summary"] for entry in entries(small, only=only)] == expected


def test_unknown_and_ambiguous_names(small, awkward):
    with pytest.raises(InputError, match="named 'Dr Curry'; did you mean 'Dr Curie'"):
        calendar.render(small, only="Dr Curry")
    with pytest.raises(InputError, match="say 'course:007' or 'teacher:007' or 'room:007'"):
        calendar.render(awkward, only="007")
    assert [entry["location"] for entry in entries(awkward, only="room:007")] == ["007"]


def test_names_stay_text(awkward, small):
    names = [room.name for room in awkward.problem.rooms]
    assert [entry["location"] for entry in entries(awkward)] == names
    content = calendar.render(changed(small, name="a\r\nEND:VCALENDAR\0;\\N"))
    assert b"\r\nX-WR-CALNAME:a\\nEND:VCALENDAR \\;\\\\N\r\n" in content


def test_days_may_be_spelled_out_or_cut_short(small):
    assert list(occurrences(with_days(small, "MONDAY", "Tues.", "we"))) == list(occurrences(small))


def test_what_a_calendar_lacks_is_said_before_anything_is_placed(small):
    empty = Timetable.empty(small.problem)
    for timetable, message in [
        (changed(empty, term=None), "needs the term's dates"),
        (with_term(empty, timezone="europe/londn"), "did you mean 'Europe/London'"),
        (with_term(empty, timezone="../x"), "use a name such as"),
        (with_days(empty, "Mon", "T", "Wed"), "named as weekdays.* not 'T'"),
        (with_days(empty, "Day 1", "Day 2", "Day 3"), "not 'Day 1'"),
        (changed(empty, term=Term(date(2027, 1, 1), date.max)), "732 days"),
        (changed(empty, term=Term(date.min, date.min)), "between 1970 and 2999"),
    ]:
        with pytest.raises(InputError, match=message):
            calendar.render(timetable)
