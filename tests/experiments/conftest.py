from dataclasses import replace

import pytest

from slotwise import Event
from slotwise.experiments.runs import Run, Setup
from slotwise.generator import generate


@pytest.fixture(scope="session")
def problems():
    """Two problems that never reach cost 0, since one student has a single class."""
    made = [generate(80, seed=seed) for seed in (1, 2)]
    return [
        replace(problem, events=[*problem.events, Event("solo", ["loner"])], name=f"made{number}")
        for number, problem in enumerate(made, 1)
    ]


@pytest.fixture
def run_of():
    """Make up a run. A cost of None is one that is not feasible."""

    def make(instance, soft, seed=1, name="default", config=None, build="b1", **details):
        setup = Setup(name, {"method": name, "workers": 1} | (config or {}), "1.0", build)
        values = {"feasible": soft is not None, "unplaced": int(soft is None), "seconds": 1.0}
        return Run(setup, instance, instance, seed, soft=soft or 0, **values | details)

    return make
