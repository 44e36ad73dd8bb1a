"""A settings file in the making: what is settled, what is guessed, and what is still open."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.text.toml import toml_key, toml_value

WIDTH = 100
PARTS = ("", "columns", "defaults", "replace", "where")
PREAMBLE = """\
# Written by `slotwise init`. Check each line marked "guess", and answer each "Question" by
# taking the # from the start of one line under it. docs/reading.md lists every setting."""


@dataclass(frozen=True)
class Line:
    """One setting. Those with the key `ignore` add up to a list.

    Attributes:
        table, part: Its section, as in `[courses.columns]`. Both are empty at the top.
        more: Further settings, without which it says too little.
    """

    table: str
    part: str
    key: str
    value: Any
    remark: str = ""
    more: tuple["Line", ...] = ()

    def __str__(self) -> str:
        if self.key == "ignore":
            return f"{toml_value(self.value)},{_comment(self.remark)}"
        return f"{toml_key(self.key)} = {toml_value(self.value)}{_comment(self.remark)}"


@dataclass(frozen=True)
class Question:
    """Something that only the user knows.

    Attributes:
        answers: For each possible answer, the setting that says it.
        needed: The tables cannot be read until it is answered.
    """

    text: str
    answers: Mapping[str, Line]
    needed: bool = False


@dataclass
class Draft:
    """The settings so far.

    Attributes:
        lines: The settings that are in force.
        offers: Settings that are only shown, as comments.
    """

    lines: list[Line] = field(default_factory=list)
    offers: list[Line] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def put(self, line: Line) -> None:
        """Add a setting, in place of any that it contradicts."""
        spot = (line.table, line.part, line.key)
        if line.key != "ignore":
            self.lines = [old for old in self.lines if (old.table, old.part, old.key) != spot]
        self.lines.append(line)
        for further in line.more:
            self.put(further)

    def get(self, table: str, part: str, key: str) -> Line | None:
        spot = (table, part, key)
        return next(
            (line for line in self.lines if (line.table, line.part, line.key) == spot), None
        )

    def is_asked(self, line: Line) -> bool:
        """Whether an answer has the same key, which a file may hold only once."""
        answers = (answer for question in self.questions for answer in question.answers.values())
        spots = ((a.table, a.part, a.key) for each in answers for a in (each, *each.more))
        return (line.table, line.part, line.key) in spots

    def values(self) -> dict[str, Any]:
        """What loading the file would give."""
        top: dict[str, Any] = {}
        for line in self.lines:
            section = top
            for name in filter(None, (line.table, line.part)):
                section = section.setdefault(name, {})
            listing = line.key == "ignore"
            section[line.key] = [*section.get("ignore", ()), line.value] if listing else line.value
        return top

    def __str__(self) -> str:
        lines = [PREAMBLE]
        for table in ("", *SCHEMAS):
            for part in PARTS:
                if body := list(self._section(table, part)):
                    heading = ".".join(filter(None, (table, part)))
                    lines += ["", *[f"[{heading}]"] * bool(heading), *body]
        return "\n".join(lines) + "\n"

    def _section(self, table: str, part: str) -> Iterator[str]:
        def here(lines: Sequence[Line]) -> list[Line]:
            return [line for line in lines if (line.table, line.part) == (table, part)]

        answers = [line for question in self.questions for line in question.answers.values()]
        yield from (str(line) for line in here(self.lines) if line.key != "ignore")
        ignored = {line.value: f"    {line}" for line in here(self.lines) if line.key == "ignore"}
        for line in here([*self.offers, *answers]):
            if line.key == "ignore":
                ignored.setdefault(line.value, f"    # {line}")
        if ignored:
            what = "columns" if table else "files and sheets"
            yield f"ignore = [  # {what} of no use, which need not be named beside the verdict"
            yield from (*ignored.values(), "]")
        for question in self.questions:
            lines = [each for line in question.answers.values() for each in (line, *line.more)]
            if lines[0] in here(lines) or any(line.key != "ignore" for line in here(lines)):
                yield from self._asked(question, here(lines))

    def _asked(self, question: Question, lines: Sequence[Line]) -> Iterator[str]:
        ignorable = any(line.key == "ignore" for line in question.answers.values())
        text = f"Question: {question.text}" + " If it is of no use, add it to `ignore`." * ignorable
        if any(line.more for line in question.answers.values()):
            text += " Take the # from its lines in each section."
        yield from (f"# {row}" for row in textwrap.wrap(_printable(text), WIDTH - 2))
        for line in {str(line): line for line in lines if line.key != "ignore"}.values():
            replaces = self.get(line.table, line.part, line.key)
            yield f"# {line}" + "  # in place of the line above" * bool(replaces)


def _comment(remark: str) -> str:
    return f"  # {_printable(remark)}" if remark else ""


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
