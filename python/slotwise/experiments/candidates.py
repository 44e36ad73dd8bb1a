"""Configurations by dotted key: changes to one, grids of them, and a race's TOML file."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import fields
from itertools import product
from math import prod
from typing import Any, NamedTuple

from slotwise.errors import InputError
from slotwise.experiments.racing import Rules
from slotwise.files import AnyPath, decode, read_bytes
from slotwise.model.fields import whole
from slotwise.solver import Config

MAX_CANDIDATES = 10_000


class Plan(NamedTuple):
    """A race's file: its rules, its candidates, and the stage at which each joins."""

    rules: Rules
    candidates: dict[str, Config]
    joins: dict[str, int]


def grid(axes: Mapping[str, Sequence[Any]], base: Config | None = None) -> dict[str, Config]:
    """Every combination of the values of dotted keys, applied to `base` and named by them.

    Args:
        axes: For each key, such as `"annealing.hot"`, a list of its values.
        base: What the candidates share. By default, `Config()`.
    """
    axes = flatten(axes)
    for key, values in axes.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"{key} must be a list of values to try, not {values!r}")
    if (count := prod(map(len, axes.values()))) > MAX_CANDIDATES:
        raise InputError(f"too many candidates: {count:,}; the limit is {MAX_CANDIDATES:,}")
    points = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    return {describe(point): changed(base or Config(), point) for point in points}


def changed(base: Config, changes: Mapping[str, Any]) -> Config:
    """`base` with new values for dotted keys."""
    nested: dict[str, Any] = {}
    for key, value in (flatten(base.to_dict()) | flatten(changes)).items():
        *groups, last = key.split(".")
        table = nested
        for group in groups:
            table = table.setdefault(group, {})
            if not isinstance(table, dict):
                raise InputError(f"{key}: {group} is not a group of parameters")
        table[last] = value
    return Config.from_dict(nested)


def flatten(nested: Mapping[str, Any]) -> dict[str, Any]:
    """Nested tables as one, with dotted keys. Sequences become lists, as they do in a file."""
    flat: dict[str, Any] = {}
    for key, value in nested.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}.{inner}": leaf for inner, leaf in flatten(value).items()}
        elif isinstance(value, tuple | range):
            flat[key] = list(value)
        else:
            flat[key] = value.tolist() if hasattr(value, "tolist") else value
    return flat


def describe(values: Mapping[str, Any]) -> str:
    """Such as `cooling=0.9 steps=1000`. A key keeps its group only where it needs it."""
    lasts = [key.rpartition(".")[2] for key in values]
    return " ".join(
        f"{last if lasts.count(last) == 1 else key}={value}"
        for last, (key, value) in zip(lasts, values.items(), strict=True)
    )


def read_plan(path: AnyPath) -> Plan:
    """Read a race's TOML file."""
    text = decode(read_bytes(path), path)
    try:
        return _plan(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).splitlines())) from None


def _plan(document: dict[str, Any]) -> Plan:
    if (version := document.pop("version", 1)) != 1:
        raise InputError(f"version {version!r} needs a newer slotwise")
    base, axes = (_table(document.pop(key, {}), f"[{key}]") for key in ("base", "grid"))
    listed = document.pop("candidate", [])
    if not isinstance(listed, list):
        raise InputError("write each candidate under [[candidate]], with double brackets")
    known = [rule.name for rule in fields(Rules)]
    for key in document.keys() - known:
        raise InputError(
            f"unknown key {key!r}; expected [base], [grid], [[candidate]] or one of "
            + ", ".join(known)
        )

    shared = changed(Config(), base)
    plan = Plan(Rules(**document), grid(axes, shared) if axes else {}, {})
    for number, entry in enumerate(listed, 1):
        changes = flatten(_table(entry, f"candidate {number}"))
        try:
            joins = whole(changes.pop("joins", 1), "joins", 1, plan.rules.stages)
            name = str(changes.pop("name", "") or describe(changes) or "base")
            if name in plan.candidates:
                raise InputError(f"another candidate is named {name!r}")
            plan.candidates[name], plan.joins[name] = changed(shared, changes), joins
        except InputError as error:
            raise InputError(f"candidate {number}: {error}") from None
    return plan


def _table(value: Any, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be a table of parameters, not {value!r}")
    return value
