"""Time and memory as the institution grows: python benches/scale.py [ENROLMENTS.stu.gz]

Each problem is written as CSV files, then read and solved on one worker in a fresh process. The
optional file has a line per student, listing course numbers.
"""

import csv
import gzip
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

import slotwise

SIZES = [(1_000, 30, 3_000), (3_000, 90, 9_000), (10_000, 300, 30_000)]
SECONDS = 30
MARKS = (5, 10, 20, 30)

Tables = dict[str, list[dict[str, Any]]]


def generated(events: int, rooms: int, students: int) -> Tables:
    return slotwise.to_tables(slotwise.generate(events, rooms=rooms, students=students))


def real(path: Path) -> Tables:
    """Real enrolments, with a room to fit every twentieth course by size."""
    lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    rows = [{"student": s, "course": c} for s, line in enumerate(lines) for c in line.split()]
    sizes = sorted(Counter(row["course"] for row in rows).values(), reverse=True)
    rooms = [{"room": index, "capacity": size} for index, size in enumerate(sizes[::20])]
    return {"rooms": rooms, "enrolments": rows}


def write(tables: Tables, folder: Path) -> None:
    for name, rows in tables.items():
        if rows:
            with (folder / f"{name}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)


def measure(folder: str) -> list[str]:
    began = time.perf_counter()
    problem = slotwise.read(folder)
    reading = time.perf_counter() - began
    result = slotwise.solve(problem, time_limit=SECONDS, workers=1)
    complete = [point for point in result.trace if point.unplaced == 0]
    scored = [point for point in complete if point.soft is not None]
    costs = [min((p.soft for p in scored if p.seconds <= mark), default=0) for mark in MARKS[:-1]]
    return [
        f"{len(problem.events):,} / {len(problem.rooms):,} / {len(problem.students):,}",
        f"{reading:.1f}",
        f"{reading + complete[0].seconds:.1f}",
        " / ".join(f"{cost:,}" for cost in (*costs, result.soft)),
        f"{result.steps / result.phases['annealing'] / 1e6:.2f}",
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f}",
    ]


def run(*arguments: object) -> bytes:
    return subprocess.check_output([sys.executable, __file__, *map(str, arguments)])


def main() -> None:
    match sys.argv[1:]:
        case ["--measure", folder]:
            print(json.dumps(measure(folder)))
        case ["--write", folder, path]:
            write(real(Path(path)), Path(folder))
        case ["--write", folder, *size]:
            write(generated(*map(int, size)), Path(folder))
        case paths:
            marks = " / ".join(map(str, MARKS))
            heads = ["events / rooms / students", "read, s", "feasible, s", f"cost at {marks} s"]
            print("|", " | ".join([*heads, "million steps a second", "peak MB"]), "|")
            print("|---" * 6 + "|")
            for source in [*SIZES, *zip(paths)]:
                with tempfile.TemporaryDirectory() as folder:
                    run("--write", folder, *source)
                    print("|", " | ".join(json.loads(run("--measure", folder))), "|", flush=True)


if __name__ == "__main__":
    main()
