"""The amounts of links and limits, as people write them."""

import re
from functools import partial

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.rows import counts_periods, unit_of
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import quoted
from slotwise.limits import MAX_COST
from slotwise.model import Time
from slotwise.model.rules import LIMITS, LINKS

UNITS = {**LINKS, **LIMITS}
# A bare number is hours. For these kinds, which are mostly short, one of 5 or more is minutes.
PAUSES = frozenset(
    "min_gap gap_after straight_after back_to_back back_to_back_if_same_day "  # noqa: SIM905
    "same_room_if_back_to_back building_gap lunch".split()
)
LUNCH_WINDOW = (11 * 60 + 30, 14 * 60 + 30)
LUNCH_LENGTH = re.compile(r"(\d[\d.,]* ?(?:h|hrs?|hours?|m|mins?|minutes?))\b[ ,;]*(.*)")


def read_amount(row: Row, column: str, kind: str, grid: Grid) -> int | None:
    """Minutes, days or a count, as the kind takes."""
    if not row[column]:
        return None
    in_periods = counts_periods(row.table, column) or "period" in row[column] or grid.counts_as_hour
    unit = 1 if unit_of(row.table, column) == 1 else grid.taught if in_periods else 60
    return row.read(column, partial(_amount, kind, unit), None)


def usual_lunch(grid: Grid) -> tuple[int, tuple[Time, ...]]:
    """An hour around midday, or a period if that counts as an hour."""
    return grid.taught if grid.counts_as_hour else 60, (Time(grid.week.days, *LUNCH_WINDOW),)


def lunch_rule(row: Row, grid: Grid) -> tuple[int, tuple[Time, ...]] | None:
    """The minutes and the window in `yes`, `30 min`, `12-14` or `45 min between 12 and 14`."""
    text = cells.folded(row["lunch"])
    if not text or (answer := cells.yes_no(text)) is False:
        return None
    minutes, window = usual_lunch(grid)
    if answer:
        return minutes, window
    match = LUNCH_LENGTH.fullmatch(f"{text} min" if text.isdecimal() else text)
    if match and match[2].startswith(("-", "to ")):  # `12h-14h`
        match = None
    rest = (
        re.sub(r"^between (.*) and ", r"\1-", match[2].removeprefix("within ")) if match else text
    )
    if rest and not (window := tuple(grid.times_in(row, "lunch", text=rest))):
        return None
    longest = min(time.end - time.start for time in window)
    if not match:
        return min(minutes, longest), window
    minutes = row.read("lunch", lambda _: round(times.parse_minutes(match[1], 1)), 0)
    if minutes > longest:
        row.error("lunch", f"{minutes} minutes do not fit in a window of {longest}")
    return minutes, window


def _amount(kind: str, unit: int, text: str) -> int:
    if UNITS[kind] != "minutes":
        return cells.whole(re.sub(r"(?i) ?(days?|class(es)?)$", "", text), 0, MAX_COST)
    if kind in PAUSES and "period" not in text:
        unit = 1 if times.parse_minutes(text, 1) >= 5 else 60
    if "weekly" not in kind and times.is_plainly_minutes(text):
        unit = 1
    minutes = round(times.parse_minutes(text, unit))
    if minutes > MAX_COST or (
        times.is_bare(text) and minutes > (168 if "weekly" in kind else 24) * 60
    ):
        raise InputError(
            f"{quoted(text)} is too long; a bare number is hours, so write '{text} min'"
        )
    return minutes
