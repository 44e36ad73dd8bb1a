"""Runs sorted by instance and configuration, under names that tell them apart."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from slotwise.experiments.candidates import describe
from slotwise.experiments.instances import natural
from slotwise.experiments.runs import Run, Setup

Item = TypeVar("Item")
Key = TypeVar("Key")

Cells = dict[str, dict[str, list[Run]]]
"""Runs by instance, and then by configuration."""


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """The items under each key, in the order met."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def cells(runs: Collection[Run]) -> Cells:
    """Sort runs so that no cell mixes configurations, builds or editions of an instance."""
    names = labels(run.setup for run in runs)
    result: Cells = {}
    by_name = grouped(runs, lambda run: run.instance)
    for instance in sorted(by_name, key=natural):
        editions = grouped(by_name[instance], lambda run: run.content)
        for content, these in editions.items():
            by_setup = grouped(these, lambda run: run.setup.id)
            shown = instance if len(editions) == 1 else f"{instance} ({content[:6]})"
            result[shown] = {names[id_]: by_setup[id_] for id_ in names if id_ in by_setup}
    return result


def labels(setups: Iterable[Setup]) -> dict[str, str]:
    """A label for each setup's id: its name, and what sets it apart from others of that name."""
    found = {}
    distinct = {setup.id: setup for setup in setups}.values()
    for name, namesakes in grouped(distinct, lambda setup: setup.name).items():
        settings = [_settings(setup) for setup in namesakes]
        keys = dict.fromkeys(key for values in settings for key in values)
        differing = [k for k in keys if any(s.get(k) != settings[0].get(k) for s in settings)]
        for setup, values in zip(namesakes, settings, strict=True):
            shown = {key: values[key] for key in differing if values.get(key) is not None}
            detail = describe(shown) if len(differing) <= 3 else setup.id[:6]
            found[setup.id] = f"{name} {detail}".strip()
    return found


def _settings(setup: Setup) -> dict[str, Any]:
    return {**setup.config, "version": setup.version, "build": setup.build[:6]}
