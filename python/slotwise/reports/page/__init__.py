"""A timetable as one web page that needs no network and no other file."""

import base64
import hashlib
import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import jinja2
from markupsafe import Markup

from slotwise.checker import check, penalties, student_costs, unenrolled
from slotwise.model import Timetable
from slotwise.reports import labels
from slotwise.reports.entries import entries_of, weeks_note
from slotwise.reports.frame import Frame
from slotwise.reports.listing import listing
from slotwise.reports.loads import loads_by
from slotwise.reports.page import costs, notices, room_use, weeks
from slotwise.reports.page.notices import Section
from slotwise.wording import counted

__all__ = ["Section", "render"]

MAX_LISTED = 500


def render(
    timetable: Timetable, *, anonymous: bool = False, findings: Sequence[Section] = ()
) -> str:
    """The page's HTML.

    Args:
        anonymous: Leave out students' names and their personal weeks, for publishing.
        findings: Sections of plain text to show below the week, or anything with `findings()`.
    """
    problem, report, paid = timetable.problem, check(timetable), list(penalties(timetable))
    entries, frame, borne = entries_of(timetable), Frame.of(timetable), student_costs(timetable)
    loads = {kind: loads_by(kind, timetable) for kind in ("teacher", "cohort")}
    withhold = notices.Withholder(problem.students if anonymous else ())
    views = weeks.Views(timetable, frame, [*report.violations, *paid], loads, borne)
    script = "".join(map(_asset, ("grid.js", "week.js", "picker.js")))
    page = _template().render(
        problem=problem,
        report=report,
        anonymous=anonymous,
        most=MAX_LISTED,
        frame=frame,
        weeks_note=weeks_note(timetable),
        omissions=list(map(withhold.text, problem.omissions)),
        unplaced=[entry for entry in entries if not entry.time],
        unenrolled=notices.by_course(unenrolled(timetable) if report.unenrolled else ()),
        broken=list(map(withhold.message, report.violations[:MAX_LISTED])),
        findings=list(map(withhold.section, notices.sections(findings))),
        clashes=notices.clashes(problem, entries, paid),
        loads={kind: own for kind, own in loads.items() if own},
        sessions=listing(timetable),
        use=room_use.measure(timetable, frame, entries),
        rules=costs.by_rule(timetable, report, paid, borne, withhold),
        costs=costs.share_out(timetable, paid, borne, anonymous),
        data=_script_safe(views.page_data(entries, anonymous)),
        style=Markup("".join(map(_asset, ("page.css", "week.css", "charts.css")))),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode(errors="replace").decode()


def _script_safe(data: object) -> Markup:
    """JSON with no `<`, so that no name can close the script element that holds it."""
    return Markup(json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"))


def _asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number="{:,}".format,
        percent="{:.0%}".format,
        counted=counted,
    )
    environment.globals.update(
        label=labels.label, length=labels.length, shortfalls=labels.shortfalls
    )
    return environment.get_template("page.html")
