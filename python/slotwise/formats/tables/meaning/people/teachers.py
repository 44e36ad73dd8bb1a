"""The teachers table, and the teachers that other tables name."""

from collections.abc import Sequence
from functools import cached_property

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.people.calendars import Calendar
from slotwise.formats.tables.meaning.people.days import Days
from slotwise.formats.tables.meaning.people.directory import Directory, naming_column, other_names
from slotwise.formats.tables.meaning.rows import values_of
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names, did_you_mean
from slotwise.formats.tables.text.toml import toml_text
from slotwise.model import Teacher

NAMING = ("teacher", "id", "full name")
TEACHING = ("teacher", "lab teacher", "tutorial teacher")
SLIP = 0.75  # How alike two names are when one is taken for a slip of the other.


class Staff:
    """Every teacher. A teacher may have several rows, or none.

    Attributes:
        listed: The rows that list teachers, each with its teacher.
        doubles: Pairs of teachers who may be one person, once `check` has run.
    """

    def __init__(self, tables: Sequence[Table], courses: Sequence[Table], days: Days) -> None:
        self.days = days
        self.listed: list[tuple[Row, str]] = []
        self.doubles: list[tuple[str, str]] = []
        self._full_names: dict[str, str] = {}
        self._teaching: dict[str, tuple[Row, str]] = {}
        used = [text for column in TEACHING for text in values_of(courses, column)]
        spelled: dict[str, str] = {}
        for table in tables:
            column, calendar = naming_column(table, NAMING, used), Calendar(table, days, None)
            for row in table:
                name = row.name(column)
                name = spelled.setdefault(cells.key(name), name)
                self.listed.append((row, name))
                self._name_fully(row, name, row["full name"] or row["teacher"])
                if name:
                    calendar.read(row, ("teachers", name))
        names = [name for _, name in self.listed]
        present = [c for c in NAMING if any(c in table.columns for table in tables)]
        others = {k: v for c in present for k, v in other_names(tables, c, names).items()}
        self.directory = Directory("teacher", filter(None, names), others)

    def named_in(self, row: Row, column: str) -> list[str]:
        """The teachers in a cell of the courses."""
        if not (text := row[column]):
            return []
        if (
            text in self._teaching and "," not in text
        ):  # As most cells are: one teacher, spelled as before.
            return [text]
        spelt = row.people(column, self.directory.spellings)
        names = list(dict.fromkeys(self.directory.find(name) or name for name in spelt))
        for name in names:
            self._teaching.setdefault(name, (row, column))
        return names

    def teaching_by_list(self, row: Row, name: str) -> None:
        self._teaching.setdefault(name, (row, "courses"))

    def require(self, text: str) -> str:
        """A teacher whom the teachers or the courses have named."""
        return self.directory.find(text) or self.everyone.require(text)

    @cached_property
    def everyone(self) -> Names:
        """To be asked only once the courses are read."""
        return Names("teacher", [*self.directory.names, *self._teaching])

    def check(self) -> None:
        """A teacher need not be listed, but a slip in a name would lose their absences."""
        known = self.directory.names
        in_table = set(known)
        if self.listed and not self._teaching:
            table = self.listed[0][0].table
            table.log.note(table.sheet.place, "no teacher is said to teach any course")
        idle = Names("teacher", (name for name in known if name not in self._teaching))
        for name, (row, column) in self._teaching.items():
            if others := self._doubles_of(name, row):
                self.doubles += [(other, name) for other in others]
                _tell_double(row, column, name, others)
            if name in in_table:
                continue
            if close := idle.nearest(name, SLIP):
                remedy = "If not, give them a row in the teachers table"
                row.error(column, f"unknown teacher {quoted(name)}{did_you_mean(close)} {remedy}")
            elif in_table:
                close = known.nearest(name, 0.9)
                who = f"{quoted(name)} is" if close else "a teacher is"
                cause = f"{who} not in the teachers table, so never away{did_you_mean(close)}"
                row.note(column, cause)

    def teachers(self, exact: bool) -> list[Teacher]:
        """Those who are listed, and any others who have absences."""
        spoken_of = (
            name for kind, name in (*self.days.away, *self.days.present) if kind == "teachers"
        )
        return [
            Teacher(
                name,
                full_name=self._full_names.get(name, ""),
                **self.days.absences(("teachers", name), exact),
            )
            for name in dict.fromkeys([*self.directory.names, *spoken_of])
        ]

    def _doubles_of(self, name: str, row: Row) -> list[str]:
        """Those with a like name; or for a listed team such as `Ann / Bo`, its listed members."""
        dialect = row.table.dialect
        if name in dialect.habits.people:
            return []
        members = map(self.directory.find, name.split(" / ")) if " / " in name else ()
        return dialect.staff(self.directory.spellings).doubles.get(name) or [*filter(None, members)]

    def _name_fully(self, row: Row, name: str, full: str) -> None:
        if not full or cells.key(full) == cells.key(name):
            return
        if cells.key(first := self._full_names.setdefault(name, full)) != cells.key(full):
            row.error("full name", f"{quoted(name)} is both {quoted(first)} and {quoted(full)}")


def _tell_double(row: Row, column: str, name: str, others: Sequence[str]) -> None:
    """Joining two people could give a false proof, so they stay two and the verdict says so."""
    remedy = f"spell one person one way, or put people = {toml_text([name])} in the settings"
    doubt = (
        f"the likeness of {quoted(name)} to {listed(others, 3)}: they count as different teachers"
    )
    row.table.log.omit(
        row.at(column), doubt if row.table.log.strict else f"{doubt}; {remedy}", remedy
    )
