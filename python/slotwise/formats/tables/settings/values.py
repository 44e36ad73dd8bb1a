"""Typed values from the tables of a settings file."""

from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import Any, TypeVar

from slotwise.errors import InputError
from slotwise.formats.tables.schema import header_key
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names

T = TypeVar("T")


class Section:
    """A table of settings. Keys match whatever their case or spacing; others are errors."""

    def __init__(
        self, values: Mapping[str, Any], keys: Collection[str], place: str, log: Log, path: str = ""
    ) -> None:
        self.place, self.log, self._path = place, log, path
        self.values: dict[str, Any] = {}
        known = {header_key(key): key for key in keys}
        for written, value in values.items():
            key = known.get(header_key(str(written)))
            if key is None:
                hint = Names("", keys).hint(str(written)) or f"; expected {listed(keys, 20)}"
                log.error(place, f"unknown setting {quoted(f'{path}{written}')}{hint}")
            elif key in self.values:
                log.error(self.at(key), "is set twice")
            else:
                self.values[key] = value

    def at(self, key: str) -> str:
        return f"{self.place}, {self._path}{key}"

    def get(self, key: str, parse: Callable[[Any], T], default: T) -> T:
        if self.values.get(key) is not None:
            with self.log.gathering(self.at(key)):
                return parse(self.values[key])
        return default

    def section(self, key: str, keys: Collection[str]) -> "Section":
        values: Mapping[str, Any] = self.get(key, as_mapping, {})
        return Section(values, keys, self.place, self.log, f"{self._path}{key}.")


def as_text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f"expected text or a number, not {value!r}")
    return cells.as_text(value).strip()


def as_texts(value: object) -> list[str]:
    """One text or a list of them."""
    return [text for item in as_list(value) if (text := as_text(item))]


def as_list(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | set | frozenset) else [value]


def as_mapping(value: object) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"expected a table of settings, not {value!r}")
    return value
