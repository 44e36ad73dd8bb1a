"""Operations on columns of numbers, in which a run of equal values is a group."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]


def column(values: Iterable[int]) -> Integers:
    """The values as a column."""
    return np.fromiter(values, np.int64)


def run_starts(values: Integers) -> Integers:
    """Where each run of equal values begins."""
    return np.flatnonzero(begins_run(values))


def begins_run(values: Integers) -> Flags:
    """Whether each value differs from the one before."""
    is_first = np.ones(len(values), dtype=bool)
    is_first[1:] = values[1:] != values[:-1]
    return is_first


def ranges(starts: Integers, counts: Integers) -> Integers:
    """`range(start, start + count)` for each in turn, end to end."""
    shifts: Integers = np.repeat(starts - (np.cumsum(counts) - counts), counts)
    return shifts + np.arange(len(shifts))


def sums(groups: Integers, values: Integers | Flags, count: int) -> Integers:
    """The total of the values in each of `count` groups."""
    totals = np.zeros(count, dtype=np.int64)
    np.add.at(totals, groups, values.astype(np.int64, copy=False))
    return totals


def flattened(
    lists: Sequence[Collection[str]], position: Mapping[str, int]
) -> tuple[Integers, Integers]:
    """A row for each name in each list: the list's number, and the name's position."""
    numbers = np.repeat(np.arange(len(lists)), column(map(len, lists)))
    return numbers, column(map(position.__getitem__, chain.from_iterable(lists)))


def positions(names: Iterable[str]) -> dict[str, int]:
    """Each name's position."""
    return {name: position for position, name in enumerate(names)}
