"""The settings file: where the tables are, and what they do not say."""

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.files import decode, read_bytes
from slotwise.formats.tables import cells, times
from slotwise.formats.tables.log import Log, listed
from slotwise.formats.tables.schema import SCHEMAS, Schema
from slotwise.formats.tables.term import read_term
from slotwise.formats.tables.values import Section, as_text, as_texts
from slotwise.limits import MAX_WEIGHT
from slotwise.model import Term, Weights
from slotwise.model.week import WEEKDAYS

VERSION = 1
OPTIONS = ("version", "name", "workbook", "encoding", "period", "step", "unlisted_courses")
KEYS = (*OPTIONS, "weights", "term", "days", *SCHEMAS)
POLICIES = ("check", "include", "skip")


@dataclass(frozen=True)
class Source:
    """What the settings say of one table. Whatever they leave out is looked for."""

    files: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    encoding: str | None = None
    columns: Mapping[str, list[str]] = field(default_factory=dict)
    ignore: Collection[str] = ()
    absent: bool = False


@dataclass(frozen=True)
class Settings:
    name: str = ""
    workbook: str = ""
    encoding: str | None = None
    period: int | None = None
    step: int | None = None
    unlisted_courses: str = "check"
    weights: Mapping[str, int] = field(default_factory=dict)
    term: Term | None = None
    days: Mapping[str, str] = field(default_factory=dict)
    sources: Mapping[str, Source] = field(default_factory=dict)


def load_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), path)
    text = re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: not valid TOML: it is nested too deeply") from None
    except ValueError as error:
        advice = "text needs straight quotes, dates are like 2027-01-11, and paths use /"
        raise InputError(f"{path}: not valid TOML: {error}; {advice}") from None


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
        days=_days(top.section("days", WEEKDAYS)),
        sources={name: _source(top, schema) for name, schema in SCHEMAS.items()},
    )


def _days(days: Section) -> dict[str, str]:
    spellings = {day: days.get(day, as_texts, list[str]()) for day in days.values}
    return {cells.key(word): day for day, words in spellings.items() for word in words}


def _source(top: Section, schema: Schema) -> Source:
    if top.values.get(schema.name) is False and not schema.needed:
        return Source(absent=True)
    table = top.section(schema.name, ("file", "sheet", "encoding", "columns", "ignore"))
    columns = table.section("columns", schema.columns)
    return Source(
        files=table.get("file", as_texts, []),
        sheets=table.get("sheet", as_texts, []),
        encoding=table.get("encoding", as_text, None),
        columns={column: columns.get(column, as_texts, []) for column in columns.values},
        ignore=table.get("ignore", as_texts, []),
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
