"""The features that rooms offer and courses need, where each has a column of marks."""

from collections.abc import Iterator

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.columns.wording import Words, mentions, readings
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names

VERBS = frozenset({"has", "is", "needs", "need", "requires", "required", "with", "room"})


def offered_columns(table: Table) -> dict[int, str]:
    """Take the spare columns of the rooms that hold only marks, as features."""
    headers = {index: table.header.texts[index] for index in table.spare_columns()}
    marked = {
        index: cells.unprefixed(header)
        for index, header in headers.items()
        if _marks(table, index) and "capacity" not in mentions(header)
    }
    return _take(table, {} if len(marked) > 1 and values.are_days([*marked.values()]) else marked)


def needed_columns(table: Table, offered: Names, room_headers: Names) -> dict[int, str]:
    """Take the spare columns of the courses that are headed by a feature of the rooms."""
    found = {}
    by_words = (
        {words: feature for feature in offered for words in _nouns(feature)} if table.spare else {}
    )
    for index in table.spare_columns():
        header = table.header.texts[index]
        alike = (by_words[words] for words in _nouns(header) if words in by_words)
        if feature := offered.find(header) or (_marks(table, index) and next(alike, "")):
            found[index] = feature
        elif _marks(table, index) and (header in room_headers or offered.nearest(header, 0.8)):
            table.log.error(
                table.heading(index),
                f"no room is marked with this feature{offered.hint(header) or '.'} "
                "If it is no feature, list it under `ignore` in the settings",
            )
    return _take(table, found)


def marked_features(row: Row, columns: dict[int, str]) -> Iterator[str]:
    for index, feature in columns.items():
        text = row.table.texts(index)[row.position]
        if mark := cells.ticked(text, feature):
            yield feature
        elif mark is None:
            cause = f"{quoted(text)} is no mark; write x, yes or 1, or leave it empty"
            row.table.log.error(row.table.at(row.position, index), cause)


def means_lab(feature: str) -> bool:
    """Whether a feature such as `Lab` or `is_lab` says that its room is one."""
    return any(words in ({"lab"}, {"laboratory"}) for words in _nouns(feature))


def _nouns(header: str) -> list[Words]:
    """What `has projector` and `needs projector` have in common."""
    return [words - VERBS for words in readings(header) if words - VERBS]


def _marks(table: Table, index: int) -> bool:
    header = table.header.texts[index]
    marks = {cells.ticked(text, header) for text in set(table.texts(index))} if header else set()
    return True in marks and None not in marks


def _take(table: Table, features: dict[int, str]) -> dict[int, str]:
    table.take(features)
    if features:
        table.log.note(table.sheet.place, f"read columns {listed(features.values())} as features")
    return features
