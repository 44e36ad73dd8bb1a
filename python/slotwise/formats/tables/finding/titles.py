"""Which tables the name of a sheet or a file suggests."""

from functools import lru_cache

from slotwise.formats.tables.columns.wording import readings
from slotwise.formats.tables.schema import SCHEMAS, Schema
from slotwise.formats.tables.vocabulary import word_key

# In `teacher availability` and `student groups`, these words decide.
DECISIVE = ("absences", "availability", "enrolments", "travel", "breaks", "patterns", "cohorts")
MORE_TITLES = {"cohorts": {"group", "classes"}, "week": {"timeslot", "slot"}, "courses": {"class"}}


def is_titled(title: str, schema: Schema) -> bool:
    """Whether the title is nothing but a word for the table, in some language."""
    if word_key(title) in _titles(schema):
        return True
    if any(word_key(title) in _titles(other) for other in SCHEMAS.values()):
        return False
    # Spreadsheets export each sheet as `Book-Sheet.csv`, but `not-available` is one phrase.
    book, _, own = title.rpartition("-")
    if (
        book
        and word_key(book) not in ("not", "non", "un")
        and any(is_titled(own, s) for s in SCHEMAS.values())
    ):
        return is_titled(own, schema)
    plain = [min(words) for words in readings(title) if len(words) == 1]
    named = next((word for word in plain if any(word in _titles(s) for s in SCHEMAS.values())), "")
    return named in _titles(schema)


@lru_cache(maxsize=1024)
def tables_mentioned(title: str) -> list[str]:
    """The tables that some word of the title names."""
    if plain := [name for name, schema in SCHEMAS.items() if is_titled(title, schema)]:
        return plain
    words = frozenset().union(*readings(title))
    found = [name for name, schema in SCHEMAS.items() if not words.isdisjoint(_titles(schema))]
    if "availability" in found and words & {"not", "non", "no"}:
        return ["absences"]
    if {"week", "breaks"} <= {*found} and words & {"and", "with"}:
        return ["week"]
    if "classes" in words and words.isdisjoint(SCHEMAS["cohorts"].titles.split()):
        found.remove("cohorts")
    return next(([name] for name in DECISIVE if name in found), found)


def _titles(schema: Schema) -> set[str]:
    return {*schema.titles.split(), *MORE_TITLES.get(schema.name, ())}
