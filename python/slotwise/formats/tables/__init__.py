"""Problems from a department's own tables: workbooks, CSV files, or tables in code."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slotwise.formats.tables.export import to_tables
from slotwise.formats.tables.finding.locate import Locator
from slotwise.formats.tables.finding.project import open_project
from slotwise.formats.tables.frames import from_tables
from slotwise.formats.tables.meaning.build import build_problem
from slotwise.formats.tables.text.log import Log
from slotwise.model import Problem

__all__ = ["from_tables", "input_files", "read_problem", "to_tables"]


def read_problem(path: Path) -> Problem:
    """Read a workbook, a folder of CSV files or workbooks, or a settings file."""
    log = Log()
    project = open_project(Path(path), log)
    with _collector_paused():
        return build_problem(Locator(project, log).tables(), project.settings, str(path), log)


def input_files(path: Path) -> list[Path]:
    """Every file that `read_problem` may take something from."""
    project = open_project(Path(path), Log())
    named = [file for files in project.named.values() for file in files]
    settings = [project.settings_file] if project.settings_file else []
    return list(dict.fromkeys([*settings, *named, *Locator(project, Log()).pool]))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A list per row, none of them garbage, would set the cycle collector off again and again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
