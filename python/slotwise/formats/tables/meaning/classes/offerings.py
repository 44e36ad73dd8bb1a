"""What several rows of one course are: sections, meetings of one class, or a slip."""

from collections import defaultdict
from collections.abc import Sequence

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Activity, Offering
from slotwise.formats.tables.meaning.classes.joint import NAMING, PEOPLE, combine, is_combined, join
from slotwise.formats.tables.meaning.classes.labels import find_parents, label_sections
from slotwise.formats.tables.meaning.classes.timing import COLUMNS, time_column
from slotwise.formats.tables.meaning.rows import differing, header_of, seen_from
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import listed, quoted

# Rows that differ in one of these are further meetings of a class.
MEETINGS = (*COLUMNS, "length", "weeks", "date", "start date", "end date")


def gather(activities: Sequence[Activity]) -> dict[str, list[list[Offering]]]:
    """For each course, the sections of each of its activities."""
    rows: dict[tuple[str, str], list[Activity]] = defaultdict(list)
    for activity in activities:
        rows[activity.course, activity.name and cells.key(activity.name)].append(activity)
    found: dict[str, list[list[Offering]]] = defaultdict(list)
    for (course, _), own in rows.items():
        found[course].append(_offerings(own))
    tables = {activity.row.table for activity in activities if activity.row}
    if len(found) < len(activities) or any("parent" in table.columns for table in tables):
        for each in found.values():
            find_parents(each)
    return dict(found)


def _offerings(activities: Sequence[Activity]) -> list[Offering]:
    """The sections that the rows of one activity make."""
    if len(activities) == 1:
        if (row := activities[0].row) and is_combined(row) and len(activities[0].cohorts) < 2:
            what = "`combined`, as its course has no other row"
            row.table.log.omit(row.at("combined"), what, "list all who attend under `cohort`")
        return [Offering([activities[0]])]
    # Enrolments alone make a row-less activity for each section that they name.
    offerings = [Offering([activity]) for activity in activities if not activity.row]
    open_to_more: dict[object, Offering] = {}
    met: set[tuple[Offering, object]] = set()
    for activity, row in _distinct([each for each in activities if each.row]):
        activity.name = activities[0].name
        is_alone = not activity.section and _is_whole_week(row)
        offering = None if is_alone else open_to_more.get(_people(activity))
        if offering is None or (offering, _when(row)) in met:
            offerings.append(offering := Offering([activity]))
            if not is_alone:
                open_to_more.setdefault(_people(activity), offering)
        elif activity.main:
            _add_meeting(activity, row, offering)
        met.add((offering, _when(row)))
    if len(offerings) > 1:
        label_sections(offerings)
    return offerings


def _distinct(activities: Sequence[Activity]) -> list[tuple[Activity, Row]]:
    """The rows, less those that repeat or add to an earlier one with the same time or none."""
    found = []
    earlier: dict[object, Activity] = {}
    for activity in activities:
        row = activity.row
        assert row is not None
        likenesses: list[object] = [_people(activity)]
        if _is_fixed(row) and (row["room"] or activity.teachers):
            likenesses.append(row["room"].lower() or (*activity.teachers,))
        elif row["cross-listed"] or row["course"] != activity.course:
            likenesses.append(None)
        keys = [(activity.section.lower(), _when(row), each) for each in likenesses]
        first = earlier.setdefault(_when(row), activity) if is_combined(row) else activity
        if first is not activity:
            combine(activity, first)
        elif not any(_repeats(activity, earlier[key]) for key in keys if key in earlier):
            found.append((activity, row))
            for key in keys:
                earlier.setdefault(key, activity)
    return found


def _people(activity: Activity) -> object:
    """What the rows of one class have in common. A section's meetings may differ in teacher."""
    own = activity.section.lower() or (*activity.teachers, activity.size)
    return own, frozenset(activity.cohorts)


def _when(row: Row) -> tuple[str, ...]:
    return tuple(row[column].lower() for column in MEETINGS)


def _is_fixed(row: Row) -> bool:
    return bool(row["time"] or row["start"])


def _add_meeting(activity: Activity, row: Row, offering: Offering) -> None:
    first = offering.first
    if first.row and not activity.section:
        unused = row.differences(first.row)
        despite = f", though {listed(unused)} differs" if unused else ""
        row.note(
            "", f"rows that differ in when they meet are one class{despite}; `section` parts them"
        )
    offering.activities.append(activity)
    for each in (first, activity):
        each.one_of_several = bool(each.row and time_column(each.row))


def _is_whole_week(row: Row) -> bool:
    """Whether a row has several days, and so holds all of a section's meetings."""
    return times.is_pattern(f"{row['day']} {row['time']}") or len(cells.items(row["day"])) > 1


def _repeats(activity: Activity, other: Activity) -> bool:
    """Settle a row that has the same time as another, or none as it has none."""
    row, first = activity.row, other.row
    assert row is not None
    assert first is not None
    where, fixed, columns = seen_from(row, first), _is_fixed(row), differing(row, first)
    cross_listed = cells.key(row["course"]) != cells.key(first["course"])
    if (cross_listed or (fixed and columns & PEOPLE)) and columns <= PEOPLE | NAMING:
        row.note("", "rows for one time and place, or for cross-listed codes, are one class")
        join(activity, other, cross_listed or activity.cohorts != other.cohorts)
        return True
    if not activity.section and (fixed or activity.cohorts != other.cohorts) and columns - NAMING:
        return False
    headers = [header_of(row.table, c) or c for c in sorted(columns - {"course", "activity"})]
    if headers := [*dict.fromkeys(headers), *row.differences(first)]:
        row.error(
            "course",
            f"{quoted(row['course'])} is also in {where}, with another {listed(headers)}; "
            "give each row its own `section` or `activity`, or join them in one",
        )
    elif activity.main:
        row.note("course", f"skipped, since it repeats {where}")
    return True
