"""Dataclasses to and from JSON values. Their annotations say what a file may hold."""

import json
from dataclasses import MISSING, Field, fields, is_dataclass
from datetime import date
from difflib import get_close_matches
from functools import cache
from types import UnionType
from typing import Any, get_args, get_type_hints

from slotwise.errors import InputError

EMPTY = (None, "", (), frozenset[int]())


def dump(value: Any) -> Any:
    """Turn a value into lists, dicts, text and numbers. Fields left empty are left out."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if is_dataclass(value):
        parts = ((field, getattr(value, field.name)) for field in fields(value))
        return {
            field.name: dump(part)
            for field, part in parts
            if not (part in EMPTY and part == field.default)
        }
    return [dump(item) for item in (sorted(value) if isinstance(value, frozenset) else value)]


def load(kind: Any, value: Any, place: str = "") -> Any:
    """Build a `kind` from a JSON value, or say what is wrong and at what `place`."""
    if kind in (str, int):
        _require(type(value) is kind, "text" if kind is str else "a whole number", value, place)
        return value
    if kind is date:
        try:
            return date.fromisoformat(value)
        except (TypeError, ValueError):
            _require(False, "a date such as 2027-01-31", value, place)
    if isinstance(kind, UnionType):
        return None if value is None else load(get_args(kind)[0], value, place)
    if is_dataclass(kind):
        return _load_object(kind, value, place)
    _require(isinstance(value, list), "a list", value, place)
    (item_kind,) = get_args(kind)
    if set(map(type, value)) <= {item_kind}:  # The quick way through long lists of students.
        return value
    return [load(item_kind, item, f"{place}[{number}]") for number, item in enumerate(value)]


def _load_object(kind: Any, value: Any, place: str) -> Any:
    _require(isinstance(value, dict), "an object", value, place)
    (kinds, required), prefix = _schema(kind), place and f"{place}: "
    for key in value:
        if key not in kinds:
            hint = "".join(f"; did you mean {k!r}?" for k in get_close_matches(key, kinds, n=1))
            raise InputError(f"{prefix}unknown key {key!r}{hint}")
    for key in required:
        if key not in value:
            raise InputError(f"{prefix}{key!r} is missing")
    parts = {k: load(kinds[k], part, f"{place}.{k}".lstrip(".")) for k, part in value.items()}
    try:
        return kind(**parts)
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None


@cache
def _schema(kind: Any) -> tuple[dict[str, Any], list[str]]:
    """The type of each field, and the fields that must be given."""
    hints = get_type_hints(kind)
    kinds = {field.name: hints[field.name] for field in fields(kind)}
    return kinds, [field.name for field in fields(kind) if _is_required(field)]


def _is_required(field: Field[Any]) -> bool:
    return field.default is MISSING and field.default_factory is MISSING


def _require(holds: bool, expected: str, value: Any, place: str) -> None:
    if not holds:
        shapes: dict[type, str] = {list: "a list", dict: "an object"}
        found = shapes.get(type(value)) or json.dumps(value, ensure_ascii=False)[:60]
        raise InputError(f"{place}: expected {expected}, not {found}")
