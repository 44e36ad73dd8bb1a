"""The rooms or periods that a problem needs, or could spare."""

from collections.abc import Callable, Iterator

from slotwise.analysis.needs import periods, rooms
from slotwise.analysis.needs.answers import Capacity
from slotwise.analysis.needs.trials import Trials
from slotwise.errors import InputError
from slotwise.model import Problem
from slotwise.model.fields import require_kind
from slotwise.solver import Config

__all__ = ["RESOURCES", "Capacity", "capacity"]

RESOURCES = {"rooms": rooms, "periods": periods}
# Of the time, for finding out whether the problem is feasible as it is.
FIRST_SHARE = 0.3


def capacity(
    problem: Problem,
    *,
    vary: str | None = None,
    time_limit: float | None = None,
    steps: int | None = None,
    seed: int = 1,
    workers: int | None = None,
    progress: Callable[[Capacity], None] | None = None,
) -> Capacity:
    """Find the fewest rooms, and apart from that the fewest periods, that hold every event.

    Args:
        problem: What is to be placed.
        vary: "rooms" or "periods", to answer for that alone.
        time_limit: Seconds in all. By default 10, or no limit if `steps` is given.
        steps: The budget of each search for a timetable. It makes the answers repeatable.
        seed, workers: As for `solve`.
        progress: Called with the answers so far, whenever they improve.
    """
    require_kind(problem, Problem, "problem")
    if vary not in (None, *RESOURCES):
        raise InputError(f"vary must be one of {', '.join(RESOURCES)}, not {vary!r}")
    config = Config(time_limit=time_limit, steps=steps, seed=seed, workers=workers)
    trials = Trials.within(config)
    for found in _answers(problem, [vary] if vary else list(RESOURCES), trials):
        if progress:
            progress(found)
    return found


def _answers(problem: Problem, resources: list[str], trials: Trials) -> Iterator[Capacity]:
    timetable, proofs = trials.settle(problem, FIRST_SHARE)
    if timetable is None:
        found = Capacity("impossible" if proofs else "unknown", omissions=problem.omissions)
        for name, own in _turns(resources, trials):
            for answer in RESOURCES[name].add(problem, own, proofs):
                if answer.best == answer.have:  # It only needed a longer search.
                    timetable = answer.timetable
                    break
                yield (found := found.including(answer))
            if timetable:
                break
    if timetable:
        found = Capacity("feasible", omissions=problem.omissions)
        for name, own in _turns(resources, trials):
            for answer in RESOURCES[name].spare(timetable, own):
                yield (found := found.including(answer))


def _turns(resources: list[str], trials: Trials) -> Iterator[tuple[str, Trials]]:
    """Each resource, with an equal share of the time left when its turn comes."""
    for done, name in enumerate(resources):
        yield name, trials.part(1 / (len(resources) - done))
