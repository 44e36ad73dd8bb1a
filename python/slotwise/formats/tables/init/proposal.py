"""Proposing settings for a folder or a workbook, and trying them out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.tables import read_project
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.review import setting_name, unused_columns
from slotwise.formats.tables.finding.catalogue import Catalogue
from slotwise.formats.tables.finding.gather import Tables, gather
from slotwise.formats.tables.finding.locate import Locator
from slotwise.formats.tables.finding.project import Project, make_project
from slotwise.formats.tables.init.assigning import BY_VALUES, assign_roles
from slotwise.formats.tables.init.draft import Draft, Line, Question
from slotwise.formats.tables.init.guesses import guess_columns, guess_layouts
from slotwise.formats.tables.init.looks import rosters
from slotwise.formats.tables.init.questions import UNANSWERED, open_questions, shown
from slotwise.formats.tables.init.roles import Role, free
from slotwise.formats.tables.init.survey import Survey
from slotwise.formats.tables.meaning.build import build_problem
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.settings.document import VERSION
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log
from slotwise.model import Problem
from slotwise.wording import counted

MAX_SHOWN = 6


class Proposal:
    """Settings for what is in a folder or a workbook.

    Args:
        file: Where they would be written. Names of files are relative to it.

    Attributes:
        unreadable: Why some files could not be looked at.
    """

    def __init__(self, path: Path, file: Path) -> None:
        self.file = file
        self.draft = Draft([Line("", "", "version", VERSION)])
        if path.is_file():
            self.draft.put(Line("", "", "workbook", path.name))
        self.unreadable: list[str] = []
        catalogue = Catalogue(self._project(Log()), Log())
        surveys = list(self._surveys(catalogue))
        if not surveys:
            raise InputError("\n".join([*self.unreadable, _nothing_in(path)]))
        self._roles = assign_roles(surveys, Locator(catalogue).headers())
        self._leftovers = free(surveys, self._roles)
        for name, role in self._roles.items():
            self._place(name, role)
        for name, (column, columns, reason) in guess_columns(self._roles):
            names = [each.name for each in columns]
            remark = f"guess, as {reason}: {columns[0].shown()}"
            self.draft.put(Line(name, "columns", column, names if names[1:] else names[0], remark))
        for line in guess_layouts(self._roles):
            self.draft.put(line)
        self._tables = self._try()
        self._look_again()
        self._write_down_known_columns()

    def answer(self, question: Question, answer: str) -> None:
        self.draft.put(question.answers[answer])
        self._tables = self._try()
        self._look_again()

    def problem(self) -> Problem:
        """What the settings give. Raises `InputError` if the tables cannot be read with them."""
        log = Log()
        return read_project(self._project(log), log)

    def __str__(self) -> str:
        """Each table, with its columns and some of their values."""
        lines: list[str] = []
        for name, tables in self._tables.items():
            if tables:
                lines += self._described(name, tables)
        lines += [f"not used: {s.sheet.place} ({_headers(s)})" for s in self._leftovers[:20]]
        return "\n".join([*lines, *(f"not readable: {why}" for why in self.unreadable)])

    def _project(self, log: Log) -> Project:
        return make_project(self.file, self.file, self.draft.values(), log)

    def _surveys(self, catalogue: Catalogue) -> Iterator[Survey]:
        for path in catalogue.pool:
            try:
                surveys = [Survey(sheet) for sheet in catalogue.sheets_in(path) if not sheet.hidden]
            except InputError as error:
                self.unreadable.append(str(error))
                self.draft.put(Line("", "", "ignore", path.name, "it cannot be read"))
            else:
                yield from (survey for survey in surveys if survey.height)

    def _place(self, name: str, role: Role) -> None:
        sheets, first = [survey.sheet for survey in role.surveys], role.surveys[0]
        remark = (
            f"guess: {role.guess}" if role.guess else "guess: the same headers" * bool(sheets[1:])
        )
        files = list(dict.fromkeys(sheet.path.name for sheet in sheets if sheet.path))
        if not self.draft.get("", "", "workbook"):
            self.draft.put(Line(name, "", "file", files if files[1:] else files[0], remark))
        if all(sheet.kind == "workbook" for sheet in sheets):
            titles = list(dict.fromkeys(sheet.title for sheet in sheets))
            self.draft.put(Line(name, "", "sheet", titles if titles[1:] else titles[0], remark))
        if role.shape:
            self.draft.put(Line(name, "", "shape", role.shape, "guess"))
            for column in first.columns[1:] if role.shape == "marks" else ():
                if column.kind not in ("marks", "empty"):
                    self.draft.put(Line(name, "", "ignore", column.name, column.shown()))
        if first.header is not None:
            self.draft.put(Line(name, "", "header", first.header, "guess"))
        joins = [
            {"file": theirs.survey.sheet.path.name if theirs.survey.sheet.path else ""}
            | ({"sheet": theirs.survey.name} if theirs.survey.sheet.kind == "workbook" else {})
            | {"on": [ours.name, theirs.name]}
            | ({} if theirs.survey.header is None else {"header": theirs.survey.header})
            for ours, theirs in role.joined
        ]
        if joins:
            self.draft.put(Line(name, "", "join", joins if joins[1:] else joins[0], "guess"))
        if name == "availability" and role.guess == BY_VALUES:
            self.draft.put(Line(name, "defaults", "available", UNANSWERED))
        own = "{sheet}" if len({sheet.title for sheet in sheets}) > 1 else "{file}"
        if (
            name == "courses"
            and sheets[1:]
            and role.columns.keys().isdisjoint(("cohort", "programme", "year", "semester"))
            and "enrolments" not in self._roles
        ):
            self.draft.put(Line(name, "columns", "cohort", own, "guess: each is one cohort's"))
        if name == "enrolments" and rosters(role.surveys):
            self.draft.put(Line(name, "columns", "course", own, "guess: each is one course's"))
            role.columns["course"] = []

    def _try(self) -> Tables:
        """The tables, after their readers have taken what they can use."""
        log = Log()
        project = self._project(log)
        catalogue = Catalogue(project, log)
        tables = gather(Locator(catalogue).headers(), project.settings, log)
        self._leftovers = [s for s in self._leftovers if s.sheet.place not in catalogue.taken]
        if tables["rooms"] and (tables["courses"] or tables["enrolments"]):
            with suppress(InputError):
                build_problem(tables, project.settings, str(self.file), log)
        return tables

    def _write_down_known_columns(self) -> None:
        """Those under other headers than their own, for the user to see and to change."""
        for name, tables in self._tables.items():
            for column, indices in tables[0].columns.items() if _alike(tables) else ():
                table = tables[0]
                written = self.draft.get(name, "columns", column) or self.draft.get(
                    name, "defaults", column
                )
                texts = [table.header.texts[index] for index in indices]
                made = table.header.made.get(indices[0])
                if (
                    written
                    or (made and made.marks)
                    or [cells.key(text) for text in texts] == [cells.key(column)]
                ):
                    continue
                names = (
                    texts
                    if indices[0] in table.header.made
                    else [setting_name(table, i) for i in indices]
                )
                if column in SCHEMAS[name].repeated or len(names) == 1:
                    value = names if names[1:] else names[0]
                    line = Line(name, "columns", column, value, shown(table, indices[0]))
                    if not self.draft.is_asked(line):
                        self.draft.put(line)

    def _look_again(self) -> None:
        named = {str(line.value) for line in self.draft.lines if line.key == "ignore"}
        self._leftovers = [s for s in self._leftovers if s.name not in named]
        self.draft.questions = list(open_questions(self._tables, self._leftovers))
        self.draft.offers = [Line("", "", "ignore", s.name, _headers(s)) for s in self._leftovers]
        for table in chain.from_iterable(each[:1] for each in self._tables.values()):
            self.draft.offers += [
                Line(
                    table.header.schema.name, "", "ignore", setting_name(table, i), shown(table, i)
                )
                for i in unused_columns(table)
            ]

    def _described(self, name: str, tables: Sequence[Table]) -> Iterator[str]:
        table, role = tables[0], self._roles.get(name)
        places = ", ".join(each.sheet.place for each in tables[:MAX_SHOWN])
        more = f" and {len(tables) - MAX_SHOWN} more" * (len(tables) > MAX_SHOWN)
        rows = counted(sum(len(each.numbers) for each in tables), "row")
        yield f"{name}: {places}{more}, {rows}" + " (a guess)" * bool(role and role.guess)
        unused = set(unused_columns(table))
        meanings = {index: "" for index in range(table.header.width) if index not in table.spare}
        meanings |= dict.fromkeys(unused, "-")
        for column in reversed([c for c in SCHEMAS[name].columns if c in table.columns]):
            indices = table.columns[column]
            line = self.draft.get(name, "columns", column)
            meanings |= dict.fromkeys(
                indices, column + "?" * bool(line and line.remark.startswith("guess"))
            )
        for index in sorted(meanings):
            header = table.header.texts[index][:26]
            yield f"  {header:26} {meanings[index] or 'used':18} {shown(table, index)}".rstrip()


def _alike(tables: Sequence[Table]) -> bool:
    return len({tuple(table.header.texts[: table.header.width]) for table in tables}) == 1


def _headers(survey: Survey) -> str:
    texts = [c.shown().split(", ")[0] if survey.headless else c.name for c in survey.columns[:8]]
    return ", ".join(texts)


def _nothing_in(path: Path) -> str:
    below = sorted(file.parent for file in path.glob("*/*.[cx][sl][vs]*")) if path.is_dir() else []
    remedy = f"try `slotwise init {below[0]}`" if below else "give the folder that holds them"
    return f"{path}: found no table in a CSV file or a workbook; {remedy}"
