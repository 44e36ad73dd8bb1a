"""Links by number."""

from collections import defaultdict
from typing import Any

from slotwise.model import Problem


def link_specs(problem: Problem) -> list[dict[str, Any]]:
    """The problem's links, and those that its events state as `after`, `series` and `basket`."""

    def spec(kind: str, names: Any, amount: int = 0, weight: int | None = None) -> dict[str, Any]:
        events = [problem.event_index[name] for name in names]
        return {"kind": kind, "events": events, "amount": amount, "weight": weight}

    specs = [spec(link.kind, link.events, link.amount, link.weight) for link in problem.links]
    together = defaultdict(list)
    for event in problem.events:
        specs += [spec("earlier_in_week", (earlier, event.name)) for earlier in event.after]
        for kind, label in (("different_days", event.series), ("same_time", event.basket)):
            if label is not None:
                together[kind, label].append(event.name)
    return specs + [spec(kind, names) for (kind, _), names in together.items()]
