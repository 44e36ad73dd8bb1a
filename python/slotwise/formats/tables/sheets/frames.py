"""Tables given in code: lists of dicts, dicts of columns, or data frames."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from enum import Enum
from numbers import Real
from pathlib import PurePath
from typing import Any
from uuid import UUID

from slotwise.errors import InputError
from slotwise.formats.tables.sheets.sheet import Grid, Sheet
from slotwise.formats.tables.text.cells import as_text

SCALARS = (str, Real, Decimal, datetime.date, datetime.time, datetime.timedelta, UUID, PurePath)


def frame_sheet(table: Any, place: str, headers: Sequence[str] = ()) -> Sheet:
    """A table as a sheet. One with no columns at all gets `headers`."""
    grid = _grid(table, place) or [list(headers)]
    return Sheet(place, place, lambda count: grid[:count], "code")


def _grid(table: Any, name: str) -> Grid:
    columns = _columns(table, name)
    if len({len(values) for _, values in columns}) > 1:
        lengths = ", ".join(f"{header} has {len(values)}" for header, values in columns)
        raise InputError(f"{name}: the columns differ in length: {lengths}")
    texts = ([as_text(header), *_cells(values, name, header)] for header, values in columns)
    return list(map(list, zip(*texts, strict=True)))


def _columns(table: Any, name: str) -> list[tuple[object, list[Any]]]:
    if table is None:
        return []
    if hasattr(table, "reset_index") and hasattr(table, "columns"):  # pandas
        if any(level is not None and level not in table.columns for level in table.index.names):
            table = table.reset_index(allow_duplicates=True)
        return [(header, column.tolist()) for header, column in table.items()]
    if hasattr(table, "to_dicts"):  # polars
        table = table.to_dicts()
    if isinstance(table, Mapping):
        if all(map(_is_list, table.values())):
            return [(header, list(values)) for header, values in table.items()]
    elif _is_list(table):
        rows = list(table)
        if all(isinstance(row, Mapping) for row in rows):
            headers = dict.fromkeys(header for row in rows for header in row)
            return [(header, [row.get(header) for row in rows]) for header in headers]
    raise InputError(f"{name}: expected a list of dicts, a dict of columns or a data frame")


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _cells(values: list[Any], name: str, header: object) -> list[str]:
    if set(map(type, values)) <= {str}:
        return values
    texts = []
    try:
        for value in values:
            texts.append(as_text(_plain(value)))
    except TypeError as error:
        place = f"{name}, row {len(texts) + 1}, column {str(header)!r}"
        raise InputError(
            f"{place}: expected text, a number, a time or a list, not {error}"
        ) from None
    return texts


def _plain(value: Any, nested: bool = False) -> object:
    """A value as Python's own. Raises `TypeError` for what would only be shown by its `repr`."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    value = value.tolist() if hasattr(value, "tolist") else value
    value = value.value if isinstance(value, Enum) else value
    if value is None or isinstance(value, SCALARS):
        return value
    if _is_list(value) and not nested:
        items = [_plain(item, nested=True) for item in value]
        return sorted(items, key=str) if isinstance(value, set | frozenset) else items
    if isinstance(getattr(value, "name", None), str):
        return value.name
    raise TypeError(f"{value!r:.60}")
