"""Dataclasses to and from JSON values. Their annotations say what a file may hold.

A mapping is a list of `[key, value]` pairs, in which a key that costs nothing stands alone.
Events share most of their listed times, so each is written once and referred to by its position.
"""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from datetime import date
from difflib import get_close_matches
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from slotwise.errors import InputError
from slotwise.model import Time
from slotwise.model.choices import Choices
from slotwise.model.time import clock_text

SCALARS = {str: "text", int: "a whole number", bool: "true or false"}
CLOCK = re.compile(r"([0-9]{1,4}):([0-5][0-9])")


@dataclass(frozen=True)
class WrittenTime:
    """A `Time` as a file has it."""

    days: Sequence[str]
    start: str
    end: str
    weeks: Sequence[int] = ()


def minutes_at(clock: str) -> int:
    """The inverse of `clock_text`."""
    if not (found := CLOCK.fullmatch(clock)):
        raise InputError(f"expected a time such as '09:30', not {clock!r:.40}")
    return 60 * int(found[1]) + int(found[2])


class Dumper:
    """Turns values into lists, dicts, text and numbers. Fields left empty are left out."""

    def __init__(self) -> None:
        self.times: dict[Time, int] = {}
        self._choices: dict[int, list[Any]] = {}

    def dump(self, value: Any) -> Any:
        """The JSON value. Listed times that are new join `times`."""
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, frozenset):
            value = sorted(value)
        if isinstance(value, tuple | list):
            return value if set(map(type, value)) <= {str, int} else list(map(self.dump, value))
        if isinstance(value, date):
            return value.isoformat()
        if isinstance(value, Choices):
            return self._dump_choices(value)
        if isinstance(value, Time):
            start, end = clock_text(value.start), clock_text(value.end)
            value = WrittenTime(value.days, start, end, value.weeks)
        return {
            name: self.dump(part)
            for name, default in _defaults(value.__class__)
            if (part := getattr(value, name)) or type(part) is int or part != default
        }

    def _dump_choices(self, choices: Choices[Any]) -> list[Any]:
        if id(choices) not in self._choices:
            written = self._choices[id(choices)] = []
            for choice, cost in choices.items():
                is_time = type(choice) is Time
                key = self.times.setdefault(choice, len(self.times)) if is_time else choice
                written.append([key, cost] if cost else key)
        return self._choices[id(choices)]


class Loader:
    """Builds values from JSON, or says what is wrong and where."""

    def __init__(self) -> None:
        self.times: Sequence[Time] = ()
        self._choices: dict[tuple[Any, str], Any] = {}

    def load(self, kind: Any, value: Any, place: str = "") -> Any:
        """Build a `kind` from the value at `place`. A time may be a position in `times`."""
        if type(value) is kind:
            return value
        if kind is Time:
            return self._load_time(value, place)
        if kind in SCALARS:
            raise _unexpected(SCALARS[kind], value, place)
        if kind is date:
            try:
                return date.fromisoformat(value)
            except (TypeError, ValueError):
                raise _unexpected("a date such as 2027-01-31", value, place) from None
        if isinstance(kind, UnionType):
            # The first kind is the one stored. Any others are conveniences for Python callers.
            is_absent = value is None and NoneType in get_args(kind)
            return None if is_absent else self.load(get_args(kind)[0], value, place)
        if is_dataclass(kind):
            return self._load_object(kind, value, place)
        if not isinstance(value, list):
            raise _unexpected("a list", value, place)
        return self._load_list(kind, value, place)

    def _load_list(self, kind: Any, items: list[Any], place: str) -> Any:
        kinds = get_args(kind)
        if get_origin(kind) is Mapping:
            return self._load_mapping(kind, items, place)
        if get_origin(kind) is tuple and ... not in kinds:
            if len(items) != len(kinds):
                raise InputError(f"{place}: expected a list of {len(kinds)}, not of {len(items):,}")
            return [self.load(kinds[at], item, f"{place}[{at}]") for at, item in enumerate(items)]
        if set(map(type, items)) <= {kinds[0]}:  # The quick way through long lists of students.
            return items
        return [self.load(kinds[0], item, f"{place}[{at}]") for at, item in enumerate(items)]

    def _load_mapping(self, kind: Any, items: list[Any], place: str) -> Any:
        key_kind, value_kind = get_args(kind)
        # Events that shared their choices when they were written share them again.
        if (written := (kind, repr(items))) in self._choices:
            return self._choices[written]
        found = {}
        for at, item in enumerate(items):
            if value_kind is int and not isinstance(item, list):
                key, value = self.load(key_kind, item, f"{place}[{at}]"), 0
            elif isinstance(item, list) and len(item) == 2:
                key = self.load(key_kind, item[0], f"{place}[{at}][0]")
                value = self.load(value_kind, item[1], f"{place}[{at}][1]")
            else:
                raise _unexpected("a pair", item, f"{place}[{at}]")
            found[key] = value
            if len(found) <= at:
                raise InputError(f"{place}[{at}]: {key} is listed twice")
        if value_kind is not int:
            return found
        return self._choices.setdefault(written, Choices.of(found, place, lambda choice: choice))

    def _load_time(self, value: Any, place: str) -> Time:
        if type(value) is int:
            if not 0 <= value < len(self.times):
                raise InputError(f"{place}: no time {value} among the file's {len(self.times):,}")
            return self.times[value]
        time = self._load_object(WrittenTime, value, place)
        try:
            return Time(time.days, minutes_at(time.start), minutes_at(time.end), time.weeks)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    def _load_object(self, kind: Any, value: Any, place: str) -> Any:
        if not isinstance(value, dict):
            raise _unexpected("an object", value, place)
        (kinds, required), prefix = _schema(kind), place and f"{place}: "
        for key in value:
            if key not in kinds:
                close = get_close_matches(key[:100], kinds, n=1)
                hint = "".join(f"; did you mean {name!r}?" for name in close)
                raise InputError(f"{prefix}unknown key {key!r:.80}{hint}")
        for key in required:
            if key not in value:
                raise InputError(f"{prefix}{key!r} is missing")
        within = place and f"{place}."
        parts = {key: self.load(kinds[key], part, within + key) for key, part in value.items()}
        try:
            return kind(**parts)
        except InputError as error:
            raise InputError(f"{prefix}{error}") from None


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    return [(field.name, field.default) for field in _stored(kind)]


@cache
def _schema(kind: Any) -> tuple[dict[str, Any], list[str]]:
    """The type of each field, and the fields that must be given."""
    hints = get_type_hints(kind)
    kinds = {field.name: hints[field.name] for field in _stored(kind)}
    return kinds, [field.name for field in fields(kind) if _is_required(field)]


def _stored(kind: Any) -> list[Field[Any]]:
    """Every field but a copy of the file that a problem came from."""
    return [field for field in fields(kind) if field.type is not bytes]


def _is_required(field: Field[Any]) -> bool:
    return field.default is MISSING and field.default_factory is MISSING


def _unexpected(expected: str, value: Any, place: str) -> InputError:
    shapes: dict[type, str] = {list: "a list", dict: "an object"}
    found = shapes.get(type(value)) or json.dumps(value, ensure_ascii=False)[:60]
    return InputError(f"{place}: expected {expected}, not {found}")
