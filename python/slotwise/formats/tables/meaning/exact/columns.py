"""Which column holds each field of the model."""

from collections.abc import Mapping

from slotwise.formats.tables.meaning.exact.cells import (
    MARK,
    NAME,
    NAMES,
    ROOM_COSTS,
    SLOT,
    SLOT_COSTS,
    SLOTS,
    TIME_COSTS,
    TIMES,
    WEEKS,
    WHOLE,
    Cell,
)
from slotwise.model import Cohort, Course, Event, Limit, Link, Room, Section, Teacher, Travel

# By column, the field and its kind of cell.
Columns = Mapping[str, tuple[str, Cell]]


def _columns(renamed: Mapping[str, str], **fields: Cell) -> Columns:
    """A column has its field's name, unless `renamed` gives it another."""
    return {
        renamed.get(name, name.replace("_", " ")): (name, cell) for name, cell in fields.items()
    }


_AWAY = {"unavailable": SLOTS, "busy": TIMES}
_RULE = {"kind": "rule", "events": "classes", "label": "note", "every": "who"}
COLUMNS: Mapping[type, Columns] = {
    Room: _columns(
        {"name": "room", "slot_costs": "avoid"},
        name=NAME,
        capacity=WHOLE,
        features=NAMES,
        building=NAME,
        parts=NAMES,
        **_AWAY,
        slot_costs=SLOT_COSTS,
        reserved=MARK,
    ),
    Teacher: _columns({"name": "teacher"}, name=NAME, full_name=NAME, **_AWAY),
    Cohort: _columns({"name": "cohort"}, name=NAME, size=WHOLE, parts=NAMES, **_AWAY, assumed=MARK),
    Travel: _columns({"first": "from", "second": "to"}, first=NAME, second=NAME, minutes=WHOLE),
    Event: _columns(
        {"name": "event"},
        **dict.fromkeys(["name", "course", "activity"], NAME),
        **dict.fromkeys(["group", "session"], WHOLE),
        **dict.fromkeys(["teachers", "cohorts", "students"], NAMES),
        **dict.fromkeys(["size", "length", "minutes"], WHOLE),
        weeks=WEEKS,
        start=SLOT,
        times=TIME_COSTS,
        **dict.fromkeys(["unavailable", "prefer", "avoid"], SLOTS),
        room=NAME,
        rooms=ROOM_COSTS,
        features=NAMES,
        overbook=MARK,
        after=NAMES,
        series=NAME,
        basket=NAME,
        group_limit=WHOLE,
    ),
    Course: _columns({"name": "course"}, name=NAME, title=NAME, students=NAMES, cohorts=NAMES),
    Section: _columns(
        {"name": "section"},
        name=NAME,
        activity=NAME,
        events=NAMES,
        limit=WHOLE,
        parent=NAME,
        configuration=NAME,
        given=NAMES,
        assumed=MARK,
    ),
    Link: _columns(
        _RULE, kind=NAME, events=NAMES, amount=WHOLE, weight=WHOLE, assumed=MARK, label=NAME
    ),
    Limit: _columns(
        _RULE,
        kind=NAME,
        **dict.fromkeys(["events", "every", "teachers", "cohorts", "students"], NAMES),
        amount=WHOLE,
        during=TIMES,
        **dict.fromkeys(["weight", "pause", "unit", "factor"], WHOLE),
        assumed=MARK,
        label=NAME,
    ),
}
