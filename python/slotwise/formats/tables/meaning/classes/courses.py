"""The rows of the courses table, as activities."""

import re
from collections import defaultdict
from collections.abc import Sequence

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import Activity, kind_of
from slotwise.formats.tables.meaning.classes.catalogue import Catalogue
from slotwise.formats.tables.meaning.classes.kinds import by_kind, has_kinds
from slotwise.formats.tables.meaning.people.teachers import Staff
from slotwise.formats.tables.meaning.rows import values_of
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names
from slotwise.limits import LIMITS, MAX_SEATS

DETAILS = {"activity", "section", "teachers per group", "size", "max group", "groups"}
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
        in_columns = has_kinds(table)
        for row in table:
            if activity := _activity(row, catalogue, staff):
                activities += by_kind(activity, row, staff, grid) if in_columns else [activity]
    _name_by_type(activities)
    return activities


def _activity(row: Row, catalogue: Catalogue, staff: Staff) -> Activity | None:
    course = catalogue.directory.find(row["course"]) or catalogue.directory.find(row.name("course"))
    activity = Activity(course or "", row=row, teachers=staff.named_in(row, "teacher"))
    if not DETAILS.isdisjoint(row.table.columns):
        activity.name, activity.section = row.name("activity"), row.name("section")
        if not activity.section and (match := NUMBERED.fullmatch(activity.name)):
            activity.name, activity.section = match[1], match[2] or match[3]
        activity.teachers_per_group = row.whole("teachers per group", 1, 1000)
        activity.size = row.whole("size", 0, MAX_SEATS)
        activity.largest = row.whole("max group", 1, MAX_SEATS)
        activity.groups = row.whole("groups", 0, LIMITS["events"])
    return activity if course else None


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
