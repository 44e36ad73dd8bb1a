"""The rules table, which states any link or limit."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.days import LIMIT_COLUMNS
from slotwise.formats.tables.meaning.rows import rows_of
from slotwise.formats.tables.meaning.rules.amounts import PAUSES, UNITS, read_amount, usual_lunch
from slotwise.formats.tables.meaning.rules.classes import Classes, events_of, linked
from slotwise.formats.tables.meaning.rules.columns import LINK_COLUMNS, contradiction
from slotwise.formats.tables.meaning.rules.weights import Costs
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.meaning.time.periods import LONGEST_CHANGEOVER
from slotwise.formats.tables.schema import SCHEMAS, header_key
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.names import Names
from slotwise.limits import MAX_COST
from slotwise.model import Event, Limit, Link, Time
from slotwise.model.rules import LINKS, PEOPLE

# A rule goes by its own name, or by any header of the column that states it.
KINDS = {
    **{h: kind for c, kind in LIMIT_COLUMNS.items() for h in SCHEMAS["teachers"].headers(c)},
    **{h: kind for c, kind in LINK_COLUMNS.items() for h in SCHEMAS["courses"].headers(c)},
    "sameday": "same_days",
    "daysapart": "min_days_apart",
    "before": "earlier_in_week",
    **{header_key(kind): kind for kind in UNITS},
}
# Rules that keep times free: whether it is those outside `during`, and how firmly by default.
FREE_TIMES = {
    "unavailable": (False, "hard"),
    "available": (True, "hard"),
    "avoid": (False, "soft"),
    "prefer": (True, "soft"),
}
KINDS |= dict.fromkeys(FREE_TIMES, "max_weekly_hours")
EVERY = re.compile(r"(?i)(?:all|every|each|\*)? ?(teachers?|cohorts?|students?|one|body)?")
ONLY_FOR_LIMITS = ("who", *PEOPLE, "during", "pause", "unit", "factor")


@dataclass(frozen=True)
class RuleReader:
    """Reads rules about the people and classes that the other tables have.

    Attributes:
        finders: For "teachers", "cohorts" and "students", what finds one or refuses the name.
    """

    grid: Grid
    classes: Classes
    events: Mapping[str, Event]
    finders: Mapping[str, Callable[[str], str]]
    cohorts: Cohorts
    costs: Costs

    def read(self, tables: Sequence[Table]) -> Iterator[Link | Limit]:
        for row in rows_of(tables):
            errors = row.table.log.error_count
            if kind := row.read("rule", _kind, ""):
                with row.table.log.gathering(row.at()):
                    if kind in LINKS:
                        yield from self._links(row, kind)
                    else:
                        yield from self._limits(row, kind, errors)

    def _links(self, row: Row, kind: str) -> Iterator[Link]:
        for column in filter(row.__getitem__, ONLY_FOR_LIMITS):
            row.error(column, f"{quoted(row['rule'])} links classes, so takes no `{column}`")
        if not row["classes"]:
            row.error("classes", "name the classes that the rule links")
        amount = self._amount(
            row, kind, LONGEST_CHANGEOVER if "back" in kind or "straight" in kind else None
        )
        weight = self._weight(row, self.costs.of_class("preference"))
        classes = self.classes.named_in(row, "classes")
        for names in linked(kind, classes) if classes else ():
            link = Link(
                kind, names, amount, weight=weight, label=_label(row), assumed=_assumed(row)
            )
            if cause := contradiction(link, self.events):
                row.error("classes", cause)
            if len(names) < 2:
                row.error("classes", "a link needs two classes, or one that meets twice")
            yield link

    def _limits(self, row: Row, kind: str, errors: int) -> Iterator[Limit]:
        usual, window = usual_lunch(self.grid) if kind == "lunch" else (None, ())
        amount = self._amount(row, kind, 0 if header_key(row["rule"]) in FREE_TIMES else usual)
        events = [
            name for each in self.classes.named_in(row, "classes") for name in events_of(each)
        ]
        during = self._during(row)
        people = self._people(row)
        if not any(map(row.__getitem__, ("classes", "who", *PEOPLE))):
            row.error(
                "who", "say whose days are limited, such as `all teachers`, or name `classes`"
            )
        is_staff = bool(people["teachers"]) or "teachers" in people["every"]
        soft = self.costs.of("preference", is_staff)
        weight = self._weight(
            row, soft if any(people.values()) else self.costs.of_class("preference")
        )
        pause = self.grid.pause if kind in ("max_run", "max_block", "max_breaks") else 0
        pause, unit = row.read("pause", _minutes, pause), row.read("unit", _minutes, 60)
        factor = row.whole("factor", 0, MAX_COST, 1)
        if errors == row.table.log.error_count and (events or any(people.values())):
            yield Limit(
                kind,
                amount,
                events=events,
                teachers=people["teachers"],
                cohorts=people["cohorts"],
                students=people["students"],
                every=people["every"],
                during=during or window,
                pause=pause,
                weight=weight,
                unit=unit,
                factor=factor,
                label=_label(row),
                assumed=_assumed(row),
            )

    def _during(self, row: Row) -> list[Time]:
        errors, free = row.table.log.error_count, FREE_TIMES.get(header_key(row["rule"]))
        times = self.grid.times_in(row, "during")
        times = self.grid.outside(times) if free and free[0] and times else times
        if (free or row["during"]) and not times and errors == row.table.log.error_count:
            row.error("during", f"give times that are part of the week ({self.grid.hours})")
        return times

    def _amount(self, row: Row, kind: str, default: int | None) -> int:
        if not UNITS[kind]:
            if row["amount"]:
                row.error("amount", f"{quoted(row['rule'])} takes no amount")
            return 0
        if not row["amount"] and default is None:
            example = "15 min" if kind in PAUSES else "4 h" if UNITS[kind] == "minutes" else "2"
            row.error("amount", f"{quoted(row['rule'])} needs an amount, such as {example}")
        amount = read_amount(row, "amount", kind, self.grid)
        return (default or 0) if amount is None else amount

    def _weight(self, row: Row, soft: int) -> int | None:
        _, usual = FREE_TIMES.get(header_key(row["rule"]), (False, "hard"))
        word = cells.key(row["weight"]) or usual
        if word in ("hard", "must", "required"):
            return None
        if word in ("soft", "prefer"):
            return soft
        return row.whole("weight", 0, MAX_COST)

    def _people(self, row: Row) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {kind: [] for kind in (*PEOPLE, "every")}
        for column in ("who", *PEOPLE):
            for kind, name in row.each(column, partial(self._named, column)):
                found[kind].append(name)
        members, found["cohorts"] = self.cohorts.people(found["cohorts"])
        found["students"] += members
        if "cohorts" in found["every"]:
            found["students"] += self.cohorts.people(self.cohorts.sizes)[0]
        return found

    def _named(self, column: str, text: str) -> list[tuple[str, str]]:
        kinds = PEOPLE if column == "who" else (column,)
        if whole := self._known(kinds, text):
            return whole
        found = []
        for item in cells.items(text):
            if known := self._known(kinds, item):
                found += known
            elif match := EVERY.fullmatch(item):
                word = (match[1] or "").lower()
                every = [kind for kind in kinds if kind.startswith(word) or word in ("one", "body")]
                # Those who are not teachers are students, whether or not they have names.
                every += ["cohorts"] * (every == ["students"] and column == "who")
                found += [("every", kind) for kind in every]
            elif column == "who":
                raise InputError(f"no teacher, cohort or student is called {quoted(item)}")
            else:
                self.finders[column](item)
        return found

    def _known(self, kinds: Sequence[str], text: str) -> list[tuple[str, str]]:
        for kind in kinds:
            try:
                return [(kind, self.finders[kind](text))]
            except InputError:
                continue
        return []


def _kind(text: str) -> str:
    if kind := KINDS.get(header_key(text)):
        return kind
    hint = Names("rule", (kind.replace("_", " ") for kind in UNITS)).hint(text)
    raise InputError(f"no rule is called {quoted(text)}{hint or '; the manual lists them'}")


def _minutes(text: str) -> int:
    return round(times.parse_minutes(text, 1))


def _label(row: Row) -> str:
    return row["note"] or row.at()


def _assumed(row: Row) -> bool:
    return bool(cells.yes_no(row["assumed"]))
