"""Deciding which sheet or file is which table: by the settings, by name, or by its headers."""

from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from slotwise.errors import InputError
from slotwise.files import extension
from slotwise.formats.tables.columns.headers import Header, find_header, require_columns, toml_text
from slotwise.formats.tables.columns.joining import Columns, join
from slotwise.formats.tables.columns.reshaping import reshaped
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.finding import likeness
from slotwise.formats.tables.finding.absent import not_found
from slotwise.formats.tables.finding.project import Project
from slotwise.formats.tables.finding.titles import is_titled, tables_mentioned
from slotwise.formats.tables.schema import SCHEMAS, Schema
from slotwise.formats.tables.settings.sources import Source
from slotwise.formats.tables.sheets.frames import frame_sheet
from slotwise.formats.tables.sheets.opening import WORKBOOKS, Shelf
from slotwise.formats.tables.sheets.sheet import Sheet
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log
from slotwise.formats.tables.text.names import Names

SEVERAL_SHEETS = ("availability", "absences")  # One for teachers and one for rooms, say.


class Locator:
    """Hands each sheet to at most one table, unless the settings name it for two.

    Attributes:
        taken: The places of the sheets that have been handed out.
        failures: Why some tables could not be found.
    """

    def __init__(self, project: Project, log: Log) -> None:
        self.project, self.log = project, log
        self.shelf = Shelf([*project.pool, *(p for each in project.named.values() for p in each)])
        self.taken: set[str] = set()
        self.failures = Log()

    def headers(self) -> dict[str, list[Header]]:
        """The header of each sheet of every table that was found."""
        found: dict[str, list[Header]] = {name: [] for name in SCHEMAS if self._source(name).absent}
        # Sure signs first, so that a guess for one table cannot take the sheet of another.
        steps = (
            self._by_settings,
            self._by_name,
            self._by_title,
            self._by_mention,
            self._by_headers,
        )
        for find in steps:
            for name, schema in SCHEMAS.items():
                if name not in found:
                    found[name] = []
                    with self.failures.gathering():
                        if headers := find(schema):
                            found[name] = headers
                            self.taken.update(header.sheet.place for header in headers)
                        else:
                            del found[name]
        if "courses" not in found and "enrolments" not in found and "events" not in found:
            with self.failures.gathering():
                found["courses"] = self._last_resort(SCHEMAS["courses"])
        return {name: found.get(name, []) for name in SCHEMAS}

    def require_found(self) -> None:
        if self._given_a_timetable():
            raise InputError(
                f"{self.project.path}: this is a timetable, with no table of rooms; the problem "
                "comes first: its workbook, folder or settings file"
            )
        self.failures.raise_errors()

    @cached_property
    def pool(self) -> list[Path]:
        """The files that may hold tables. Timetables written beside them do not."""
        project = self.project
        if project.settings.workbook or project.pool == [project.path]:
            return project.pool
        return [path for path in project.pool if not self._is_timetable(path)]

    def sheets_in(self, path: Path, encoding: str | None = None) -> list[Sheet]:
        return self.shelf.open(path, encoding or self.project.settings.encoding)

    def is_ignored(self, name: str) -> bool:
        return any(_matches(name, each) for each in self.project.settings.habits.ignore)

    def _given_a_timetable(self) -> bool:
        path = self.project.path
        if self.project.pool != [path] or not self._is_timetable(path):
            return False
        return all(cells.key(sheet.title) != "rooms" for sheet in self._sheets("rooms"))

    def _is_timetable(self, path: Path) -> bool:
        try:
            return any(map(likeness.is_timetable, self.sheets_in(path)[:1]))
        except InputError:
            return False

    def _source(self, name: str) -> Source:
        return self.project.settings.sources.get(name, Source())

    def _sheets(self, name: str) -> list[Sheet]:
        """The sheets that a table may be on."""
        named = self.project.named
        elsewhere = {path for paths in named.values() for path in paths}
        paths = named.get(name) or [
            path
            for path in self.pool
            if (path not in elsewhere or extension(path) in WORKBOOKS)
            and not self.is_ignored(path.name)
        ]
        return [s for path in paths for s in self.sheets_in(path, self._source(name).encoding)]

    def _free(self, schema: Schema) -> list[Sheet]:
        sheets = self._sheets(schema.name)
        return [s for s in sheets if s.place not in self.taken and not self.is_ignored(s.title)]

    def _header(self, sheet: Sheet, schema: Schema) -> Header:
        source = self._source(schema.name)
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
            is_titled(sheet.title, SCHEMAS[name]) or sheet.title in self._source(name).sheets
            for name in others
        )

    def _by_settings(self, schema: Schema) -> list[Header]:
        source, headers = self._source(schema.name), []
        if source.sheets:
            sheets = self._titled_as(
                source.sheets, self._sheets(schema.name), f"{schema.name}.sheet"
            )
            headers = [self._stated(sheet, schema) for sheet in sheets]
        for path in () if source.sheets else self.project.named.get(schema.name, ()):
            own = self.sheets_in(path, source.encoding)
            titled = [sheet for sheet in own if is_titled(sheet.title, schema)]
            lone = len(own) == 1
            headers.append(
                self._stated(own[0], schema) if lone else self._choose(titled or own, schema)
            )
        if source.rows:
            sheet = frame_sheet(source.rows, f"{self.project.settings_file}, {schema.name}.rows")
            headers.append(require_columns(find_header(sheet, schema)))
        return headers

    def _stated(self, sheet: Sheet, schema: Schema) -> Header:
        """A list of students with no column of courses is that of the course in its title."""
        header = self._header(sheet, schema)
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

    def _by_name(self, schema: Schema) -> list[Header]:
        """A sheet with the very name of one of the main tables is that table."""
        exact = [
            s for s in self._free(schema) if cells.key(s.title) == schema.name and not s.hidden
        ]
        filled = [s for s in exact if schema.needed or s.kind == "text" or any(map(any, s.head))]
        return [self._choose(filled, schema)] if filled and not schema.by_title else []

    def _by_title(self, schema: Schema) -> list[Header]:
        sheets = [sheet for sheet in self._free(schema) if not sheet.hidden]
        return self._fitting([s for s in sheets if is_titled(s.title, schema)], schema, sheets)

    def _by_mention(self, schema: Schema) -> list[Header]:
        sheets = [sheet for sheet in self._free(schema) if not sheet.hidden]
        if schema.name in ("rules", "settings", "events", "sectioning", "students"):
            return []
        named = [sheet for sheet in sheets if _mentions(sheet, schema)]
        if not schema.by_title and schema.name != "courses":
            named = [s for s in named if len(self._header(s, schema).columns) > 1]
        return self._fitting(named, schema, sheets)

    def _fitting(self, named: list[Sheet], schema: Schema, free: list[Sheet]) -> list[Header]:
        """A sheet called "Course" or "Staff" may hold something else, so must prove itself."""
        if named and schema.name in SEVERAL_SHEETS:
            named = [sheet for sheet in free if _mentions(sheet, schema)]
        headers = [self._header(sheet, schema) for sheet in named]
        fitting = [header for header in headers if likeness.fits(header)]
        if schema.name in SEVERAL_SHEETS:
            return fitting
        if schema.name == "courses":
            fitting = [
                h for h in fitting if is_titled(h.sheet.title, schema) or likeness.resembles(h)
            ]
            if fitting and not any(map(likeness.says_much, fitting)):
                fuller = (self._header(sheet, schema) for sheet in free if sheet not in named)
                fitting = [
                    h for h in fuller if likeness.resembles(h) and "teacher" in h.columns
                ] or fitting
        return [self._one_of(fitting)] if fitting else []

    def _by_headers(self, schema: Schema) -> list[Header]:
        if self._source(schema.name).layout.shape:  # Any sheet would pass for one.
            return self._last_resort(schema)
        sheets = self._free(schema)
        headers = [self._header(sheet, schema) for sheet in sheets if not sheet.hidden]
        if fitting := list(filter(likeness.resembles, headers)):
            return [self._one_of(fitting)]
        if hidden := [s for s in sheets if s.hidden and cells.key(s.title) == schema.name]:
            self.log.note(hidden[0].place, f"is hidden, but was read as the {schema.name}")
            return [self._choose(hidden, schema)]
        layout = self._source(schema.name).layout
        return self._last_resort(schema) if schema.needed or layout.columns else self._filed(schema)

    def _filed(self, schema: Schema) -> list[Header]:
        """A file that is named for the table, and holds no other, is meant to be it."""
        used = {sheet.path for sheet in self._sheets(schema.name) if sheet.place in self.taken}
        sheets = [s for s in self._free(schema) if not s.hidden and s.path not in used]
        filed = [sheet for sheet in sheets if sheet.file_title.lower() == schema.name]
        return [self._choose(filed, schema)] if filed and not schema.by_title else []

    def _last_resort(self, schema: Schema) -> list[Header]:
        """For a table that must be there: the likeliest sheet, or why there is none."""
        sheets = [sheet for sheet in self._free(schema) if not sheet.hidden]
        likely = [sheet for sheet in sheets if _mentions(sheet, schema)]
        if schema.name == "courses" and not likely:
            likely = [sheet for sheet in sheets if likeness.is_old_timetable(sheet)]
        if headers := self._filed(schema) or (likely and [self._choose(likely, schema)]):
            self.taken.add(headers[0].sheet.place)
            return headers
        raise InputError(not_found(self.project, schema, self._sheets(schema.name), self.taken))

    def _choose(self, sheets: Sequence[Sheet], schema: Schema) -> Header:
        if not sheets:
            raise InputError(f"{self.project.path}: the file of {schema.name} has no sheets")
        headers = [self._header(s, schema) for s in [s for s in sheets if not s.hidden] or sheets]
        whole = [header for header in headers if not header.missing]
        return self._one_of(whole or [require_columns(min(headers, key=lambda h: len(h.missing)))])

    def _one_of(self, headers: Sequence[Header]) -> Header:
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


def _matches(name: str, pattern: str) -> bool:
    return name.lower() == pattern.lower() or fnmatchcase(name.lower(), pattern.lower())


def _mentions(sheet: Sheet, schema: Schema) -> bool:
    """By the sheet's title, or else by its file's."""
    return schema.name in (tables_mentioned(sheet.title) or tables_mentioned(sheet.file_title))


def _content(header: Header) -> set[tuple[str, ...]]:
    table = Table(header, Log())
    columns = [table.written(i) for _, indices in sorted(table.columns.items()) for i in indices]
    return set(zip(*columns, strict=True))
