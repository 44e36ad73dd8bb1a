"""Groups of typed parameters that check themselves and go to and from plain tables."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import Field, asdict, dataclass, field, fields
from types import NoneType
from typing import Any, Literal, Self, TypeVar, get_args, get_origin

import numpy as np

from slotwise.errors import InputError
from slotwise.model.fields import settle, whole

T = TypeVar("T")

LARGEST = 2**63 - 1


def bounded(default: T, low: float, high: float = LARGEST) -> T:
    """Declare a number's default and its range, ends included."""
    return field(default=default, metadata={"range": (low, high)})


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """A field may be a bool, int, float, Literal, tuple of those, or another group; or optional."""

    def __post_init__(self) -> None:
        for part in fields(self):
            settle(self, **{part.name: _checked(getattr(self, part.name), part.type, part)})

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Build from nested tables, as `to_dict` gives them."""
        known = [part.name for part in fields(cls)]
        for name in values:
            if name not in known:
                from difflib import get_close_matches

                close = get_close_matches(str(name), known, 1)
                hint = f"did you mean {close[0]!r}?" if close else f"use {', '.join(known)}"
                raise InputError(f"unknown setting {name!r}; {hint}")
        return cls(**values)

    def to_dict(self) -> dict[str, Any]:
        """The parameters as nested tables of plain values."""
        return asdict(self)


def _checked(value: Any, kind: Any, part: Field[Any]) -> Any:
    name, options = part.name, get_args(kind)
    low, high = part.metadata.get("range", (0, LARGEST))
    if NoneType in options:
        return None if value is None else _checked(value, options[0], part)
    if kind is int:
        if high == LARGEST and whole(value, name, low) <= high:
            return int(value)
        return whole(value, name, low, high)
    if kind is float:
        number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if number and low <= value <= high and math.isfinite(value):
            return float(value)
        wanted = (
            f"a number of at least {low}" if high == LARGEST else f"a number from {low} to {high}"
        )
    elif kind is bool:
        if isinstance(value, bool | np.bool_):
            return bool(value)
        wanted = "true or false"
    elif get_origin(kind) is Literal:
        if isinstance(value, str) and value in options:
            return value
        wanted = f"one of {', '.join(options)}"
    elif get_origin(kind) is tuple:
        if isinstance(value, list | tuple | range) and value:
            return tuple(_checked(item, options[0], part) for item in value)
        wanted = "a list of one or more"
    elif isinstance(value, kind):
        return value
    elif isinstance(value, Mapping):
        try:
            return kind.from_dict(value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    else:
        wanted = "a table of settings"
    raise InputError(f"{name} must be {wanted}, not {value!r}")
