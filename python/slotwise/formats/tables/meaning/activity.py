"""What one row of the courses table asks for."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from slotwise.formats.tables.columns.table import Row


@dataclass
class Activity:
    """A course's lecture, lab or the like, before it is split into groups and sessions.

    Attributes:
        name: Empty for a course with only one kind of class.
        row: Where it was asked for; None for a course that only the enrolments name.
        windows: The slots that each session is kept within, group by group; empty if all are free.
        rooms: The room that each session is pinned to, in the same order.
    """

    course: str
    name: str
    students: Sequence[str]
    length: int
    row: Row | None = field(default=None, compare=False)
    teachers: Sequence[str] = ()
    teachers_per_group: int = 0
    sessions: int = 1
    size: int = 0
    groups: int = 1
    features: Sequence[str] = ()
    unavailable: frozenset[int] = frozenset()
    prefer: frozenset[int] = frozenset()
    avoid: frozenset[int] = frozenset()
    after: list["Activity"] = field(default_factory=list, compare=False)
    windows: Sequence[Sequence[int]] = ()
    rooms: Sequence[str] = ()

    @property
    def title(self) -> str:
        return f"{self.course} {self.name}".rstrip()

    def teachers_of(self, group: int) -> Sequence[str]:
        """Who teaches a group, counted from 0: everyone, or the next few in turn."""
        each, staff = self.teachers_per_group, self.teachers
        if not 0 < each < len(staff):
            return staff
        return [staff[(group * each + offset) % len(staff)] for offset in range(each)]
