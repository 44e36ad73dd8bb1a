"""Whether a sheet that no table took plainly states a rule, and which settings would read it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain

from slotwise.errors import InputError
from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.header_row import find_header
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.known import Known
from slotwise.formats.tables.columns.unused.signs import (
    AMOUNTS,
    HOW_MUCH,
    NAME_TEACHERS,
    UNLISTED_WAY,
    WHEN,
)
from slotwise.formats.tables.columns.wording import mentions, readings, tokens
from slotwise.formats.tables.finding.likeness import LABELS
from slotwise.formats.tables.finding.outline import FIXED, Outline, Sample
from slotwise.formats.tables.schema import SCHEMAS, header_key
from slotwise.formats.tables.schema.people import DAYS
from slotwise.formats.tables.sheets.sheet import Sheet, setting_of
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log
from slotwise.model.week import WEEKDAYS
from slotwise.weekdays import USUAL_LANGUAGES, day_key, day_names

# What a sheet may add about each table's things.
DETAILS = {
    "courses": {
        *("teacher", "cohort", "size", "max group", "groups", "features", "room type", "lab"),
        *("room", "rooms", "preferred rooms", "unavailable", "available", "prefer", "avoid"),
        *("weeks", "basket", *HOW_MUCH),
    }
    - {"time", "end"},
    "teachers": set(DAYS),
    "cohorts": {"size", "part of", "parts", *DAYS},
    "rooms": {"capacity", "features", "type", "part of", "parts", "unavailable", "available"},
}
# The other columns that may say the same of the courses.
SAID_ELSEWHERE = {
    "teacher": [("teachers", "courses")],
    "cohort": [("enrolments", "student"), ("cohorts", "courses")],
    "size": [("enrolments", "student"), ("cohorts", "size")],
    **{c: [("courses", o) for o in HOW_MUCH if o != "length"] for c in HOW_MUCH if c != "length"},
}
OF_A_CLASS = {"section", "term", "semester", "year", "type", "activity", "status"}
DAY_TITLES = {"day", "days", "week", "weekdays", "working", "teaching"}
CLASHING = {"conflict", "conflicts", "clash", "clashes", "overlap"}
LINKING = {*CLASHING, "same", "after", "before"}
RULE_TITLES = {"rules", "constraints", "restrictions", "config", "parameters", "lunch", "limits"}
RULE_TITLES |= {*CLASHING, *FIXED, *WHEN, "requests", "wishes", "closed"}


@dataclass(frozen=True)
class Statement:
    """What an unused sheet seems to hold.

    Attributes:
        ways: For each table that could read it, the settings that would have it do so. A key
            such as `defaults.day` is in a section of the table's.
        remedy: What to do, where no settings would read it.
    """

    holds: str
    ways: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    remedy: str = UNLISTED_WAY


def statement_in(sheet: Sheet, known: Known) -> Statement | None:
    try:
        outline = Outline(sheet, known)
        if not any(map(any, outline.rows)) or outline.is_record:
            return None
        finders = (_more_rows, _who_takes_what, _times, _links, _details, _week, _by_title)
        return next(chain.from_iterable(find(outline) for find in finders), None)
    except InputError:  # A sheet that nothing needed may be unreadable.
        return None


def _more_rows(outline: Outline) -> Iterator[Statement]:
    """A used table's headers over other things, unless the title makes them another term's."""
    if values.are_terms([outline.sheet.title]) or outline.title & {"term", "semester", "next"}:
        return
    headers = list(map(header_key, outline.headers))
    for name, tables in outline.known.tables.items():
        for table in tables[:1]:
            if headers != list(map(header_key, table.header.texts[: table.header.width])):
                continue
            if name in ("teachers", "students") and table.columns.keys() <= {*LABELS, name[:-1]}:
                continue
            header = find_header(outline.sheet, SCHEMAS[name], table.header.layout)
            own = _keys(Table(header, Log()))
            if 2 * len(own.difference(*map(_keys, tables))) > len(own):
                yield Statement(f"more {name}", _read_as(outline, name))


def _keys(table: Table) -> set[tuple[str, ...]]:
    """What each row is about."""
    columns = table.header.schema.required or sorted(table.columns)
    texts = (table.written(i) for column in columns for i in table.columns.get(column, ()))
    return set(zip(*(map(cells.key, each) for each in texts), strict=True))


def _who_takes_what(outline: Outline) -> Iterator[Statement]:
    known, headers = outline.known, list(filter(None, outline.headers))
    if not known.tables["enrolments"]:
        across = len(headers) > 1 and "courses" in known.named_in(headers[1:])
        paired = "students" in outline.tables or (
            "enrolments" in outline.tables and any(_are_takers(c, outline) for c in outline.columns)
        )
        if across or ("courses" in outline.named and paired):
            yield Statement("who takes what", _read_as(outline, "enrolments"))
    elif not (known.has("enrolments", "cohort") or known.has("students", "cohort")):
        of_students = any("student" in c.words and not c.names for c in outline.columns)
        if of_students and "cohorts" in outline.named:
            yield Statement("who is in each cohort", _read_as(outline, "students"))


def _are_takers(column: Sample, outline: Outline) -> bool:
    """Whether a column has several people for one course, and no counts or details of it."""
    if column.names or column.is_timed or column.words & OF_A_CLASS:
        return False
    return not values.mostly(values.is_count, column.seen) and outline.varies_by_course(column)


def _times(outline: Outline) -> Iterator[Statement]:
    titled = not {"absences", "availability"}.isdisjoint(outline.tables)
    if outline.named and (titled or (outline.is_timed and "courses" not in outline.named)):
        ways = {**_read_as(outline, "absences"), **_read_as(outline, "availability")}
        yield Statement("people's or rooms' times", ways)


def _links(outline: Outline) -> Iterator[Statement]:
    """Two columns of one kind of thing."""
    if outline.said("travel") >= set(SCHEMAS["travel"].required) and not outline.is_timed:
        yield Statement("the minutes between places", _read_as(outline, "travel"))
    pair = [column for column in outline.columns if "courses" in column.names][:2]
    if len(pair) == 2 and (
        pair[0].words - {"b"} == pair[1].words - {"b"} or LINKING & (outline.title | pair[1].words)
    ):
        settings = {
            "columns.classes": "; ".join(f"{{{column.header}}}" for column in pair),
            "defaults.rule": "not with",
        }
        way = {**_read_as(outline, "rules")["rules"], **settings}
        yield Statement("links between classes, such as `not with`", {"rules": way})


def _details(outline: Outline) -> Iterator[Statement]:
    """Columns that the table of its things lacks."""
    known = outline.known
    about = ["courses"] if "courses" in outline.named else outline.named
    if not about and outline.tables == ["teachers"] and known.has("courses", "teacher"):
        about = ["teachers"]  # Their ids may be numbers, which name nothing by themselves.
    for name in about:
        said = outline.said(name) & DETAILS[name]
        if name == "courses" and "teachers" in (*outline.named, *outline.tables):
            said.add("teacher")
        if name == "rooms" and not known.has("courses", "features"):
            said.discard("features")
        if name == "courses" and outline.may_be_timetable:
            said &= SAID_ELSEWHERE.keys()
        others = SAID_ELSEWHERE if name == "courses" else {}
        for column in sorted(said):
            if not any(known.has(*each) for each in [(name, column), *others.get(column, ())]):
                if column == "teacher" and _offers_teachers(outline):
                    yield Statement("several teachers for one course", remedy=NAME_TEACHERS)
                way = _joined_to if known.tables[name] else _read_as
                yield Statement(f"more about the {name}", way(outline, name))
    if "courses" in outline.named and outline.is_timed and not outline.may_be_timetable:
        if outline.title & FIXED or not known.has("courses", "time", "day"):
            yield Statement("the times of classes", _joined_to(outline, "courses"))
    elif outline.named == ["rooms", "cohorts"] and not known.has("courses", "room", "rooms"):
        yield Statement("the rooms of cohorts")


def _offers_teachers(outline: Outline) -> bool:
    """Whether a course has several rows that differ in teacher, and in no section or cohort."""
    if not outline.said("courses").isdisjoint(("section", "cohort")):
        return False
    teaching = (c for c in outline.columns if "teachers" in c.names or "teacher" in c.words)
    return any(outline.varies_by_course(c) for c in teaching if "courses" not in c.names)


def _week(outline: Outline) -> Iterator[Statement]:
    known = outline.known
    if outline.is_timed and "week" in outline.tables and not known.tables["week"]:
        yield Statement("the hours of teaching", _read_as(outline, "week"))
    is_titled = any(words <= DAY_TITLES for words in readings(outline.sheet.title))
    if is_titled and not any(known.has(name, "day") for name in ("week", "patterns")):
        days = next(filter(None, (_days(column.seen) for column in outline.columns)), [])
        if days and set(days) != set(WEEKDAYS[:5]):
            row = {"day": "; ".join(days), "start": "9:00", "end": "18:00"}
            way = {"defaults.day": row["day"]} if known.tables["week"] else {"rows": [row]}
            yield Statement("the days of teaching", {"week": way})


def _days(seen: list[str]) -> list[str]:
    """The cells in English, if each is a day."""
    keys = list(dict.fromkeys(map(day_key, seen)))
    names = next((n for n in map(day_names, USUAL_LANGUAGES) if n.keys() >= {*keys}), None)
    return [WEEKDAYS[names[key]] for key in keys] if names else []


def _by_title(outline: Outline) -> Iterator[Statement]:
    """A title that promises rules, over cells that bear it out."""
    of_absence = not {"absences", "breaks"}.isdisjoint(outline.tables)
    if of_absence and outline.is_timed and outline.said("absences") <= {"day", "start", "end"}:
        yield Statement("hours in which nothing is taught", _read_as(outline, "breaks"))
    if "travel" in outline.tables and any(values.are_numbers(c.seen) for c in outline.columns):
        yield Statement("the minutes between places")
    if of_absence or "availability" in outline.tables or outline.title & RULE_TITLES:
        texts = (text for row in outline.sheet.head for text in row[:10])
        if outline.named or outline.is_timed or any(map(_is_rule, filter(None, texts))):
            yield Statement("rules")


def _is_rule(text: str) -> bool:
    """Whether a cell speaks of a day, a time or a limit, as `No classes on Friday` does."""
    words = mentions(text)
    if words & {"max", "min"} and words & {*AMOUNTS, "day", "days", "classes"}:
        return True
    return values.is_clock(text) or any(len(w) > 5 and values.is_day(w) for w in tokens(text))


def _read_as(outline: Outline, name: str) -> dict[str, dict[str, object]]:
    """The setting that adds the sheet to those of a table."""
    key, own = setting_of(outline.sheet)
    used = [setting_of(table.sheet) for table in outline.known.tables[name] if table.sheet.path]
    names = [*(each for kind, each in used if kind == key), own]
    return {name: {key: names if names[1:] else own}}


def _joined_to(outline: Outline, name: str) -> dict[str, dict[str, object]]:
    return {name: {"join": dict([setting_of(outline.sheet)])}}
