"""The cohorts table and the students table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.people.calendars import Calendar
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.combinations import COMBINED, Key, key_of, name_of
from slotwise.formats.tables.meaning.people.days import Days
from slotwise.formats.tables.meaning.people.directory import naming_column, other_names
from slotwise.formats.tables.meaning.people.spellings import Spellings
from slotwise.formats.tables.meaning.rows import has_own, rows_of, seen_from, values_of
from slotwise.formats.tables.sheets.sheet import setting_of
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.toml import toml_text
from slotwise.limits import MAX_SEATS

COMBINING = (*COMBINED, "section")
MAX_OFFERED = 30


def read_cohorts(
    tables: Sequence[Table], courses: Sequence[Table], cohorts: Cohorts, days: Days
) -> list[tuple[Row, str, Key]]:
    """Each row, with its cohort and the combination that stands for it."""
    found = []
    for table in tables:
        is_unnamed = table.columns.keys().isdisjoint(("cohort", *COMBINING))
        if is_unnamed and "id" in table.columns:
            table.columns["cohort"] = table.columns["id"]
        elif is_unnamed:
            cause = f"there is no column {listed(['cohort', *COMBINED])}"
            remedy = '; put cohort = "its header" under [cohorts.columns] in settings.toml'
            table.log.error(table.sheet.place, cause + remedy * bool(table.sheet.path))
            continue
        table.release("assumed")
        column = naming_column(table, ("cohort", "id"), values_of(courses, "cohort"))
        calendar = Calendar(table, days, None)
        # A name such as `A` comes again in each year, so is only the end of the cohort's name.
        keys = [key_of(row, COMBINING) for row in table]
        names = [row.name(column) for row in table]
        short = len(set(zip(names, keys, strict=True))) > len(set(names))
        for row, key, own in zip(table, keys, names, strict=True):
            text = f"{name_of(key)} {own}".strip() if short or not own else own
            if not text:
                row.error("cohort", "the cohort is missing")
                continue
            name = cohorts.add(text)
            _read_size(row, name, cohorts)
            calendar.read(row, ("cohorts", name))
            found.append((row, name, key))
    if len(found) == sum(len(table.numbers) for table in tables):
        for column in ("cohort", "id", "section"):
            for other, name in other_names(tables, column, [name for _, name, _ in found]).items():
                cohorts.also_called(name, other)
    for row, name, _ in found:
        for whole in row.each("part of", lambda text: cells.items(text, cohorts)):
            if cohorts.find(whole) == name:
                row.error("part of", f"{quoted(name)} cannot be part of itself")
            cohorts.add(name, within=cohorts.add(whole))
        for part in row.each("parts", lambda text: cells.items(text, cohorts)):
            cohorts.add(part, within=name)
    return found


def read_students(
    tables: Sequence[Table], spelling: Spellings, days: Days
) -> list[tuple[Row, str]]:
    """Each row, with its student."""
    found = [(row, name) for row in rows_of(tables) if (name := row.read("student", spelling, ""))]
    calendars = {table: Calendar(table, days, None) for table in tables}
    for row, name in found:
        calendars[row.table].read(row, ("students", name))
    return found


def members_in(enrolments: Sequence[Table], spelling: Spellings) -> Iterator[tuple[Row, str]]:
    """A row for each student and cohort that the enrolments pair."""
    for table in (table for table in enrolments if has_own(table, "cohort", "student")):
        pairs = zip(*(table.texts(table.columns[c][0]) for c in ("student", "cohort")), strict=True)
        for position in {pair: at for at, pair in enumerate(pairs)}.values():
            yield (row := Row(table, position)), row.read("student", spelling, "")


def add_members(students: Sequence[tuple[Row, str]], cohorts: Cohorts) -> None:
    """Put students in their cohorts. If no other table speaks of cohorts, the column is unused."""
    known = Names("cohort", cohorts.sizes)
    members: dict[str, dict[str, None]] = defaultdict(dict)
    for row, student in students:
        if not cohorts.sizes:
            row.table.release("cohort")
        for text in row.each("cohort", lambda text: cells.items(text, cohorts)):
            if name := cohorts.find(text):
                members[name][student] = None
            else:
                cause = f"no other table has the cohort {quoted(text)}{known.hint(text)}"
                row.table.log.omit(row.at("cohort"), cause, "mend it, or list it in the cohorts")
    cohorts.members = {name: list(each) for name, each in members.items()}


def require_attendance(
    rows: Sequence[tuple[Row, str, Key]],
    cohorts: Cohorts,
    taken: set[str],
    days: Days,
    enrolled: bool,
    version: int,
) -> None:
    """A table of cohorts that take no course is not used, which is an error if that loses a rule.

    Args:
        taken: The cohorts that take some course.
        enrolled: Whether enrolments say who attends.
        version: That of the settings. Under version 1, no unused table is an error.
    """
    names = list(dict.fromkeys(name for _, name, _ in rows))
    if not set(cohorts.leaves_of(names)).isdisjoint(cohorts.leaves_of(taken & {*cohorts.leaves})):
        return
    table, cause = rows[0][0].table, "no cohort in it is said to take any course"
    asking = {*days.away, *days.present, *(who for who, _ in days.wishes)}
    has_rules = any(("cohorts", name) in asking for name in names)
    remedy = "give the courses a column `cohort` with these names, or the cohorts one of `courses`"
    is_bare = enrolled or (taken and not any(map(cohorts.sizes.get, names)))
    if version == 1 or (is_bare and not has_rules):
        table.log.omit(table.sheet.place, cause, remedy)
        return
    if table.sheet.path:
        if not taken and not enrolled and len(names) <= MAX_OFFERED:
            everyone = f"cohort = {toml_text('; '.join(names))} under [courses.defaults]"
            apart = 'each = "cohort" under [courses]'
            remedy += f"; if each has every course by itself, put {everyone} and {apart}"
        _, name = setting_of(table.sheet)
        remedy += f"; or put ignore = {toml_text([name])} at the top of settings.toml"
    if not table.log.error_count:  # Another error may be why.
        naming = next(column for column in ("cohort", *COMBINING) if column in table.columns)
        table.log.error(table.heading(table.columns[naming][0]), f"{cause}; {remedy}")


def _read_size(row: Row, name: str, cohorts: Cohorts) -> None:
    size, before = row.whole("size", 0, MAX_SEATS), cohorts.sizes[name]
    if size and before and size != before:
        place = seen_from(row, cohorts.rows[name])
        row.error("size", f"{quoted(name)} has {before:,} students in {place}; keep one size")
    elif size or name not in cohorts.rows:
        cohorts.sizes[name], cohorts.rows[name] = size, row
