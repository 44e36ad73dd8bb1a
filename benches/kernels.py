"""Steps a second on each kernel that this processor has: python benches/kernels.py INSTANCE..."""

import os
import sys
from pathlib import Path
from statistics import median

import slotwise
from slotwise import _core

STEPS, SEEDS = 1_000_000, (1, 2, 3)


def rate(problem: slotwise.Problem, kernel: str, seed: int) -> float:
    os.environ["SLOTWISE_KERNEL"] = kernel
    result = slotwise.solve(problem, steps=STEPS, seed=seed, workers=1)
    searching = sum(seconds for phase, seconds in result.phases.items() if phase != "preparing")
    return result.steps / searching / 1e6


def main() -> None:
    kernels = _core.kernels()
    print("| million steps a second |", " | ".join(kernels), "|")
    print("|---" * (len(kernels) + 1) + "|")
    for path in map(Path, sys.argv[1:]):
        problem = slotwise.read(path)
        # Kernels take turns within each seed, so that noise falls on all alike.
        rates = [[rate(problem, kernel, seed) for kernel in kernels] for seed in SEEDS]
        medians = (f"{median(column):.1f}" for column in zip(*rates, strict=True))
        print(f"| `{problem.name}` |", " | ".join(medians), "|")


if __name__ == "__main__":
    main()
