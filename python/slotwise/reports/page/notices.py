"""The sentences at the top of the page, with students' names taken out on request."""

import re
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from slotwise.checker import Violation
from slotwise.reports.wording import counted

WITHHELD = "[withheld]"


class Section(Protocol):
    """Plain text under a heading."""

    @property
    def title(self) -> str: ...

    @property
    def lines(self) -> Sequence[str]: ...


class _Redacted(NamedTuple):
    title: str
    lines: Sequence[str]


def broken_rules(violations: Sequence[Violation], anonymous: bool) -> list[str]:
    """A sentence for each violation. An anonymous one counts students instead of naming them."""
    return [
        f"events {' and '.join(map(repr, v.events))} share {counted(len(v.students), 'student')}"
        if anonymous and v.students
        else v.message
        for v in violations
    ]


def without_students(sections: Sequence[Section], students: Sequence[str]) -> list[Section]:
    """Withhold whatever spells a student's name, even a number that only looks like one."""
    if not sections:
        return []
    names = {form for name in students for form in (name, repr(name)[1:-1]) if form}
    lengths = sorted({len(name) for name in names}, reverse=True)

    def redact(text: str) -> str:
        # Looking up spans stays quick with many thousands of names, as one long pattern does not.
        edges = [match.start() for match in _EDGE.finditer(text)]
        ends, pieces, done = set(edges), [], 0
        for start in edges:
            spans = (start + length for length in lengths)
            end = next((end for end in spans if end in ends and text[start:end] in names), None)
            if end is not None and end > done:
                pieces += [text[done:start], WITHHELD] if start >= done else []
                done = end
        return "".join([*pieces, text[done:]])

    return [_Redacted(redact(part.title), list(map(redact, part.lines))) for part in sections]


# Anywhere but inside a run of letters and digits.
_EDGE = re.compile(r"(?<![^\W_])|(?![^\W_])")
