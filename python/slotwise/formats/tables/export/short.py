"""A problem as a department would write it, with a row for each activity. It may lose things."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from slotwise.formats.tables.export.exact import Rows, settings_rows
from slotwise.formats.tables.meaning.exact.cells import SLOTS
from slotwise.model import Event, Problem, Week
from slotwise.model.time import clock_text, weeks_text

# These are written only if some row has a value.
OPTIONAL = ("title", "cohort", "weeks", "rooms", "building", "parts", "full name")


def short_tables(problem: Problem) -> dict[str, Rows] | None:
    """None if it is plain that such tables would not say everything."""
    week = problem.week
    assumed = [link.assumed for link in problem.links] + [limit.assumed for limit in problem.limits]
    if problem.sections or problem.travel or not all(assumed):
        return None
    activities: dict[tuple[str, str], list[Event]] = defaultdict(list)
    for event in problem.events:
        activities[event.course, event.activity].append(event)
    titles = {course.name: course.title for course in problem.courses}
    enrolments = _enrolments(problem)
    tables: dict[str, Rows] = {
        "rooms": [
            {
                "room": room.name,
                "capacity": None if room.fits_anything else room.capacity,
                "features": _list(room.features),
                "unavailable": SLOTS.write(room.unavailable, week),
                "building": room.building,
                "parts": _list(room.parts),
            }
            for room in problem.rooms
        ],
        "enrolments": enrolments,
        "courses": [_course(events, titles, problem) for events in activities.values()],
        "teachers": [
            {
                "teacher": teacher.name,
                "full name": teacher.full_name,
                "unavailable": SLOTS.write(teacher.unavailable, week),
            }
            for teacher in problem.teachers
        ],
        "week": [_period(slot, week) for slot in range(week.slots) if slot not in week.closed],
    }
    more = {"defaults": None if assumed else "no", "weeks": week.weeks if week.weeks > 1 else None}
    is_ordered = tuple(dict.fromkeys(row["student"] for row in enrolments)) == problem.students
    others: dict[str, Rows] = {
        "cohorts": [
            {
                "cohort": cohort.name,
                "size": cohort.size or None,
                "parts": _list(cohort.parts),
                "unavailable": SLOTS.write(cohort.unavailable, week),
            }
            for cohort in problem.cohorts
        ],
        "students": [] if is_ordered else [{"student": name} for name in problem.students],
        "settings": settings_rows(problem, more),
    }
    tables |= {name: rows for name, rows in others.items() if rows}
    return {name: _without_idle(rows) for name, rows in tables.items()}


def _enrolments(problem: Problem) -> Rows:
    """Course by course. Where a course is split, its students come in the problem's order."""
    order = {name: at for at, name in enumerate(problem.students)}
    rosters: dict[str, dict[str, None]] = defaultdict(dict)
    for event in sorted(problem.events, key=lambda event: event.group > 0):
        rosters[event.course].update(dict.fromkeys(event.students))
    split = rosters.keys() - {event.course for event in problem.events if not event.group}
    pairs = [(student, _list([course])) for course, each in rosters.items() for student in each]
    by_student = all(
        list(each) == sorted(each, key=order.__getitem__)
        for course, each in rosters.items()
        if course not in split
    )
    if by_student:
        enrolled = {student for student, _ in pairs}
        pairs += [(student, "") for student in problem.students if student not in enrolled]
        pairs.sort(key=lambda pair: order[pair[0]])
    return [{"student": student, "course": course} for student, course in pairs]


def _period(slot: int, week: Week) -> dict[str, Any]:
    time = week.time_at(slot)
    return {"day": time.days[0], "start": clock_text(time.start), "end": clock_text(time.end)}


def _course(events: Sequence[Event], titles: dict[str, str], problem: Problem) -> dict[str, Any]:
    first, week = events[0], problem.week
    groups = [event for event in events if event.session == first.session]
    staff = list(dict.fromkeys(teacher for event in events for teacher in event.teachers))
    earlier = (problem.events[problem.event_index[name]] for name in first.after)
    never = frozenset.intersection(*(frozenset(event.unavailable) for event in events))
    seats = max(sum(event.size for event in groups), sum(len(event.students) for event in groups))
    in_periods = (week.bells or week.minutes == 60) and not first.minutes
    return {
        "course": first.course,
        "title": titles.get(first.course, ""),
        "activity": first.activity,
        "teacher": _list(staff),
        "cohort": _list(first.cohorts),
        "sessions": len(events) // len(groups),
        "length": first.length
        if in_periods
        else f"{first.minutes or first.length * week.minutes} min",
        "size": sum(event.size for event in groups) or None,
        "max group": first.group_limit or -(-seats // len(groups)) if len(groups) > 1 else None,
        "teachers per group": len(first.teachers) if len(first.teachers) < len(staff) else None,
        "weeks": weeks_text(first.weeks) if first.weeks else "",
        "features": _list(first.features),
        "unavailable": SLOTS.write(never, week),
        "prefer": SLOTS.write(first.prefer, week),
        "avoid": SLOTS.write(first.avoid, week),
        "after": _list(dict.fromkeys(f"{e.course} {e.activity}".rstrip() for e in earlier)),
        "time": "; ".join(filter(None, (_pin(event, never, week) for event in events))),
        "room": _list([event.room for event in events if event.room is not None]),
        "rooms": _list(["online" if room is None else room for room in first.room_costs]),
    }


def _pin(event: Event, never: frozenset[int], week: Week) -> str:
    if event.start is not None:
        return week.label(event.start)
    allowed = set(range(week.slots)).difference(event.unavailable)
    return "" if event.unavailable == never else str(SLOTS.write(allowed, week))


def _list(names: Collection[str]) -> str:
    """A last semicolon keeps a lone name with a comma in it whole."""
    text = "; ".join(names)
    return f"{text};" if "," in text and len(names) == 1 else text


def _without_idle(rows: Rows) -> Rows:
    idle = {column for column in OPTIONAL if not any(row.get(column) for row in rows)}
    return [{column: cell for column, cell in row.items() if column not in idle} for row in rows]
