"""Whether a column that is not used plainly states a rule, by its header or by its values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.spans import span_with
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.wording import Words, mentions, readings
from slotwise.formats.tables.schema import header_key
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names

Tables = Mapping[str, Sequence[Table]]


def _words(text: str) -> Words:
    return frozenset(text.split())


HARMLESS = _words(
    "email credits note prerequisite phone mobile fax url website floor grade mark marks address "
    "office gender birth age fee fees price area sqm exam created updated modified timestamp "
    "syllabus waitlist percent"
)
OFFICES = _words(
    "coordinator leader lead owner examiner head advisor adviser supervisor contact personal"
)
LABELS = _words("id ids name names code number initials first last full title short type role rank")
TEACHERS = _words("teacher teachers assistant faculty staff taught")
SYNONYMS = _words("tutor lecturer instructor professor prof instr")
CHOICES = _words("qualified eligible possible candidate candidates potential preferred")
COUNTS = _words(
    "students student size capacity enrollment enrolment enrolments enrolled registered seats "
    "strength headcount attendance places occupancy"
)
AMOUNTS = _words("hours hour length duration sessions periods slots minutes meetings lessons weeks")
ATTENDEES = _words("cohort cohorts section sections batch batches division divisions groups")
BARRED = ("unavailable", "unavailability", "absences", "absence", "blocked", "away", "forbidden")
WHEN = dict.fromkeys(BARRED, "unavailable")
WHEN |= {"available": "available", "availability": "available", "avoid": "avoid"}
WHEN |= dict.fromkeys(("prefer", "preferred", "preference", "preferences"), "prefer")
CLOCKS = {"day": "day", "days": "day", "start": "start", "end": "end", "time": "time"}
TERMS = (_words("term"), _words("semester"), _words("academic year"), _words("session"))
# What names the things in each table, and the column that would refer to them.
NAMED = {"teachers": "teacher", "rooms": "room", "cohorts": "cohort", "courses": "course"}
HOW_MUCH = ("sessions", "length", "hours", "l-t-p", "lectures", "lecture hours", "time", "end")
WHO = ("cohort", "programme", "year", "semester", "batch")
SIZES = {"courses": "size", "cohorts": "size", "rooms": "capacity"}
PEOPLE_TABLES = ("teachers", "cohorts", "students")


@dataclass(frozen=True)
class Suspicion:
    """What a column seems to hold.

    Attributes:
        columns: The schema's columns that it may be, likeliest first.
    """

    holds: str
    columns: tuple[str, ...] = ()


SEVERAL_TERMS = Suspicion("several terms")
HOW_MUCH_IS_TAUGHT = Suspicion("how much is taught", ("hours", "sessions", "length"))
LENGTHS = Suspicion("how long classes are", ("length", "hours"))
ONE_END = Suspicion("one end of a range of hours", ("available", "unavailable"))
NEEDS = Suspicion("what its room must offer")


class Examiner:
    """Judges unused columns, knowing what the other tables say."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables

    def suspicion(self, table: Table, index: int) -> Suspicion | None:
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
            found = chain(_student_ids(table, index, words), self._of_enrolments(words, seen))
        elif words.isdisjoint(WHEN) and span_with(table, index):
            found = iter([ONE_END])
        else:
            found = self._of_others(table, text, words, seen)
        off = {key for column in turned_off for key in table.header.schema.headers(column)}
        first = next(found, None)
        if first and (header_key(text) in off or set(first.columns[:1]) & set(turned_off)):
            return None
        return first

    def has(self, name: str, *columns: str) -> bool:
        tables = self.tables.get(name, ())
        return any(column in table.columns for table in tables for column in columns)

    def named_in(self, seen: Sequence[str]) -> Iterator[str]:
        """The tables whose names most of these cells hold. Small numbers are in any table."""
        items = [item for text in seen for item in cells.items(text)]
        if not values.mostly(values.is_count, items, 0.5):
            for name, known in self._names.items():
                if values.mostly(known.__contains__, items, 0.6):
                    yield name

    @cached_property
    def _names(self) -> dict[str, Names]:
        def cells_of(name: str, *columns: str) -> Iterator[str]:
            for table in self.tables.get(name, ()):
                for index in (i for column in columns for i in table.columns.get(column, ())):
                    yield from filter(None, set(table.written(index)))

        return {
            name: Names(own, [*cells_of(name, own, "id", "full name"), *cells_of("courses", own)])
            for name, own in NAMED.items()
        }

    def _of_enrolments(self, words: Words, seen: list[str]) -> Iterator[Suspicion]:
        """An export repeats what is true of each course, which is no loss if a table has it."""
        teaching = words & TEACHERS and words.isdisjoint(OFFICES) and _may_be_people(words, seen)
        if teaching and not self.has("courses", "teacher"):
            yield Suspicion("teachers, which belong in a table of courses")
        if not self.has("courses", "time", "day", "start", "pattern") and values.are_times(seen):
            yield Suspicion("days or times, which belong in a table of courses")
        sized = words & COUNTS - {"student", "enrollment", "enrolment"} and words.isdisjoint(LABELS)
        if sized and values.are_head_counts(seen) and not self.has("courses", "size"):
            yield Suspicion("head counts, which belong in a table of courses")

    def _of_others(
        self, table: Table, text: str, words: Words, seen: list[str]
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
            yield from _teachers(table, words, seen)
        if name in SIZES:
            yield from self._head_counts(table, words, seen, SIZES[name])
        if name == "courses":
            yield from self._teaching(table, text, words, seen)
        if name in PEOPLE_TABLES and words & {"max", "min", "limit"} and _are_numbers(seen):
            yield Suspicion("a limit", _limits(table, words, seen))
        if words.isdisjoint(OFFICES) and not _only_labels(text, NAMED.get(name, "")):
            for other in self.named_in(seen):
                column = NAMED[other]
                if other != name and not (self.has(name, column) and _only_labels(text, column)):
                    yield Suspicion(f"names of {other}", _among(table, column, other))

    def _teaching(
        self, table: Table, text: str, words: Words, seen: list[str]
    ) -> Iterator[Suspicion]:
        has, numbers = table.columns.keys(), _are_numbers(seen)
        if numbers and words & {"week", "weeks"} and "weeks" not in has and "-" in "".join(seen):
            yield Suspicion("weeks", ("weeks",))
        weekly = not values.mostly(lambda cell: values.is_count(cell) and len(cell) > 2, seen, 0.5)
        if (
            numbers
            and (weekly or "minutes" in words)
            and words & AMOUNTS
            and has.isdisjoint(HOW_MUCH)
        ):
            yield LENGTHS if words & {"length", "duration"} else HOW_MUCH_IS_TAUGHT
        # A load of 60 hours is a term's, but one of 4 is a week's.
        small = "workload" in words and values.mostly(lambda cell: len(cell) == 1, seen)
        if numbers and small and has.isdisjoint(set(HOW_MUCH) - {"length"}):
            yield HOW_MUCH_IS_TAUGHT
        sizes = tuple(f"{kind} group size" for kind in ("tutorial", "lab") if f"{kind}s" in has)
        if numbers and "max" in words and words & COUNTS and sizes and not has >= set(sizes):
            yield Suspicion("the size of groups", sizes)
        if numbers and words.isdisjoint(AMOUNTS | {"full", "part", "term", "date"}):
            clocks = (column for word, column in CLOCKS.items() if word in words)
            yield from (Suspicion("times", (c,)) for c in clocks if has.isdisjoint((c, "time")))
        if words & {"room", "rooms"} and has.isdisjoint(("room", "rooms", "room type")):
            yield Suspicion("rooms", ("room", "rooms", "room type"))
        if "needs" in words and values.are_marks(seen):
            yield NEEDS
        attended = self.has("enrolments", "student") or self.has("cohorts", "courses")
        attended |= values.are_marks(seen) or not words.isdisjoint(COUNTS - {"student"} | {"count"})
        if {"students"} in readings(text) and not numbers and not attended:
            yield Suspicion("who attends", ("cohort",))
        if words & ATTENDEES and has.isdisjoint(("cohort", "section", "batch")) and not attended:
            yield Suspicion("who attends", ("cohort", "section"))

    def _head_counts(
        self, table: Table, words: Words, seen: list[str], column: str
    ) -> Iterator[Suspicion]:
        if column in table.columns or not values.mostly(values.is_count, seen):
            return
        named = words & COUNTS and words.isdisjoint(("id", "code"))
        counted = self.has("enrolments", "student") or self.has("cohorts", "size")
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
    if when and not (words & COUNTS and values.mostly(values.is_count, seen)):
        # With `not`, the column that the other word names would mean the opposite.
        if words & (TEACHERS | {"not", "non", "no", "room", "rooms", "building"}):
            yield Suspicion("a rule")
        yield Suspicion("times that are wanted or barred", _among(table, when[0]))
    # Beside a day and a start, `Morning` only names the period.
    named = table.columns.keys() >= {"day", "start"} and table.header.schema.name == "week"
    if not (named and not values.mostly(values.is_clock, seen)) and values.are_times(seen):
        columns = _time_columns(table.header.schema.name, seen)
        yield Suspicion("days or times", _among(table, *columns))


def _teachers(table: Table, words: Words, seen: list[str]) -> Iterator[Suspicion]:
    if words & {"role", "type", "rank", "title"} or not _may_be_people(words, seen):
        return
    if words & TEACHERS and words & CHOICES:
        yield Suspicion("a choice among teachers, which slotwise does not make")
    if "teacher" not in table.columns:
        halved = "name" in words and words & {"first", "last"}
        found = bool(words & (TEACHERS | OFFICES) or halved) or values.are_people(seen)
    else:
        further = words - TEACHERS - LABELS - SYNONYMS or "assistant" in words
        found = bool(words & TEACHERS and further) and words.isdisjoint(OFFICES)
    if found:
        yield Suspicion("teachers", ("teacher",))


def _limits(table: Table, words: Words, seen: list[str]) -> tuple[str, ...]:
    """Those that share the most words with the header. More than 12 hours are not one day's."""
    headers = table.header.schema.columns
    weekly = any(cell.isdecimal() and 12 < int(cell[:9]) <= 60 for cell in seen)
    said = words | {"week"} if weekly else words
    limits = [
        column for column in headers if column.split()[0] == ("min" if "min" in words else "max")
    ]
    return tuple(
        sorted(limits, key=lambda c: -len(said.intersection(headers[c].replace(",", "").split())))[
            :4
        ]
    )


def _are_numbers(seen: Sequence[str]) -> bool:
    return values.mostly(lambda cell: cell[0].isdigit(), seen)


def _may_be_people(words: Words, seen: Sequence[str]) -> bool:
    if values.are_marks(seen) or (words & (AMOUNTS | {"count", "num"}) and seen[0][0].isdigit()):
        return False
    crowded = "faculty" in words and len(seen) > 10 * len(set(seen))
    return values.are_people(seen) or not (crowded or values.are_fields(seen))


def _only_labels(text: str, noun: str) -> bool:
    """Whether a header is only another name for things that a used column names already."""
    nouns = {noun, "faculty", "staff"} if noun == "teacher" else {noun}
    return any(words - LABELS <= nouns for words in readings(text))


def _among(table: Table, *columns: str) -> tuple[str, ...]:
    return tuple(column for column in columns if column in table.header.schema.columns)


def _time_columns(name: str, seen: Sequence[str]) -> tuple[str, ...]:
    clocks = values.mostly(values.is_clock, seen)
    if name == "courses":
        return ("time" if clocks else "day", "unavailable", "available", "prefer")
    if name == "cohorts":
        return ("available", "unavailable", "prefer")
    if name in ("week", "patterns", "availability", "absences"):
        return ("start", "end") if clocks else ("day",)
    return ("unavailable", "available", "prefer")
