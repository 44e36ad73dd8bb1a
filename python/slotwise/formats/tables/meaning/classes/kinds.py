"""Lectures, tutorials and labs as columns of one row, or as a cell such as `3-1-2`."""

import re
from dataclasses import replace
from typing import NamedTuple

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.classes.hours import SHORTEST_SESSION, weekly_minutes
from slotwise.formats.tables.meaning.people.teachers import Staff
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.limits import LIMITS, MAX_SEATS

KINDS = ("lecture", "tutorial", "lab")
AMOUNTS = {"l-t-p", *(f"{kind}s" for kind in KINDS), *(f"{kind} hours" for kind in KINDS)}


class Amount(NamedTuple):
    """A kind of class, with its sessions and its minutes in a week where those are stated."""

    kind: str
    sessions: int | None = None
    weekly: int | None = None


def has_kinds(table: Table) -> bool:
    """Whether a table gives each kind's amount. If not, its other columns for them are unused."""
    if AMOUNTS.isdisjoint(table.columns):
        for column in [name for name in table.columns if name.split()[0] in KINDS and " " in name]:
            table.release(column)
    return not AMOUNTS.isdisjoint(table.columns)


def by_kind(whole: Activity, row: Row, staff: Staff, grid: Grid) -> list[Activity]:
    """An activity for each kind of class that the row has."""
    stated = _amounts(row, grid)
    taught = [amount for amount in stated if amount.sessions or amount.weekly]
    columns = row.table.columns.keys()
    if columns.isdisjoint(("l-t-p", "lectures", "lecture hours")):
        if not taught:
            return [whole]
        if row["hours"] or row["sessions"] or columns.isdisjoint(("hours", "sessions")):
            row.note("", "beside its labs or tutorials, the row's own sessions are lectures")
            taught.insert(0, Amount("lecture"))
    elif not taught:
        return [replace(whole, count=0) if stated else whole]
    elif row["sessions"]:
        taught[0] = _in_sessions(taught[0], row, alone=len(taught) == 1)
    found: list[Activity] = []
    for kind, count, weekly in taught:
        is_split = kind != "lecture" or len(taught) == 1
        name = whole.name if whole.name and len(taught) == 1 else f"{whole.name} {kind}".strip()
        own = replace(whole, name=name, kind=kind, main=not found, count=count, weekly=weekly)
        own.has_lab = taught[-1].kind == "lab"
        own.teachers = staff.named_in(row, f"{kind} teacher") or whole.teachers
        own.largest = row.whole(f"{kind} group size", 0, MAX_SEATS) or whole.largest * is_split
        own.groups = row.whole(f"{kind} groups", 0, LIMITS["events"]) or whole.groups * is_split
        found.append(own)
    return found


def _amounts(row: Row, grid: Grid) -> list[Amount]:
    found = []
    for kind, hours in zip(KINDS, row.each("l-t-p", _triple) or ["", "", ""], strict=True):
        count, column = row.read(f"{kind}s", _count, None), f"{kind} hours"
        if row[column]:
            weekly = weekly_minutes(row, column, grid)
        else:
            weekly = weekly_minutes(row, column := "l-t-p", grid, hours) if hours else None
        if count and weekly == 0:
            row.error(column, f"no hours, but the row has {count} of that kind of class")
        if count is not None or weekly is not None:
            found.append(Amount(kind, count, weekly))
    return found


def _in_sessions(amount: Amount, row: Row, alone: bool) -> Amount:
    """`sessions` divides the first kind's hours, unless it seems to count every kind."""
    sessions = row.whole("sessions", 0, LIMITS["slots"])
    if amount.sessions is None and (alone or sessions * SHORTEST_SESSION <= (amount.weekly or 0)):
        return amount._replace(sessions=sessions)
    row.note("sessions", "the columns for lectures, tutorials and labs decide")
    return amount


def _count(text: str) -> int:
    answer = None if text.isdecimal() else cells.yes_no(text)
    return cells.whole(text, 0, LIMITS["slots"]) if answer is None else int(answer)


def _triple(text: str) -> list[str]:
    """The first three numbers of `3-1-2` or `3-1-2-0-4`."""
    parts = re.split(r" ?[-:/+, ] ?", cells.folded(text).strip("()[] "))
    if len(parts) < 3 or not all(re.fullmatch(r"\d\d?(\.\d+)?", part) for part in parts):
        raise InputError(
            f"{quoted(text)} is not hours of lectures, tutorials and labs, such as 3-1-2; "
            "if a spreadsheet made a date of it, export the column as text"
        )
    return parts[:3]
