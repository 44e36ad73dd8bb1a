"""The enrolments table: who takes what. It can be long, so it is read a column at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import filterfalse
from typing import TypeVar

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table, as_name
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.directory import Directory
from slotwise.formats.tables.meaning.people.spellings import Spellings
from slotwise.formats.tables.meaning.rows import header_of
from slotwise.formats.tables.schema import SCHEMAS, header_key
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.limits import LIMITS, require_within
from slotwise.model.fields import Distinct

T = TypeVar("T")
COHORT_HEADERS = frozenset(SCHEMAS["enrolments"].headers("cohort"))


@dataclass
class Enrolments:
    """Who takes what.

    Attributes:
        rosters, cohorts: Each course's students, and its cohorts.
        places: A way to say where a course is first named.
        sections: By course, and then by activity and section, those whose rows name it.
    """

    students: dict[str, None] = field(default_factory=dict)
    rosters: dict[str, Sequence[str]] = field(default_factory=dict)
    cohorts: dict[str, list[str]] = field(default_factory=dict)
    places: dict[str, Callable[[], str]] = field(default_factory=dict)
    sections: dict[str, dict[tuple[str, str], "Members"]] = field(default_factory=dict)


class Members(dict[str, tuple[Table, int]]):
    """The people of one section, each with the row that puts them there."""

    def place(self, name: str) -> str:
        table, position = self[name]
        return table.at(position, table.columns["section"][0])


def read_enrolments(
    tables: Sequence[Table],
    students: Spellings,
    listed_courses: Directory,
    cohorts: Cohorts,
    log: Log,
) -> Enrolments:
    """A student that has the name of a cohort, or stands under such a header, is that cohort."""
    found = Enrolments()
    courses = Spellings(listed_courses.spellings)
    typed: dict[str, list[str]] = defaultdict(list)
    for table in tables:
        by_cohort = header_key(header_of(table, "student")) in COHORT_HEADERS

        def person(text: str, by_cohort: bool = by_cohort) -> str:
            return _cohort(text, cohorts) if by_cohort else cohorts.find(text) or students(text)

        _read_table(
            table,
            person if by_cohort or cohorts.sizes else students,
            courses,
            listed_courses,
            found,
            typed,
        )
    if not tables:
        return found
    place = tables[0].sheet.place
    students.describe(place, log)
    courses.describe(place, log)
    rows = sum(map(len, typed.values()))
    found.rosters = {course: Distinct(roster) for course, roster in typed.items()}
    if (repeats := rows - sum(map(len, found.rosters.values()))) and not found.sections:
        log.note(place, f"counted each enrolment once; repeats: {repeats:,}")
    if not found.students.keys().isdisjoint(cohorts.sizes):
        found.students = dict.fromkeys(s for s in found.students if s not in cohorts.sizes)
        for course, roster in found.rosters.items():
            found.cohorts[course] = [name for name in roster if name in cohorts.sizes]
            found.rosters[course] = [name for name in roster if name not in cohorts.sizes]
    return found


def add_curricula(rows: Sequence[tuple[Row, str]], courses: Directory, found: Enrolments) -> None:
    """The courses that the cohorts table gives each cohort."""
    spelling = Spellings(courses.spellings)
    for row, cohort in rows:
        for text in row.each(
            "courses", lambda text: [*map(spelling, cells.course_items(text, spelling.known))]
        ):
            course = courses.find(text) or text
            found.cohorts.setdefault(course, []).append(cohort)
            found.rosters.setdefault(course, [])
            found.places.setdefault(course, partial(row.at, "courses"))


def _cohort(text: str, cohorts: Cohorts) -> str:
    """`A + B` is a cohort that has both as its parts."""
    parts = cohorts.joined_in(as_name(text))
    whole = cohorts.add(as_name(text))
    for part in parts if len(parts) > 1 else ():
        cohorts.add(part, within=whole)
    return whole


def _read_table(
    table: Table,
    students: Callable[[str], str],
    courses: Spellings,
    listed_courses: Directory,
    found: Enrolments,
    typed: dict[str, list[str]],
) -> None:
    """Add to each course's students in `typed`, repeats and all, and the rest to `found`."""
    column = table.columns["student"][0]
    texts, distinct = table.texts(column), table.distinct(column)
    if len(distinct) > LIMITS["students"]:  # Refuse what `Problem` would, before the slow part.
        with table.log.gathering(table.sheet.place):
            require_within("students", len(set(map(cells.key, filter(None, distinct)))))
        table.log.raise_errors()
    plain = students.learn_plain(distinct) if isinstance(students, Spellings) else {}
    named = plain if len(plain) == len(distinct) else _parsed(table, column, students, "", plain)
    names = texts if list(named.values()) == distinct else list(map(named.__getitem__, texts))
    found.students |= dict.fromkeys(filter(None, named.values()))
    columns = table.columns["course"]
    written = [text for index in columns for text in table.distinct(index)]
    listing = written if any("," in text for text in written) else []
    pieces = Counter(cells.key(piece) for text in listing for piece in cells.items(text))
    for index in columns:
        split = partial(_courses, table, courses, pieces)
        taken = _parsed(table, index, split, list[str]())
        taken = {t: [listed_courses.find(c) or c for c in each] for t, each in taken.items()}
        rosters = {text: [typed[name] for name in each] for text, each in taken.items()}
        for student, own in zip(names, map(rosters.__getitem__, table.texts(index)), strict=True):
            for roster in own:
                roster.append(student)
        for text, each in taken.items():
            for course in each:
                found.places.setdefault(course, partial(_first_place, table, index, text))
        if "section" in table.columns:
            _read_sections(table, names, list(map(taken.__getitem__, table.texts(index))), found)
    if "section" not in table.columns:
        table.release("activity")
    if "" in named:
        for position in (position for position, text in enumerate(texts) if not text):
            table.log.error(table.at(position, column), "the student is missing")
    if all("" in table.distinct(index) for index in columns):
        rows = zip(table.numbers, *map(table.texts, columns), strict=True)
        if idle := [table.sheet.row_number(number) for number, *row in rows if not any(row)]:
            table.log.note(table.sheet.place, f"no course is named in rows {listed(idle)}")


def _read_sections(
    table: Table, names: Sequence[str], courses: Sequence[Sequence[str]], found: Enrolments
) -> None:
    sections = table.texts(table.columns["section"][0])
    activities = [table.texts(index) for index in table.columns.get("activity", ())]
    for position, text in enumerate(sections):
        activity = activities[0][position] if activities else ""
        for course in courses[position] if text else ():
            own = found.sections.setdefault(course, {})
            for section in cells.items(text):
                own.setdefault((activity, section), Members())[names[position]] = table, position


def _courses(table: Table, spelling: Spellings, pieces: Counter[str], text: str) -> list[str]:
    """A comma parts codes, or names seen elsewhere, but not a title such as `Law, Ethics`."""
    if name := spelling.known.find(text):
        return [name if name == text else spelling(text)]
    parts = cells.course_items(text, spelling.known)
    if len(parts) > 1 and ";" not in text and "\n" not in text:
        codes = all(any(map(str.isdigit, part)) for part in parts)
        seen = any(pieces[cells.key(part)] > 1 or part in spelling.known for part in parts)
        if not codes and not seen:
            table.log.note(table.sheet.place, f"read {quoted(text)} as one course")
            parts = [text]
        elif not codes and "," in text:
            table.log.note(table.sheet.place, "read commas as parting one course from the next")
    return [spelling(part) for part in parts]


def _parsed(
    table: Table, index: int, parse: Callable[[str], T], default: T, done: Mapping[str, T] = {}
) -> dict[str, T]:
    """Each distinct cell of a column, parsed. A wrong one is reported where it first comes."""
    parsed = dict.fromkeys(table.distinct(index), default)
    parsed.update(done)
    wrong = {}
    for text in filterfalse(done.__contains__, filter(None, parsed)):
        try:
            parsed[text] = parse(text)
        except InputError as error:
            wrong[text] = str(error)
    for position, text in enumerate(table.texts(index) if wrong else ()):
        if text in wrong:
            table.log.error(table.at(position, index), wrong.pop(text))
    return parsed


def _first_place(table: Table, index: int, text: str) -> str:
    return table.at(table.texts(index).index(text), index)
