"""Availability as a row for each time, or as a grid with a column for each day or period."""

import re
from collections.abc import Callable, Mapping, Sequence

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.people.days import Days, Who
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import Log, listed, quoted

STATES = {
    **dict.fromkeys(["available", "free", "ok", "open", "allday"], True),
    **dict.fromkeys(["unavailable", "notavailable", "busy", "off", "away", "blocked"], False),
}
TIMED = ("day", "start", "end")
SAYING = ("available", "unavailable", "prefer", "avoid")


def read_calendars(
    tables: Sequence[Table], finders: Mapping[str, Callable[[str], str]], days: Days
) -> None:
    """The tables `availability` and `absences`. `finders` know the names in each column."""
    for table in tables:
        if not (columns := [column for column in finders if column in table.columns]):
            table.log.error(table.sheet.place, f"there is no column {listed(list(finders))}")
            continue
        calendar = Calendar(table, days, table.header.schema.name == "availability")
        for row in table:
            if not any(row[column] for column in columns):
                row.error(columns[0], f"the {columns[0]} is missing")
            for column in filter(row.__getitem__, columns):
                try:
                    who = f"{column}s", finders[column](row[column])
                except InputError as error:
                    # Without a likely slip, it is someone who has no class this term.
                    tell = row.error if "did you mean" in str(error) else row.note
                    tell(column, str(error))
                    continue
                calendar.read(row, who)
                for wish in filter(row.__getitem__, ("prefer", "avoid") * (column == "room")):
                    row.error(wish, "a room's times to `avoid` belong in the rooms table")


class Calendar:
    """Reads the times in one table.

    Args:
        present: Whether a time with no more said is one at which its owner can come. None if
            the table's title does not tell.
    """

    def __init__(self, table: Table, days: Days, present: bool | None) -> None:
        self.table, self.days, self.present = table, days, present
        self.columns = _timed_columns(table, days.grid)
        table.take(list(self.columns))

    def read(self, row: Row, who: Who) -> None:
        """Record a row's times, in whatever shape, and what a person asks of their days."""
        when = ""
        if any(row[name] for name in TIMED):
            with self.table.log.gathering(row.at("end")):
                when = self.days.grid.written_time(row)
        if row["weeks"] and who[0] == "students" and self.days.calendar.weeks_of(row):
            row.error("weeks", "a student's times hold in every week; give them to a cohort")
        elif row["weeks"] and not (self.columns or any(row[c] for c in (*TIMED, *SAYING))):
            self._record(row, "weeks", who, "", self.present)
        elif when and not self.columns:
            self._read_timed(row, who, when)
        else:
            self._read_grid(row, who, when)
            self.days.read_absences(row, who)
        if who[0] != "rooms":
            self.days.read_wishes(row, who, when)

    def _read_timed(self, row: Row, who: Who, when: str) -> None:
        """`available` and its kind say yes or no to the row's time, or give its day's hours."""
        place = "start" if row["start"] else "day"
        said = [column for column in ("available", "unavailable", "busy") if row[column]]
        for column in said:
            text, is_free = row[column], column == "available"
            if cells.key(text) in STATES:
                self._record(row, place, who, when, STATES[cells.key(text)])
            elif (answer := cells.yes_no(text)) is not None:
                self._record(row, place, who, when, answer == is_free)
            elif row["start"]:
                row.error(column, f"{quoted(text)} is neither yes nor no")
            else:
                hours = "; ".join(f"{when} {item}" for item in cells.items(text))
                self._record(row, column, who, hours, is_free)
        if not said:
            self._record(row, place, who, when, self.present)

    def _read_grid(self, row: Row, who: Who, hours: str) -> None:
        for index, header in self.columns.items():
            if not (text := self.table.texts(index)[row.position]):
                continue
            mark, place = cells.key(text), self.table.at(row.position, index)
            answer = cells.yes_no(text)
            if mark in STATES:
                state: bool | None = STATES[mark]
            elif answer is None:
                state = self.present is not False
            elif self.present is None:
                state = None if mark == "x" else answer
            else:
                state = answer == self.present
            if state is None:
                self.table.log.error(place, "an x may mean free or busy; write yes or no")
                continue
            is_mark = mark in STATES or answer is not None
            items = [hours] if is_mark else cells.items(text)
            when = "; ".join(f"{header} {item}".strip() for item in items)
            self._record(row, "", who, when, state)

    def _record(self, row: Row, column: str, who: Who, when: str, state: bool | None) -> None:
        """No `when` stands for the whole week."""
        if state is None:
            remedy = "call its column `available` or `unavailable`, or add one of yes or no"
            row.error(column, f"nothing says whether this time is free or busy; {remedy}")
            return
        grid = self.days.grid
        stated = grid.times_in(row, column, text=when, are_free=state) if when else grid.outside([])
        found = self.days.in_weeks(row, stated)
        if not state:
            self.days.away[who] += found
        elif self.present is not False:
            self.days.present[who] += found


def _timed_columns(table: Table, grid: Grid) -> dict[int, str]:
    """The spare columns headed by a day, or by a day and a time."""
    found, on_days = {}, []
    for index in table.spare_columns():
        header = cells.folded(table.english(table.header.texts[index].replace("_", " ")))
        header = re.sub(r"^(available|availability) | (available|availability)$", "", header)
        with Log().gathering():
            if grid.parser.leading_days(header)[0]:
                on_days += [index] * bool(times.weekday(header.split()[0]))
                grid.parser.spans(header, lambda _: None)
                found[index] = header
    # One such header may be a word, as `Sat` or `MT` is.
    if len(found) < 2:
        return {}
    # Half a grid would make people seem away in the other half.
    for index in (index for index in on_days if index not in found):
        cause = "begins with a day, but is no time; head it like Mon 9:00 or Mon morning"
        table.log.error(table.heading(index), f"{cause}, or list it under `ignore`")
    return found
