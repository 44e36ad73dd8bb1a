"""Whether a column that is not used plainly states a rule, by its header or by its values."""

from collections.abc import Iterator, Sequence
from itertools import chain

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.courses import may_be_people, of_teachers, of_teaching
from slotwise.formats.tables.columns.unused.known import NAMED, Known
from slotwise.formats.tables.columns.unused.signs import (
    ABILITIES,
    AMOUNTS,
    COUNTS,
    HARMLESS,
    LABELS,
    OFFICES,
    ONE_END,
    PEOPLE_TABLES,
    SEVERAL_TERMS,
    SIZES,
    TEACHER_CHOICE,
    TEACHERS,
    TERMS,
    WHEN,
    WHO,
    Suspicion,
)
from slotwise.formats.tables.columns.unused.spans import span_with
from slotwise.formats.tables.columns.wording import Words, mentions, readings
from slotwise.formats.tables.schema import header_key
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names


def suspicion_of(known: Known, table: Table, index: int) -> Suspicion | None:
    text, seen = table.header.texts[index], values.sample(table.written(index))
    if not seen:
        return None
    said = [words - LABELS for words in readings(text)]
    if any(words in TERMS for words in said) and values.are_terms(seen) and len(set(seen)) > 1:
        return SEVERAL_TERMS if table.header.schema.name in ("courses", "enrolments") else None
    turned_off = [c for c, names in table.header.layout.columns.items() if not names]
    words = mentions(text)
    if index in table.released or not words.isdisjoint(HARMLESS):
        return None
    found: Iterator[Suspicion]
    if table.header.schema.name == "enrolments":
        found = chain(_student_ids(table, index, words), _of_enrolments(known, words, seen))
    elif words.isdisjoint(WHEN) and span_with(table, index):
        found = iter([ONE_END])
    else:
        found = _of_others(known, table, text, words, seen)
    off = {key for column in turned_off for key in table.header.schema.headers(column)}
    first = next(found, None)
    if first and (header_key(text) in off or set(first.columns[:1]) & set(turned_off)):
        return None
    return first


def _of_enrolments(known: Known, words: Words, seen: list[str]) -> Iterator[Suspicion]:
    """An export repeats what is true of each course, which is no loss if a table has it."""
    teaching = words & TEACHERS and words.isdisjoint(OFFICES) and may_be_people(words, seen)
    if teaching and not known.has("courses", "teacher"):
        yield Suspicion("teachers, which belong in a table of courses")
    if not known.has("courses", "time", "day", "start", "pattern") and values.are_times(seen):
        yield Suspicion("days or times, which belong in a table of courses")
    sized = words & COUNTS - {"student", "enrollment", "enrolment"} and words.isdisjoint(LABELS)
    if sized and values.are_head_counts(seen) and not known.has("courses", "size"):
        yield Suspicion("head counts, which belong in a table of courses")


def _of_others(
    known: Known, table: Table, text: str, words: Words, seen: list[str]
) -> Iterator[Suspicion]:
    schema, name = table.header.schema, table.header.schema.name
    close = Names("column", schema.columns.keys() - {*WHO[1:], "title"}).nearest(text, 0.85)
    # `Session` for `sessions` is no slip.
    if close and close not in table.columns and not close.startswith(cells.key(text)):
        yield Suspicion(f"the column {close!r}, misspelled", (close,))
    if values.are_marks(seen) and not any(map(cells.yes_no, seen)):
        return
    yield from _times(table, words, seen)
    if name == "courses":
        yield from of_teachers(table, words, seen)
    if name == "cohorts" and "courses" in table.columns:
        yield from _of_enrolments(known, words, seen)
    if name in SIZES:
        yield from _head_counts(known, table, words, seen, SIZES[name])
    if name == "courses":
        yield from of_teaching(known, table, text, words, seen)
    if name in PEOPLE_TABLES and words & {"max", "min", "limit"} and values.are_numbers(seen):
        yield Suspicion("a limit", _limits(table, words, seen))
    if name in PEOPLE_TABLES and "week" in words and set(map(cells.yes_no, seen)) == {True, False}:
        yield Suspicion("weeks in which someone is away, which belong in a table of absences")
    if name in PEOPLE_TABLES and "room" in words and known.are_room_types(seen):
        yield Suspicion("the types of room for their classes, which belong in the courses")
    if words.isdisjoint(OFFICES) and not _only_labels(text, NAMED.get(name, "")):
        for other in known.named_in(seen):
            column = NAMED[other]
            if other != name and not (known.has(name, column) and _only_labels(text, column)):
                if (name, other) == ("teachers", "courses") and words & ABILITIES:
                    yield TEACHER_CHOICE
                yield Suspicion(f"names of {other}", _among(table, column, other))


def _head_counts(
    known: Known, table: Table, words: Words, seen: list[str], column: str
) -> Iterator[Suspicion]:
    if column in table.columns or not values.mostly(values.is_count, seen):
        return
    named = words & COUNTS and words.isdisjoint(("id", "code"))
    counted = known.has("enrolments", "student") or known.has("cohorts", "size")
    free = words.isdisjoint(LABELS | AMOUNTS | {"year", "level"})
    if named or (free and (column != "size" or not counted) and values.are_head_counts(seen)):
        yield Suspicion("seats" if column == "capacity" else "head counts", (column,))


def _student_ids(table: Table, index: int, words: Words) -> Iterator[Suspicion]:
    """Where students go by name, an id that tells namesakes apart."""
    if words & {"id", "code", "number"} and "name" in table.words("student"):
        ids, names = table.written(index), table.written(table.columns["student"][0])
        if len(set(names)) < len(set(ids)) == len(set(zip(ids, names, strict=True))) < len(ids):
            yield Suspicion("what tells students of one name apart", ("student",))


def _times(table: Table, words: Words, seen: list[str]) -> Iterator[Suspicion]:
    when = [column for word, column in WHEN.items() if word in words]
    if "closed" in words and table.header.schema.name == "rooms":
        when.append("unavailable")
    if when and not (words & COUNTS and values.mostly(values.is_count, seen)):
        # With `not`, the column that the other word names would mean the opposite.
        if words & (TEACHERS | {"not", "non", "no", "room", "rooms", "building", "type", "types"}):
            yield Suspicion("a rule")
        yield Suspicion("times that are wanted or barred", _among(table, when[0]))
    # Beside a day and a start, `Morning` only names the period.
    named = table.columns.keys() >= {"day", "start"} and table.header.schema.name == "week"
    if not (named and not values.mostly(values.is_clock, seen)) and values.are_times(seen):
        columns = _time_columns(table.header.schema.name, seen)
        yield Suspicion("days or times", _among(table, *columns))


def _limits(table: Table, words: Words, seen: list[str]) -> tuple[str, ...]:
    """Those that share the most words with the header. More than 9 hours are not one day's."""
    headers = table.header.schema.columns
    weekly = any(cell.isdecimal() and 9 < int(cell[:9]) <= 60 for cell in seen)
    said = words | {"week"} if weekly else words
    limits = [
        column for column in headers if column.split()[0] == ("min" if "min" in words else "max")
    ]
    return tuple(
        sorted(limits, key=lambda c: -len(said.intersection(headers[c].replace(",", "").split())))[
            :4
        ]
    )


def _only_labels(text: str, noun: str) -> bool:
    """Whether a header is only another name for things that a used column names already."""
    nouns = {noun, "faculty", "staff"} if noun == "teacher" else {noun}
    return any(words - LABELS <= nouns for words in readings(text))


def _among(table: Table, *columns: str) -> tuple[str, ...]:
    return tuple(column for column in columns if column in table.header.schema.columns)


def _time_columns(name: str, seen: Sequence[str]) -> tuple[str, ...]:
    clocks = values.mostly(values.is_clock, seen)
    if (
        name == "courses"
        and not clocks
        and not values.are_days(seen)
        and not values.are_patterns(seen)
    ):
        return ("available", "prefer", "unavailable")
    if name == "courses":
        return ("time" if clocks else "day", "unavailable", "available", "prefer")
    if name == "cohorts":
        return ("available", "unavailable", "prefer")
    if name in ("week", "breaks", "patterns", "availability", "absences"):
        return ("start", "end") if clocks else ("day",)
    return ("unavailable", "available", "prefer", "avoid")
