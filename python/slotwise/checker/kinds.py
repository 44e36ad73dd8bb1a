"""What links and limits have in common: kinds that are found in a folder, and their amounts."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any, TypeVar

from slotwise.model import Limit, Link
from slotwise.wording import counted, duration

Rule = TypeVar("Rule", Link, Limit)


def kinds_in(package: str, of_type: type[Any]) -> dict[str, Any]:
    """The kinds that a package's modules define, by name. So a new kind is only a new file."""
    from pkgutil import iter_modules

    found = iter_modules(import_module(package).__path__, f"{package}.")
    values = (value for module in found for value in vars(import_module(module.name)).values())
    return {value.name: value for value in values if isinstance(value, of_type)}


def by_kind(rules: Iterable[Rule], *, hard: bool) -> dict[str, list[Rule]]:
    """The hard rules, or the weighted ones, in batches that are judged together."""
    batches: dict[str, list[Rule]] = {}
    for rule in rules:
        if (rule.weight is None) == hard:
            batches.setdefault(rule.kind, []).append(rule)
    return batches


def amount_text(amount: int, noun: str) -> str:
    """A number of something; minutes as a duration."""
    return duration(amount) if noun == "minute" else counted(amount, noun)


def must(rule: Link | Limit) -> str:
    """The verb for how binding a rule is."""
    return "must" if rule.weight is None else "should"


def source(rule: Link | Limit) -> str:
    """Where a rule was stated, to end its description."""
    where = rule.label or ("a default" if rule.assumed else "")
    return where and f" ({where})"
