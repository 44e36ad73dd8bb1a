"""Placing by the slot engine, for a problem whose hard rules it can hold.

Its matching of rooms completes very full timetables far sooner than chains do.
"""

from dataclasses import replace

from slotwise import _core
from slotwise.model import Problem, Timetable
from slotwise.model.choices import NO_CHOICES
from slotwise.solver.default import placing_settings
from slotwise.solver.engine import SlotEngine
from slotwise.solver.solving import Solving


def may_hold(problem: Problem) -> bool:
    """Whether it is beyond the slot engine only in weighted links, limits and rooms."""
    weights = [link.weight for link in problem.links] + [limit.weight for limit in problem.limits]
    lists = {id(event.rooms): event.room_costs for event in problem.events if event.rooms}
    return (
        set(problem.extensions) <= {"links", "limits", "listed rooms"}
        and None not in weights
        and not any(event.overbook for event in problem.events)
        and all(rooms.keys() == problem.room_index.keys() for rooms in lists.values())
    )


def place(solving: Solving, share: float) -> None:
    """Place for a share of what is left, and keep the timetable if it is the best."""
    events = [replace(event, rooms=NO_CHOICES) for event in solving.problem.events]
    hard = replace(solving.problem, events=events, links=(), limits=())
    config, empty = replace(solving.config, feasible_only=True), Timetable.empty(hard)
    with solving.detour("placing", SlotEngine(hard), config, empty, share, None) as inner:
        settings, inner.floor = placing_settings(config), solving.floor
        inner.phase(
            "placing", lambda core, worker: _core.place(core, worker, inner.start, settings)
        )
    solving.offer(Timetable(solving.problem, inner.best.places[0], inner.best.places[1]))
