"""Random weeks, times and rooms, broken rules included, through every output."""

import random
from datetime import date, datetime, timedelta

import pytest
from dateutil import rrule

from slotwise import Cohort, Course, Event, Problem, Room, Section, Term, Time, Timetable, Week
from slotwise.formats import read_timetable
from slotwise.model.week import WEEKDAYS
from slotwise.reports import calendar, page


def some(rng, choices, least=1):
    return sorted(rng.sample(choices, rng.randint(least, len(choices))), key=choices.index)


def random_week(rng):
    days, weeks = some(rng, WEEKDAYS), rng.choice([1, 3, 6])
    if rng.random() < 0.5:
        periods = rng.randint(1, 40)
        names = [f"p{period}" for period in range(periods)] * rng.randint(0, 1)
        minutes, closed = rng.choice([5, 30, 47]), rng.sample(range(periods), 1)
        return Week(days, periods, 481, minutes, closed, period_names=names, weeks=weeks)
    edges = {day: sorted(rng.sample(range(400, 1300, 7), 2 * rng.randint(1, 4))) for day in days}
    bells = {day: list(zip(own[::2], own[1::2], strict=True)) for day, own in edges.items()}
    return Week.of_bells(bells, weeks=weeks)


def random_timetable(rng):
    week, events, times = random_week(rng), [], []
    for number in range(8):
        weeks = some(rng, range(1, week.weeks + 1), 0)
        people = {"teachers": some(rng, "TU", 0), "cohorts": some(rng, ["Y", "a", "b"], 0)}
        common = {"course": rng.choice("ABC"), "rooms": [None, "East", "Hall"], **people}
        days = some(rng, week.days)
        spans = [week.spans[week.day_index[day]] for day in days]
        opens, closes = max(own[0][0] for own in spans), min(own[-1][1] for own in spans)
        if closes - opens > 2 and rng.random() < 0.6:
            start, *ends = sorted(rng.sample(range(opens, closes + 1), 3))
            listed = [Time(days, start, end, weeks) for end in ends]
            events.append(Event(f"e{number}", times=listed, **common))
            time = rng.choice(listed)
        else:
            events.append(Event(f"e{number}", length=rng.randint(1, 3), weeks=weeks, **common))
            time = week.time_at(rng.randrange(week.slots), events[-1].length, None, weeks)
        times.append(time if rng.random() < 0.9 else None)
    start = date(2027, 1, 4) + timedelta(rng.randrange(7))
    odd_dates = [start + timedelta(offset) for offset in rng.sample(range(30), 6)]
    swaps = {on: rng.choice(week.days) for on in odd_dates[3:]}
    course = events[0].course
    problem = Problem(
        events,
        [Room("East", 9), Room("West"), Room("Hall", 0, parts=["East", "West"])],
        week,
        cohorts=[Cohort("Y", parts=["a", "b"], unavailable=[0])],
        courses=[Course(course, [Section("S", ["e0"])], ["Ada", "Bo"], cohorts=["c"])],
        clash_cost=rng.choice([None, 2]),
        term=Term(start, start + timedelta(40), holidays=odd_dates[:3], swaps=swaps),
    )
    rooms = [rng.randrange(-1, 3) if time else -1 for time in times]
    return Timetable.of_times(problem, times, rooms, {"S": some(rng, ["Ada", "Bo", "c"], 0)})


def meetings_date_by_date(timetable):
    term = timetable.problem.term
    monday = term.start - timedelta(term.start.weekday())
    for on in (term.start + timedelta(offset) for offset in range(41)):
        day = dict(term.swaps).get(on, WEEKDAYS[on.weekday()])
        for time in filter(None, timetable.times):
            in_week = not time.weeks or (on - monday).days // 7 + 1 in time.weeks
            if day in time.days and in_week and on not in term.holidays:
                yield datetime(on.year, on.month, on.day) + timedelta(minutes=time.start)


def meetings_in_calendar(timetable):
    text = calendar.render(timetable).decode().replace("\r\n ", "")
    for block in text.split("BEGIN:VEVENT")[1:]:
        lines = [line for line in block.split() if line.startswith(("DTSTART", "RRULE", "EXDATE"))]
        yield from (start.replace(tzinfo=None) for start in rrule.rrulestr("\n".join(lines)))


@pytest.mark.parametrize("seed", range(25))
def test_nothing_is_lost_on_the_way_out_or_back(seed, tmp_path):
    timetable = random_timetable(random.Random(seed))
    for name in ("week.csv", "week.xlsx"):
        timetable.write(tmp_path / name)
        assert read_timetable(timetable.problem, tmp_path / name) == timetable, name
    assert sorted(meetings_in_calendar(timetable)) == sorted(meetings_date_by_date(timetable))

    places = list(zip(timetable.times, timetable.rooms.tolist(), strict=True))
    bars = sum(len(time.days) * (1 + (room == 2)) for time, room in places if room >= 0)
    assert page.render(timetable).count("<rect ") == bars
