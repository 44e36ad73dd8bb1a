"""The rows of the courses table, as activities."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import KINDS, Activity, kind_of
from slotwise.formats.tables.meaning.classes.catalogue import Catalogue
from slotwise.formats.tables.meaning.classes.hours import weekly_minutes
from slotwise.formats.tables.meaning.people.teachers import Staff
from slotwise.formats.tables.meaning.rows import values_of
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.names import Names
from slotwise.limits import LIMITS, MAX_SEATS

ORDER = ("lecture", "tutorial", "lab")
KIND_COLUMNS = {"l-t-p", *(f"{kind}s" for kind in KINDS), *(f"{kind} hours" for kind in KINDS)}
OF_A_KIND = tuple(f"{kind} " for kind in KINDS)
NUMBERED = re.compile(r"(?i)(.*[^\W\d]) ?(?:/ ?(\d+|[a-z])|\b((?:group|section) \w{1,3}))")


def read_courses(
    tables: Sequence[Table], catalogue: Catalogue, staff: Staff, room_types: Names, grid: Grid
) -> list[Activity]:
    activities = []
    for table in tables:
        kinds = values_of([table], "type")
        if not any(kind_of(text) or text in room_types for text in kinds):
            table.release("type")
        if any(cells.yes_no(text) is None for text in values_of([table], "lab")):
            table.release("lab")
        by_kind = bool(KIND_COLUMNS & table.columns.keys())
        for column in () if by_kind else [c for c in table.columns if c.startswith(OF_A_KIND)]:
            table.release(column)
        for row in table:
            if activity := _activity(row, catalogue, staff):
                activities += _by_kind(activity, row, staff, grid) if by_kind else [activity]
    _name_by_type(activities)
    return activities


def _activity(row: Row, catalogue: Catalogue, staff: Staff) -> Activity | None:
    name, section = row.name("activity"), row.name("section")
    if not section and (match := NUMBERED.fullmatch(name)):
        name, section = match[1], match[2] or match[3]
    activity = Activity(
        catalogue.directory.find(row.name("course")) or "",
        name,
        row,
        section,
        teachers=staff.named_in(row, "teacher"),
        teachers_per_group=row.whole("teachers per group", 1, 1000),
        size=row.whole("size", 0, MAX_SEATS),
        largest=row.whole("max group", 1, MAX_SEATS),
        groups=row.whole("groups", 0, LIMITS["events"]),
    )
    return activity if activity.course else None


def _by_kind(whole: Activity, row: Row, staff: Staff, grid: Grid) -> list[Activity]:
    """An activity for each kind of class that the row has columns for."""
    triple = row.each("l-t-p", _triple) or ["", "", ""]
    stated = []
    for kind, hours in zip(ORDER, triple, strict=True):
        count = row.read(f"{kind}s", _count, None)
        column = f"{kind} hours" if row[f"{kind} hours"] else "l-t-p"
        weekly = weekly_minutes(row, column, grid, hours) if row[f"{kind} hours"] or hours else None
        if count and weekly == 0:
            row.error(column, f"no hours, but the row has {count} of that kind of class")
        if count is not None or weekly is not None:
            stated.append((kind, count, weekly))
    taught = [(kind, count, weekly) for kind, count, weekly in stated if count or weekly]
    # `hours` or `sessions` beside a column of labs alone are the lectures'.
    if (
        stated
        and all(kind != "lecture" for kind, *_ in stated)
        and (row["hours"] or row["sessions"])
    ):
        taught.insert(0, ("lecture", None, None))
    if not taught:
        return [replace(whole, count=0) if stated else whole]
    if row["sessions"] and taught[0][1:] != (None, None):
        kind, count, weekly = taught[0]
        sessions = row.whole("sessions", 0, LIMITS["slots"])
        if count is None and weekly and (len(taught) == 1 or sessions * 45 <= weekly):
            taught[0] = kind, sessions, weekly
        else:
            row.note("sessions", "the columns for lectures, tutorials and labs decide")
    found: list[Activity] = []
    for kind, count, weekly in taught:
        small = kind != "lecture" or len(taught) == 1
        found.append(
            replace(
                whole,
                name=kind
                if not whole.name
                else whole.name
                if len(taught) == 1
                else f"{whole.name} {kind}",
                kind=kind,
                main=not found,
                has_lab=taught[-1][0] == "lab",
                count=count,
                weekly=weekly,
                teachers=staff.named_in(row, f"{kind} teacher") or whole.teachers,
                largest=row.whole(f"{kind} group size", 0, MAX_SEATS) or whole.largest * small,
                groups=row.whole(f"{kind} groups", 0, LIMITS["events"]) or whole.groups * small,
            )
        )
    return found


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


def _name_by_type(activities: Sequence[Activity]) -> None:
    """Rows of one course that differ in `type` are its activities."""
    by_course: dict[str, list[tuple[Activity, str]]] = defaultdict(list)
    for activity in activities:
        if activity.row and not activity.name and (kind := activity.row["type"]):
            by_course[activity.course].append((activity, kind))
    for rows in by_course.values():
        if len({cells.key(kind) for _, kind in rows}) > 1:
            for activity, kind in rows:
                activity.name = kind
