"""Saying how each table was read, and what was not: every column is used, ignored or named."""

from collections.abc import Iterator
from itertools import chain

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.known import Known, Tables
from slotwise.formats.tables.columns.unused.signs import SEVERAL_TERMS, Suspicion
from slotwise.formats.tables.columns.unused.spans import span_with
from slotwise.formats.tables.columns.unused.suspects import suspicion_of
from slotwise.formats.tables.columns.values import are_days, is_clock, is_count, mostly, sample
from slotwise.formats.tables.columns.wording import mentions
from slotwise.formats.tables.sheets.sheet import column_letters
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed
from slotwise.formats.tables.text.toml import toml_key, toml_text
from slotwise.wording import plural

LISTS = ("unavailable", "available", "prefer", "avoid", "rooms", "preferred rooms")


def review(tables: Tables) -> None:
    """Call once every reader has taken the columns that it wants."""
    known = Known(tables)
    for table in chain.from_iterable(tables.values()):
        _describe(table)
        _refuse_error_values(table)
        harmless = []
        for index in unused_columns(table):
            if suspicion := suspicion_of(known, table, index):
                table.log.error(table.heading(index), _refusal(table, index, suspicion))
            else:
                harmless.append(setting_name(table, index))
        if harmless:
            what = f"{plural(len(harmless), 'column')} {listed(harmless, 30)}"
            table.log.omit(table.sheet.place, what, _to_ignore(table, harmless))


def unused_columns(table: Table) -> Iterator[int]:
    return (index for index in table.spare_columns() if table.is_filled(index))


def setting_name(table: Table, index: int) -> str:
    """What settings call a column: its header, or its letter if that would not find it alone."""
    text = table.header.texts[index]
    return text if table.header.named(text) == [index] else column_letters(index)


def setting_for(table: Table, index: int, column: str) -> str | list[str]:
    """What to give `column` so that it has this one. A list keeps what it has already."""
    present = [i for i in table.columns.get(column, ()) if i < table.header.width]
    names = [setting_name(table, i) for i in (*present, index)]
    if column in LISTS and (span := span_with(table, index)):
        hours = "-".join(f"{{{setting_name(table, i)}}}" for i in span)
        on_days = len(present) == 1 and are_days(sample(table.written(present[0])))
        return (" " if on_days else "; ").join([*(f"{{{name}}}" for name in names[:-1]), hours])
    if present and column in table.header.schema.repeated:
        return names
    if not present or column not in LISTS:
        return names[-1]
    clocks = [_holds_hours(table, i) for i in (present[0], index)]
    days = [are_days(sample(table.written(i))) for i in (present[0], index)]
    if clocks[0] != clocks[1] and days == clocks[::-1]:  # A day, and the time on it.
        return "{{{}}} {{{}}}".format(*names[:: 1 if days[0] else -1])
    return "; ".join(f"{{{name}}}" for name in names)


def _holds_hours(table: Table, index: int) -> bool:
    """Whether a column has times of day, or the numbers of periods."""
    of_periods = not mentions(table.header.texts[index]).isdisjoint(("period", "slot"))
    seen = sample(table.written(index))
    return mostly(is_clock, seen) or (of_periods and mostly(is_count, seen))


def _describe(table: Table) -> None:
    header, place = table.header, table.sheet.place
    said = [f"the header is row {header.row + 1}"] if header.row > 0 else []
    said += [
        f"{column} is {listed([header.texts[index] for index in indices])}"
        for column, indices in table.columns.items()
        if [cells.key(header.texts[index]) for index in indices] != [cells.key(column)]
    ]
    if said or cells.key(table.sheet.title) != header.schema.name:
        table.log.routine(place, "; ".join([f"read as the {header.schema.name}", *said]))
    for assumption in table.sheet.assumed:
        table.log.note(place, assumption)


def _refuse_error_values(table: Table) -> None:
    """However a used column was read, an error in it must not pass for a value."""
    for index in sorted(set(range(table.header.width)).difference(table.spare)):
        joined = "".join(distinct := table.distinct(index))
        suspect = "#" in joined or "Err:" in joined
        for text in filter(cells.SPREADSHEET_ERROR.match, distinct if suspect else ()):
            with table.log.gathering(table.at(table.written(index).index(text), index)):
                cells.refuse_error_value(text)
            break


def _refusal(table: Table, index: int, suspicion: Suspicion) -> str:
    name, header = table.header.schema.name, setting_name(table, index)
    seen = list(dict.fromkeys(sample(table.written(index))))
    cause = f"is not used, but seems to be {suspicion.holds} ({listed(seen[:3])}); "
    ignoring = _to_ignore(table, [header])
    in_code = table.sheet.kind == "code"
    if suspicion is SEVERAL_TERMS:
        where = f"where = {{ {toml_key(header)} = {toml_text(seen[0])} }} under [{name}]"
        keeping = "filter the rows" if in_code else f"put {where}"
        return f"{cause}to keep one term, {keeping}; or {ignoring}"
    if not suspicion.columns:
        return f"{cause}{suspicion.remedy}, or {ignoring}"
    first, *others = suspicion.columns
    alternatives = f" (or {' or '.join(map(toml_key, others))})" if others else ""
    if {"available", "unavailable"} <= set(suspicion.columns):
        cause += "nothing says whether they are free or busy; "
    if in_code:
        return f"{cause}name it {toml_key(first)}{alternatives}, or {ignoring}"
    value = setting_for(table, index, first)
    use = f"{toml_key(first)} = {toml_text(value)}{alternatives} under [{name}.columns]"
    return f"{cause}to use it, put {use}; or {ignoring}"


def _to_ignore(table: Table, headers: list[str]) -> str:
    if table.sheet.kind == "code":
        return "leave it out"
    return f"put ignore = {toml_text(headers)} under [{table.header.schema.name}] in settings.toml"
