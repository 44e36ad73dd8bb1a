"""A refusal past each limit of docs/limits.md, under a memory cap: python benches/limits.py [WORD]

Each case runs in a fresh process, as a command or as a call from Python. It passes if it ends with
status 2 and a message that gives the page's figure. WORD picks the limits whose names hold it.
Linux only, since other systems do not enforce the cap.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from limit_cases import CASES, Case, write

PAGE = Path(__file__).parents[1] / "docs" / "limits.md"
MEMORY_CAP, SECONDS_CAP = 10**9, 60
SCRIPT = """
import sys
from slotwise import *
try:
    {}
except InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)
"""


def documented() -> dict[str, str]:
    """Each limit's figure, by its name on the page."""
    rows = re.findall(r"^\| (.+) \| ([\d,]+).* \|$", PAGE.read_text(), re.MULTILINE)
    return {re.sub(r"\[(.*)\]\(.*\)", r"\1", name).rstrip(" †‡"): figure for name, figure in rows}


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_CAP, SECONDS_CAP))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def run(case: Case, folder: Path) -> tuple[int, str, resource.struct_rusage]:
    """The exit status, what went to stderr and the resources used."""
    for name, content in case.files.items():
        write(folder / name, content)
    is_call = "(" in case.line
    arguments = (
        ["-c", SCRIPT.format(case.line)] if is_call else ["-m", "slotwise", *case.line.split()]
    )
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=cap,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        said = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    return os.waitstatus_to_exitcode(status), said, usage


def main(word: str = "") -> int:
    figures = documented()
    faults = [f"{name}: no case" for name in figures.keys() - {case.limit for case in CASES}]
    print("| Limit | At most | Given as | CPU seconds | Peak MB | Message |")
    print("|---" * 6 + "|")
    for case in (case for case in CASES if word.lower() in case.limit.lower()):
        with tempfile.TemporaryDirectory() as folder:
            status, said, usage = run(case, Path(folder))
        figure = figures[case.limit]
        message = (said.splitlines() or [""])[-1].removeprefix("slotwise: ")
        named = figure.replace(",", "") in re.findall(r"\d+", message.replace(",", ""))
        if status != 2 or not named:
            faults.append(f"{case.limit}, as {case.given}: status {status}: {said[:300]}")
            message = f"**Not refused clearly:** status {status}"
        seconds, peak = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 10**6
        cells = (case.limit, figure, case.given, f"{seconds:.1f}", f"{peak:.0f}", message)
        print("|", " | ".join(cells), "|", flush=True)
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
