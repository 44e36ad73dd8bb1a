"""What can be told of a sheet that no table took, from its title and its first rows."""

import re
from dataclasses import dataclass
from functools import cached_property

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.header_row import find_header
from slotwise.formats.tables.columns.joining import Columns
from slotwise.formats.tables.columns.unused.known import NAMED, Known
from slotwise.formats.tables.columns.unused.signs import HARMLESS, LABELS, OFFICES, are_long_spans
from slotwise.formats.tables.columns.wording import Words, mentions, readings
from slotwise.formats.tables.finding.likeness import is_old_timetable, is_timetable
from slotwise.formats.tables.finding.titles import tables_mentioned
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.sheets.sheet import Sheet

MAX_COLUMNS = 50
PAST = {"old", "last", "previous", "prev", "past", "backup", "bak", "copy", "archive", "archived"}
ASIDES = {"note", "readme", "exam", "exams", "prerequisite", "office", "example", "template"}
ASIDES |= {"changelog", "log", "history", "attendance", "results", "waitlist", "inactive"}
FIXED = {"fixed", "pinned", "locked", "preassigned", "booked", "bookings", "reservations"}
COUNTED_TIMES = {"slot", "period", "day", "time", "timeslot"}


@dataclass(frozen=True)
class Sample:
    """One column.

    Attributes:
        names: The tables whose things it names.
        index: Its position in the sheet.
    """

    header: str
    words: Words
    seen: list[str]
    names: list[str]
    index: int

    @property
    def is_timed(self) -> bool:
        """Whether it holds days, times of day, or the numbers or ids of periods."""
        counts = any(
            w & COUNTED_TIMES and w <= COUNTED_TIMES | LABELS for w in readings(self.header)
        )
        numbered = values.mostly(re.compile(r"\D{0,4}\d").match, self.seen)
        return (counts and numbered) or values.are_times(self.seen)


class Outline:
    """A sheet, held against the tables that are used.

    Attributes:
        title: The English words of its title.
        tables: The tables that its title mentions.
    """

    def __init__(self, sheet: Sheet, known: Known) -> None:
        self.sheet, self.known = sheet, known
        self.title, self.tables = mentions(sheet.title), tables_mentioned(sheet.title)
        columns = Columns(sheet)
        self.headers, self.rows = columns.texts[:MAX_COLUMNS], sheet.head[columns.row + 1 :]

    @cached_property
    def columns(self) -> list[Sample]:
        """Those that may state a rule, as credits, offices and e-mail addresses do not."""
        found = []
        for index, header in enumerate(self.headers):
            seen = values.sample([row[index] for row in self.rows if index < len(row)])
            if seen and (words := mentions(header)).isdisjoint(HARMLESS | OFFICES):
                names = [*self.known.named_in(seen)] or [*self.known.numbered_in(words, seen)]
                found.append(Sample(header, words, seen, names, index))
        return found

    @cached_property
    def named(self) -> list[str]:
        """The tables whose things it names."""
        return [name for name in NAMED if any(name in column.names for column in self.columns)]

    @cached_property
    def is_timed(self) -> bool:
        return self._has_days_across or any(column.is_timed for column in self.columns)

    @property
    def is_record(self) -> bool:
        """Whether it tells what was or what else there is, and asks nothing of this timetable."""
        if self.sheet.hidden or is_timetable(self.sheet) or self.title & (PAST | ASIDES):
            return True
        if self.title & FIXED:
            return False
        if is_old_timetable(self.sheet) or self._has_classes_under_days:
            return True
        is_titled = bool(self.title & {"timetable", "schedule"})
        return is_titled and self.is_timed and "courses" in self.named

    @property
    def may_be_timetable(self) -> bool:
        """With rooms or teachers beside its courses' times, those may be of a past term."""
        is_staffed = not {"rooms", "teachers"}.isdisjoint(self.named)
        return is_staffed and self.is_timed and not self.title & FIXED

    def varies_by_course(self, column: Sample) -> bool:
        """Whether some course has rows that differ in a column."""
        course = next((c.index for c in self.columns if "courses" in c.names), None)
        if course is None:
            return False
        rows = (row for row in self.rows if max(course, column.index) < len(row))
        pairs = {(row[course], row[column.index]) for row in rows}
        return len(pairs) > len(dict(pairs))

    def said(self, table: str) -> set[str]:
        """The columns that it would have as a table."""
        header = find_header(self.sheet, SCHEMAS[table])
        spans = {column.header for column in self.columns if are_long_spans(column.seen)}
        return {c for c, (at, *_) in header.columns.items() if header.texts[at] not in spans}

    @cached_property
    def _has_days_across(self) -> bool:
        days = [header for header in self.headers if values.is_day(re.split(r"[\W_]", header)[0])]
        return len(days) > 1

    @property
    def _has_classes_under_days(self) -> bool:
        return self._has_days_across and any(
            "courses" in self.known.named_in([text[:end]])
            for column in self.columns[1:]
            for text in column.seen[:10]
            for end in (word.end() for word in re.finditer(r"\w+", text[:60]))
        )
