"""Time and memory on a generated faculty and university: python benches/institutions.py [NAME...]

Each problem is written as JSON, then read and solved on one worker in a fresh process. With
`--write FOLDER`, the problems and their planted timetables are kept there and nothing is solved.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import slotwise
from slotwise.generator.faculty import plant_faculty
from slotwise.generator.university import plant_university

INSTITUTIONS: dict[str, Callable[[], slotwise.Timetable]] = {
    "faculty": plant_faculty,
    "tenfold-faculty": lambda: plant_faculty(departments=40),
    "university": plant_university,
}
HEADS = ("problem", "events", "read, s", "complete, s", "cost", "planted cost", "peak MB")


def measure(path: str, seconds: float, seed: int) -> list[str]:
    """The time to a complete timetable is from the call of `solve`, so all its set-up counts."""
    began = time.perf_counter()
    problem = slotwise.read(path)
    read = time.perf_counter()
    first = slotwise.solve(problem, time_limit=seconds, workers=1, seed=seed, feasible_only=True)
    complete = time.perf_counter()
    result = slotwise.solve(problem, time_limit=seconds, workers=1, seed=seed)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [
        f"{len(problem.events):,}",
        f"{read - began:.1f}",
        f"{complete - read:.1f}" if first.feasible else f"{first.unplaced:,} unplaced",
        f"{result.soft:,}" if result.feasible else "",
        f"{slotwise.check(slotwise.read_timetable(problem, path)).soft:,}",
        f"{peak:.0f}",
    ]


def in_a_fresh_process(*arguments: object) -> bytes:
    return subprocess.check_output([sys.executable, __file__, *map(str, arguments)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(INSTITUTIONS))
    parser.add_argument("--write", type=Path, metavar="FOLDER")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=1, help="of the search")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    args = parser.parse_args()
    names = args.names or list(INSTITUTIONS)
    if args.measure:
        print(json.dumps(measure(args.measure, args.seconds, args.seed)))
    elif args.write:
        for name in names:
            INSTITUTIONS[name]().write(args.write / f"{name}.json")
    else:
        print("|", " | ".join(HEADS), "|\n" + "|---" * len(HEADS) + "|")
        for name in names:
            with tempfile.TemporaryDirectory() as folder:
                in_a_fresh_process(name, "--write", folder)
                path, budget = Path(folder, f"{name}.json"), ["--seconds", args.seconds]
                row = in_a_fresh_process("--measure", path, *budget, "--seed", args.seed)
                print("|", " | ".join([name, *json.loads(row)]), "|", flush=True)


if __name__ == "__main__":
    main()
