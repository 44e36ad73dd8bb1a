"""Which table each sheet is: as the reader would have it, or else by its title and its values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from slotwise.formats.tables.columns.headers import Header, find_header
from slotwise.formats.tables.columns.joining import shared_column
from slotwise.formats.tables.columns.layout import Layout
from slotwise.formats.tables.columns.values import mostly
from slotwise.formats.tables.finding.likeness import is_old_timetable, resembles
from slotwise.formats.tables.finding.titles import tables_mentioned
from slotwise.formats.tables.init.survey import Column, Survey
from slotwise.formats.tables.schema import SCHEMAS, header_key
from slotwise.formats.tables.text.cells import number_key

# The order in which values tell tables apart best.
GUESSED = (
    "enrolments",
    "courses",
    "rooms",
    "cohorts",
    "teachers",
    "absences",
    "availability",
    "week",
)
NAMING = {"courses": "course", "rooms": "room", "teachers": "teacher", "cohorts": "cohort"}
BY_VALUES = "by its values"
TIMED = ("days", "clocks", "times")


@dataclass
class Role:
    """The sheets of one table.

    Attributes:
        columns: The schema's columns whose headers are known or guessed, in the first sheet.
        guess: Why it is taken for this table, if the reader would not have found it.
        shape: The setting of that name.
        joined: A sheet whose columns are added, with the column of each that links them.
    """

    surveys: list[Survey]
    columns: dict[str, list[Column]]
    guess: str = ""
    joined: list[tuple[Column, Column]] = field(default_factory=list)
    shape: str = ""

    @property
    def spare(self) -> list[Column]:
        used = {column for each in self.columns.values() for column in each}
        return [c for c in self.surveys[0].columns if c not in used and c.kind != "empty"]


Roles = dict[str, Role]


def assign_roles(surveys: Sequence[Survey], found: Mapping[str, Sequence[Header]]) -> Roles:
    by_place = {survey.sheet.place: survey for survey in surveys}
    roles: Roles = {}
    for name, headers in found.items():
        own = [by_place[h.sheet.place] for h in headers if h.sheet.place in by_place]
        if own and not own[0].headless:
            roles[name] = _role(own, name)
    untitled = [s for s in free(surveys, roles) if not tables_mentioned(s.sheet.title)]
    for survey in untitled if "enrolments" not in roles else ():
        if rosters(alike := [survey, *_fellows(survey, untitled, copies=True)]):
            roles["enrolments"] = _role(alike, "enrolments", "lists of students")
            break
    for survey in free(surveys, roles) if "enrolments" not in roles else ():
        if shape := _shape(survey, roles):
            roles["enrolments"] = Role([survey], {}, "it has a column for each course", shape=shape)
            break
    for by_title in (True, False):
        for name in GUESSED:
            if name not in roles and (
                guessed := _guess(name, free(surveys, roles), roles, by_title)
            ):
                roles[name] = guessed
    for role in roles.values():
        role.surveys += _fellows(role.surveys[0], free(surveys, roles))
    if "courses" in roles:
        _join_courses(surveys, roles)
    return roles


def free(surveys: Sequence[Survey], roles: Roles) -> list[Survey]:
    taken = [survey for role in roles.values() for survey in role.surveys]
    taken += [theirs.survey for role in roles.values() for _, theirs in role.joined]
    return [survey for survey in surveys if survey not in taken]


def naming_columns(roles: Roles, table: str) -> list[Column]:
    """The columns that may hold the names of a table's things, there or in the courses."""
    own = NAMING[table]
    found = roles["courses"].columns.get(own, []) if "courses" in roles else []
    if role := roles.get(table):
        found = [*found, *(c for c in role.surveys[0].columns if c.is_key and c.can_name)]
        found += role.columns.get(own, [])
    return found


def numbered_periods(survey: Survey) -> Column | None:
    """In a week with no times of day, the column that counts each day's periods."""
    counting = (
        c for c in survey.columns if c.kind == "numbers" and c.words & {"period", "slot", "hour"}
    )
    return (
        None
        if survey.of_kind("clocks", "times")
        else next((c for c in counting if not c.is_key and 0 < len(c.names) <= 14), None)
    )


def _shape(survey: Survey, roles: Roles) -> str:
    """The setting `shape`, for enrolments with a column for each course."""
    known = {name for c in naming_columns(roles, "courses") for name in c.names}
    texts = [column.name for column in survey.columns[1:]]
    cited = mostly(lambda text: number_key(text) in known, texts, 0.5)
    titled = tables_mentioned(survey.sheet.title) == ["enrolments"]
    marks = survey.of_kind("marks")
    if len(marks) > max(1, len(survey.columns) / 2):
        return "marks" if cited or titled or "student" in survey.columns[0].words else ""
    first, *others = survey.columns
    mixed = not known and any(first.names & other.names for other in others)
    return "lists" if cited or (titled and mixed) else ""


def _role(surveys: list[Survey], name: str, guess: str = "") -> Role:
    first = surveys[0]
    header = find_header(first.sheet, SCHEMAS[name], Layout(header=first.columns_of.row + 1))
    columns = {
        column: [
            first.columns[i]
            for index in indices
            for i in _sources(header, index)
            if i < len(first.columns)
        ]
        for column, indices in header.columns.items()
    }
    return Role(surveys, {column: each for column, each in columns.items() if each}, guess)


def _sources(header: Header, index: int) -> list[int]:
    return header.made[index].sources if index in header.made else [index]


def _guess(name: str, surveys: Sequence[Survey], roles: Roles, by_title: bool) -> Role | None:
    if by_title:
        titled = [s for s in surveys if tables_mentioned(s.sheet.title) == [name]]
        fitting = [
            survey
            for survey in titled
            if name != "week" or survey.of_kind("clocks", "times") or numbered_periods(survey)
        ]
        return _role(fitting[:1], name, "by its name") if fitting else None
    others = [s for s in surveys if tables_mentioned(s.sheet.title) in ([], ["students"])]
    for survey in others if name != "absences" else ():
        if not is_old_timetable(survey.sheet) and _looks_like(name, survey, surveys, roles):
            return _role([survey], name, BY_VALUES)
    return None


def _looks_like(name: str, survey: Survey, others: Sequence[Survey], roles: Roles) -> bool:
    names = [column for column in survey.columns if column.can_name]
    keys = [column for column in names if column.is_key]
    timed, counts = survey.of_kind(*TIMED), survey.of_kind("head counts")

    def citing(table: str) -> list[Column]:
        return [c for c in names if any(map(c.cites, naming_columns(roles, table)))]

    if not survey.headless and resembles(find_header(survey.sheet, SCHEMAS[name])):
        return True
    if name == "week":
        own = all(c.is_key and c.kind == "codes" for c in names) and not any(map(citing, NAMING))
        return own and bool(survey.of_kind("clocks"))
    if name == "enrolments":
        taught = "teacher" in _role([survey], "courses").columns
        return not (timed or counts or taught) and _pairs_students(survey, others, roles)
    if name == "courses":
        enrolled = roles["enrolments"].surveys[0].columns if "enrolments" in roles else []
        cited = any(column.cites(own) for column in enrolled[1:] for own in names)
        taught = any(column.may_be_people for column in names[1:])
        rivals = [other for other in others if other.of_kind("head counts")]
        widest = (
            bool(counts) and len(rivals) > 1 and survey is max(rivals, key=lambda s: len(s.columns))
        )
        return bool(names) and (
            cited or (taught and names[0].kind != "people") or (widest and not enrolled)
        )
    if name == "rooms":
        return bool(counts) and not citing("courses") and not survey.of_kind("people")
    if name == "cohorts":
        cited = (
            any(c.cites(key) for key in keys for c in roles["courses"].spare)
            if "courses" in roles
            else False
        )
        return bool(counts) and (cited or bool(citing("courses")))
    teachers = citing("teachers") or [
        own
        for own in names
        if "courses" in roles and any(c.cites(own) for c in roles["courses"].spare)
    ]
    if not teachers or citing("courses"):
        return False
    return not timed and bool(keys) if name == "teachers" else bool(timed)


def _pairs_students(survey: Survey, others: Sequence[Survey], roles: Roles) -> bool:
    """A column of students, and after it their courses."""
    filled = [column for column in survey.columns if column.kind != "empty"]
    if len(filled) < 2 or survey.of_kind("people"):
        return False
    first, *rest = filled
    if "courses" in roles:
        known = naming_columns(roles, "courses")
        return not any(map(first.cites, known)) and any(c.cites(own) for c in rest for own in known)
    if survey.height < max(other.height for other in others) and len(others) > 1:
        return all(column.kind == "codes" for column in rest) and len(rest) > 1
    keys = [column for other in others for column in other.columns if column.is_key]
    if any(column.cites(first) for other in others for column in other.columns):
        return False
    cites = any(column.cites(key) for column in rest for key in keys)
    return (cites and not first.is_key) or any(column.kind == "codes" for column in rest)


def rosters(surveys: Sequence[Survey]) -> bool:
    """Whether these are lists of students, one for each course."""
    columns = _role(list(surveys), "enrolments").columns
    return len(surveys) > 1 and "student" in columns and "course" not in columns


def _fellows(first: Survey, surveys: Sequence[Survey], copies: bool = False) -> list[Survey]:
    """The other sheets with the same headers. `copies` of some of its rows count only if asked."""

    def headers(survey: Survey) -> list[str]:
        return [header_key(text) for text in survey.columns_of.texts if text]

    own = set(map(tuple, first.columns_of.rows.values()))
    alike = [
        s for s in surveys if s is not first and not s.headless and headers(s) == headers(first)
    ]
    return [
        s for s in alike if copies or not own.issuperset(map(tuple, s.columns_of.rows.values()))
    ]


def _join_courses(surveys: Sequence[Survey], roles: Roles) -> None:
    """A database keeps courses in one file, and their sections or teachers in another."""
    role = roles["courses"]
    for other in _about_courses(free(surveys, roles), roles):
        first = role.surveys[0]
        if pair := shared_column(first.columns_of, other.columns_of):
            role.joined.append((first.columns[pair[0]], other.columns[pair[1]]))
        elif len(role.surveys) == 1 and (pair := shared_column(other.columns_of, first.columns_of)):
            joined = [(other.columns[pair[0]], first.columns[pair[1]]), *role.joined]
            role = roles["courses"] = _role([other], "courses", "it refers to the courses")
            role.joined = joined


def _about_courses(surveys: Sequence[Survey], roles: Roles) -> Iterator[Survey]:
    known = roles["courses"].columns.get("course") or naming_columns(roles, "courses")
    for survey in surveys:
        said = _role([survey], "courses").columns.keys() - {
            "course",
            *roles["courses"].columns,
        }
        cites = any(column.cites(own) for column in survey.columns for own in known)
        if cites and (said or survey.of_kind(*TIMED)) and not is_old_timetable(survey.sheet):
            yield survey
