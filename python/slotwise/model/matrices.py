"""Events and rooms from the 0/1 matrices that the benchmarks use."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from slotwise.errors import InputError
from slotwise.limits import require_within
from slotwise.model.fields import NO_SLOTS
from slotwise.model.parts import Event, Room


def parts_from_matrices(
    attends: ArrayLike,
    capacities: ArrayLike,
    room_features: ArrayLike | None,
    event_features: ArrayLike | None,
    available: ArrayLike | None,
    before: ArrayLike | None,
    slots: int,
) -> tuple[list[Event], list[Room], list[str]]:
    """Return the events, rooms and students of `Problem.from_arrays`."""
    attends = _checked(attends, "attends", (None, None), range(2))
    seats = _checked(capacities, "capacities", (None,), range(2**31))
    (students, events), rooms = attends.shape, len(seats)
    for what, count in (("events", events), ("students", students), ("rooms", rooms)):
        require_within(what, count)
    require_within("enrolments", int(np.count_nonzero(attends)))
    require_within("events times slots", events * slots)
    require_within("events times rooms", events * rooms)

    nothing: list[tuple[str, ...]] = [()] * max(events, rooms)
    offers, needs, after, features = nothing, nothing, nothing, None
    if room_features is not None:
        matrix = _checked(room_features, "room_features", (rooms, None), range(2))
        offers, features = _named_rows(matrix), matrix.shape[1]
    if event_features is not None:
        needs = _named_rows(
            _checked(event_features, "event_features", (events, features), range(2))
        )
    if before is not None:
        order = _checked(before, "before", (events, events), range(-1, 2))
        follows = (order.T == 1) | (order == -1)
        require_within("ordered pairs", int(np.count_nonzero(follows)))
        after = _named_rows(follows)
    away = [NO_SLOTS] * events
    if available is not None:
        matrix = _checked(available, "available", (events, slots), range(2))
        away = [frozenset(np.flatnonzero(row == 0).tolist()) for row in matrix]

    # With one string object to a student, later look-ups need not compare letters.
    everyone = _numbered(students)
    return (
        [
            Event(str(e), enrolled, features=needs[e], unavailable=away[e], after=after[e])
            for e, enrolled in enumerate(_named_rows(attends.T, everyone))
        ],
        [Room(str(r), int(seats[r]), offers[r]) for r in range(rooms)],
        everyone,
    )


def _numbered(count: int) -> list[str]:
    return [str(number) for number in range(count)]


def _named_rows(matrix: NDArray[Any], names: list[str] | None = None) -> list[tuple[str, ...]]:
    """For each row, the names of its non-zero columns. By default those are their numbers."""
    height, width = matrix.shape
    rows, columns = np.divmod(np.flatnonzero(matrix != 0), max(width, 1))
    named = np.array(names or _numbered(width), dtype=object)[columns].tolist()
    bounds = np.searchsorted(rows, np.arange(height + 1)).tolist()
    return [tuple(named[low:high]) for low, high in pairwise(bounds)]


def _checked(
    values: ArrayLike, name: str, shape: tuple[int | None, ...], allowed: range
) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold numbers, not {array.dtype}")
    if array.ndim != len(shape) or any(
        wanted not in (None, found) for wanted, found in zip(shape, array.shape, strict=True)
    ):
        expected = ", ".join("any" if size is None else str(size) for size in shape)
        raise InputError(f"{name} has shape {array.shape}; expected ({expected})")
    numbers = array.view(np.uint8) if array.dtype.kind == "b" else array
    is_whole = array.dtype.kind != "f"
    if is_whole and numbers.min(initial=0) >= allowed[0] and numbers.max(initial=0) <= allowed[-1]:
        return array
    wrong = (numbers < allowed[0]) | (numbers > allowed[-1])
    if not is_whole:
        wrong |= array != np.floor(array)
    if wrong.any():
        place = np.argwhere(wrong)[0].tolist()
        raise InputError(
            f"{name}{place} is {array[tuple(place)]}; "
            f"expected a whole number from {allowed[0]} to {allowed[-1]}"
        )
    return array
