"""From tables to a problem."""

from collections.abc import Mapping, Sequence

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.department import Department
from slotwise.formats.tables.meaning.settings_table import read_settings
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text.log import Log
from slotwise.limits import LIMITS
from slotwise.model import Problem

ROW_LIMITS = {
    "rooms": LIMITS["rooms"],
    "courses": LIMITS["events"],
    "events": LIMITS["events"],
    "week": LIMITS["slots"],
    "breaks": LIMITS["slots"],
    "patterns": LIMITS["slots"],
}


def build_problem(
    tables: Mapping[str, Sequence[Table]], settings: Settings, place: str, log: Log
) -> Problem:
    """Read every table to its end, then raise all the errors or return the problem."""
    _require_rows(tables, place, log)
    settings = settings.over(read_settings(tables["settings"], log))
    try:
        if tables["events"]:
            from slotwise.formats.tables.meaning.exact.reading import read_exactly

            problem = read_exactly(tables, settings, log)
        else:
            problem = Department(tables, settings, place, log).problem()
    except InputError as error:
        # The rows' errors come first. Any other has no place but the whole.
        log.raise_errors()
        raise InputError(f"{place}: {error}") from None
    return problem.allowing_clashes() if settings.allow_clashes else problem


def _require_rows(tables: Mapping[str, Sequence[Table]], place: str, log: Log) -> None:
    rows = {name: sum(len(table.numbers) for table in each) for name, each in tables.items()}
    if not rows["rooms"] and not tables["events"]:
        log.error(tables["rooms"][0].sheet.place, "there are no rooms under the header")
    for name, limit in ROW_LIMITS.items():
        if rows[name] > limit:
            cause = f"too many rows of {name}: {rows[name]:,}; the limit is {limit:,}"
            log.error(tables[name][0].sheet.place, cause)
    if not (rows["courses"] or rows["enrolments"] or rows["cohorts"] or tables["events"]):
        empty = [*tables["courses"], *tables["enrolments"]]
        if empty:
            log.error(
                empty[0].sheet.place, f"there are no {empty[0].header.schema.name} under the header"
            )
        else:
            log.error(
                place,
                "found no courses table and no enrolments table; give one with a column 'course'",
            )
    if not rows["rooms"] or any(rows[name] > limit for name, limit in ROW_LIMITS.items()):
        log.raise_errors()
