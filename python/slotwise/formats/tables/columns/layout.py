"""What the settings say of how one table is written."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from slotwise.formats.tables.text.cells import key, yes_no

FIELD = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Layout:
    """Whatever this leaves out is worked out. `docs/reading.md` describes each.

    A column goes by its header or its letter; in `each`, `fill`, `where`, `unless` and `replace`,
    by its meaning too.

    Attributes:
        header: The header's row, from 1; 0 if there is none.
        upper_header: A row above it whose cells each head several of its columns.
        shape: How enrolments are laid out, if not in rows.
        each: A column whose lists stand for a row with each item.
        fill: Columns in which an empty cell repeats the one above.
        columns: For each meaning, headers or a template such as `{Subject} {Number}`.
        defaults: For each meaning, what an empty cell or a missing column says.
        ignore: Columns that are of no use.
        where, unless: The values of a column for which a row is kept, or is left out.
        replace: For a column, what some words in its cells stand for.
    """

    header: int | None = None
    upper_header: int | None = None
    shape: str = ""
    each: str = ""
    fill: Collection[str] = ()
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    defaults: Mapping[str, str] = field(default_factory=dict)
    ignore: Collection[str] = ()
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    unless: Mapping[str, Sequence[str]] = field(default_factory=dict)
    replace: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Template:
    """A column made of others: each part is text, or the position of a column.

    Attributes:
        marks: If its columns hold marks, what each stands for. Those that are marked are listed.
    """

    parts: tuple[str | int, ...]
    marks: tuple[str, ...] = ()

    @property
    def sources(self) -> list[int]:
        return [part for part in self.parts if isinstance(part, int)]

    def fill(self, cells: Sequence[str]) -> str:
        """The text for one row, from the cells of `sources`. Empty if they all are."""
        if self.marks:
            said = zip(self.marks, cells, map(yes_no, cells), strict=True)
            return "/".join(
                cell if yes is None else mark for mark, cell, yes in said if yes is not False
            )
        if cells and not any(cells):
            return ""
        rest = iter(cells)
        text = "".join(part if isinstance(part, str) else next(rest) for part in self.parts)
        return " ".join(text.split(" ")).strip() if all(cells) else " ".join(text.split())


def replaced(text: str, pairs: Mapping[str, str]) -> str:
    """A cell with each of some words or signs replaced, whatever their case."""
    by_key = {key(old): new for old, new in pairs.items()}
    if not text or key(text) in by_key:
        return by_key.get(key(text), text)
    choices = (
        (r"(?<!\w)" if old[0].isalnum() else "")
        + re.escape(old)
        + (r"(?!\w)" if old[-1].isalnum() else "")
        for old in sorted(filter(None, pairs), key=len, reverse=True)
    )
    pattern = "|".join(choices) or "(?!)"
    return re.sub(pattern, lambda old: by_key.get(key(old[0]), old[0]), text, flags=re.I).strip()
