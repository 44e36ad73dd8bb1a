"""Which rooms a class may take, and what each costs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.places.named import Choice, choices_in, named_rooms
from slotwise.formats.tables.meaning.places.offers import Offers
from slotwise.formats.tables.meaning.places.rooms import Rooms, is_online
from slotwise.formats.tables.meaning.rules.weights import Costs
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.vocabulary import is_word
from slotwise.model.choices import Choices

COLUMNS = {
    *("room", "rooms", "preferred rooms", "features", "room type", "lab", "building", "online"),
    "preferred building",
}
IN_PERSON = re.compile(r"in.?person|face|f2f|hybrid|blended|campus|on.?site|offline|class|tradit")
NO_ROOM: Choices[str | None] = Choices({None: 0})


@dataclass(frozen=True)
class Need:
    """What one session asks of its room."""

    features: tuple[str, ...] = ()
    room: str | None = None
    rooms: Choices[str | None] | None = None


ANY_ROOM = Need()


class Needs:
    """Reads the columns of the courses that speak of rooms."""

    def __init__(
        self, rooms: Rooms, tables: Sequence[Table], settings: Settings, costs: Costs
    ) -> None:
        self.rooms, self.settings, self.costs = rooms, settings, costs
        self.offers = Offers(rooms, tables)
        self._sites = Names("building", (s for name in rooms.rooms for s in rooms.sites(name)))
        self._priced = cache(self._price)

    def of(self, activity: Activity, groups: int, sessions: int) -> list[Need]:
        """A need for each session of each group."""
        row, count = activity.row, groups * sessions
        if row is None or not (
            activity.kind or self.offers.matter_to(row.table) or COLUMNS & row.table.columns.keys()
        ):
            return [ANY_ROOM] * count
        if row.read("online", _is_online, False):
            if row[column := activity.column("room")] and not is_online(row[column]):
                row.error(column, "the class is online, so takes no room; clear one of the two")
            return [Need(rooms=NO_ROOM)] * count
        named = named_rooms(activity, groups, sessions, self.rooms, self.settings.version)
        needs = {each: self._need(activity, row, each) for each in dict.fromkeys(named)}
        return [needs[each] for each in named]

    def _need(self, activity: Activity, row: Row, named: Choice) -> Need:
        if named == (None,):
            return Need(rooms=NO_ROOM)
        assumes = self.settings.assumes and not named
        features = tuple(self.offers.needed(activity, row, bool(named), assumes))
        if len(named) == 1:
            return Need(features, named[0])
        preferred = tuple(chain(*choices_in(row, activity.column("preferred rooms"), self.rooms)))
        sites, nearby = (
            self._sites_in(row, column) for column in ("building", "preferred building")
        )
        spares_labs = assumes and bool(self.offers.labs) and not (activity.is_lab or features)
        if not (named or preferred or sites or nearby or spares_labs):
            return Need(features)
        rooms = self._priced(named, sites, preferred, nearby, spares_labs)
        if not rooms:
            row.error("building", "none of the `rooms` that are allowed is there")
        elif barred := [name or "online" for name in preferred if name not in rooms]:
            row.error(
                "preferred rooms", f"{listed(barred)} is not among the rooms that are allowed"
            )
        return Need(features, rooms=rooms)

    def _sites_in(self, row: Row, column: str) -> frozenset[str]:
        items = partial(cells.items, known=self._sites)
        return frozenset(row.each(column, lambda text: [*map(self._sites.require, items(text))]))

    def _price(
        self,
        named: Choice,
        sites: frozenset[str],
        preferred: Choice,
        nearby: frozenset[str],
        spares_labs: bool,
    ) -> Choices[str | None]:
        """The rooms that are allowed. One that is not preferred costs, and so does a wasted lab."""
        rooms, costs = self.rooms, {}
        ordinary = [name for name, room in rooms.rooms.items() if not room.reserved]
        for name in named or dict.fromkeys([*ordinary, *preferred]):
            where = rooms.sites(name) if name else sites | nearby
            if sites and sites.isdisjoint(where):
                continue
            misses = (preferred and name not in preferred, nearby and nearby.isdisjoint(where))
            costs[name] = sum(map(bool, misses)) * self.costs.of_class("preference")
            if (
                spares_labs
                and name not in preferred
                and rooms.types.get(name or "") in self.offers.labs
            ):
                costs[name] += self.costs.of_class("room_type")
        return Choices(costs)


def _is_online(text: str) -> bool:
    if (answer := cells.yes_no(text)) is not None:
        return answer
    if IN_PERSON.search(plain := cells.folded(text)) or is_word(text, "in person"):
        return False
    if not any(map(is_online, [text, *re.findall(r"[a-z-]+", plain)])):
        remedy = "write one of those, or leave such rows out with `unless` in the settings"
        raise InputError(f"{quoted(text)} is neither 'online' nor 'in person'; {remedy}")
    return True
