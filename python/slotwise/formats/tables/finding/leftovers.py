"""The files and sheets that no table took. One that plainly adds rules is an error."""

from slotwise.errors import InputError
from slotwise.formats.tables.columns.unused.known import Known
from slotwise.formats.tables.finding.catalogue import Catalogue
from slotwise.formats.tables.finding.statements import Statement, statement_in
from slotwise.formats.tables.finding.titles import tables_mentioned
from slotwise.formats.tables.sheets.sheet import Sheet, setting_of
from slotwise.formats.tables.text.log import Log, listed
from slotwise.formats.tables.text.toml import toml_text, toml_value
from slotwise.wording import plural


def review_leftovers(catalogue: Catalogue, known: Known, log: Log) -> None:
    idle = []
    for path in catalogue.pool:
        if catalogue.is_ignored(path.name):
            continue
        sheets = []
        with Log().gathering():  # A file that nothing needed may be unreadable.
            sheets = catalogue.sheets_in(path)
        left = [
            s
            for s in sheets
            if s.place not in catalogue.taken and not catalogue.is_ignored(s.title)
        ]
        whole = len(left) == len(sheets) and str(path) not in catalogue.taken
        quiet = [sheet for sheet in left if not _refuse(sheet, catalogue, known)]
        if whole and len(quiet) == len(left):
            idle.append(path.name)
        elif titles := [s.title for s in quiet if s.hidden or _is_filled(s)]:
            hidden = [sheet.title for sheet in quiet if sheet.hidden]
            what = (
                f"{plural(len(titles), 'sheet')} {listed(titles)}"
                + f" (hidden: {listed(hidden)})" * bool(hidden)
            )
            log.omit(str(path), what, _to_ignore(titles))
    if idle:
        what = f"{plural(len(idle), 'file')} {listed(idle)}"
        log.omit(str(catalogue.project.path), what, _to_ignore(idle))


def _refuse(sheet: Sheet, catalogue: Catalogue, known: Known) -> bool:
    """Settings of version 1 were written when no unused sheet was an error."""
    is_off = any(catalogue.source(name).absent for name in tables_mentioned(sheet.title))
    if is_off or catalogue.project.settings.version == 1:
        return False
    if statement := statement_in(sheet, known):
        ignoring = _to_ignore([setting_of(sheet)[1]])
        cause = f"seems to hold {statement.holds}, but is not used"
        catalogue.log.error(sheet.place, f"{cause}; {_to_use(statement)}; or {ignoring}")
    return statement is not None


def _to_use(statement: Statement) -> str:
    ways = [
        " and ".join(_typed(f"{name}.{key}", value) for key, value in way.items())
        for name, way in statement.ways.items()
    ]
    if not ways:
        return statement.remedy
    return f"run `slotwise init`, or put {', or '.join(ways)}"


def _typed(path: str, value: object) -> str:
    section, _, key = path.rpartition(".")
    return f"{key} = {toml_value(value)} under [{section}]"


def _is_filled(sheet: Sheet) -> bool:
    try:
        return any(map(any, sheet.head))
    except InputError:
        return True


def _to_ignore(names: list[str]) -> str:
    return f"put ignore = {toml_text(names[:20])} at the top of settings.toml"
