"""What several rows of one course are: sections, meetings of one class, or a slip."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Activity, Offering
from slotwise.formats.tables.meaning.classes.timing import COLUMNS, time_column
from slotwise.formats.tables.meaning.people.combinations import COMBINED, top
from slotwise.formats.tables.meaning.rows import differing, header_of, seen_from
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import listed, quoted

# Rows that differ in one of these are further meetings of a class.
MEETINGS = {*COLUMNS, "length", "weeks", "date", "start date", "end date"}
PEOPLE = {"teacher", "cohort", "size", *COMBINED}
NAMING = {"course", "cross-listed", "title", "id", "activity", "type", "section"}

Offerings = dict[tuple[str, str], list[Offering]]


def gather(activities: Sequence[Activity]) -> Offerings:
    """The sections of each course's each activity, by the course and the activity's key."""
    found: Offerings = defaultdict(list)
    candidates: dict[tuple[object, ...], list[Offering]] = defaultdict(list)
    rows = Counter(activity.course for activity in activities)
    for activity in activities:
        which = activity.course, activity.name and cells.key(activity.name)
        offerings = found[which]
        if rows[activity.course] == 1:
            offerings.append(Offering([activity]))
            continue
        if offerings:
            activity.name = offerings[0].first.name
        keys = [(which, activity.section.lower(), key) for key in _keys(activity)]
        near = (offering for key in keys for offering in candidates[key])
        if not any(_joins(activity, offering) for offering in near):
            offerings.append(Offering([activity]))
            for key in keys:
                candidates[key].append(offerings[-1])
    by_course: dict[str, list[list[Offering]]] = defaultdict(list)
    for (course, _), offerings in found.items():
        if len(offerings) > 1:
            _label(offerings)
        by_course[course].append(offerings)
    for course_offerings in by_course.values():
        _find_parents(course_offerings)
    return found


def _keys(activity: Activity) -> Iterator[object]:
    """Rows can be of one class if they have the same people, or the same time and room."""
    row = activity.row
    yield (*activity.cohorts,), () if activity.section else (*activity.teachers, activity.size)
    if row and _when(row) and (row["room"] or activity.teachers):
        yield _when(row), row["room"] or (*activity.teachers,)
    elif row and (row["cross-listed"] or row["course"] != activity.course):
        yield "cross-listed"


def _when(row: Row) -> tuple[str, ...]:
    """A row's fixed time, as it is written; nothing if it has none."""
    return (
        tuple(row[column].lower() for column in sorted(MEETINGS))
        if row["time"] or row["start"]
        else ()
    )


def _joins(activity: Activity, offering: Offering) -> bool:
    """Whether a row belongs to the class of some earlier rows. If so, it is added to them."""
    row = activity.row
    assert row is not None
    for other in offering.activities:
        assert other.row is not None
        columns = differing(row, other.row)
        if not columns & MEETINGS:
            return _repeats(activity, other, columns)
    first = offering.first
    assert first.row is not None
    if activity.cohorts != first.cohorts:
        return False
    if not activity.section and (_is_whole_week(row) and _is_whole_week(first.row)):
        return False
    if not activity.section and (headers := row.differences(first.row)):
        row.note("", f"read as more meetings of one class, though {listed(headers)} differs")
    elif not activity.section:
        row.note("", "rows that differ only in when they meet are one class; `section` parts them")
    if activity.kind and not activity.main:
        return True
    offering.activities.append(activity)
    for each in offering.activities:
        each.one_of_several = bool(each.row and time_column(each.row))
    return True


def _is_whole_week(row: Row) -> bool:
    """Whether a row has several days, and so holds all of a section's meetings."""
    return times.is_pattern(f"{row['day']} {row['time']}") or len(cells.items(row["day"])) > 1


def _repeats(activity: Activity, other: Activity, columns: set[str]) -> bool:
    """Settle a row that has the same time as another, or none as it has none."""
    row, first = activity.row, other.row
    assert row is not None
    assert first is not None
    where, fixed = seen_from(row, first), bool(_when(row))
    cross_listed = cells.key(row["course"]) != cells.key(first["course"])
    if (cross_listed or (fixed and columns & PEOPLE)) and columns <= PEOPLE | NAMING:
        row.note("", "rows for one time and place, or for cross-listed codes, are one class")
        if cross_listed or activity.cohorts != other.cohorts:
            other.size += activity.size
        other.teachers = list(dict.fromkeys([*other.teachers, *activity.teachers]))
        other.cohorts = list(dict.fromkeys([*other.cohorts, *activity.cohorts]))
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


def _label(offerings: Sequence[Offering]) -> None:
    """Name each section: as its row does, or by its cohorts, or with a number."""
    taken: set[str] = set()
    for offering in offerings:
        first = offering.first
        own = f"section {first.section}" if first.section.isdecimal() else first.section
        cohorts = "+".join(first.cohorts[:3])
        alike = [o.first for o in offerings if o.first.section.lower() == first.section.lower()]
        if len(alike) > 1 and cohorts and sum(a.cohorts == first.cohorts for a in alike) == 1:
            own = cohorts
        numbered = (f"{own} section {number}".strip() for number in count(1))
        if not own or own in taken:
            own = next(label for label in numbered if label not in taken)
        offering.label = own
        taken.add(own)
    if not any(offering.first.section for offering in offerings) and (
        row := offerings[1].first.row
    ):
        row.note("course", "rows of one course with their own teacher, size or cohort are sections")


def _find_parents(activities: Sequence[Sequence[Offering]]) -> None:
    """Tie a section to the one that `parent` names, that is on its row, or that begins its name."""
    everything = [offering for offerings in activities for offering in offerings]
    if len(everything) < 2 and not any(o.first.row and o.first.row["parent"] for o in everything):
        return
    for offerings in activities:
        others = [offering for offering in everything if offering not in offerings]
        by_section = {cells.key(o.first.section): o for o in reversed(others) if o.first.section}
        for offering in offerings:
            first, row = offering.first, offering.first.row
            key = cells.key(first.section)
            if row and row["parent"] and first.main:
                by_title = {cells.key(f"{o.first.name} {o.first.section}"): o for o in others}
                offering.parent = (by_section | by_title).get(cells.key(row["parent"]))
                if not offering.parent:
                    cause = (
                        f"no other activity of this course has a section {quoted(row['parent'])}"
                    )
                    row.error("parent", cause)
            elif not first.main:
                offering.parent = next(
                    (o for o in others if o.first.row == row and o.first.main), None
                )
            elif top(key, by_section) != key:
                offering.parent = by_section[top(key, by_section)]
