"""The time to import the package, and to prepare an instance: python benches/startup.py INSTANCE"""

import subprocess
import sys
import time
from functools import partial
from statistics import median

import slotwise
from slotwise import _core

# The first leaves the solver and the readers to be loaded on use; the second includes them.
IMPORTS = ("import slotwise", "from slotwise import read, solve")


def importing(statement: str) -> float:
    """The seconds that it adds to numpy's import, in a fresh process."""
    script = (
        f"import numpy, time; began = time.perf_counter(); {statement}; "
        "print(time.perf_counter() - began)"
    )
    return float(subprocess.check_output([sys.executable, "-c", script]))


def preparing() -> float:
    began = time.perf_counter()
    _core.Problem(slotwise.read(sys.argv[1]).arrays)
    return time.perf_counter() - began


if __name__ == "__main__":
    tasks = {statement: partial(importing, statement) for statement in IMPORTS}
    for name, task in (tasks | {"reading and preparing": preparing}).items():
        print(f"{name}: {1000 * median(task() for _ in range(11)):.0f} ms")
