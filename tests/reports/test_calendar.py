import io
from dataclasses import replace
from datetime import UTC, date, datetime

import icalendar
import pytest
from dateutil import rrule, tz

from slotwise import Event, InputError, Problem, Room, Term, Timetable, Week
from slotwise.files import read_bytes, write_atomically
from slotwise.reports import calendar

TERM = Term(date(2027, 1, 11), date(2027, 2, 12))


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


def test_patterns_weeks_and_swapped_dates(faculty):
    days = [[int(start[:2]) for start in starts] for starts in occurrences(faculty)]
    # Maths and Music also meet on Friday 15, which runs Monday's timetable, and lab B does not.
    assert days == [
        [4, 6, 11, 13, 18, 20, 25, 27],
        [15],
        [4, 18],
        [11, 25],
        [15],
        [6, 13, 20, 27],
        [6, 13, 20, 27],
        [8, 22, 29],
    ]
    maths, *_, ethics, _, _ = found = entries(faculty)
    assert len({entry["uid"] for entry in found}) == len(found)
    assert (maths["summary"], maths["description"]) == (
        "Maths: Calculus",
        "Taught by Dr Lee\nFor Year 1",
    )
    assert "location" not in ethics
    assert [entry["summary"] for entry in entries(faculty, only="Bo")] == ["Physics lab, section B"]
    assert [len(entries(faculty, only=name)) for name in ("cohort:1B", "dr lee", "Calculus")] == [
        3,
        3,
        2,
    ]


def test_two_weeks_alternate_over_a_longer_term():
    problem = Problem([Event("A", weeks=[2])], [Room("R")], Week(weeks=2), term=TERM)
    (starts,) = occurrences(Timetable(problem, [9], [0]))
    assert starts == ["19 Jan 09:00", "02 Feb 09:00"]


def test_periods_named_by_the_clock_give_the_real_hours():
    week = Week(["Lundi"], 2, period_names=["08:00 - 09:30", "09:45 - 11:15"])
    (entry,) = entries(Timetable(Problem([Event("A")], [Room("R")], week), [1], [0]), term=TERM)
    assert [f"{entry[edge].dt:%a %H:%M}" for edge in ("dtstart", "dtend")] == [
        "Mon 09:45",
        "Mon 11:15",
    ]


def uids(content):
    return [str(entry["uid"]) for entry in icalendar.Calendar.from_ical(content).walk("VEVENT")]


def seminars(name, room, sessions=1):
    names = (
        [f"Seminar session {number + 1}" for number in range(sessions)]
        if sessions > 1
        else ["Seminar"]
    )
    events = [Event(own, course="Seminar", session=number) for number, own in enumerate(names, 1)]
    problem = Problem(events, [Room(room)], name=name, term=TERM)
    return Timetable(problem, range(sessions), [0] * sessions)


def test_uids_survive_a_replan_but_not_a_new_term(small):
    first = uids(calendar.render(small))
    problem = replace(small.problem, events=small.problem.events[3::-1])
    assert uids(calendar.render(Timetable(problem, [1, 2, 5, 10], [0, 0, 1, 1]))) == first[::-1]
    assert len({*first, *uids(calendar.render(with_term(small, start=date(2027, 1, 4))))}) == 8
    # Calendars that people already hold depend on this value.
    assert first[0] == "dbb514a7-2e63-5fdd-b69b-c1f5fb01301f"


def test_departments_share_no_uid_and_a_second_session_changes_none():
    maths = uids(calendar.render(seminars("maths", "Hall")))
    assert uids(calendar.render(seminars("maths (copy)", "Hall", 2)))[:1] == maths
    for other in (seminars("law", "Hall"), seminars("maths", "Aula")):
        assert uids(calendar.render(other)) != maths


@pytest.mark.parametrize("name", ["week.ics", "week.ics.gz"])
def test_a_calendar_keeps_the_uids_of_the_file_that_it_replaces(tmp_path, name):
    def written(timetable):
        timetable.write(path)
        return uids(read_bytes(path))

    # As the first release wrote it.
    path, old = tmp_path / name, "8cf4c59c-79ab-5441-a370-a8c02e1adb37"
    write_atomically(path, f"X-WR-CALNAME:maths\r\nBEGIN:VEVENT\r\nUID:{old}\r\nEND:VEVENT\r\n")
    twice = written(seminars("maths", "Hall", 2))
    assert twice[0] == old != twice[1]
    assert written(seminars("maths", "Aula", 3))[:2] == twice
    assert written(seminars("law", "Hall")) != [old]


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


@pytest.mark.parametrize(
    "days", ["MONDAY Tues. we", "Mo Di Mi", "Pazartesi Sali Carsamba", "lun mar mié"]
)
def test_days_may_be_cut_short_or_in_another_language(small, days):
    assert list(occurrences(with_days(small, *days.split()))) == list(occurrences(small))


def test_what_a_calendar_lacks_is_said_before_anything_is_placed(small):
    empty = Timetable.empty(small.problem)
    for timetable, message in [
        (changed(empty, term=None), "needs the term's dates"),
        (with_term(empty, timezone="europe/londn"), "did you mean 'Europe/London'"),
        (with_term(empty, timezone="../x"), "use a name such as"),
        (with_days(empty, "Mon", "Lab", "Wed"), "named as weekdays.* not 'Lab'"),
        (with_days(empty, "Day 1", "Day 2", "Day 3"), "not 'Day 1'"),
        (changed(empty, term=Term(date(2027, 1, 1), date.max)), "732 days"),
        (changed(empty, term=Term(date.min, date.min)), "between 1970 and 2999"),
    ]:
        with pytest.raises(InputError, match=message):
            calendar.render(timetable)
