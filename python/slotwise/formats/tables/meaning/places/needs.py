"""Which rooms a class may take: those named, those of its type, or none at all."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import Activity, kind_of
from slotwise.formats.tables.meaning.places.features import marked_features, needed_columns
from slotwise.formats.tables.meaning.places.rooms import Rooms, is_online
from slotwise.formats.tables.meaning.rows import header_of
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.model.choices import Choices

COLUMNS = {"room", "rooms", "preferred rooms", "features", "room type", "building", "online"}
EITHER, BOTH = re.compile(r" or |\||/", re.IGNORECASE), re.compile(r"\+|&| and ", re.IGNORECASE)
ANY = ("any", "all", "anyroom")
IN_PERSON = re.compile(r"in.?person|face|f2f|hybrid|blended|campus|on.?site|offline|class|tradit")
NO_ROOM: Choices[str | None] = Choices({None: 0})


@dataclass(frozen=True)
class Need:
    """What one session asks of its room."""

    features: tuple[str, ...] = ()
    room: str | None = None
    rooms: Choices[str | None] | None = None


class Needs:
    """Reads the columns of the courses that speak of rooms.

    Args:
        costs: What a room costs that is not a `preference`, or not of the class's `room_type`.

    Attributes:
        types_needed: The types of room that classes ask for, which become features.
    """

    def __init__(
        self, rooms: Rooms, tables: Sequence[Table], settings: Settings, costs: Mapping[str, int]
    ) -> None:
        self.rooms, self.settings, self.costs = rooms, settings, costs
        self.types_needed: set[str] = set()
        own = [feature for room in rooms.rooms.values() for feature in room.features]
        self._features = Names("feature", [*own, *rooms.types.values()])
        self._types = Names("type of room", rooms.types.values())
        self._labs = [name for name in self._types if kind_of(name) == "lab"]
        self._sites = Names(
            "building",
            chain(*({r.building, rooms.campuses.get(n, "")} for n, r in rooms.rooms.items())),
        )
        headers = Names(
            "column",
            chain(*{id(r.table): r.table.header.texts for r in rooms.rows.values()}.values()),
        )
        self._marked = {id(t): needed_columns(t, self._features, headers) for t in tables}
        self._lists: dict[object, Choices[str | None]] = {}

    def of(self, activity: Activity, groups: int, sessions: int) -> list[Need]:
        """A need for each session of each group."""
        row, count = activity.row, groups * sessions
        if row is None:
            return [Need()] * count
        marked = self._marked[id(row.table)]
        if not (marked or self.rooms.types or activity.kind or COLUMNS & row.table.columns.keys()):
            return [Need()] * count
        if row.read("online", _is_online, False):
            if (column := activity.column("room")) and row[column] and not is_online(row[column]):
                row.error(column, "the class is online, so takes no room; clear one of the two")
            return [Need(rooms=NO_ROOM)] * count
        features = [*row.each("features", self._named_features), *marked_features(row, marked)]
        named = self._named(activity, groups, sessions)
        needs = {each: self._need(activity, row, features, each) for each in dict.fromkeys(named)}
        return [needs[each] for each in named]

    def _named(
        self, activity: Activity, groups: int, sessions: int
    ) -> list[tuple[str | None, ...]]:
        """The rooms that each session may have by name; none if it names none."""
        row, count = activity.row, groups * sessions
        assert row is not None
        column = activity.column("room")
        fixed = row.each(column, self._choices)
        allowed = row.each(activity.column("rooms"), self._choices)
        if self.settings.version == 1 and not fixed and len(allowed) in (groups, count):
            fixed, allowed = allowed, []
        if not fixed:
            return [tuple(dict.fromkeys(chain(*allowed)))] * count
        if allowed and (barred := set(chain(*fixed)).difference(*allowed)):
            row.error(column, f"{listed(barred)} is not among the `rooms` that are allowed")
        if len(fixed) == count:
            return fixed
        if len(fixed) in (1, groups):
            return [each for each in fixed for _ in range(count // len(fixed))]
        if len(fixed) == sessions:
            return fixed * groups
        names = [name for each in fixed for name in each if name and len(each) == 1]
        if count == 1 and len(names) == len(fixed):
            row.note(column, "the class has all these rooms at once; `A or B` gives it a choice")
            return [(self.rooms.together(names),)]
        if count:
            row.error(
                column,
                f"{len(fixed)} rooms for {count} sessions; give one for all, one for each group or "
                "session, `A or B` for a choice, or `A + B` for both at once",
            )
        return [()] * count

    def _choices(self, text: str) -> list[tuple[str | None, ...]]:
        """For each item of a list, the rooms between which it chooses."""
        known = self.rooms.directory.spellings
        return [
            tuple(map(self._room, [item] if item in known else EITHER.split(item)))
            for item in cells.items(text, known)
            if item in known or cells.key(item) not in ANY
        ]

    def _room(self, text: str) -> str | None:
        directory = self.rooms.directory
        if name := directory.find(text := text.strip()):
            return name
        if is_online(text):
            return None
        return self.rooms.together([directory.require(part.strip()) for part in BOTH.split(text)])

    def _need(
        self, activity: Activity, row: Row, features: list[str], named: tuple[str | None, ...]
    ) -> Need:
        if named == (None,):
            return Need(rooms=NO_ROOM)
        types = self._stated_types(activity, row)
        is_lab = kind_of(activity.name or row["type"]) == "lab"
        if not (types or named) and is_lab and self._labs and self.settings.assumes:
            row.note("", f"labs are held in rooms of type {listed(self._labs)}")
            types = self._labs
        if len(types) == 1:
            features, types = [*features, *types], []
        self.types_needed.update(features)
        if len(named) == 1:
            return Need(tuple(features), named[0])
        preferred = tuple(chain(*row.each(activity.column("preferred rooms"), self._choices)))
        sites = tuple(
            row.each(
                "building", lambda text: [*map(self._sites.require, cells.items(text, self._sites))]
            )
        )
        spare_labs = (
            bool(self._labs) and self.settings.assumes and not (is_lab or features or types)
        )
        if not (named or types or preferred or sites or spare_labs):
            return Need(tuple(features))
        key = named, tuple(types), sites, preferred, spare_labs
        if key not in self._lists:
            self._lists[key] = self._priced(*key)
        if not (rooms := self._lists[key]):
            row.error(
                "building", "no room there is of the type or among the rooms that are allowed"
            )
        elif barred := [name or "online" for name in preferred if name not in rooms]:
            row.error(
                "preferred rooms", f"{listed(barred)} is not among the rooms that are allowed"
            )
        return Need(tuple(features), rooms=rooms)

    def _priced(
        self,
        named: Sequence[str | None],
        types: Sequence[str],
        sites: Sequence[str],
        preferred: Sequence[str | None],
        spare_labs: bool,
    ) -> Choices[str | None]:
        rooms, costs = self.rooms, {}
        ordinary = [name for name, room in rooms.rooms.items() if not room.reserved]
        for name in named or dict.fromkeys([*ordinary, *preferred]):
            if name is not None:
                where = {rooms.rooms[name].building, rooms.campuses.get(name)}
                if (types and rooms.types.get(name) not in types) or (
                    sites and where.isdisjoint(sites)
                ):
                    continue
            costs[name] = self.costs["preference"] if preferred and name not in preferred else 0
            if (
                spare_labs
                and not named
                and name not in preferred
                and rooms.types.get(name or "") in self._labs
            ):
                costs[name] += self.costs["room_type"]
        return Choices(costs)

    def _stated_types(self, activity: Activity, row: Row) -> list[str]:
        """The types of room that `room type` allows, or that `type` names."""
        if not row["room type"]:
            own = None if activity.kind else self._types.find(row["type"])
            return [own] if own else []
        if activity.kind and (kind_of(row["room type"]) == "lab") != (activity.kind == "lab"):
            if kind_of(row["room type"]) == "lab" and not activity.has_lab:
                return row.each("room type", self._of_type)
            return []
        if not self.rooms.types and row["room type"] not in self._features:
            header = quoted(header_of(row.table, "room type"))
            remedy = "give the rooms a column `type`, or list this under `ignore` in the settings"
            row.table.log.error(
                row.table.sheet.place, f"no room has a type to match {header}; {remedy}"
            )
            return []
        return row.each("room type", self._of_type)

    def _of_type(self, text: str) -> list[str]:
        """Each type that is named; for a word such as `lab` or `theory`, all those of its kind."""
        found = []
        for item in (
            [text] if text in self._features else chain(*map(EITHER.split, cells.items(text)))
        ):
            if name := self._features.find(item.strip()):
                found.append(name)
            elif cells.key(item) in ANY:
                return []
            elif not (alike := self._like(item)):
                raise InputError(f"no room is of the type {quoted(item)}{self._types.hint(item)}")
            else:
                found += alike
        return found

    def _like(self, word: str) -> list[str]:
        plain = re.sub(r"(?i)[ _-]?(room|hall)s?$", "", word.strip()) or word
        if kind_of(plain) == "lab":
            return self._labs if plain.isalpha() else []
        return [name for name in self._types if name not in self._labs] if kind_of(plain) else []

    def _named_features(self, text: str) -> list[str]:
        needed = cells.items(text)
        for item in needed:
            if item not in self._features:
                raise InputError(
                    f"no room has the feature {quoted(item)}{self._features.hint(item)}"
                )
        return list(map(self._features.require, needed))

    def add_types_as_features(self) -> None:
        for name, kind in self.rooms.types.items():
            if kind in self.types_needed:
                room = self.rooms.rooms[name]
                self.rooms.rooms[name] = replace(room, features=[*room.features, kind])


def _is_online(text: str) -> bool:
    if (answer := cells.yes_no(text)) is not None:
        return answer
    if IN_PERSON.search(plain := cells.folded(text)):
        return False
    if not any(map(is_online, re.findall(r"[a-z-]+", plain))):
        raise InputError(f"{quoted(text)} is neither 'online' nor 'in person'")
    return True
