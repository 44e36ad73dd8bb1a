"""The sheets at hand, and those that the settings name for each table."""

from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from slotwise.errors import InputError
from slotwise.files import extension
from slotwise.formats.tables.columns.header import Header, require_columns
from slotwise.formats.tables.columns.header_row import find_header
from slotwise.formats.tables.columns.joining import Columns, join
from slotwise.formats.tables.columns.reshaping import reshaped
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.finding import likeness
from slotwise.formats.tables.finding.project import Project
from slotwise.formats.tables.finding.titles import is_titled
from slotwise.formats.tables.schema import SCHEMAS, Schema
from slotwise.formats.tables.settings.sources import Source
from slotwise.formats.tables.sheets.frames import frame_sheet
from slotwise.formats.tables.sheets.opening import WORKBOOKS, Shelf
from slotwise.formats.tables.sheets.sheet import Sheet
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.toml import toml_text


class Catalogue:
    """A project's sheets.

    Attributes:
        taken: The places of those that some table has.
    """

    def __init__(self, project: Project, log: Log) -> None:
        self.project, self.log = project, log
        self.taken: set[str] = set()
        self._shelf = Shelf([*project.pool, *(p for each in project.named.values() for p in each)])

    @cached_property
    def pool(self) -> list[Path]:
        """The files that may hold tables. Timetables written beside them do not."""
        project = self.project
        if project.settings.workbook or project.pool == [project.path]:
            return project.pool
        return [path for path in project.pool if not self._is_timetable(path)]

    def sheets_in(self, path: Path, encoding: str | None = None) -> list[Sheet]:
        return self._shelf.open(path, encoding or self.project.settings.encoding)

    def is_ignored(self, name: str) -> bool:
        return any(_matches(name, each) for each in self.project.settings.habits.ignore)

    def is_only_a_timetable(self) -> bool:
        path = self.project.path
        if self.project.pool != [path] or not self._is_timetable(path):
            return False
        return all(cells.key(sheet.title) != "rooms" for sheet in self.sheets_for("rooms"))

    def source(self, name: str) -> Source:
        """A table is absent if `ignore` spells out just what the settings name for it."""
        settings = self.project.settings
        source = settings.sources.get(name, Source())
        named = {*(source.sheets or source.files)}
        is_off = named and named <= {*settings.habits.ignore} and not SCHEMAS[name].needed
        return Source(absent=True) if is_off else source

    def sheets_for(self, name: str) -> list[Sheet]:
        """The sheets that a table may be on."""
        named = self.project.named
        elsewhere = {path for paths in named.values() for path in paths}
        paths = named.get(name) or [
            path
            for path in self.pool
            if (path not in elsewhere or extension(path) in WORKBOOKS)
            and not self.is_ignored(path.name)
        ]
        return [s for path in paths for s in self.sheets_in(path, self.source(name).encoding)]

    def free(self, schema: Schema) -> list[Sheet]:
        sheets = self.sheets_for(schema.name)
        return [s for s in sheets if s.place not in self.taken and not self.is_ignored(s.title)]

    def header(self, sheet: Sheet, schema: Schema) -> Header:
        source = self.source(schema.name)
        key = f"{schema.name}.join"
        files = iter(self.project.named.get(key, ()))
        for other in source.joins:
            path = next(files) if other.file else sheet.path or self.project.path
            sheets = self.sheets_in(path, source.encoding)
            partner = (self._titled_as([other.sheet], sheets, key) if other.sheet else sheets)[0]
            self.taken.add(partner.place)
            left = Columns(sheet, source.layout.header)
            sheet = join(left, Columns(partner, other.header), other.on, self.log)
        if source.layout.shape:
            return reshaped(sheet, source.layout)
        return find_header(sheet, schema, source.layout)

    def stated(self, schema: Schema) -> list[Header]:
        """The sheets that the settings name for a table."""
        source, headers = self.source(schema.name), []
        if source.sheets:
            sheets = self._titled_as(
                source.sheets, self.sheets_for(schema.name), f"{schema.name}.sheet"
            )
            headers = [self._as_stated(sheet, schema) for sheet in sheets]
        for path in () if source.sheets else self.project.named.get(schema.name, ()):
            own = self.sheets_in(path, source.encoding)
            titled = [sheet for sheet in own if is_titled(sheet.title, schema)]
            lone = len(own) == 1
            headers.append(
                self._as_stated(own[0], schema) if lone else self.choose(titled or own, schema)
            )
        if source.rows:
            sheet = frame_sheet(source.rows, f"{self.project.settings_file}, {schema.name}.rows")
            headers.append(require_columns(find_header(sheet, schema)))
        return headers

    def choose(self, sheets: Sequence[Sheet], schema: Schema) -> Header:
        if not sheets:
            raise InputError(f"{self.project.path}: the file of {schema.name} has no sheets")
        headers = [self.header(s, schema) for s in [s for s in sheets if not s.hidden] or sheets]
        whole = [header for header in headers if not header.missing]
        return self.one_of(whole or [require_columns(min(headers, key=lambda h: len(h.missing)))])

    def one_of(self, headers: Sequence[Header]) -> Header:
        """Of several sheets with a table's columns, the one that has all the others' rows."""
        if len(headers) == 1:
            return headers[0]
        contents = list(map(_content, headers))
        fullest = max(contents, key=len)
        if all(content <= fullest for content in contents):
            return headers[contents.index(fullest)]
        sheets, name = [header.sheet for header in headers], headers[0].schema.name
        one_file = len({sheet.path for sheet in sheets}) == 1
        key = "sheet" if one_file else "file"
        names = [s.title if one_file or not s.path else s.path.name for s in sheets[:8]]
        raise InputError(
            f"{' and '.join(sheet.place for sheet in sheets[:3])}: each could be the {name}; under "
            f"[{name}] in settings.toml, put {key} = {toml_text(names)} "
            "with those that are wanted, or run `slotwise init`"
        )

    def _is_timetable(self, path: Path) -> bool:
        try:
            return any(map(likeness.is_timetable, self.sheets_in(path)[:1]))
        except InputError:
            return False

    def _titled_as(self, wanted: Sequence[str], sheets: list[Sheet], key: str) -> list[Sheet]:
        titles, found = Names("sheet", (sheet.title for sheet in sheets)), set()
        for title in wanted:
            free = (s for s in sheets if not s.hidden and not self._is_meant_for_another(s, key))
            matching = {s.title for s in free if "*" in title and _matches(s.title, title)}
            try:
                found |= matching or {titles.require(title)}
            except InputError as error:
                raise InputError(f"{self.project.settings_file}, {key}: {error}") from None
        return [sheet for sheet in sheets if sheet.title in found]

    def _is_meant_for_another(self, sheet: Sheet, key: str) -> bool:
        """Whether a pattern such as `*` must leave a sheet alone."""
        others = [name for name in SCHEMAS if name != key.partition(".")[0]]
        return self.is_ignored(sheet.title) or any(
            is_titled(sheet.title, SCHEMAS[name]) or sheet.title in self.source(name).sheets
            for name in others
        )

    def _as_stated(self, sheet: Sheet, schema: Schema) -> Header:
        """A list of students with no column of courses is that of the course in its title."""
        header = self.header(sheet, schema)
        roster = schema.name == "enrolments" and "course" not in header.layout.columns
        several = (
            len(self.project.named[schema.name]) > 1
            or len(self.sheets_in(sheet.path or Path())) > 1
        )
        if roster and several and likeness.is_roster(header):
            columns = {**header.layout.columns, "course": ["{sheet}"]}
            if sheet.kind == "workbook" and len(self.sheets_in(sheet.path or Path())) == 1:
                columns["course"] = ["{file}"]
            header = find_header(header.sheet, schema, replace(header.layout, columns=columns))
        return require_columns(header)


def _matches(name: str, pattern: str) -> bool:
    return name.lower() == pattern.lower() or fnmatchcase(name.lower(), pattern.lower())


def _content(header: Header) -> set[tuple[str, ...]]:
    table = Table(header, Log())
    columns = [table.written(i) for _, indices in sorted(table.columns.items()) for i in indices]
    return set(zip(*columns, strict=True))
