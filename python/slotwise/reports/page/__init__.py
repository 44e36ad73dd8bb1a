"""A timetable as one web page that needs no network and no other file."""

import base64
import hashlib
import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

import jinja2
from markupsafe import Markup

from slotwise.checker import check
from slotwise.model import Timetable
from slotwise.reports import wording
from slotwise.reports.page import costs, room_use, weeks
from slotwise.reports.page.notices import Section, broken_rules, without_students

__all__ = ["Section", "render"]

MAX_LISTED = 500


def render(
    timetable: Timetable, *, anonymous: bool = False, findings: Sequence[Section] = ()
) -> str:
    """The page's HTML.

    Args:
        anonymous: Leave out students' names and their personal weeks, for publishing.
        findings: Sections of plain text to show near the top.
    """
    problem, report = timetable.problem, check(timetable)
    script = "".join(map(_asset, ("week.js", "picker.js")))
    page = _template().render(
        problem=problem,
        report=report,
        anonymous=anonymous,
        most=MAX_LISTED,
        unplaced=[e for e, slot in zip(problem.events, timetable.slots, strict=True) if slot < 0],
        broken=broken_rules(report.violations[:MAX_LISTED], anonymous),
        findings=without_students(findings, problem.students) if anonymous else findings,
        sessions=timetable.rows(),
        use=room_use.measure(timetable),
        costs=costs.share_out(timetable, report, anonymous),
        data=_script_safe(weeks.page_data(timetable, anonymous)),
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
        counted=wording.counted,
        room_label=wording.room_label,
        event_title=wording.title,
    )
    return environment.get_template("page.html")
