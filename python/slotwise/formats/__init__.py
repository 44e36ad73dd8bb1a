"""Problems and timetables from and to files. The extension picks the format.

Each format's module is imported when it is first used, since some need large libraries.
"""

import gc
import inspect
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from slotwise.errors import InputError
from slotwise.files import AnyPath, extension, write_atomically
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
PROBLEM_WRITERS = {
    ".tim": "formats.tim",
    ".json": "formats.json_format",
    ".xml": "formats.itc2019",
    ".xlsx": "formats.tables.export.workbook",
}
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


def read(
    path: AnyPath,
    *,
    strict: bool = False,
    allow_clashes: bool = False,
    skip_unsupported: bool = False,
) -> Problem:
    """Read a problem.

    Args:
        path: A workbook, a folder of tables or a settings file; or a `.json`, `.tim`, ITC-2019
            `.xml` or `.fet` file.
        strict: Refuse the input if anything that it states is not used.
        allow_clashes: Make students' clashes a cost, where the input forbids them.
        skip_unsupported: Leave out the rules of a `.fet` file that slotwise lacks, and list them
            in the problem's `omissions`.
    """
    reader = _problem_reader(path).read_problem
    switches = {
        "strict": strict,
        "allow_clashes": allow_clashes,
        "skip_unsupported": skip_unsupported,
    }
    with _collector_paused():
        problem: Problem = reader(Path(path), **_taken_by(reader, switches))
    if strict and problem.omissions:
        lines = [f"{path}: not used: {omission}" for omission in problem.omissions]
        raise InputError("\n".join([*lines, "to go on all the same, leave out --strict"]))
    return problem.allowing_clashes() if allow_clashes else problem


def input_files(path: AnyPath) -> list[Path]:
    """Every file that `read(path)` takes something from."""
    reader = _problem_reader(path)
    return reader.input_files(Path(path)) if reader.__name__.endswith(TABLES) else [Path(path)]


def read_timetable(problem: Problem, path: AnyPath) -> Timetable:
    """Read a timetable. It may break rules: `slotwise.check` says which.

    Args:
        problem: What it is for. The result has a changed copy if the file has other groups.
        path: A `.csv` file or workbook; or a `.json`, `.sln`, ITC-2019 `.xml` or `.fet` file.
    """
    require_kind(problem, Problem, "problem")
    _require_present(path)
    reader = _module(TIMETABLE_READERS, path, "read a timetable from")
    with _collector_paused():
        timetable: Timetable = reader.read_timetable(problem, Path(path))
    return timetable


def write_problem(problem: Problem, path: AnyPath) -> None:
    """Write a `problem` atomically, in the format of the extension of `path`."""
    require_kind(problem, Problem, "problem")
    writer = _module(PROBLEM_WRITERS, path, "write a problem to")
    try:
        content = writer.render_problem(problem)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    write_atomically(path, content)


def render_timetable(timetable: Timetable, path: AnyPath, **options: Any) -> bytes | str:
    """What `write_timetable` would write."""
    writer = _module(TIMETABLE_WRITERS, path, "write a timetable to")
    require_kind(timetable, Timetable, "timetable")
    for name in sorted(options.keys() - _taken_by(writer.render, options).keys()):
        raise InputError(f"{path}: a {extension(path)} file takes no option {name!r}")
    options = _taken_by(writer.render, {"replaces": Path(path)}) | options
    try:
        content: bytes | str = writer.render(timetable, **options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return content


def write_timetable(timetable: Timetable, path: AnyPath, **options: Any) -> None:
    """Write a timetable atomically.

    Args:
        timetable: What to write.
        path: Where. Its extension picks the format.
        options: `.html` takes `anonymous`, and `.ics` takes `only`.
    """
    write_atomically(path, render_timetable(timetable, path, **options))


def _problem_reader(path: AnyPath) -> ModuleType:
    _require_present(path)
    if Path(path).is_dir():
        return import_module(f"slotwise.{TABLES}")
    return _module(PROBLEM_READERS, path, "read a problem from")


def _taken_by(function: Callable[..., object], options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the options that a format's function has a parameter for."""
    parameters = inspect.signature(function).parameters
    return {name: value for name, value in options.items() if name in parameters}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """An object for each row or tag, none of them garbage, would set the collector off often."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _require_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected the name of a file, not {path!r:.80}")


def _require_present(path: AnyPath) -> None:
    _require_path(path)
    try:
        Path(path).stat()
    except OSError as error:
        raise InputError(f"{path}: {str(error.strerror).lower()}") from None


def _module(formats: Mapping[str, str], path: AnyPath, action: str) -> ModuleType:
    _require_path(path)
    found = extension(path)
    if found not in formats:
        kind = f"a {found} file" if found else "a file with no extension"
        raise InputError(f"{path}: cannot {action} {kind}; use one of {' '.join(formats)}")
    return import_module(f"slotwise.{formats[found]}")
