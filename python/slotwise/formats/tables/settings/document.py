"""The settings file: where the tables are, and what they do not say."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.settings.sources import (
    HABIT_KEYS,
    Habits,
    Source,
    read_habits,
    read_source,
)
from slotwise.formats.tables.settings.term import read_term
from slotwise.formats.tables.settings.values import Section, as_text
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import Log, listed
from slotwise.limits import MAX_WEIGHT
from slotwise.model import Term, Weights

VERSION = 1
OPTIONS = ("version", "name", "workbook", "encoding", "period", "step", "unlisted_courses")
KEYS = (*OPTIONS, "weights", "term", *HABIT_KEYS, *SCHEMAS)
POLICIES = ("check", "include", "skip")


@dataclass(frozen=True)
class Settings:
    name: str = ""
    workbook: str = ""
    encoding: str | None = None
    period: int | None = None
    step: int | None = None
    unlisted_courses: str = "check"
    allow_clashes: bool = False
    weights: Mapping[str, int] = field(default_factory=dict)
    term: Term | None = None
    habits: Habits = field(default_factory=Habits)
    allow_clashes: bool = False
    sources: Mapping[str, Source] = field(default_factory=dict)


def parse_settings(values: Mapping[str, Any], place: str, log: Log) -> Settings:
    """Settings from a TOML document, or from keywords in code."""
    top = Section(values, KEYS, place, log)
    top.get("version", _version, VERSION)
    weights = top.section("weights", [rule.name for rule in fields(Weights)])
    return Settings(
        name=top.get("name", as_text, ""),
        workbook=top.get("workbook", as_text, ""),
        encoding=top.get("encoding", as_text, None),
        period=top.get("period", _minutes, None),
        step=top.get("step", _minutes, None),
        unlisted_courses=top.get("unlisted_courses", _policy, "check"),
        weights={rule: weights.get(rule, _weight, 0) for rule in weights.values},
        term=read_term(top),
        habits=read_habits(top),
        sources={name: read_source(top, schema) for name, schema in SCHEMAS.items()},
    )


def _version(value: object) -> int:
    if as_text(value) != str(VERSION):
        raise InputError(f"this slotwise reads version {VERSION}, not {value!r}")
    return VERSION


def _minutes(value: object) -> int:
    minutes = times.parse_minutes(as_text(value), unit=1)
    if not 5 <= minutes <= 12 * 60 or minutes % 1:
        raise InputError(f"expected whole minutes from 5 to 720, not {value!r}")
    return int(minutes)


def _policy(value: object) -> str:
    if (policy := as_text(value).lower()) not in POLICIES:
        raise InputError(f"expected one of {listed(POLICIES)}, not {value!r}")
    return policy


def _weight(value: object) -> int:
    return cells.whole(as_text(value), 0, MAX_WEIGHT)
