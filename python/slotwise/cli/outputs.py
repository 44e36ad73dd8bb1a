"""The files that a subcommand writes: vetted before the work, and kept up to date during it."""

import argparse
import os
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from slotwise import formats
from slotwise.checker import Report, check
from slotwise.cli import console
from slotwise.cli.inputs import read_problem
from slotwise.errors import InputError
from slotwise.formats.files import extension, require_writable
from slotwise.model import Problem, Timetable
from slotwise.model.groups import memberships
from slotwise.solver.phrases import Finding

CHECKPOINT_SECONDS = 2.0
# A slow format is saved less often, so that it takes no more than this share of the run.
CHECKPOINT_SHARE = 0.03
FORMAT_OPTIONS = {"anonymous": ".html", "only": ".ics"}
FORMATS_WITH_GROUPS = {".xlsx", ".json"}


def add_output_argument(parser: argparse.ArgumentParser, what: str) -> None:
    """Add the repeatable flag `-o`, for a timetable."""
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"where to write {what} ({' '.join(formats.TIMETABLE_WRITERS)}); repeatable",
    )


def add_format_options(parser: argparse.ArgumentParser) -> None:
    """Add the flags named in `FORMAT_OPTIONS`."""
    parser.add_argument(
        "--anonymous", action="store_true", help="leave students' identities out of a .html page"
    )
    parser.add_argument(
        "--only", metavar="NAME", help="limit a .ics to one student, teacher, room or course"
    )


def format_options(args: argparse.Namespace, paths: Sequence[Path]) -> dict[str, Any]:
    """The format flags that were given. One that no output would heed is refused."""
    options = {name: getattr(args, name) for name in FORMAT_OPTIONS}
    given = {name: value for name, value in options.items() if value not in (None, False)}
    for name in given:
        if FORMAT_OPTIONS[name] not in map(extension, paths):
            raise InputError(f"--{name} needs an output that ends in {FORMAT_OPTIONS[name]}")
    return given


def read_and_prepare(args: argparse.Namespace, *others: Path | None) -> tuple[Problem, "Outputs"]:
    """Read the problem and vet the outputs, which may replace neither its files nor `others`."""
    options = format_options(args, args.output)
    require_safe(args.output, [*formats.input_files(args.input), *filter(None, others)])
    problem = read_problem(args.input)
    return problem, Outputs(args.output, options, problem)


def require_safe(paths: Iterable[Path], inputs: Sequence[Path]) -> None:
    """Refuse an output that cannot be written, or that would replace an input."""
    for path in paths:
        require_writable(path)
        for source in inputs:
            if same_file(path, source):
                raise InputError(f"{path}: this would overwrite the input {source}")


def same_file(first: Path, second: Path) -> bool:
    """Whether two names lead to one file, which need not exist yet."""
    if first.exists() and second.exists():
        return first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)


@dataclass
class _Output:
    path: Path
    options: dict[str, Any]
    to_beat: Report | None = None  # The score of what it holds, if the search began from it.
    seconds: float = 0.0  # How long it last took to make.
    saved_at: float = 0.0


class Outputs:
    """The files that a timetable goes to."""

    def __init__(self, paths: Sequence[Path], options: dict[str, Any], problem: Problem) -> None:
        """Try each format on an empty timetable, so that none can fail only after the search."""
        self._problem, self._outputs = problem, list[_Output]()
        for path in dict.fromkeys(paths):
            own = {
                name: options[name] for name in options if FORMAT_OPTIONS[name] == extension(path)
            }
            began = time.monotonic()
            formats.render_timetable(Timetable.empty(problem), path, **own)
            now = time.monotonic()
            self._outputs.append(_Output(path, own, seconds=now - began, saved_at=now))

    def protect(self, path: Path, timetable: Timetable) -> None:
        """If `path` is an output, never replace the timetable in it with a worse one."""
        for output in self._outputs:
            if same_file(output.path, path):
                output.to_beat = check(timetable)

    def checkpoint(self, best: Callable[[], Timetable]) -> None:
        """Save to the outputs that are due. A failure is reported, and the search goes on."""
        for output in self._outputs:
            interval = max(CHECKPOINT_SECONDS, output.seconds / CHECKPOINT_SHARE)
            if time.monotonic() >= output.saved_at + interval:
                try:
                    _save(output, best())
                except InputError as error:
                    console.remark(f"warning: no checkpoint: {error}")

    def save(self, timetable: Timetable, findings: Sequence[Finding] = ()) -> list[Path]:
        """Save to every output that can take it, quickest first, and return those written."""
        written, failures = [], []
        for output in sorted(self._outputs, key=lambda output: output.seconds):
            if extension(output.path) == ".html":
                output.options["findings"] = findings
            try:
                if _save(output, timetable):
                    written.append(output.path)
                else:
                    console.remark(f"note: {output.path} holds a better timetable, and is kept")
            except InputError as error:
                failures.append(str(error))
        if failures:
            safe = written[0] if written else _rescue(timetable)
            raise InputError("\n".join([*failures, f"the timetable is in {safe}"]))
        if written and FORMATS_WITH_GROUPS.isdisjoint(map(extension, written)):
            self._note_lost_groups(timetable.problem)
        return [output.path for output in self._outputs if output.path in written]

    def _note_lost_groups(self, solved: Problem) -> None:
        if solved is not self._problem and memberships(solved) != memberships(self._problem):
            console.remark(
                "note: this timetable's groups are not those that the input alone gives, and no "
                "output records them for `check` or `--keep`; add a .xlsx or .json output"
            )


def _save(output: _Output, timetable: Timetable) -> bool:
    began = time.monotonic()
    try:
        if output.to_beat is not None and _rank(check(timetable)) > _rank(output.to_beat):
            return False
        formats.write_timetable(timetable, output.path, **output.options)
        return True
    finally:
        output.saved_at = time.monotonic()
        output.seconds = output.saved_at - began


def _rank(report: Report) -> tuple[int, ...]:
    """Lower is better. An event that breaks a rule counts as unplaced, and a little worse."""
    misplaced = {event for violation in report.violations for event in violation.events}
    return report.unplaced + len(misplaced), len(misplaced), report.distance, report.soft


def _rescue(timetable: Timetable) -> Path:
    """Keep a search's result when its folder has vanished or its disk has filled."""
    import tempfile

    path = Path(tempfile.mkdtemp(prefix="slotwise-")) / "timetable.json"
    formats.write_timetable(timetable, path)
    return path
