"""A timetable as a CSV file with a row per session."""

import csv
import io

from slotwise.model import Timetable

COLUMNS = ("course", "activity", "group", "session", "day", "start", "end", "room", "teacher")

# A spreadsheet would run these as formulas. The apostrophe is here so that reading can undo it.
GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")


def render(timetable: Timetable) -> bytes:
    """The list as UTF-8, with the byte-order mark by which Excel recognises it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    writer.writerows([_as_text(str(row[name])) for name in COLUMNS] for row in timetable.rows())
    return text.getvalue().encode("utf-8-sig", "replace")


def _as_text(cell: str) -> str:
    return f"'{cell}" if cell.startswith(GUARDED) else cell
