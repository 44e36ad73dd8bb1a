"""Availability as a row for each time, or as a grid with a column for each day or period."""

import re
from collections.abc import Callable, Mapping, Sequence

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.people.days import Days, Who
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted

STATES = {
    **dict.fromkeys(["available", "free", "ok", "open", "allday"], True),
    **dict.fromkeys(["unavailable", "notavailable", "busy", "off", "away", "blocked"], False),
}
TIMED = ("day", "start", "end")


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
                if column != "room":
                    days.read_wishes(row, who)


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

    def read(self, row: Row, who: Who) -> bool:
        """Record a row's times, if it has any of these kinds."""
        grid = self.days.grid
        column = "start" if row["start"] else "day"
        when = ""
        if any(row[name] for name in TIMED):
            with self.table.log.gathering(row.at("end")):
                when = grid.written_time(row)
        if self.columns:
            self._read_grid(row, who, when)
        elif when:
            self._record(row, column, who, when, self._state(row))
            return True
        if self.present is not None:
            self.days.read_absences(row, who)
        return False

    def _state(self, row: Row) -> bool | None:
        for column in ("available", "unavailable"):
            if text := row[column]:
                answer = cells.yes_no(text)
                if answer is not None:
                    return answer == (column == "available")
                if cells.key(text) not in STATES:
                    row.error(column, f"{quoted(text)} is neither yes nor no")
                return STATES.get(cells.key(text), True)
        return self.present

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
        if state is None:
            remedy = "add a column `available` of yes or no, or name the table `availability`"
            row.error(column, f"nothing says whether this time is free or busy; {remedy}")
            return
        times = self.days.grid.times_in(row, column, text=when)
        if not state:
            self.days.away[who] += times
        elif self.present is not False:
            self.days.present[who] += times


def _timed_columns(table: Table, grid: Grid) -> dict[int, str]:
    """The spare columns headed by a day, or by a day and a time."""
    found = {}
    for index in table.spare_columns():
        header = cells.folded(table.english(table.header.texts[index])).replace("_", " ")
        header = re.sub(r"^(available|availability) | (available|availability)$", "", header)
        with Log().gathering():
            if grid.parser.leading_days(header)[0] and grid.parser.spans(header, lambda _: None):
                found[index] = header
    # One such header may be a word, as `Sat` or `MT` is.
    return found if len(found) > 1 else {}
