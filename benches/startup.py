"""The time to import the package, and to prepare an instance: python benches/startup.py INSTANCE"""

import subprocess
import sys
import time
from statistics import median

import slotwise
from slotwise import _core

IMPORT = (
    "import numpy, time; began = time.perf_counter(); import slotwise; "
    "print(time.perf_counter() - began)"
)


def importing() -> float:
    return float(subprocess.check_output([sys.executable, "-c", IMPORT]))


def preparing() -> float:
    began = time.perf_counter()
    _core.Problem(slotwise.read(sys.argv[1]).arrays)
    return time.perf_counter() - began


if __name__ == "__main__":
    for task in (importing, preparing):
        print(f"{task.__name__}: {1000 * median(task() for _ in range(11)):.0f} ms")
