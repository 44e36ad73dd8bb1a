"""Small displays for notebooks: no scripts, no style sheet, and at home in light or dark themes."""

from collections import defaultdict
from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING

from slotwise.checker import rule_title
from slotwise.model import Timetable
from slotwise.reports.entries import Entry, entries_of, weeks_note
from slotwise.reports.frame import Frame, Row
from slotwise.reports.labels import shortfalls
from slotwise.wording import counted

if TYPE_CHECKING:
    from slotwise.solver import Result

MAX_IN_A_CELL = 4
MAX_UNPLACED = 10
CELL = "text-align:left;vertical-align:top;padding:3px 8px;border:1px solid #8884"
# Jupyter would typeset whatever lies between two dollar signs.
NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'


def timetable_html(timetable: Timetable) -> str:
    """What is unplaced, then the week with the first few sessions of each period or hour."""
    frame, entries = Frame.of(timetable), entries_of(timetable)
    held, closed = defaultdict(list), frame.closed()
    for entry in entries:
        for day, start, end, _ in frame.stretches(entry.time) if entry.time else ():
            for row in frame.rows:
                if start < row.end and row.start < end:
                    held[day, row].append(entry)

    def cell(day: int, row: Row) -> str:
        if inside := held[day, row]:
            lines = [_line(frame, entry) for entry in inside[:MAX_IN_A_CELL]]
            return "<br>".join(_with_rest(lines, len(inside)))
        is_closed = any(one.day == day and one.start <= row.start < one.end for one in closed)
        return _faint("closed") if is_closed else ""

    rows = [[escape(row.label), *(cell(day, row) for day in frame.days)] for row in frame.rows]
    unplaced = [escape(entry.event.name) for entry in entries if not entry.time]
    summary = f"{len(entries) - len(unplaced):,} of {counted(len(entries), 'session')} placed."
    if note := weeks_note(timetable):
        summary += f" In {note}."
    if unplaced:
        shown = _with_rest(unplaced[:MAX_UNPLACED], len(unplaced))
        summary += f" <b>Not placed:</b> {'; '.join(shown)}."
    header = ["", *(escape(frame.week.days[day]) for day in frame.days)]
    return f"<div {NO_MATHS}><p>{summary}</p>{_table(header, rows)}</div>"


def result_html(result: "Result") -> str:
    """The outcome, the cost by rule, and the week folded away."""
    verdict = "Feasible" if result.feasible else "Not feasible"
    if missing := shortfalls(result.report):
        verdict += f": {', '.join(missing)}"
    omissions = "".join(
        f"<br><b>Not used:</b> {escape(line)}" for line in result.timetable.problem.omissions
    )
    run = (
        f"Method {result.method}, seed {result.seed}: {result.steps:,} steps "
        f"in {result.seconds:.2f} s. Stopped by: {result.stopped}."
    )
    findings = "".join(
        f"<p>{'<br>'.join(map(escape, finding.text(MAX_UNPLACED).splitlines()))}</p>"
        for finding in result.findings()
    )
    costs = [[rule_title(rule), f"{cost:,}"] for rule, cost in result.breakdown.items()]
    return (
        f"<div {NO_MATHS}><p><b>{verdict}.</b> Soft cost {result.soft:,}.{omissions}"
        f"<br>{escape(run)}</p>{findings}{_table(['Soft rule', 'Cost'], costs)}"
        f"<details><summary>The week</summary>{timetable_html(result.timetable)}</details></div>"
    )


def _line(frame: Frame, entry: Entry) -> str:
    hours = "" if frame.tells_hours else entry.hours
    details = ", ".join(filter(None, [entry.where, hours, entry.weeks]))
    return f"{escape(entry.name)} {_faint(escape(details))}"


def _with_rest(shown: list[str], total: int) -> list[str]:
    return [*shown, _faint(f"and {total - len(shown):,} more")] if total > len(shown) else shown


def _faint(html: str) -> str:
    return f'<span style="opacity:.65">{html}</span>'


def _table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """A table of cells that are already HTML."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="{CELL}">{cell}</{tag}>' for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return (
        '<table style="border-collapse:collapse">'
        f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    )
