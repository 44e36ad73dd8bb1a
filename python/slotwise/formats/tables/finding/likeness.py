"""Whether a sheet's headers show it to be one kind of table, and no other."""

from itertools import chain

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.header import Header
from slotwise.formats.tables.columns.header_row import find_header
from slotwise.formats.tables.columns.wording import mentions, readings
from slotwise.formats.tables.finding.titles import is_titled, tables_mentioned
from slotwise.formats.tables.schema import ENROLMENTS, SCHEMAS, SESSIONS, header_key
from slotwise.formats.tables.sheets.sheet import Sheet
from slotwise.formats.tables.text.cells import items, without_bars

COURSES, ROOMS, TEACHERS = SCHEMAS["courses"], SCHEMAS["rooms"], SCHEMAS["teachers"]
ONE_STUDENT = ({"student"}, {"student", "id"}, {"student", "name"})
GROUP_TITLES = {"class", "classes", "section", "sections", "division", "divisions"}
LABELS = {"id", "title", "full name"}
# A list of enrolments, last term's timetable or a pivot table may have these too.
UNTELLING = LABELS | {"course", "activity", "type", "section", "time", "room", "building"}
UNTELLING |= {"programme", "department", "year", "semester", "batch", "online"}


def is_timetable(sheet: Sheet) -> bool:
    """Whether slotwise wrote it."""
    if not any(header_key(cell) == "session" for row in sheet.head for cell in row):
        return False
    header = find_header(sheet, SESSIONS)
    return not header.missing and "session" in header.columns


def is_old_timetable(sheet: Sheet) -> bool:
    """Whether it gives courses their days, times and rooms, which must not pin anything."""
    columns = find_header(sheet, COURSES).columns.keys()
    return columns >= {"course", "day", "room"} and not columns.isdisjoint(("start", "time"))


def fits(header: Header) -> bool:
    """Whether a sheet whose title suggests a table can be that table."""
    name, columns = header.schema.name, header.columns.keys()
    if header.missing or not columns or is_timetable(header.sheet):
        return False
    if name in ("students", "teachers", "rooms", "courses") and lists_enrolments(header.sheet):
        return False
    if name in ("availability", "absences"):
        # With a column of preferences or limits beside them, these are the teachers themselves.
        teachers = find_header(header.sheet, TEACHERS)
        says_more = "available" in columns and teachers.columns.keys() - LABELS - columns
        is_breaks = "breaks" in mentions(header.sheet.title) and _is_everyones(header)
        if _lists_rooms(header) or is_breaks:
            return False
        return not says_more and not columns.isdisjoint(("teacher", "cohort", "room", "student"))
    if name == "cohorts" and any(
        words in ONE_STUDENT for t in header.texts for words in readings(t)
    ):
        return False
    if name == "cohorts" and _names(header.sheet, "course") and _names(header.sheet, "teacher"):
        return False
    if name == "cohorts" and "courses" in tables_mentioned(header.sheet.title):
        return lists_groups(header.sheet) or not says_much(
            find_header(header.sheet, COURSES), but="size"
        )
    if name == "breaks":
        starts = [
            row[header.columns["start"][0] :][:1] for row in header.sheet.head[header.row + 1 :]
        ]
        is_timed = values.mostly(values.is_clock, values.sample([*chain(*starts)]), 0.5)
        return is_timed and _is_everyones(find_header(header.sheet, SCHEMAS["absences"]))
    if name == "rooms":
        return "capacity" in columns or not _names(header.sheet, "course")
    if name == "teachers":
        # A `Staff` sheet with a row for each class holds the courses.
        is_listed = is_titled(header.sheet.title, TEACHERS) and _has_row_for_each(header, "teacher")
        return "teacher" not in header.weak or is_listed or not _names(header.sheet, "course")
    return name != "students" or len(columns) > 1 or header.width == 1


def resembles(header: Header) -> bool:
    """Whether the headers alone show a sheet to be this table."""
    sheet, name, columns = header.sheet, header.schema.name, header.columns.keys()
    if header.missing or header.schema.by_title or is_timetable(sheet):
        return False
    if header.layout.columns:
        return True
    if name == "enrolments":
        return lists_enrolments(sheet)
    if name == "courses":
        telling = columns - UNTELLING
        if telling == {"size"} and "count" in mentions(header.texts[header.columns["size"][0]]):
            return False
        if is_titled(sheet.title, TEACHERS) and _lists_courses(header):
            return False
        dated = is_old_timetable(sheet) or lists_enrolments(sheet)
        return len(telling) > ("course" in header.weak) and not dated
    if _names(sheet, "course"):
        return False
    if name == "rooms":
        named = "room" not in header.weak
        return (
            (named or not _names(sheet, "cohort"))
            if "capacity" in columns
            else named and bool(columns & {"features", "type"})
        )
    if name == "teachers":
        stated = columns - LABELS - {"teacher", "courses", "day", "start", "end"}
        return "teacher" not in header.weak and bool(stated)
    if not {"absences", "breaks"}.isdisjoint(tables_mentioned(sheet.title)):
        return False  # They are the hours in which nothing is taught.
    has_rows = any(map(any, sheet.head[header.row + 1 :]))
    return has_rows and "day" in columns and not (_names(sheet, "teacher") or _names(sheet, "room"))


def lists_enrolments(sheet: Sheet) -> bool:
    """Whether it pairs students with courses. Under `id` or `cohort`, it must say little else."""
    header = find_header(sheet, ENROLMENTS)
    if header.missing:
        return False
    text = header.texts[header.columns["student"][0]]
    is_cohort = "cohort" in mentions(text) or header_key(text) in ENROLMENTS.headers("cohort")
    if not is_cohort and ("student" in mentions(text) or "student" not in header.weak):
        return True
    if not is_cohort and is_titled(sheet.title, TEACHERS):
        return False
    courses = find_header(sheet, COURSES)
    if (
        courses.columns.keys() - UNTELLING - {"cohort"}
        or "capacity" in find_header(sheet, ROOMS).columns
    ):
        return False
    taken = header.columns["course"]
    cells = [tuple(row[i] for i in taken if i < len(row)) for row in sheet.head[header.row + 1 :]]
    if len(taken) > 1 or len(set(cells)) < len(cells):
        return True
    if not is_cohort and is_titled(sheet.title, COURSES):  # `name` is the course's own.
        return _lists_courses(header)
    return "courses" in mentions(header.texts[taken[0]]) or "courses" not in sheet.title.lower()


def lists_groups(sheet: Sheet) -> bool:
    """Whether a sheet called `classes` or `sections` lists who is taught, and not what."""
    if not any(words <= GROUP_TITLES for words in readings(sheet.title)):
        return False
    header = find_header(sheet, COURSES)
    said = header.columns.keys() - (UNTELLING - {"time", "room"})
    words = frozenset().union(*map(mentions, header.texts))
    return said <= {"cohort", "size"} and words.isdisjoint(("course", "courses", "subject"))


def says_much(header: Header, but: str = "") -> bool:
    """Whether a table of courses is more than a catalogue of their codes and titles."""
    return bool(header.columns.keys() - UNTELLING - {but})


def is_roster(header: Header) -> bool:
    """Whether a sheet lists students, each once, and no courses."""
    if header.missing != ["course"] or tables_mentioned(header.sheet.title) == ["enrolments"]:
        return False
    return _has_row_for_each(header, "student")


def _has_row_for_each(header: Header, column: str) -> bool:
    names = _first_cells(header, column)
    return len(set(names)) > 0.9 * len(names) or not names


def _lists_courses(header: Header) -> bool:
    """Whether the header of its courses is a plural, and some cell lists several."""
    is_plural = not mentions(header.texts[header.columns["course"][0]]).isdisjoint(
        ("courses", "subjects")
    )
    texts = map(without_bars, _first_cells(header, "course"))
    return is_plural and any(len(items(text)) > 1 for text in texts)


def _first_cells(header: Header, column: str) -> list[str]:
    index = header.columns[column][0]
    below = header.sheet.head[header.row + 1 :]
    return [row[index] for row in below if index < len(row) and row[index]]


def _lists_rooms(header: Header) -> bool:
    """Whether a sheet such as `available rooms` describes rooms, and gives them no times."""
    described = find_header(header.sheet, ROOMS).columns.keys() & {"capacity", "type", "features"}
    is_timed = header.columns.keys() - {"room"} or values.are_days(header.texts, 0.3)
    return bool(described) and not is_timed


def _is_everyones(header: Header) -> bool:
    """Whether a sheet of breaks gives them to nobody in particular. A `Name` is the break's."""
    who = {"teacher", "cohort", "room", "student"} & header.columns.keys()
    return all({"name"} in readings(header.texts[header.columns[c][0]]) for c in who)


def _names(sheet: Sheet, column: str) -> bool:
    """Whether a sheet has a column of these, under a header that says so."""
    header = find_header(sheet, COURSES)
    return column in header.columns and column not in header.weak
