"""The nineteen kinds of distribution, as links and limits."""

import re
from collections.abc import Collection

from slotwise.formats.itc2019.values import (
    STEP,
    ElementError,
    at,
    children,
    cost,
    flag,
    known_id,
    text,
)
from slotwise.formats.xml_tree import Element
from slotwise.model import Limit, Link
from slotwise.model.rules import LIMITS, LINKS

# Each type, with our name for it and its parameters: the amount, and then the pause.
KINDS = {
    "SameStart": ("same_start", ""),
    "SameTime": ("same_hours", ""),
    "DifferentTime": ("different_hours", ""),
    "SameDays": ("same_days", ""),
    "DifferentDays": ("different_days", ""),
    "SameWeeks": ("same_weeks", ""),
    "DifferentWeeks": ("different_weeks", ""),
    "Overlap": ("overlap", ""),
    "NotOverlap": ("no_overlap", ""),
    "SameRoom": ("same_room", ""),
    "DifferentRoom": ("different_rooms", ""),
    "SameAttendees": ("same_attendees", ""),
    "Precedence": ("earlier_in_term", ""),
    "WorkDay": ("work_day", "S"),
    "MinGap": ("min_gap", "G"),
    "MaxDays": ("max_days", "D"),
    "MaxDayLoad": ("max_daily_load", "S"),
    "MaxBreaks": ("max_breaks", "RS"),
    "MaxBlock": ("max_block", "MS"),
}
TYPES = {kind: (name, parameters) for name, (kind, parameters) in KINDS.items()}
TYPE = re.compile(r"(\w+)(?:\(([0-9]{1,9})(?:,([0-9]{1,9}))?\))?")


def _amount_step(kind: str) -> int:
    """What one of the format's amounts is worth in ours."""
    return STEP if (LINKS.get(kind) or LIMITS.get(kind)) == "minutes" else 1


def read_distribution(
    element: Element, position: int, classes: Collection[str], weight: int
) -> Link | Limit | None:
    """The rule, whose cost counts `weight` times; None if it lists no class."""
    kind, amount, pause = _read_type(element)
    events: dict[str, None] = {}
    for member in children(element, "class"):
        events[known_id(member, classes)] = None
    is_hard = flag(element, "required", False)
    if not is_hard and "penalty" not in element.attributes:
        raise ElementError(element, '<distribution> needs a penalty, or required="true"')
    if not events:
        return None
    label = f"distribution {position}"
    with at(element):
        if kind in LINKS:
            each = None if is_hard else cost(element, weight)
            return Link(kind, list(events), amount, weight=each, label=label)
        return Limit(
            kind,
            amount,
            events=list(events),
            pause=pause,
            weight=None if is_hard else cost(element, 1),
            unit=STEP,
            factor=weight,
            label=label,
        )


def written_type(rule: Link | Limit) -> str | None:
    """The inverse of `_read_type`; None if the format lacks the kind, or its amounts."""
    if rule.kind not in TYPES:
        return None
    name, parameters = TYPES[rule.kind]
    pause = rule.pause if isinstance(rule, Limit) else 0
    sizes = [divmod(rule.amount, _amount_step(rule.kind)), divmod(pause, STEP)][: len(parameters)]
    if any(rest for _, rest in sizes):
        return None
    return f"{name}({','.join(str(size) for size, _ in sizes)})" if sizes else name


def _read_type(element: Element) -> tuple[str, int, int]:
    written = text(element, "type")
    found = TYPE.fullmatch(written.replace(" ", ""))
    name = found[1] if found else written.partition("(")[0]
    if name not in KINDS:
        cause = f"no distribution is called {name!r:.40}; use one of {', '.join(KINDS)}"
        raise ElementError(element, cause)
    kind, parameters = KINDS[name]
    sizes = [int(size) for size in found.groups()[1:] if size] if found else None
    if sizes is None or len(sizes) != len(parameters):
        expected = f"{name}({','.join(parameters)})" if parameters else name
        raise ElementError(element, f"expected {expected}, not {written!r:.40}")
    amount, pause, *_ = *sizes, 0, 0
    return kind, amount * _amount_step(kind), pause * STEP
