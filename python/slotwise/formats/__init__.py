"""Problems and timetables from and to files. The extension picks the format.

Each format's module is imported when it is first used, since some need large libraries.
"""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.files import AnyPath, extension, write_atomically
from slotwise.model import Problem, Timetable
from slotwise.model.fields import require_kind

__all__ = [
    "input_files",
    "read",
    "read_timetable",
    "render_timetable",
    "write_problem",
    "write_timetable",
]

TABLES = "formats.tables"
SPREADSHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
PROBLEM_READERS = {
    ".tim": "formats.tim",
    ".json": "formats.json_format",
    ".xml": "formats.itc2019",
    ".fet": "formats.fet",
    **dict.fromkeys((*SPREADSHEETS, ".toml"), TABLES),
}
PROBLEM_WRITERS = {".tim": "formats.tim", ".json": "formats.json_format"}
TIMETABLE_READERS = {
    ".sln": "formats.sln",
    ".json": "formats.json_format",
    ".xml": "formats.itc2019",
    ".fet": "formats.fet",
    **dict.fromkeys(SPREADSHEETS, "formats.sessions"),
}
TIMETABLE_WRITERS = {
    ".sln": "formats.sln",
    ".json": "formats.json_format",
    ".xml": "formats.itc2019",
    ".fet": "formats.fet",
    ".csv": "reports.csv_list",
    ".xlsx": "reports.workbook",
    ".html": "reports.page",
    ".ics": "reports.calendar",
}


def read(path: AnyPath) -> Problem:
    """Read a problem from a `.tim` or `.json` file, a workbook, a settings file or a folder."""
    problem: Problem = _problem_reader(path).read_problem(Path(path))
    return problem


def input_files(path: AnyPath) -> list[Path]:
    """Every file that `read(path)` takes something from."""
    reader = _problem_reader(path)
    return reader.input_files(Path(path)) if reader.__name__.endswith(TABLES) else [Path(path)]


def read_timetable(problem: Problem, path: AnyPath) -> Timetable:
    """Read a timetable for `problem`. It may break rules: `slotwise.check` says which."""
    require_kind(problem, Problem, "problem")
    _require_present(path)
    reader = _module(TIMETABLE_READERS, path, "read a timetable from")
    timetable: Timetable = reader.read_timetable(problem, Path(path))
    return timetable


def write_problem(problem: Problem, path: AnyPath) -> None:
    """Write a problem atomically, as `.tim` or `.json`."""
    writer = _module(PROBLEM_WRITERS, path, "write a problem to")
    try:
        content = writer.render_problem(problem)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    write_atomically(path, content)


def render_timetable(timetable: Timetable, path: AnyPath, **options: Any) -> bytes | str:
    """What `write_timetable` would write."""
    writer = _module(TIMETABLE_WRITERS, path, "write a timetable to")
    try:
        content: bytes | str = writer.render(timetable, **options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return content


def write_timetable(timetable: Timetable, path: AnyPath, **options: Any) -> None:
    """Write a timetable atomically. `.html` takes `anonymous`, and `.ics` takes `only`."""
    write_atomically(path, render_timetable(timetable, path, **options))


def _problem_reader(path: AnyPath) -> ModuleType:
    _require_present(path)
    if Path(path).is_dir():
        return import_module(f"slotwise.{TABLES}")
    return _module(PROBLEM_READERS, path, "read a problem from")


def _require_present(path: AnyPath) -> None:
    try:
        Path(path).stat()
    except OSError as error:
        raise InputError(f"{path}: {str(error.strerror).lower()}") from None


def _module(formats: Mapping[str, str], path: AnyPath, action: str) -> ModuleType:
    found = extension(path)
    if found not in formats:
        kind = f"a {found} file" if found else "a file with no extension"
        raise InputError(f"{path}: cannot {action} {kind}; use one of {' '.join(formats)}")
    return import_module(f"slotwise.{formats[found]}")
