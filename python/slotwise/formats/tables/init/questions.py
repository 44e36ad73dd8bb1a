"""What only the user can say, found by reading the tables with the settings so far."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.known import Known, Tables
from slotwise.formats.tables.columns.unused.review import setting_for, setting_name, unused_columns
from slotwise.formats.tables.columns.unused.signs import (
    HOW_MUCH,
    HOW_MUCH_IS_TAUGHT,
    LENGTHS,
    SEVERAL_TERMS,
    WHO,
    Suspicion,
)
from slotwise.formats.tables.columns.unused.spans import span_with
from slotwise.formats.tables.columns.unused.suspects import suspicion_of
from slotwise.formats.tables.finding.statements import Statement, statement_in
from slotwise.formats.tables.init.draft import Line, Question
from slotwise.formats.tables.init.survey import Survey
from slotwise.formats.tables.meaning.people.combinations import calendar_semesters
from slotwise.formats.tables.meaning.rows import values_of
from slotwise.formats.tables.sheets.sheet import setting_of
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted

UNANSWERED = "yes or no?"
NO_USE = "it is of no use"
USUAL_WEEKS = (
    ("Mon-Fri", "8:00", "18:00"),
    ("Mon-Sat", "8:30", "17:30"),
    ("Sun-Thu", "8:00", "16:00"),
)
AMOUNTS = {"hours": "hours a week", "sessions": "meetings a week", "length": "periods a meeting"}


def shown(table: Table, index: int) -> str:
    """A few of a column's values."""
    seen = dict.fromkeys(values.sample(table.written(index)))
    return ", ".join(text[:24].replace("\n", " ") for text in list(seen)[:3])


def open_questions(tables: Tables, leftovers: Sequence[Survey]) -> Iterator[Question]:
    known = Known(tables)
    for table in chain.from_iterable(each[:1] for each in tables.values()):
        for index in unused_columns(table):
            suspicion = suspicion_of(known, table, index)
            if suspicion and index not in span_with(table, index)[1:]:
                yield _about_column(table, index, suspicion)
    for survey in leftovers:
        if statement := statement_in(survey.sheet, known):
            yield _about_sheet(survey, statement)
    for table in tables["availability"][:1]:
        if table.header.layout.defaults.get("available") == UNANSWERED:
            ways = {"when they can come": "yes", "when they cannot": "no"}
            answers = {
                way: Line("availability", "defaults", "available", mark, way)
                for way, mark in ways.items()
            }
            yield Question(f"Which times does {quoted(table.sheet.title)} list?", answers, True)
    if courses := tables["courses"]:
        yield from _about_courses(courses, known)
        yield from _about_semesters(courses[0])
    if not tables["week"] and not tables["patterns"] and not tables["events"]:
        rows = (dict(zip(("day", "start", "end"), week, strict=True)) for week in USUAL_WEEKS)
        answers = {
            "{day} {start}-{end}".format(**row): Line("week", "", "rows", [row]) for row in rows
        }
        yield Question("When may classes be held, if not Mon-Fri 9:00-18:00?", answers)


def _about_sheet(survey: Survey, statement: Statement) -> Question:
    answers = {}
    for name, way in statement.ways.items():
        first, *more = (
            Line(name, key.rpartition(".")[0], key.rpartition(".")[2], value)
            for key, value in way.items()
        )
        answers[f"read it under [{name}]"] = replace(first, more=tuple(more))
    text = f"{quoted(survey.name)} seems to hold {statement.holds}, but is not used. What is it?"
    return Question(text, answers | {NO_USE: Line("", "", "ignore", survey.name)}, needed=True)


def _about_cohorts(table: Table) -> Question:
    """For a table of cohorts that nothing ties to the courses."""
    names = values_of([table], "cohort") or values_of([table], "id")
    _, place = setting_of(table.sheet)
    answers = {NO_USE: Line("", "", "ignore", place)}
    if names:
        apart = (Line("courses", "", "each", "cohort", "without this, all are taught together"),)
        everyone = Line("courses", "defaults", "cohort", "; ".join(names))
        ways = {"each takes every course, by itself": replace(everyone, more=apart)}
        answers = ways | {"all take every course together": everyone} | answers
    text = f"No course is said to be for the cohorts in {quoted(place)}. Does each take them all?"
    return Question(text, answers, needed=True)


def _about_column(table: Table, index: int, suspicion: Suspicion) -> Question:
    schema, header = table.header.schema, setting_name(table, index)
    column = f"Column {table.label(index)}, with {shown(table, index)},"
    ignoring = {NO_USE: Line(schema.name, "", "ignore", header, shown(table, index))}
    if suspicion is SEVERAL_TERMS:
        terms = list(dict.fromkeys(filter(None, table.written(index))))[:9]
        answers = {term: Line(schema.name, "where", header, term) for term in terms}
        return Question(f"{column} has several terms. Which one?", answers | ignoring, True)
    answers = {
        meaning: Line(schema.name, "columns", meaning, setting_for(table, index, meaning))
        for meaning in suspicion.columns
    }
    return Question(
        f"{column} seems to be {suspicion.holds}. What is it?", answers | ignoring, True
    )


def _about_courses(courses: Sequence[Table], known: Known) -> Iterator[Question]:
    table = courses[0]
    spare = {i: values.sample(table.written(i)) for i in unused_columns(table)}
    suspicions = {index: suspicion_of(known, table, index) for index in spare}
    spare = {index: seen for index, seen in spare.items() if not suspicions[index]}
    asked = not {HOW_MUCH_IS_TAUGHT, LENGTHS}.isdisjoint(suspicions.values())
    if not known.has("courses", *HOW_MUCH) and not asked:
        small = [i for i, seen in spare.items() if values.mostly(_is_amount, seen, 0.9)]
        answers = {
            f"{quoted(setting_name(table, i))} ({shown(table, i)}) is the {words}": Line(
                "courses", "columns", column, setting_name(table, i), f"{words}: {shown(table, i)}"
            )
            for i in small[:4]
            for column, words in list(AMOUNTS.items())[: 3 if len(small) < 3 else 1]
        }
        answers = answers or {
            f"{count} times a week": Line("courses", "defaults", "sessions", count)
            for count in (2, 3)
        }
        yield Question("How much is each course taught, if not one period a week?", answers)
    for index in table.columns.get("cohort", [])[:1] if not table.header.layout.each else ():
        if joint := next((t for t in table.written(index) if len(cells.items(t)) > 1), None):
            text = f"The cohorts {quoted(joint)} are taught together, unless you say otherwise."
            yield Question(
                text, {"each has its own classes": Line("courses", "", "each", "cohort")}
            )
    attends = known.has("enrolments", "student") or known.has("cohorts", "courses", "section")
    if not attends and not known.has("courses", *WHO):
        yield from map(_about_cohorts, known.tables["cohorts"][:1])
        sections = {i: values.sample(table.written(i)) for i in table.columns.get("section", ())}
        shared = [
            i for i, seen in (sections | spare).items() if 1 < len(set(seen)) <= len(seen) / 2
        ]
        answers = {
            f"those with one {quoted(setting_name(table, i))} ({shown(table, i)})": Line(
                "courses", "columns", "cohort", setting_name(table, i), shown(table, i)
            )
            for i in shared[:5]
        }
        if not known.tables["cohorts"]:
            answers["all of them"] = Line("courses", "columns", "cohort", "{sheet}", "all of them")
        if answers:
            yield Question("Which courses have the same students, and so must not clash?", answers)


def _about_semesters(table: Table) -> Iterator[Question]:
    if table.columns.keys() >= {"year", "semester"} and (terms := calendar_semesters(table)):
        header = setting_name(table, table.columns["semester"][0])
        answers = {term: Line("courses", "where", header, term) for term in terms}
        yield Question("Which semester is to be timetabled, if not all in one week?", answers)


def _is_amount(text: str) -> bool:
    return len(text) < 6 and all(p.isdecimal() and int(p) <= 12 for p in text.split("+"))
