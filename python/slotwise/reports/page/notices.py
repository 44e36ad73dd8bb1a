"""What the page says is wrong, with students' names taken out on request."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

from slotwise.checker import Penalty, Violation
from slotwise.errors import InputError
from slotwise.model import Problem
from slotwise.model.fields import listed
from slotwise.reports.entries import Entry
from slotwise.wording import counted

WITHHELD = "[withheld]"
# Anywhere but inside a run of letters and digits.
_EDGE = re.compile(r"(?<![^\W_])|(?![^\W_])")


class Section(Protocol):
    """Plain text under a heading."""

    @property
    def title(self) -> str: ...

    @property
    def lines(self) -> Sequence[str]: ...


class _Text(NamedTuple):
    title: str
    lines: Sequence[str]


class Clash(NamedTuple):
    """Two events, and those who cannot attend both."""

    first: Entry
    second: Entry
    heads: int
    people: Sequence[str]


def sections(findings: Any) -> list[Section]:
    """The sections that a caller gave, or those of a result or an explanation."""
    found: list[Section] = []
    for part in listed(
        findings.findings() if hasattr(findings, "findings") else findings, "findings"
    ):
        if not (isinstance(getattr(part, "title", None), str) and hasattr(part, "lines")):
            raise InputError(f"each of the findings needs a title and lines, unlike {part!r:.80}")
        found.append(_Text(part.title, list(map(str, listed(part.lines, "a finding's lines")))))
    return found


def by_course(unenrolled: Iterable[tuple[str, str]]) -> list[tuple[str, list[str]]]:
    """Each course with those who have no section of it, the most first."""
    found: dict[str, list[str]] = {}
    for attendee, course in unenrolled:
        found.setdefault(course, []).append(attendee)
    return sorted(found.items(), key=lambda each: -len(each[1]))


def clashes(problem: Problem, entries: Sequence[Entry], paid: Iterable[Penalty]) -> list[Clash]:
    """The clashes that are allowed at a cost, the largest first."""
    found = []
    for penalty in paid:
        if penalty.rule == "student_clash":
            first, second = (entries[problem.event_index[name]] for name in penalty.events)
            people = (*penalty.cohorts, *penalty.students)
            found.append(Clash(first, second, sum(problem.attendees_of(people).values()), people))
    return sorted(found, key=lambda clash: -clash.heads)


class Withholder:
    """Withholds whatever spells a student's name, even a number that only looks like one."""

    def __init__(self, students: Sequence[str]) -> None:
        self._names = {form for name in students for form in (name, repr(name)[1:-1]) if form}
        self._lengths = sorted({len(name) for name in self._names}, reverse=True)

    def message(self, violation: Violation) -> str:
        """A violation's sentence. That of a clash counts students instead of naming them."""
        if not (self._names and violation.students):
            return violation.message
        if violation.rule != "student_clash":
            return Withholder(violation.students).text(violation.message)
        who = counted(len(violation.students), "student")
        return f"events {' and '.join(map(repr, violation.events))} share {who}"

    def section(self, section: Section) -> Section:
        """A section's title and lines."""
        return _Text(self.text(section.title), list(map(self.text, section.lines)))

    def text(self, text: str) -> str:
        """Any text."""
        # Looking up spans stays quick with many thousands of names, as one long pattern does not.
        edges = [match.start() for match in _EDGE.finditer(text)] if self._names else []
        ends, pieces, done = set(edges), [], 0
        for start in edges:
            spans = (start + length for length in self._lengths)
            end = next((at for at in spans if at in ends and text[start:at] in self._names), None)
            if end is not None and end > done:
                pieces += [text[done:start], WITHHELD] if start >= done else []
                done = end
        return "".join([*pieces, text[done:]])
