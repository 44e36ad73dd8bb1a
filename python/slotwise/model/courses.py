"""Courses, and the sections between which their students are shared out."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from slotwise.limits import MAX_SEATS
from slotwise.model import fields


@dataclass(frozen=True)
class Section:
    """Events that are attended together. Sections of one activity are alternatives.

    Attributes:
        name: Unique among the problem's sections.
        events: Its events. An event belongs to one section at most.
        activity: Lecture, lab and so on. A student takes one section of each.
        limit: The most heads that it takes, if there is a most.
        parent: A section of another activity, which its students must take too.
        configuration: A student takes all their sections of a course from one configuration.
        given: Those of the course's students and cohorts who must be in this section.
        assumed: Whether the limit is slotwise's own, to keep sections even. No proof rests on it.
    """

    name: str
    events: Sequence[str]
    activity: str = ""
    _: KW_ONLY
    limit: int | None = None
    parent: str | None = None
    configuration: str = ""
    given: Sequence[str] = ()
    assumed: bool = False

    def __post_init__(self) -> None:
        where = f"section {self.name!r}"
        fields.settle(
            self,
            name=str(self.name),
            events=fields.names(self.events, f"{where}: events"),
            activity=str(self.activity),
            limit=fields.optional(self.limit, f"{where}: limit", MAX_SEATS),
            parent=None if self.parent is None else str(self.parent),
            configuration=str(self.configuration),
            given=fields.names(self.given, f"{where}: given"),
            assumed=bool(self.assumed),
        )

    def places(self, heads: int) -> int:
        """The most of a course's `heads` that it takes, by what the user stated."""
        return heads if self.limit is None or self.assumed else self.limit


@dataclass(frozen=True)
class Course:
    """A course's title, and its sections if the search is to choose between some.

    Attributes:
        name: What its events have as their `course`.
        sections: Its sections. Events outside them are attended by their own `students`.
        students, cohorts: Who needs a place in the sections. A cohort stays together, but each
            part of one chooses for itself.
        title: For reports.
    """

    name: str
    sections: Sequence[Section] = ()
    students: Sequence[str] = ()
    _: KW_ONLY
    cohorts: Sequence[str] = ()
    title: str = ""

    def __post_init__(self) -> None:
        where = f"course {self.name!r}"
        fields.settle(
            self,
            name=str(self.name),
            sections=fields.all_of(self.sections, Section, f"{where}: sections"),
            students=fields.names(self.students, f"{where}: students"),
            cohorts=fields.names(self.cohorts, f"{where}: cohorts"),
            title=str(self.title),
        )

    @property
    def configurations(self) -> dict[str, dict[str, list[Section]]]:
        """Its sections, by configuration and then by activity."""
        found: dict[str, dict[str, list[Section]]] = {}
        for section in self.sections:
            activities = found.setdefault(section.configuration, {})
            activities.setdefault(section.activity, []).append(section)
        return found
