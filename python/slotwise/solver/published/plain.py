"""The part of a problem that the papers' algorithms can hold."""

from dataclasses import replace

from slotwise.errors import InputError
from slotwise.model import Event, Problem
from slotwise.model.choices import NO_CHOICES
from slotwise.wording import joined

# The papers' tables hold every pair of events, and their scans visit every room of every slot.
MAX_EVENTS = 20_000
MAX_RESOURCES = 200_000
# These stand in for the limits that slotwise assumes for spreadsheets.
SLOT_WEIGHTS = {"last_period": 2, "three_in_a_row": 2, "single_class": 3, "idle_gap": 1}


def plain(problem: Problem, method: str) -> Problem:
    """The problem without slotwise's own soft defaults. Its valid timetables are the same.

    Raises:
        InputError: If anything else is beyond the method, which it names.
    """
    if problem.extensions:
        problem = _without_defaults(problem)
    long = [event for event in problem.events if event.length > 1]
    resources = len(problem.rooms) * problem.week.slots
    if long:
        feature = f"events of several periods, such as {long[0].name!r}"
    elif problem.extensions:
        feature = joined(problem.extensions)
    elif len(problem.events) > MAX_EVENTS:
        feature = f"{len(problem.events):,} events (its limit is {MAX_EVENTS:,})"
    elif resources > MAX_RESOURCES:
        feature = f"{resources:,} rooms times slots (its limit is {MAX_RESOURCES:,})"
    else:
        return problem
    raise InputError(f"{method} cannot handle {feature}; the default method can")


def _without_defaults(problem: Problem) -> Problem:
    week, weights = problem.week, problem.weights
    links = [link for link in problem.links if not link.assumed or link.weight is None]
    limits = [limit for limit in problem.limits if not limit.assumed or limit.weight is None]
    if len(limits) < len(problem.limits):
        unset = {rule: each for rule, each in SLOT_WEIGHTS.items() if not getattr(weights, rule)}
        weights = replace(weights, **unset)
    spans = (span for day in week.spans for span in day)
    lengths = [end - start for slot, (start, end) in enumerate(spans) if slot not in week.closed]
    shortest, rooms = min(lengths, default=0), set(problem.room_index)

    def simplified(event: Event) -> Event:
        if event.minutes and event.minutes <= shortest:
            event = replace(event, minutes=None, length=1)
        return replace(event, rooms=NO_CHOICES) if set(event.rooms) == rooms else event

    events = [simplified(event) for event in problem.events]
    return replace(problem, events=events, links=links, limits=limits, weights=weights)
