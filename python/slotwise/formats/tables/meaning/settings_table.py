"""Settings in a table of their own, so that one workbook can hold a whole problem."""

from collections.abc import Sequence
from typing import Any

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.rows import rows_of
from slotwise.formats.tables.settings.document import OPTIONS, Settings, parse_settings
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted

# Those two are needed before any table can be read.
PLAIN = tuple(key for key in OPTIONS if key not in ("workbook", "encoding"))
GROUPS = ("weights", "term")
LISTS = ("holidays", "swaps")


def read_settings(tables: Sequence[Table], log: Log) -> Settings:
    """Rows such as `step`, `30` and `term.start`, `2027-01-18`."""
    values: dict[str, Any] = {}
    for row in rows_of(tables):
        group, _, key = row.name("setting").lower().partition(".")
        text = row["value"].removesuffix(" 00:00:00")
        if group in GROUPS and key:
            values.setdefault(group, {})[key] = cells.items(text) if key in LISTS else text
        elif group.replace(" ", "_") in PLAIN and not key:
            values[group] = text or None
        elif group:
            known = listed([*PLAIN, *(f"{name}.*" for name in GROUPS)], 20)
            row.error("setting", f"a table cannot set {quoted(row['setting'])}; it takes {known}")
    return parse_settings(values, tables[0].sheet.place, log) if tables else Settings()
