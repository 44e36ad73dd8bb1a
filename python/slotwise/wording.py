"""Counts, lists and lengths of time, as every message and report words them."""

from collections.abc import Sequence

MAX_NAMED = 6


def plural(count: int, noun: str, several: str = "") -> str:
    """The noun as it stands after a count. Give `several` where an ending does not make it."""
    if count == 1:
        return noun
    return several or noun + ("es" if noun.endswith(("s", "sh", "ch", "x")) else "s")


def counted(count: int, noun: str, several: str = "") -> str:
    """`1 room`, `2,000 classes`; with `several`, `3 people`."""
    return f"{count:,} {plural(count, noun, several)}"


def duration(minutes: int) -> str:
    """`50 min`, `2 h`, `1 h 30 min`."""
    hours, rest = divmod(minutes, 60)
    return " ".join([f"{hours:,} h"] * bool(hours) + [f"{rest} min"] * bool(rest or not hours))


def joined(parts: Sequence[str]) -> str:
    """`a, b and c`, cut short if there are many."""
    if len(parts) > MAX_NAMED + 1:
        parts = [*parts[:MAX_NAMED], f"{len(parts) - MAX_NAMED:,} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def named(noun: str, names: Sequence[str]) -> str:
    """`room 'A'`, `rooms 'A' and 'B'`; with no noun, the names alone."""
    listed = joined([repr(name) for name in names])
    return f"{plural(len(names), noun)} {listed}" if noun else listed
