"""How a search is going: one live line on a terminal, and plain lines anywhere else."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from slotwise.cli import console
from slotwise.solver import Progress
from slotwise.wording import counted

Display = Callable[[Progress], None]


def display(time_limit: float | None, quiet: bool) -> AbstractContextManager[Display]:
    """A context whose value shows each `Progress` that it is called with."""
    if quiet:
        return nullcontext(lambda _: None)
    return _live_line(time_limit) if sys.stderr.isatty() else nullcontext(_PlainLines())


class _PlainLines:
    """Prints when the best timetable changes, and less often as the run goes on."""

    def __init__(self) -> None:
        self.due, self.shown = 0.0, ""

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= self.due and (score := _score(progress)) != self.shown:
            console.remark(f"{progress.seconds:6.1f} s  {progress.phase:<10} {score}")
            self.due, self.shown = progress.seconds + max(1, progress.seconds / 10), score


@contextmanager
def _live_line(time_limit: float | None) -> Iterator[Display]:
    import rich.console
    import rich.progress

    line = rich.progress.Progress(
        rich.progress.TextColumn("{task.completed:5.1f} s"),
        rich.progress.BarColumn(bar_width=20),
        rich.progress.TextColumn("{task.description}"),
        console=rich.console.Console(stderr=True),
        auto_refresh=False,
        transient=True,
    )
    task = line.add_task("preparing", total=time_limit)

    def show(progress: Progress) -> None:
        text = f"{progress.phase:<10} [bold]{_score(progress)}"
        line.update(task, completed=progress.seconds, description=text, refresh=True)

    with line:
        yield show


def _score(progress: Progress) -> str:
    if progress.unplaced:
        return f"{progress.unplaced:,} unplaced"
    if progress.unenrolled:
        return f"all placed, {counted(progress.unenrolled, 'enrolment')} without a section"
    return "all placed" + ("" if progress.soft is None else f", soft cost {progress.soft:,}")
