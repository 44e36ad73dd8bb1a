"""Which table each sheet is: as the reader would have it, or else by its title and its values."""

from collections.abc import Iterator, Mapping, Sequence

from slotwise.formats.tables.columns.header import Header
from slotwise.formats.tables.columns.joining import shared_column
from slotwise.formats.tables.columns.unused.signs import HOW_MUCH
from slotwise.formats.tables.finding.likeness import is_old_timetable
from slotwise.formats.tables.finding.titles import is_titled, tables_mentioned
from slotwise.formats.tables.init.looks import (
    TIMED,
    enrolments_shape,
    looks_like,
    numbered_periods,
    rosters,
)
from slotwise.formats.tables.init.roles import Role, Roles, free, make_role, naming_columns
from slotwise.formats.tables.init.survey import Survey
from slotwise.formats.tables.schema import SCHEMAS, header_key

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
WORTH_JOINING = {"title", "teacher", "cohort", "section", "size", "lab", "room type", *HOW_MUCH} - {
    "time",
    "end",
}
BY_VALUES = "by its values"


def assign_roles(surveys: Sequence[Survey], found: Mapping[str, Sequence[Header]]) -> Roles:
    by_place = {survey.sheet.place: survey for survey in surveys}
    roles: Roles = {}
    for name, headers in found.items():
        own = [by_place[h.sheet.place] for h in headers if h.sheet.place in by_place]
        if own and not own[0].headless:
            roles[name] = make_role(own, name)
    untitled = [s for s in free(surveys, roles) if not tables_mentioned(s.sheet.title)]
    for survey in untitled if "enrolments" not in roles else ():
        if rosters(alike := [survey, *_fellows(survey, untitled, copies=True)]):
            roles["enrolments"] = make_role(alike, "enrolments", "lists of students")
            break
    for survey in free(surveys, roles) if "enrolments" not in roles else ():
        if shape := enrolments_shape(survey, roles):
            roles["enrolments"] = Role([survey], {}, "it has a column for each course", shape=shape)
            break
    for by_title in (True, False):
        for name in GUESSED:
            if name not in roles and (
                guessed := _guess(name, free(surveys, roles), roles, by_title)
            ):
                roles[name] = guessed
    if roles.keys().isdisjoint(("courses", "enrolments", "events")):
        named = [s for s in free(surveys, roles) if any(c.can_name for c in s.columns)]
        if widest := max(named, key=lambda survey: len(survey.columns), default=None):
            roles["courses"] = make_role([widest], "courses", "no other sheet could be")
    for name, role in roles.items():
        # `id, name` heads the subjects as well as the teachers.
        others = [s for s in free(surveys, roles) if not _is_titled_otherwise(s, name)]
        role.surveys += _fellows(role.surveys[0], others)
    if "courses" in roles:
        _join_courses(surveys, roles)
    return roles


def _guess(name: str, surveys: Sequence[Survey], roles: Roles, by_title: bool) -> Role | None:
    if by_title:
        titled = [s for s in surveys if tables_mentioned(s.sheet.title) == [name]]
        if name == "cohorts":  # A list of who is in each group is another thing.
            titled = [s for s in titled if not any(c.words == {"student"} for c in s.columns)]
            titled = [s for s in titled if "teacher" not in make_role([s], "courses").columns]
        fitting = [
            survey
            for survey in titled
            if name != "week" or survey.of_kind("clocks", "times") or numbered_periods(survey)
        ]
        each = (make_role([survey], name, "by its name") for survey in fitting)
        return max(each, key=lambda role: len(role.columns), default=None)
    others = [s for s in surveys if tables_mentioned(s.sheet.title) in ([], ["students"])]
    for survey in others if name != "absences" else ():
        if not is_old_timetable(survey.sheet) and looks_like(name, survey, surveys, roles):
            return make_role([survey], name, BY_VALUES)
    return None


def _is_titled_otherwise(survey: Survey, name: str) -> bool:
    titled = [other for other in SCHEMAS if is_titled(survey.sheet.title, SCHEMAS[other])]
    return bool(titled) and name not in titled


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
            role = roles["courses"] = make_role([other], "courses", "it refers to the courses")
            role.joined = joined


def _about_courses(surveys: Sequence[Survey], roles: Roles) -> Iterator[Survey]:
    known = roles["courses"].columns.get("course") or naming_columns(roles, "courses")
    for survey in surveys:
        columns = make_role([survey], "courses").columns.keys()
        said = (columns & WORTH_JOINING) - roles["courses"].columns.keys()
        if "cohorts" in roles and "courses" in roles["cohorts"].columns:
            said -= {"cohort"}
        # With rooms or teachers beside its times, it is a timetable of the past.
        timed = survey.of_kind(*TIMED) and columns.isdisjoint(("room", "teacher"))
        cites = any(column.cites(own) for column in survey.columns for own in known)
        cites |= any(c.kind != "text" and c.words >= {"course", "id"} for c in survey.columns)
        if cites and (said or timed) and not is_old_timetable(survey.sheet):
            yield survey
