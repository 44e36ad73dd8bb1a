"""The `.tim` problems of the International Timetabling Competitions of 2002 and 2007."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise._core import parse_integers
from slotwise.errors import InputError
from slotwise.files import MAX_FILE_BYTES, decode, read_bytes
from slotwise.limits import LIMITS, MAX_SEATS
from slotwise.model import Problem, Week, Weights

WEEK = Week()
HEADER = ("events", "rooms", "features", "students")
HEAD_BYTES, STRETCH = 2**10, 2**20


class Block(NamedTuple):
    """A matrix in the file: what `Problem.from_arrays` and people call it, and what it may hold."""

    argument: str
    title: str
    shape: tuple[int, ...]
    low: int = 0
    high: int = 1

    @property
    def size(self) -> int:
        return math.prod(self.shape)


def read_problem(path: Path) -> Problem:
    """Read either layout. The amount of numbers tells them apart."""
    numbers = _Numbers(path)
    matrices, at = {}, len(HEADER)
    for block in _layout(numbers):
        values = numbers.values[at : at + block.size]
        if values.size and not block.low <= values.min() <= values.max() <= block.high:
            wrong = at + int(np.argmax((values < block.low) | (values > block.high)))
            raise numbers.error(
                wrong,
                f"{numbers.values[wrong]} in the {block.title}; "
                f"expected {block.low} to {block.high:,}",
            )
        matrices[block.argument] = values.reshape(block.shape)
        at += block.size
    name = re.sub(r"(?i)\.tim(\.gz)?$", "", path.name)
    try:
        return Problem.from_arrays(**matrices, week=WEEK, weights=None, name=name)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def render_problem(problem: Problem) -> bytes:
    """The 2002 layout if it is enough, or else that of 2007. Positions take the place of names."""
    if lost := _beyond_the_format(problem):
        raise InputError(f"a .tim file cannot hold {', '.join(lost)}; write .json instead")
    events, rooms = problem.events, problem.rooms
    used = {name for parts in (events, rooms) for part in parts for name in part.features}
    features = sorted(used, key=lambda name: (len(name), name))
    counts = (len(events), len(rooms), len(features), len(problem.students))
    extended = any(event.unavailable or event.after for event in events)
    # Two bytes a number, and one more for each minus sign.
    size = 2 * _size(_blocks(*counts, extended)) + sum(len(event.after) for event in events)
    if size + 8 * (len(rooms) + len(HEADER)) > MAX_FILE_BYTES:
        raise InputError(
            f"a .tim file would take {size >> 20:,} MiB, and the limit is {MAX_FILE_BYTES >> 20}; "
            "write .json instead"
        )

    matrices = [
        _matrix([event.students for event in events], problem.students).T,
        _matrix([room.features for room in rooms], features),
        _matrix([event.features for event in events], features),
    ]
    if extended:
        after = _matrix([event.after for event in events], [event.name for event in events])
        matrices.append(1 - _matrix([event.unavailable for event in events], range(WEEK.slots)))
        matrices.append(np.where(after.T, after.T, -after))
    head = [" ".join(map(str, counts)), *(str(room.capacity) for room in rooms), ""]
    return b"".join(["\n".join(head).encode(), *map(_lines, matrices)])


class _Numbers:
    """A file's integers, and errors that give the line of one."""

    def __init__(self, path: Path) -> None:
        self.path, self.text = path, read_bytes(path)
        self.values, fault = self._parsed()
        if fault >= 0:
            self.text = decode(self.text, path).replace("\xa0", " ").rstrip("\x1a").encode()
            self.values, fault = self._parsed()
        if fault >= 0:
            word = re.split(rb"[ \t\r\n]", self.text[fault : fault + 20])[0].decode(errors="ignore")
            cause = "is too large" if word.lstrip("-").isdecimal() else "is not a whole number"
            raise self._error_at(fault, f"{word!r} {cause}")

    def require_counts(self, values: NDArray[np.int32]) -> None:
        """Refuse a header, or the start of one, that is past a limit."""
        for index, (what, count) in enumerate(zip(HEADER, values, strict=False)):
            if not 0 <= count <= LIMITS[what]:
                cause = f"the header claims {count:,} {what}; expected 0 to {LIMITS[what]:,}"
                raise self.error(index, cause)

    def error(self, index: int, cause: str) -> InputError:
        """An error at the `index`th number."""
        # A stretch at a time: the offsets of all the numbers could take a gigabyte.
        for offset in range(0, len(self.text), STRETCH):
            before = self.text[offset - 1 : offset] if offset else b" "
            stretch = np.frombuffer(before + self.text[offset : offset + STRETCH], np.uint8)
            solid = stretch > ord(" ")
            found = np.flatnonzero(solid[1:] & ~solid[:-1])
            if index < len(found):
                return self._error_at(offset + int(found[index]), cause)
            index -= len(found)
        return InputError(f"{self.path}: {cause}")

    def _parsed(self) -> tuple[NDArray[np.int32], int]:
        """The numbers take twice the memory of their text, so the header is vetted first."""
        first, _ = parse_integers(self.text[:HEAD_BYTES])
        # The last may be cut short.
        self.require_counts(first[:-1])
        return parse_integers(self.text)

    def _error_at(self, offset: int, cause: str) -> InputError:
        line = 1 + (self.text.count(b"\n", 0, offset) or self.text.count(b"\r", 0, offset))
        return InputError(f"{self.path}, line {line}: {cause}")


def _layout(numbers: _Numbers) -> list[Block]:
    """The blocks that the header announces, once they are known to be there."""
    found = len(numbers.values) - len(HEADER)
    if found < 0:
        raise numbers.error(0, f"expected a header of four numbers: {', '.join(HEADER)}")
    numbers.require_counts(numbers.values)
    events, rooms, features, students = numbers.values[: len(HEADER)].tolist()
    short, long = (
        _blocks(events, rooms, features, students, extended) for extended in (False, True)
    )
    for blocks in (short, long):
        if found == _size(blocks):
            return blocks
    sizes = (
        f"{found:,} numbers follow the header, which calls for {_size(short):,} (ITC-2002) "
        f"or {_size(long):,} (ITC-2007)"
    )
    if found > _size(long):
        raise numbers.error(len(HEADER) + _size(long), f"the file goes on too long: {sizes}")
    cut = next(block for at, block in enumerate(long, 1) if found < _size(long[:at]))
    cause = f"ends in the {cut.title}"
    if cut not in short:
        cause = f"is too long for ITC-2002, and as ITC-2007 {cause}"
    raise numbers.error(len(numbers.values) - 1, f"the file {cause}: {sizes}")


def _blocks(events: int, rooms: int, features: int, students: int, extended: bool) -> list[Block]:
    blocks = [
        Block("capacities", "room sizes", (rooms,), high=MAX_SEATS),
        Block("attends", "attendance table", (students, events)),
        Block("room_features", "rooms' features", (rooms, features)),
        Block("event_features", "events' features", (events, features)),
    ]
    if extended:
        blocks.append(Block("available", "availability table", (events, WEEK.slots)))
        blocks.append(Block("before", "precedence table", (events, events), low=-1))
    return blocks


def _size(blocks: Iterable[Block]) -> int:
    return sum(block.size for block in blocks)


def _beyond_the_format(problem: Problem) -> list[str]:
    """What the problem says that a `.tim` file cannot. Names and clock times are only labels."""
    events, week = problem.events, problem.week
    shape = (len(week.days), week.periods)
    present = {
        f"a week of {shape[0]} days of {shape[1]} periods": shape != (len(WEEK.days), WEEK.periods),
        "closed slots": week.closed,
        "teachers": problem.teachers,
        "room closures": any(room.unavailable for room in problem.rooms),
        "sizes above the enrolment": any(event.size > len(event.students) for event in events),
        "events of several periods": any(event.length > 1 for event in events),
        "sessions on different days": any(event.series is not None for event in events),
        "pins": any(event.start is not None or event.room is not None for event in events),
        "preferred or avoided times": any(event.prefer or event.avoid for event in events),
        "weights other than the benchmarks'": problem.weights != Weights(),
        "term dates": problem.term,
        "groups that the search chooses": any(event.group_limit for event in events),
    }
    return [*(what for what, found in present.items() if found), *problem.extensions]


def _matrix(rows: Sequence[Iterable[object]], columns: Sequence[object]) -> NDArray[np.int8]:
    position = {name: index for index, name in enumerate(columns)}
    matrix = np.zeros((len(rows), len(columns)), dtype=np.int8)
    for row, names in zip(matrix, rows, strict=True):
        row[[position[name] for name in names]] = 1
    return matrix


def _lines(matrix: NDArray[np.int8]) -> bytes:
    """A line for each -1, 0 or 1."""
    text = np.full((*matrix.shape, 2), ord("\n"), dtype=np.uint8)
    text[..., 0] = matrix + ord("0")
    return text.tobytes().replace(bytes([ord("0") - 1]), b"-1")
