"""Whom a constraint is about. Its kind starts with one of `EVERYONE`."""

from slotwise.formats.fet.constraints.constraint import Constraint
from slotwise.formats.fet.institution import Activity

EVERYONE = ("Teacher", "Teachers", "StudentsSet", "Students")


def teachers_of(constraint: Constraint, whose: str) -> list[str]:
    """The teacher that it names, or every teacher."""
    known = constraint.institution.teachers
    return [constraint.name("Teacher", known)] if whose == "Teacher" else list(known)


def students_of(constraint: Constraint, whose: str) -> list[str]:
    """The students set that it names, or every undivided set."""
    lists = constraint.institution
    if whose == "StudentsSet":
        return [constraint.name("Students", lists.sizes)]
    return [name for name, parts in lists.parts.items() if not parts]


def activity_sets(constraint: Constraint, whose: str) -> list[list[Activity]]:
    """The activities of each of its teachers, or of each undivided set of its students."""
    lists = constraint.institution
    if whose.startswith("Teacher"):
        return [lists.by_teacher[name] for name in teachers_of(constraint, whose)]
    return [lists.by_subgroup[name] for name in lists.within(students_of(constraint, whose))]
