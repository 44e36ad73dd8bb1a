"""Small displays for notebooks: no scripts, no style sheet, and at home in light or dark themes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

from slotwise.model import Timetable
from slotwise.reports import wording
from slotwise.reports.views import slots_held

if TYPE_CHECKING:
    from slotwise.solver import Result

MAX_IN_A_CELL = 4
MAX_UNPLACED = 10
CELL = "text-align:left;vertical-align:top;padding:3px 8px;border:1px solid #8884"
# Jupyter would typeset whatever lies between two dollar signs.
NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'


def timetable_html(timetable: Timetable) -> str:
    """What is unplaced, then the week with the first few sessions of each period."""
    problem, week = timetable.problem, timetable.problem.week
    held, unplaced = defaultdict(list), []
    for index, event in enumerate(problem.events):
        slots = slots_held(timetable, index)
        if not slots:
            unplaced.append(escape(event.name))
        for slot in slots:
            held[slot].append(index)
    rows = [
        [week.clock(period)]
        + [_cell(timetable, slot, held[slot]) for slot in range(period, week.slots, week.periods)]
        for period in range(week.periods)
    ]
    total = len(problem.events)
    summary = f"{total - len(unplaced):,} of {wording.counted(total, 'session')} placed."
    if unplaced:
        shown = _with_rest(unplaced[:MAX_UNPLACED], len(unplaced))
        summary += f" <b>Not placed:</b> {'; '.join(shown)}."
    return f"<div {NO_MATHS}><p>{summary}</p>{_table(['', *map(escape, week.days)], rows)}</div>"


def result_html(result: "Result") -> str:
    """The outcome, the cost by rule, and the week folded away."""
    verdict = "Feasible" if result.feasible else "Not feasible"
    if result.unplaced:
        verdict += f": {wording.counted(result.unplaced, 'session')} not placed"
    run = (
        f"Method {result.method}, seed {result.seed}: {result.steps:,} steps "
        f"in {result.seconds:.2f} s. Stopped by: {result.stopped}."
    )
    findings = "".join(
        f"<p>{'<br>'.join(map(escape, finding.text(MAX_UNPLACED).splitlines()))}</p>"
        for finding in result.findings()
    )
    costs = [[wording.SOFT_RULES[rule], f"{cost:,}"] for rule, cost in result.breakdown.items()]
    return (
        f"<div><p><b>{verdict}.</b> Soft cost {result.soft:,}.<br>{escape(run)}</p>"
        f"{findings}{_table(['Soft rule', 'Cost'], costs)}"
        f"<details><summary>The week</summary>{timetable_html(result.timetable)}</details></div>"
    )


def _cell(timetable: Timetable, slot: int, events: Sequence[int]) -> str:
    problem, lines = timetable.problem, []
    if not events and slot in problem.week.closed:
        return _faint("closed")
    for index in events[:MAX_IN_A_CELL]:
        room = wording.room_label(problem.rooms[timetable.rooms[index]].name)
        lines.append(f"{escape(wording.title(problem.events[index]))} {_faint(escape(room))}")
    return "<br>".join(_with_rest(lines, len(events)))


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
