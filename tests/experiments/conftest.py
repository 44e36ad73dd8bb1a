from dataclasses import replace

import pytest

from slotwise.experiments.runs import Run, Setup
from slotwise.generate import generate


@pytest.fixture(scope="session")
def problems():
    """Two problems whose cost a short search does not bring to 0."""
    return [replace(generate(80, seed=seed), name=f"made{seed}") for seed in (1, 2)]


@pytest.fixture
def run_of():
    """Make up a run. A cost of None is one that is not feasible."""

    def make(instance, soft, seed=1, name="default", config=None, build="b1", **details):
        setup = Setup(name, {"method": name, "workers": 1} | (config or {}), "1.0", build)
        values = {"feasible": soft is not None, "unplaced": int(soft is None), "seconds": 1.0}
        return Run(setup, instance, instance, seed, soft=soft or 0, **values | details)

    return make
