"""What a row of the courses table asks for, and the classes that such rows make up."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.columns.wording import mentions
from slotwise.formats.tables.text import cells

WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[Ll]ab)")  # `CSlab` too.
KINDS = {
    "lab": re.compile(r"\b(labs?|laborator\w+|practicals?|practicum|prac)\b|^p$"),
    "tutorial": re.compile(r"\b(tut|tutorials?|seminars?|recitation|discussion|exercises?)\b"),
    "lecture": re.compile(r"\b(lec|lectures?|theory|classroom|regular|normal)\b|^[lt]$"),
}


@lru_cache(maxsize=1024)
def kind_of(text: str) -> str:
    """`lab`, `tutorial` or `lecture` for a word that means one, of a class or of a room."""
    plain = re.sub(r"[\W\d_]+", " ", cells.folded(WORD_START.sub(" ", text))).strip()
    english = mentions(text)
    return next((k for k, words in KINDS.items() if words.search(plain) or k in english), "")


@dataclass(eq=False)
class Activity:
    """A course's lecture, lab or the like, as one row states it.

    Attributes:
        name: Empty for a course with only one kind of class.
        row: None for a course that only the enrolments name.
        kind: Where a row holds lectures, tutorials and labs in columns, which of them this is.
        main: Whether the row's time, room, length and links are this activity's.
        has_lab: Whether such a row has a lab.
        count, weekly: Its sessions and its minutes in a week, where those columns state them.
        largest, groups: Its `max group` and its number of `groups`; 0 for none.
        one_of_several: Its row is one of a class's meetings, and other rows give the rest.
    """

    course: str
    name: str = ""
    row: Row | None = None
    section: str = ""
    kind: str = ""
    main: bool = True
    has_lab: bool = False
    count: int | None = None
    weekly: int | None = None
    teachers: list[str] = field(default_factory=list)
    teachers_per_group: int = 0
    cohorts: list[str] = field(default_factory=list)
    size: int = 0
    largest: int = 0
    groups: int = 0
    one_of_several: bool = False

    @property
    def title(self) -> str:
        return f"{self.course} {self.name}".rstrip()

    @property
    def marked_lab(self) -> bool:
        """Whether a column such as `needs lab` says so."""
        said = self.row and cells.yes_no(self.row["lab"])
        return bool(said) and (self.kind == "lab" or not self.has_lab)

    @property
    def is_lab(self) -> bool:
        name = self.name or (self.row["type"] if self.row else "")
        return self.marked_lab or "lab" in (self.kind, kind_of(name))

    def column(self, name: str) -> str:
        """The column that has this activity's cell: its kind's own, the row's, or none."""
        if self.kind and self.row and self.row[own := f"{self.kind} {name}"]:
            return own
        return name if self.main else ""

    def teachers_of(self, group: int) -> Sequence[str]:
        """Who teaches a group, counted from 0: everyone, or the next few in turn."""
        staff = self.teachers
        each = self.teachers_per_group or int(len(staff) == self.groups)
        if not 0 < each < len(staff):
            return staff
        return [staff[(group * each + offset) % len(staff)] for offset in range(each)]


@dataclass(eq=False)
class Offering:
    """An activity, or one section of it: the meetings that the same people attend.

    Attributes:
        activities: Its rows. Each adds sessions.
        label: Its section's name among the activity's sections; empty if it is the only one.
        students, cohorts: Who attends all its groups, whatever the search chooses.
        rosters: Each group's students, if they alone are split; the search may split them anew.
        heads: The heads that a group is expected to have.
        group_names: What each group is called, as a section and as a series.
        tracks: For each group, the names of its events.
    """

    activities: list[Activity]
    label: str = ""
    parent: "Offering | None" = None
    students: Sequence[str] = ()
    cohorts: Sequence[str] = ()
    groups: int = 1
    rosters: Sequence[Sequence[str]] = ()
    size: int = 0
    heads: int = 0
    group_names: list[str] = field(default_factory=list)
    tracks: list[list[str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.first = self.activities[0]

    @property
    def title(self) -> str:
        return f"{self.first.title} {self.label}".rstrip()
