"""Pieces of the sentences in which proofs, blockers and changes are told."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from slotwise.model import Week

MAX_NAMED = 6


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


def counted(count: int, noun: str) -> str:
    """`1 room`, `2 rooms`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def joined(parts: Sequence[str]) -> str:
    """`a, b and c`, cut short if there are many."""
    if len(parts) > MAX_NAMED + 1:
        parts = [*parts[:MAX_NAMED], f"{len(parts) - MAX_NAMED:,} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def named(noun: str, names: Sequence[str]) -> str:
    """`room 'A'`, `rooms 'A' and 'B'`; with no noun, the names alone."""
    listed = joined([repr(name) for name in names])
    return f"{noun}{'' if len(names) == 1 else 's'} {listed}" if noun else listed


def periods(week: Week, count: int) -> str:
    """A number of periods, as hours if that is what they are."""
    return counted(count, "hour" if week.minutes == 60 else "period")


def times(week: Week, slots: Iterable[int]) -> str:
    """Rising slots as ranges: `Mon 09:00-11:00 and Tue 14:00-15:00`."""
    ranges = []
    for _, run in groupby(enumerate(slots), lambda at: (at[1] - at[0], at[1] // week.periods)):
        first, *rest = (slot for _, slot in run)
        ranges.append(f"{week.label(first)}-{week.clock(first % week.periods + len(rest) + 1)}")
    return joined(ranges)
