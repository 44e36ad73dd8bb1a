"""The rules gathered from a file's constraints, before they are made into a problem."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from slotwise.formats.fet.constraints.constraint import Constraint
from slotwise.formats.fet.institution import Activity, Institution
from slotwise.model import Limit, Link

# Some constraints become a link for each two activities.
MAX_LINKS = 500_000


class TimeWish(NamedTuple):
    """Slots in which an activity should start, or with `throughout` lie."""

    slots: frozenset[int]
    throughout: bool
    weight: int | None


class RoomWish(NamedTuple):
    """Venues, one of which an activity should have. A `home` gives way to any other wish."""

    venues: frozenset[str]
    weight: int | None
    home: bool


class Draft:
    """What the constraints so far add up to. Activities go by id, and all else by name."""

    def __init__(self, institution: Institution) -> None:
        self.week = institution.week
        self.breaks: set[int] = set()
        self.teachers_away: dict[str, set[int]] = defaultdict(set)
        self.students_away: dict[str, set[int]] = defaultdict(set)
        self.rooms_closed: dict[str, set[int]] = defaultdict(set)
        self.slot_costs: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        self.time_wishes: dict[int, list[TimeWish]] = defaultdict(list)
        self.room_wishes: dict[int, list[RoomWish]] = defaultdict(list)
        self.links: list[Link] = []
        self.limits: list[Limit] = []

    def link(
        self,
        constraint: Constraint,
        kind: str,
        activities: Sequence[Activity],
        amount: int = 0,
        *,
        hard: bool = False,
    ) -> None:
        """Add a link at the constraint's weight, unless it could never fail or cost."""
        weight = None if hard else constraint.weight
        if len(activities) < 2 or weight == 0:
            return
        if len(self.links) == MAX_LINKS:
            raise constraint.error(f"the constraints need more than {MAX_LINKS:,} links")
        names = [activity.name for activity in activities]
        self.links.append(Link(kind, names, amount, weight=weight, label=constraint.kind))


Translator = Callable[[Constraint, Draft], None]
