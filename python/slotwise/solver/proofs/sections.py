"""What cannot be done whichever sections students are put in."""

from collections.abc import Collection, Iterator
from functools import cache

import numpy as np

from slotwise.checker.columns import column, sums
from slotwise.checker.people import absent_wholes
from slotwise.checker.rules.clashes import basket_numbers
from slotwise.model import Section
from slotwise.model.time import weeks_text
from slotwise.solver.options import Options
from slotwise.solver.options.bits import members
from slotwise.solver.phrases import any_of, capitalised, periods
from slotwise.solver.proofs.grid import Grid
from slotwise.solver.proofs.proof import ALLOW_CLASHES, Proof
from slotwise.wording import counted, named

# When whole cohorts are overfull, more witnesses than this tell nobody anything.
MAX_WEEKS = 100


def seat_proofs(options: Options) -> Iterator[Proof]:
    """The courses whose sections cannot seat their students, in the largest rooms that suit."""
    problem = options.problem
    capacities = column(room.capacity for room in problem.rooms)
    largest = cache(lambda rooms: int(capacities[members(rooms)].max()))

    def places(section: Section, heads: int) -> int:
        most = section.places(heads)
        for index in map(problem.event_index.__getitem__, section.events):
            event, rooms = problem.events[index], options.rooms[index]
            # One with no room at all has a proof of its own.
            if rooms and not (
                event.overbook or event.basket is not None or rooms & options.no_room
            ):
                most = min(most, largest(rooms) - problem.fixed_heads[index])
        return most

    for course in problem.courses:
        heads = sum(problem.takers(course).values())
        tightest = [
            min(activities.values(), key=lambda peers: sum(places(each, heads) for each in peers))
            for activities in course.configurations.values()
        ]
        sections = [section for peers in tightest for section in peers]
        if (offered := sum(places(section, heads) for section in sections)) < heads:
            message = (
                f"{counted(heads, 'student')} need a place in "
                f"{named('section', [section.name for section in sections])}, but the limits and "
                f"the largest suitable rooms give only {counted(offered, 'place')}"
            )
            events = tuple(name for section in sections for name in section.events)
            yield Proof("seats", message, "add a section or a larger room", events)


def week_proofs(grid: Grid, options: Options, known: Collection[str]) -> Iterator[Proof]:
    """The attendees, but for those `known`, whose shortest sections overfill their week."""
    problem, week, roll = options.problem, options.problem.week, options.people.attendees
    if problem.clash_cost is not None or not problem.sections:
        return
    lengths = np.bincount(grid.event, grid.arrays.lengths, len(problem.events)).astype(np.int64)
    lengths *= basket_numbers(problem) == np.arange(len(lengths))
    needed = sums(roll.holdings.holder, lengths[roll.holdings.event], len(roll.names))
    lengths[roll.holdings.event] = 0  # Nobody may count an event twice.
    length_of, taken = dict(zip(problem.event_index, lengths.tolist(), strict=True)), []
    for course in (course for course in problem.courses if course.sections):
        takers = column(map(roll.position.__getitem__, problem.takers(course)))
        taken.append((course, takers))
        needed[takers] += min(
            sum(
                min(sum(map(length_of.__getitem__, s.events)) for s in peers)
                for peers in own.values()
            )
            for own in course.configurations.values()
        )
    offered = np.full_like(needed, week.slots - len(week.closed))
    for name, wholes in absent_wholes(problem).items():
        away = {slot for whole in wholes for slot in whole.unavailable}
        offered[roll.position[name]] -= len(away.difference(week.closed))

    overfull = [
        at for at in np.flatnonzero(needed > offered).tolist() if roll.names[at] not in known
    ]
    for attendee in overfull[:MAX_WEEKS]:
        own = options.people.placement.names(
            roll.holdings.event[roll.holdings.holder == attendee].tolist()
        )
        courses = [course for course, takers in taken if attendee in takers]
        chosen = [name for course in courses for each in course.sections for name in each.events]
        who = options.people.named_attendees([attendee])
        absent = [whole.name for whole in absent_wholes(problem).get(roll.names[attendee], ())]
        message = (
            f"{capitalised(str(who))} has at least {periods(week, int(needed[attendee]))} of "
            f"classes ({named('', [*own, *(course.name for course in courses)])}) in any sections, "
            f"but {weeks_text(grid.weeks) if grid.weeks else 'the week'} can hold only "
            f"{periods(week, int(offered[attendee]))}"
        ) + f", given the absences of {named('cohort', absent)}" * bool(absent)
        remedy = any_of(["drop an enrolment", "allow more times", ALLOW_CLASHES])
        events = tuple(dict.fromkeys((*own, *chosen)))
        yield Proof("student", message, remedy, events, 1, (), (), who.students, who.cohorts)
