"""Pieces of the sentences in which proofs, blockers and changes are told."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from slotwise.model import Week
from slotwise.wording import counted, duration, joined

# A period this short is a step of the grid, and nobody's idea of a period.
LONGEST_STEP = 30


class Finding(NamedTuple):
    """Sentences under a heading, for the terminal and the web page alike."""

    title: str
    lines: Sequence[str]

    def text(self, most: int = 20) -> str:
        """The heading and its first lines."""
        lines = list(self.lines[:most])
        if len(self.lines) > most:
            lines.append(f"... and {len(self.lines) - most:,} more; see --json or to_dict().")
        return "\n  ".join([f"{self.title}:" if lines else f"{self.title}.", *lines])


def not_used(omissions: Iterable[str]) -> list[str]:
    """The lines that stand beside a verdict, for what the input states and the problem lacks."""
    return [f"Not used: {each}" for each in omissions]


def periods(week: Week, count: int) -> str:
    """A number of periods as the user counts them: as hours, unless there are bells or names."""
    if counts_minutes(week):
        return duration(count * week.minutes)
    return counted(count, "hour" if _is_even(week) and week.minutes == 60 else "period")


def counts_minutes(week: Week) -> bool:
    """Whether the week's periods are only steps, so that a number of them means nothing."""
    return _is_even(week) and week.minutes <= LONGEST_STEP


def times(week: Week, slots: Iterable[int]) -> str:
    """Rising slots as ranges: `Mon 09:00-11:00 and Tue 14:00-15:00`."""
    return joined([week.told(week.time_at(run[0], len(run))) for run in runs(week, slots)])


def runs(week: Week, slots: Iterable[int]) -> list[list[int]]:
    """Rising slots, in runs that follow one another within a day."""
    groups = groupby(enumerate(slots), lambda at: (at[1] - at[0], at[1] // week.periods))
    return [[slot for _, slot in run] for _, run in groups]


def capitalised(text: str) -> str:
    """The text as the start of a sentence. Names within it keep their case."""
    return text[:1].upper() + text[1:]


def any_of(remedies: Sequence[str]) -> str:
    """`a, b or c`."""
    return " or ".join(filter(None, [", ".join(remedies[:-1]), *remedies[-1:]]))


def _is_even(week: Week) -> bool:
    lengths = {end - start for day in week.bells for start, end in day}
    return not week.period_names and lengths <= {week.minutes}
