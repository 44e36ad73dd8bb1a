"""Cohorts that several columns name together, as in programme, semester and section."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import combinations, product

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import kind_of
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.rows import has_own, header_of, values_of
from slotwise.formats.tables.schema import header_key
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed
from slotwise.formats.tables.text.toml import toml_text
from slotwise.limits import require_within

# Pairs of a column and its value, widest first. A key within another stands for a wider cohort.
Key = tuple[tuple[str, str], ...]

COMBINED = ("programme", "department", "year", "semester", "batch")
STAGE = re.compile(
    r"(?i)[a-z ._-]*(1[0-2]|0?[1-9]|[1-8]00)(st|nd|rd|th|\W)?[a-z .]*|[ivx]+|[fstb][ey]"
)
ORDINAL = re.compile(r"(?i)(first|second|third|fourth|fifth|final|fresh|soph|junior|senior).*")
YEAR = re.compile(r"(?i)(y|yr|year|s|sem|semester|level|l|k)? ?\d{1,4}")
EVERYONE = ("all", "any", "common", "both", "*")


def key_of(row: Row, columns: Iterable[str]) -> Key:
    return tuple((column, row[column]) for column in columns if row[column])


def name_of(key: Key) -> str:
    """`CSE semester 3 A`. A bare number gets the name of its column."""
    numbered = ("year", "semester", "batch", "section")
    return " ".join(f"{c} {v}" if c in numbered and v.isdecimal() else v for c, v in key)


def combining_columns(table: Table, listed_by: Iterable[str], enrolled: bool) -> list[str]:
    """The columns of the courses that say who attends. Any others of their kind are unused.

    Args:
        listed_by: The columns by which the cohorts table combines.
        enrolled: Whether something else says who takes each course.
    """
    if "cohort" in table.columns and _is_other_class(table):
        table.release("cohort")
    present = [column for column in COMBINED if values_of([table], column)]
    cohorts = values_of([table], "cohort")
    if cohorts:
        # A cohort called `A` is one in each year, and `Y1` one in each programme.
        used = present if all(len(name) == 1 for name in cohorts) else []
        if not (used or listed_by) and all(map(YEAR.fullmatch, cohorts)):
            used = [column for column in present if column == "programme"]
    elif not (used := [column for column in present if column in listed_by]) and not enrolled:
        used = present
    # `Semester` may be the term, and `Year` the calendar's.
    used = [
        column
        for column in used
        if column not in ("year", "semester") or all(map(_is_stage, values_of([table], column)))
    ]
    if "department" in used and (len(used) == 1 or "programme" in used):
        used.remove("department")
    if used == ["programme"] and not cohorts and len(values_of([table], "programme")) == 1:
        used = used if listed_by else []  # It tells no students apart, and may have many years.
    for column in COMBINED:
        if column in table.columns and column not in used:
            table.release(column)
    if used:
        headers = listed([header_of(table, column) for column in used])
        table.log.note(table.sheet.place, f"classes with the same {headers} have the same students")
    if {"year", "semester"} <= {*used} and (terms := calendar_semesters(table)):
        keeping = f"to keep one, put semester = {toml_text(terms[0])} under [courses.where]"
        table.log.note(table.sheet.place, f"semesters {listed(terms)} share one week; {keeping}")
    return used


def calendar_semesters(table: Table) -> list[str]:
    """The semesters, if each year of study has the same: then they are parts of the calendar."""
    pairs = {(row["year"], row["semester"]) for row in table}
    terms = sorted({term for _, term in pairs if term})
    return terms if 1 < len(terms) < min(5, len(pairs)) else []


def keys_in(row: Row, columns: Sequence[str], cohorts: Cohorts, alone: Container[str]) -> list[Key]:
    """A key for each cohort that a row names. `alone` has the keys of all the cells' items."""

    choices = []
    for column in columns:
        texts = row.each(column, lambda text: cohorts.named_in(text, alone))
        if column == "cohort":
            texts = [cohorts.find(text) or text for text in texts]
        if texts and not any(cells.key(text) in EVERYONE and text not in cohorts for text in texts):
            choices.append([(column, text) for text in texts])
    return list(product(*choices)) if choices else []


def by_section(labels: Mapping[object, Sequence[str]], combined: bool) -> dict[object, bool]:
    """Whether the sections of each of a cohort's activities stand for parts of that cohort.

    They do if the activities have the same sections, so that section A is the same students in all.

    Args:
        labels: By activity, the keys of its sections.
        combined: Columns such as programme and semester name the cohort, as `section` may too.
    """
    everywhere = {label for each in labels.values() for label in each}
    tops = {
        which: frozenset(top(label, everywhere) for label in each) for which, each in labels.items()
    }
    several = Counter(each for each in tops.values() if len(each) > 1)
    union = frozenset[str]().union(*tops.values())
    if combined and len(union) > 1 and all(len(label) == 1 and label.isalpha() for label in union):
        lone = {each for each in tops.values() if len(each) == 1}
        return {which: len(each) > 1 or lone != {frozenset("a")} for which, each in tops.items()}
    usual = several.most_common(1)[0][0] if several else None
    return {which: each == usual for which, each in tops.items()}


def top(label: str, labels: Iterable[str]) -> str:
    """`a` for `a1`, if there is a section `a`."""
    stem = label.rstrip("0123456789").rstrip("-.")
    return stem if stem in labels else label


def name_keys(
    keys: Iterable[Key], listed_keys: Mapping[Key, list[str]], cohorts: Cohorts
) -> dict[Key, str]:
    """A cohort for each key, as part of those for the keys within it.

    Args:
        listed_keys: The cohorts of the cohorts table that each key stands for.
    """
    by_pairs: dict[frozenset[tuple[str, str]], str] = {}
    names = {}
    stated = list(dict.fromkeys([*listed_keys, *keys]))
    for key in [*stated, *_overlaps(stated)]:
        if (pairs := _pairs(key)) not in by_pairs:
            own = listed_keys.get(key, [])
            by_pairs[pairs] = own[0] if len(own) == 1 else cohorts.add(name_of(key))
        for part in listed_keys.get(key, ()):
            cohorts.add(part, within=by_pairs[pairs])
        names[key] = by_pairs[pairs]
    for pairs, name in by_pairs.items():
        wider = [
            some
            for size in range(1, len(pairs))
            for some in map(frozenset, combinations(sorted(pairs), size))
            if some in by_pairs
        ]
        for some in wider:
            if not any(some < other for other in wider):
                cohorts.add(name, within=by_pairs[some])
    return names


def restricted(found: Iterable[tuple[str, Key]], columns: Iterable[str]) -> dict[Key, list[str]]:
    """Listed cohorts, by as much of their keys as the courses state."""
    keys: dict[Key, list[str]] = defaultdict(list)
    wanted = set(columns)
    for name, key in dict.fromkeys(found):
        if own := tuple(pair for pair in key if pair[0] in wanted):
            keys[own].append(name)
    return keys


def _overlaps(keys: Sequence[Key]) -> list[Key]:
    """Where a cohort is divided in two ways, as by section and by batch, what both may hold."""
    by_columns: dict[frozenset[str], list[Key]] = defaultdict(list)
    for key in keys:
        by_columns[frozenset(dict(key))].append(key)
    found = []
    for first, second in combinations(by_columns, 2):
        if first < second or second < first or not (common := first & second):
            continue
        partners = defaultdict(list)
        for key in by_columns[second]:
            partners[frozenset(pair for pair in _pairs(key) if pair[0] in common)].append(key)
        for key in by_columns[first]:
            for other in partners[frozenset(pair for pair in _pairs(key) if pair[0] in common)]:
                found.append((*key, *(pair for pair in other if pair[0] not in common)))
        require_within("cohorts", len(found))
    return found


def _pairs(key: Key) -> frozenset[tuple[str, str]]:
    return frozenset((column, cells.number_key(value)) for column, value in key)


def _is_other_class(table: Table) -> bool:
    """Whether `Class` is the course, its kind or its number, and not who attends."""
    if header_key(header_of(table, "cohort")) != "class":
        return False
    names = values_of([table], "cohort")
    are_numbers = all(name.isdecimal() and len(name) > 2 for name in names)
    return not has_own(table, "cohort", "course") or are_numbers or any(map(kind_of, names))


def _is_stage(text: str) -> bool:
    items = cells.items(text)
    return all(STAGE.fullmatch(i) or ORDINAL.match(i) or cells.key(i) in EVERYONE for i in items)
