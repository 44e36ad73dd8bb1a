"""The settings file: where the tables are, and what they do not say."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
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
from slotwise.formats.tables.settings.weights import WEIGHTS
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import Log, listed
from slotwise.limits import LIMITS, MAX_COST, MAX_WEIGHT
from slotwise.model import Term

VERSION = 2
OPTIONS = (
    *("version", "name", "workbook", "encoding", "period", "step", "weeks", "travel_minutes"),
    *("unlisted_courses", "shared_courses", "allow_clashes", "clash_cost", "defaults"),
)
KEYS = (*OPTIONS, "weights", "term", *HABIT_KEYS, *SCHEMAS)
POLICIES = ("check", "include", "skip")


@dataclass(frozen=True)
class Settings:
    """What the settings say. `docs/spreadsheets.md` describes each."""

    version: int = VERSION
    name: str = ""
    workbook: str = ""
    encoding: str | None = None
    period: int | None = None
    step: int | None = None
    unlisted_courses: str = "check"
    shared_courses: bool = False
    weeks: int | None = None
    travel_minutes: int | None = None
    allow_clashes: bool = False
    clash_cost: int | None = None
    defaults: bool = True
    weights: Mapping[str, int] = field(default_factory=dict)
    term: Term | None = None
    habits: Habits = field(default_factory=Habits)
    sources: Mapping[str, Source] = field(default_factory=dict)

    @property
    def assumes(self) -> bool:
        """Whether rules that nobody stated are added. Version 1 had none."""
        return self.defaults and self.version > 1

    def over(self, weaker: "Settings") -> "Settings":
        """These settings, with `weaker` ones wherever they say nothing."""
        unset = Settings()
        silent = (key for key, value in vars(self).items() if value == getattr(unset, key))
        merged = replace(self, **{key: getattr(weaker, key) for key in silent})
        return replace(merged, weights={**weaker.weights, **self.weights})


def parse_settings(values: Mapping[str, Any], place: str, log: Log) -> Settings:
    """Settings from a TOML document, or from keywords in code."""
    top = Section(values, KEYS, place, log)
    weights = top.section("weights", WEIGHTS)
    return Settings(
        version=top.get("version", _version, VERSION),
        name=top.get("name", as_text, ""),
        workbook=top.get("workbook", as_text, ""),
        encoding=top.get("encoding", as_text, None),
        period=top.get("period", _minutes, None),
        step=top.get("step", _minutes, None),
        unlisted_courses=top.get("unlisted_courses", _policy, "check"),
        shared_courses=top.get("shared_courses", _switch, False),
        weeks=top.get("weeks", partial(_whole, 1, LIMITS["weeks"]), None),
        travel_minutes=top.get("travel_minutes", partial(_whole, 0, 12 * 60), None),
        allow_clashes=top.get("allow_clashes", _switch, False),
        clash_cost=top.get("clash_cost", partial(_whole, 0, MAX_COST), None),
        defaults=top.get("defaults", _switch, True),
        weights={
            rule: weights.get(rule, partial(_whole, 0, MAX_WEIGHT), 0) for rule in weights.values
        },
        term=read_term(top),
        habits=read_habits(top),
        sources={name: read_source(top, schema) for name, schema in SCHEMAS.items()},
    )


def _version(value: object) -> int:
    if as_text(value) not in ("1", "2"):
        raise InputError(f"this slotwise reads version 1 or 2, not {value!r}")
    return int(as_text(value))


def _minutes(value: object) -> int:
    minutes = times.parse_minutes(as_text(value), unit=1)
    if not 5 <= minutes <= 12 * 60 or minutes % 1:
        raise InputError(f"expected whole minutes from 5 to 720, not {value!r}")
    return int(minutes)


def _policy(value: object) -> str:
    if (policy := as_text(value).lower()) not in POLICIES:
        raise InputError(f"expected one of {listed(POLICIES)}, not {value!r}")
    return policy


def _whole(low: int, high: int, value: object) -> int:
    return cells.whole(as_text(value), low, high)


def _switch(value: object) -> bool:
    if (answer := value if isinstance(value, bool) else cells.yes_no(as_text(value))) is None:
        raise InputError(f"expected true or false, not {value!r}")
    return answer
