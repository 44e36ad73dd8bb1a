"""Whether a column that is not used plainly states a rule, by its header or by its values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.wording import mentions, readings
from slotwise.formats.tables.schema import header_key
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names

Tables = Mapping[str, Sequence[Table]]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


HARMLESS = _words(
    "email credits note prerequisite phone mobile fax url website floor grade mark marks address "
    "office gender birth age fee fees price area sqm exam created updated modified timestamp "
    "syllabus waitlist percent"
)
OFFICES = _words("coordinator leader lead owner examiner head advisor adviser supervisor contact")
LABELS = _words("id ids name names code number initials first last full title short type role rank")
TEACHERS = _words("teacher teachers assistant faculty staff taught")
COUNTS = _words(
    "students student size capacity enrollment enrolment enrolments enrolled registered seats "
    "strength headcount attendance places occupancy"
)
AMOUNTS = _words("hours hour length duration sessions periods slots minutes meetings lessons weeks")
ATTENDEES = _words("cohort cohorts section sections batch batches programme program")
WHEN = {"unavailable": "unavailable", "absences": "unavailable", "blocked": "unavailable"}
WHEN |= {"available": "available", "availability": "available", "avoid": "avoid"}
WHEN |= dict.fromkeys(("prefer", "preferred", "preference", "preferences"), "prefer")
CLOCKS = {"day": "day", "days": "day", "start": "start", "end": "end", "time": "time"}
TERMS = (_words("term"), _words("semester"), _words("academic year"), _words("session"))
# What names the things in each table, and the column that would refer to them.
NAMED = {"teachers": "teacher", "rooms": "room", "cohorts": "cohort", "courses": "course"}
HOW_MUCH = ("sessions", "length", "hours", "l-t-p", "lectures", "lecture hours", "time", "end")
WHO = ("cohort", "programme", "year", "semester", "batch")
PEOPLE_TABLES = ("teachers", "cohorts", "students")


@dataclass(frozen=True)
class Suspicion:
    """What a column seems to hold.

    Attributes:
        columns: The schema's columns that it may be, likeliest first.
        by_header: Its header says so, and not only its values.
    """

    holds: str
    columns: tuple[str, ...] = ()
    by_header: bool = True


SEVERAL_TERMS = Suspicion("several terms")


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
        if table.header.schema.name == "enrolments":
            found = self._of_enrolments(words, seen)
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

    def _of_enrolments(self, words: frozenset[str], seen: list[str]) -> Iterator[Suspicion]:
        """An export repeats what is true of each course, which is no loss if a table has it."""
        if words & TEACHERS and not words & OFFICES and "personal" not in words:
            if _may_be_people(words, seen) and not self.has("courses", "teacher"):
                yield Suspicion("teachers, which belong in a table of courses")
        if values.are_times(seen) and not self.has("courses", "time", "day", "start", "pattern"):
            yield Suspicion("days or times, which belong in a table of courses")
        sized = words & COUNTS - {"student", "enrollment", "enrolment"} and words.isdisjoint(LABELS)
        if sized and values.are_head_counts(seen) and not self.has("courses", "size"):
            yield Suspicion("head counts, which belong in a table of courses")

    def _of_others(
        self, table: Table, text: str, words: frozenset[str], seen: list[str]
    ) -> Iterator[Suspicion]:
        schema, name = table.header.schema, table.header.schema.name
        close = Names("column", schema.columns).nearest(text, 0.85)
        # `Session` for `sessions` is no slip.
        if close and close not in table.columns and not close.startswith(cells.key(text)):
            yield Suspicion(f"the column {close!r}, misspelled", (close,))
        if values.are_marks(seen) and not any(map(cells.yes_no, seen)):
            return
        when = [column for word, column in WHEN.items() if word in words]
        if when and not (words & COUNTS and values.mostly(values.is_count, seen)):
            if (
                words & {"not", "non", "no"}
                or words & {"room", "rooms", "building"} | words & TEACHERS
            ):
                yield Suspicion("a rule")
            yield Suspicion("times that are wanted or barred", _among(table, when[0]))
        if values.are_times(seen):
            yield Suspicion("days or times", _among(table, *_time_columns(name, seen)), False)
        counted = values.mostly(lambda cell: cell[0].isdigit(), seen)
        if name == "courses":
            yield from self._of_courses(table, words, seen, counted)
        elif name in ("rooms", "cohorts"):
            yield from self._head_counts(
                table, words, seen, "capacity" if name == "rooms" else "size"
            )
        if name in PEOPLE_TABLES and counted and words & {"max", "min", "limit"}:
            limits = [c for c in schema.columns if c.split()[0] in words]
            limits.sort(key=lambda column: -len(words.intersection(column.split())))
            yield Suspicion("a limit", tuple(limits[:4]), False)
        if words.isdisjoint(OFFICES) and not any(
            said <= LABELS | {NAMED.get(name)} for said in readings(text)
        ):
            for other in self.named_in(seen):
                column = NAMED[other]
                if other != name and not (self.has(name, column) and _only_labels(text, column)):
                    yield Suspicion(f"names of {other}", _among(table, column, other), False)

    def _of_courses(
        self, table: Table, words: frozenset[str], seen: list[str], counted: bool
    ) -> Iterator[Suspicion]:
        has = table.columns.keys()
        if _may_be_people(words, seen):
            others = (
                words - TEACHERS - LABELS - {"tutor", "lecturer", "instructor", "professor", "prof"}
            )
            second = "teacher" in has and not words & OFFICES and (others or "assistant" in words)
            if words & TEACHERS and (second or "teacher" not in has):
                yield Suspicion("teachers", ("teacher",), words.isdisjoint(LABELS - {"id", "name"}))
            if "teacher" not in has and (words & OFFICES or values.are_people(seen)):
                yield Suspicion("teachers", ("teacher",), False)
        yield from self._head_counts(table, words, seen, "size")
        if counted and words & AMOUNTS and has.isdisjoint(HOW_MUCH):
            yield Suspicion("how much is taught", ("hours", "sessions", "length"), False)
        for word, column in CLOCKS.items():
            if (
                counted
                and word in words
                and has.isdisjoint((column, "time"))
                and "date" not in words
            ):
                if words.isdisjoint(AMOUNTS | {"full", "part", "term"}):
                    yield Suspicion("days or times", (column,), False)
        if words & {"room", "rooms"} and has.isdisjoint(("room", "rooms", "room type")):
            yield Suspicion("rooms", ("room", "rooms", "room type"), False)
        if "needs" in words and values.are_marks(seen):
            yield Suspicion("what its room must offer", (), False)
        if words & ATTENDEES and has.isdisjoint(WHO) and not self.has("enrolments", "student"):
            if not self.has("cohorts", "courses") and "section" not in has:
                yield Suspicion("who attends", ("cohort", "section"), False)

    def _head_counts(
        self, table: Table, words: frozenset[str], seen: list[str], column: str
    ) -> Iterator[Suspicion]:
        if column in table.columns or not values.mostly(values.is_count, seen):
            return
        holds = "seats" if column == "capacity" else "head counts"
        if words & COUNTS and words.isdisjoint(("id", "code")):
            yield Suspicion(holds, (column,))
        known = column == "size" and (
            self.has("enrolments", "student") or self.has("cohorts", "size")
        )
        if not known and words.isdisjoint(LABELS | AMOUNTS | {"year", "level"}):
            if values.are_head_counts(seen):
                yield Suspicion(holds, (column,), False)


def _may_be_people(words: frozenset[str], seen: Sequence[str]) -> bool:
    if values.are_marks(seen) or (words & (AMOUNTS | {"count", "num"}) and seen[0][0].isdigit()):
        return False
    crowded = "faculty" in words and len(seen) > 10 * len(set(seen))
    return values.are_people(seen) or not (crowded or values.are_fields(seen))


def _only_labels(text: str, noun: str) -> bool:
    """Whether a header is only another name for things that a used column names already."""
    return any(words - LABELS <= {noun, "faculty", "staff"} for words in readings(text))


def _among(table: Table, *columns: str) -> tuple[str, ...]:
    return tuple(column for column in columns if column in table.header.schema.columns)


def _time_columns(name: str, seen: Sequence[str]) -> tuple[str, ...]:
    clocks = values.mostly(values.is_clock, seen)
    if name == "courses":
        return ("time" if clocks else "day", "unavailable", "available", "prefer")
    if name in ("week", "patterns", "availability", "absences"):
        return ("start", "end") if clocks else ("day",)
    return ("unavailable", "available", "prefer")
