"""What a problem says that an ITC-2019 file cannot."""

from collections.abc import Iterator

from slotwise.formats.itc2019.distributions import written_type
from slotwise.formats.itc2019.values import NO_DAY_COSTS, SLOTS_A_DAY, STEP
from slotwise.model import Event, Limit, Link, Problem, Section


def distribution_weight(problem: Problem) -> int:
    """The format multiplies all links and limits by one weight, after rounding."""
    return next((limit.factor for limit in problem.limits if limit.weight and limit.factor), 1)


def beyond_the_format(problem: Problem) -> list[str]:
    """Each such thing, in words. Names, titles and the term's dates are only labels."""
    events, rooms, week = problem.events, problem.rooms, problem.week
    section_of = {name: section for section in problem.sections for name in section.events}
    times = {time for event in events for time in event.times}
    closures = [time for room in rooms for time in room.busy]
    minutes = [edge for time in (*times, *closures) for edge in (time.start, time.end)]
    minutes += [way.minutes for way in problem.travel]
    present = {
        "events without listed times and rooms": not all(e.times and e.rooms for e in events),
        "events outside sections": len(section_of) < len(events),
        "students or cohorts outside sections": problem.cohorts or any(e.students for e in events),
        "sections other than one event with a limit": any(
            len(each.events) != 1 or each.limit is None or each.given for each in problem.sections
        ),
        "hard clashes of students": problem.clash_cost is None,
        "costs on students' days": problem.weights != NO_DAY_COSTS,
        "closed or unavailable slots": week.closed
        or any(part.unavailable for parts in (events, rooms) for part in parts),
        "teachers' absences": any(each.unavailable or each.busy for each in problem.teachers),
        "divisible rooms or costs on rooms' slots": any(r.parts or r.slot_costs for r in rooms),
        "pins": any(event.start is not None or event.room is not None for event in events),
        "orders, series or baskets": any(
            event.after or event.series is not None or event.basket is not None for event in events
        ),
        "listed rooms that may not suit": not all(
            _rooms_suit(problem, event, section_of.get(event.name)) for event in events
        ),
        "a choice of a room or none": any(
            None in event.rooms and event.rooms != {None: 0} for event in events
        ),
        "times off a day's grid of five minutes": any(each % STEP for each in minutes)
        or any(time.end > SLOTS_A_DAY * STEP for time in times),
        "times that differ only in their end": any(
            len({(frozenset(t.days), t.start, week.weeks_of(t)) for t in listed}) < len(listed)
            for listed in {id(event.times): event.times for event in events}.values()
        ),
    }
    return [*(what for what, found in present.items() if found), *dict.fromkeys(_rules(problem))]


def _rooms_suit(problem: Problem, event: Event, section: Section | None) -> bool:
    seats = 0 if event.overbook else max(event.size, (section and section.limit) or 0)
    rooms = (problem.rooms[problem.room_index[name]] for name in event.rooms if name is not None)
    return all(room.capacity >= seats and {*event.features} <= {*room.features} for room in rooms)


def _rules(problem: Problem) -> Iterator[str]:
    weight = distribution_weight(problem)
    rules: list[Link | Limit] = [*problem.links, *problem.limits]
    for rule in rules:
        if written_type(rule) is None:
            yield f"the rule {rule.kind} as it is stated"
        elif isinstance(rule, Link):
            if (rule.weight or 0) % weight:
                yield "weights that round differently"
        elif rule.students or rule.cohorts or {*rule.every} - {"teachers"} or rule.during:
            yield "limits on students or on part of the week"
        elif rule.weight and (rule.factor != weight or _rounds_otherwise(rule, problem)):
            yield "weights that round differently"


def _rounds_otherwise(limit: Limit, problem: Problem) -> bool:
    """The format counts minutes in fives, and rounds the cost of each set by itself."""
    if limit.kind == "max_days":
        return False
    has_many_sets = bool(limit.every) or len(limit.teachers) > 1
    is_rounded = (limit.weight or 0) % problem.week.weeks > 0
    return (has_many_sets and is_rounded) or (limit.kind == "max_daily_load" and limit.unit != STEP)
