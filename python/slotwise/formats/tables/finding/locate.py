"""Deciding which sheet or file is which table: by the settings, by name, or by its headers."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.files import extension
from slotwise.formats.tables.columns.headers import Header, find_header, require_columns
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.finding.project import Project
from slotwise.formats.tables.schema import ENROLMENTS, SCHEMAS, SESSIONS, WEEK, Schema
from slotwise.formats.tables.settings.sources import Source
from slotwise.formats.tables.sheets.opening import WORKBOOKS, open_sheets
from slotwise.formats.tables.sheets.sheet import Sheet
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed
from slotwise.formats.tables.text.names import Names


class Locator:
    """Hands each sheet to at most one table."""

    def __init__(self, project: Project, log: Log) -> None:
        self.project, self.log = project, log
        self.open = cache(open_sheets)
        self.taken: set[str] = set()

    def tables(self) -> dict[str, list[Table]]:
        """Every table, by name. Raises if one that is needed or asked for cannot be found."""
        found: dict[str, list[Header]] = {name: [] for name in SCHEMAS if self._source(name).absent}
        failed = Log()
        # Sure signs first, so that a guess for one table cannot take the sheet of another.
        for find in (self._by_settings, self._by_title, self._by_headers):
            for name, schema in SCHEMAS.items():
                if name not in found:
                    found[name] = []
                    with failed.gathering():
                        if headers := find(schema):
                            found[name] = headers
                            self.taken.update(header.sheet.place for header in headers)
                        else:
                            del found[name]
        if not found.get("rooms") and self._given_a_timetable():
            raise InputError(
                f"{self.project.path}: this is a timetable, with no table of rooms; the problem "
                "comes first: its workbook, folder or settings file"
            )
        failed.raise_errors()
        days = self.project.settings.days
        tables = {
            name: [Table(h, self.log, self._source(name).ignore, days) for h in found.get(name, [])]
            for name in SCHEMAS
        }
        self._note_unused()
        return tables

    @cached_property
    def pool(self) -> list[Path]:
        """The files that may hold tables. Timetables written beside them do not."""
        project = self.project
        if project.settings.workbook or project.pool == [project.path]:
            return project.pool
        return [path for path in project.pool if not self._is_timetable(path)]

    def _given_a_timetable(self) -> bool:
        path = self.project.path
        if self.project.pool != [path] or not self._is_timetable(path):
            return False
        return all(cells.key(sheet.title) != "rooms" for sheet in self._sheets("rooms"))

    def _is_timetable(self, path: Path) -> bool:
        try:
            first = self.open(path, self.project.settings.encoding)[:1]
            return any(is_timetable(sheet) for sheet in first)
        except InputError:
            return False

    def _source(self, name: str) -> Source:
        return self.project.settings.sources.get(name, Source())

    def _sheets(self, name: str) -> list[Sheet]:
        """The sheets that a table may be on."""
        project = self.project
        encoding = self._source(name).encoding or project.settings.encoding
        elsewhere = {path for paths in project.named.values() for path in paths}
        paths = project.named.get(name) or [
            path for path in self.pool if path not in elsewhere or extension(path) in WORKBOOKS
        ]
        return [sheet for path in paths for sheet in self.open(path, encoding)]

    def _free(self, schema: Schema) -> list[Sheet]:
        return [sheet for sheet in self._sheets(schema.name) if sheet.place not in self.taken]

    def _header(self, sheet: Sheet, schema: Schema) -> Header:
        return find_header(sheet, schema, self._source(schema.name).columns)

    def _required(self, sheet: Sheet, schema: Schema) -> Header:
        return require_columns(self._header(sheet, schema), self._source(schema.name).columns)

    def _by_settings(self, schema: Schema) -> list[Header]:
        source = self._source(schema.name)
        if not source.files and not source.sheets:
            return []
        sheets = self._sheets(schema.name)
        if source.sheets:
            titles = Names("sheet", (sheet.title for sheet in sheets))
            try:
                wanted = {titles.require(title) for title in source.sheets}
            except InputError as error:
                place = f"{self.project.settings_file}, {schema.name}.sheet"
                raise InputError(f"{place}: {error}") from None
            return [self._required(sheet, schema) for sheet in sheets if sheet.title in wanted]
        headers = []
        for path in self.project.named[schema.name]:
            own = [sheet for sheet in sheets if sheet.path == path]
            titled = [sheet for sheet in own if _titled(sheet.title, schema)]
            headers.append(self._choose(titled or own, schema))
        return headers

    def _by_title(self, schema: Schema) -> list[Header]:
        sheets = self._free(schema)
        if titled := [sheet for sheet in sheets if _titled(sheet.title, schema)]:
            # A sheet called "Course" or "Staff" may hold something else, so must prove itself.
            exact = [sheet for sheet in titled if cells.key(sheet.title) == schema.name]
            fits = exact or [s for s in titled if self._resembles(self._header(s, schema))]
            filled = [s for s in fits if schema.needed or s.kind == "text" or any(map(any, s.head))]
            return [self._choose(filled, schema)] if filled else []
        filed = [sheet for sheet in sheets if _titled(_file_key(sheet), schema)]
        fits = [sheet for sheet in filed if self._resembles(self._header(sheet, schema))]
        return [self._choose(fits, schema)] if fits else []

    def _by_headers(self, schema: Schema) -> list[Header]:
        sheets = [sheet for sheet in self._free(schema) if not sheet.hidden]
        if fits := [sheet for sheet in sheets if self._resembles(self._header(sheet, schema))]:
            return [self._choose(fits, schema)]
        wanted = schema.needed or self._source(schema.name).columns
        # A file that is named for the table, and holds no other, is meant to be it.
        used = {sheet.path for sheet in self._sheets(schema.name) if sheet.place in self.taken}
        filed = [s for s in sheets if s.path not in used and _file_key(s) == schema.name]
        likely = [s for s in sheets if wanted and _mentions(f"{s.title} {_file_key(s)}", schema)]
        if filed or likely:
            return [self._choose(filed or likely, schema)]
        if not wanted:
            return []
        path, lone = self.project.path, self.project.pool == [self.project.path]
        raise InputError(
            f"{path}: found no {schema.name} table, with columns {listed(schema.required)}; "
            + ("if it is in another file, give the folder that holds both; " if lone else "")
            + "a settings file can name other sheets and headers"
        )

    def _resembles(self, header: Header) -> bool:
        """Whether a sheet's headers alone show it to be this table and no other."""
        sheet, name = header.sheet, header.schema.name
        if header.missing or is_timetable(sheet):
            return False
        if name == "enrolments" or self._source(name).columns:
            return True
        other = self._header(sheet, ENROLMENTS)
        if name != "courses":
            return len(header.columns) > 1 and "course" not in other.columns
        students = [other.texts[index].lower() for index in other.columns.get("student", [])]
        # Last term's timetable or a pivot table may have these too, and must not pin anything.
        telling = header.columns.keys() - {"course", "activity", "size", "time", "room"}
        dated = not find_header(sheet, WEEK).missing
        return bool(telling) and not dated and not any("student" in text for text in students)

    def _choose(self, sheets: Sequence[Sheet], schema: Schema) -> Header:
        """The sheet with the table's columns. Of several, the one that has all the others' rows."""
        if not sheets:
            raise InputError(f"{self.project.path}: the file of {schema.name} has no sheets")
        headers = [self._header(sheet, schema) for sheet in sheets]
        whole = [header for header in headers if not header.missing]
        if not whole:
            return self._required(min(headers, key=lambda h: len(h.missing)).sheet, schema)
        if len(whole) == 1:
            return whole[0]
        contents = [_content(header) for header in whole]
        fullest = max(contents, key=len)
        if all(content <= fullest for content in contents):
            return whole[contents.index(fullest)]
        raise InputError(
            f"{' and '.join(header.sheet.place for header in whole[:3])}: each could be the "
            f"{schema.name}; in a settings file, give `file` or `sheet` under [{schema.name}], "
            "as a list if all are wanted"
        )

    def _note_unused(self) -> None:
        idle = []
        for path in self.pool:
            sheets = []
            with Log().gathering():  # A file that nothing needed may be unreadable.
                sheets = self.open(path, self.project.settings.encoding)
            unused = [sheet.title for sheet in sheets if sheet.place not in self.taken]
            if len(unused) == len(sheets) and str(path) not in self.taken:
                idle.append(path.name)
            elif unused:
                self.log.note(str(path), f"sheets not used: {listed(unused)}")
        if idle:
            self.log.note(str(self.project.path), f"files not used: {listed(idle)}")


def is_timetable(sheet: Sheet) -> bool:
    header = find_header(sheet, SESSIONS)
    return not header.missing and "session" in header.columns


def _file_key(sheet: Sheet) -> str:
    return sheet.path.stem.lower() if sheet.path else ""


def _mentions(title: str, schema: Schema) -> bool:
    return not set(re.findall(r"[a-z]+", cells.folded(title))).isdisjoint(schema.titles.split())


def _titled(title: str, schema: Schema) -> bool:
    return cells.key(title) in schema.titles.split()


def _content(header: Header) -> set[tuple[str, ...]]:
    table = Table(header, Log())
    columns = [table.texts(i) for _, indices in sorted(header.columns.items()) for i in indices]
    return set(zip(*columns, strict=True))
