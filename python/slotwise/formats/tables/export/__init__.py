"""From a problem back to tables that read as the same problem."""

from dataclasses import fields
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.export.exact import exact_tables
from slotwise.formats.tables.export.short import short_tables
from slotwise.formats.tables.frames import from_tables
from slotwise.model import Problem
from slotwise.model.fields import require_kind


def to_tables(problem: Problem) -> dict[str, Any]:
    """The problem as lists of dicts, ready for `from_tables` or `pandas.DataFrame`.

    `from_tables(**to_tables(problem))` equals `problem`. There is a row of `courses` for each
    activity if that says everything, and otherwise a row of `events` for each event.

    Args:
        problem: Any problem, whatever it was read from.

    Raises:
        InputError: Naming any part of it that tables cannot hold.
    """
    require_kind(problem, Problem, "problem")
    if (tables := short_tables(problem)) and not _lost(problem, tables):
        return tables
    tables = exact_tables(problem)
    if lost := _lost(problem, tables):
        raise InputError(f"tables cannot hold {lost}; a .json file can")
    return tables


def _lost(problem: Problem, tables: dict[str, Any]) -> str:
    """The first thing that does not read back as it was; nothing if all does."""
    try:
        again = from_tables(**tables)
    except InputError as error:
        return f"this problem ({str(error).splitlines()[0]})"
    for field in fields(Problem):
        ours, theirs = getattr(problem, field.name), getattr(again, field.name)
        if field.compare and ours != theirs:
            pairs = zip(ours, theirs, strict=False) if isinstance(ours, tuple) else ()
            names = (getattr(a, "name", None) or getattr(a, "kind", a) for a, b in pairs if a != b)
            return f"the problem's {field.name}" + next((f", such as {n!r}" for n in names), "")
    return ""
