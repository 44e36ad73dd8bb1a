"""Several rows of the courses that are taught as one class."""

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.people.combinations import COMBINED
from slotwise.formats.tables.meaning.rows import differing, seen_from
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.toml import toml_key

# The columns in which the rows of one class may differ.
PEOPLE = {"teacher", "cohort", "size", *COMBINED}
NAMING = {"course", "cross-listed", "title", "id", "activity", "type", "section"}
SIZES = ("own", "total")  # In place of yes, these also say what the row's size counts.


def is_combined(row: Row) -> bool:
    return row.read("combined", _is_marked, False)


def combine(activity: Activity, other: Activity) -> None:
    """Make one class of two rows that are marked `combined`."""
    row, first = activity.row, other.row
    assert row is not None
    assert first is not None
    mark = cells.key(row["combined"])
    if unlike := sorted(differing(row, first) - PEOPLE - NAMING - {"combined"}):
        cause = f"is combined with {seen_from(row, first)}, but has another {listed(unlike)}"
        row.error("combined", f"{cause}; make them agree")
    if activity.size and row["size"] == first["size"] and mark not in SIZES:
        setting = f'combined = {{ {toml_key(row["combined"])} = "own" }} under [courses.replace]'
        row.error(
            "size",
            "combined rows have one size, which may be each row's own or their total; "
            f'to add them, put {setting}, or else "total" for "own"',
        )
    row.note("combined", "the combined rows of a course are one class")
    are_others = (activity.cohorts, activity.section) != (other.cohorts, other.section)
    join(activity, other, are_others and mark != "total")


def join(activity: Activity, other: Activity, adds_heads: bool) -> None:
    """Give `other` the people of both."""
    other.size = other.size + activity.size if adds_heads else max(other.size, activity.size)
    other.teachers = list(dict.fromkeys([*other.teachers, *activity.teachers]))
    other.cohorts = list(dict.fromkeys([*other.cohorts, *activity.cohorts]))


def _is_marked(text: str) -> bool:
    if (mark := cells.key(text) in SIZES or cells.yes_no(text)) is None:
        remedy = "list those who are taught together under `cohort`, and `ignore` this column"
        raise InputError(f"{quoted(text)} is neither yes nor no; {remedy}")
    return mark
