"""The classes that a cell names, and the links between them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, combinations, pairwise, product

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.people.directory import Directory
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.names import Names

# A class as a cell names it: for each of its sections and groups, the events in order.
Tracks = list[list[str]]

# These tie a class's first session to the other's first, and so on. Others hold for every pair.
SESSION_BY_SESSION = ("same_time", "straight_after", "back_to_back", "overlap", "same_days")


class Classes:
    """Finds a course, an activity, a section, a group or a session by its name."""

    def __init__(self, offerings: Sequence[Offering], courses: Directory) -> None:
        self._offerings, self._courses = offerings, courses

    def named_in(self, row: Row, column: str, own: Offering | None = None) -> list[Tracks]:
        """Each class in a cell. Beside a course, `lab` is its lab; elsewhere it is every lab."""
        return row.each(column, partial(self._each, own))

    def _each(self, own: Offering | None, text: str) -> list[Tracks]:
        return [self._one(own, item) for item in cells.items(text, self._names)]

    def _one(self, own: Offering | None, text: str) -> Tracks:
        peers = self._by_course[own.first.course] if own else self._offerings
        activities = _activities(peers) if own else self._every_activity
        name = self._names.find(text) or self._courses.find(text)
        if (activity := activities.find(text)) and (own or not name):
            named = [offering for offering in peers if offering.first.name == activity]
            # A section follows its own section of the other activity, if it has one.
            same = [
                o for o in named if own and o.label and (o.label == own.label or o is own.parent)
            ]
            return [track for offering in same or named for track in offering.tracks]
        if name is None:
            hint = activities.hint(text) or self._names.hint(text)
            raise InputError(f"unknown course or activity {quoted(text)}{hint}")
        return self._tracks[name]

    @cached_property
    def _every_activity(self) -> Names:
        return _activities(self._offerings)

    @cached_property
    def _by_course(self) -> dict[str, list[Offering]]:
        found = defaultdict(list)
        for offering in self._offerings:
            found[offering.first.course].append(offering)
        return found

    @cached_property
    def _tracks(self) -> dict[str, Tracks]:
        """Where two things have one name, it is the wider's."""
        levels: list[dict[str, Tracks]] = [defaultdict(list) for _ in range(5)]
        for offering in self._offerings:
            first = offering.first
            for group, track in enumerate(offering.tracks):
                levels[0] |= {name: [[name]] for name in track}
                wholes = offering.group_names[group], offering.title, first.title, first.course
                for level, name in zip(levels[1:], wholes, strict=True):
                    level[name].append(track)
        return dict(chain.from_iterable(level.items() for level in levels))

    @cached_property
    def _names(self) -> Names:
        return Names("class", self._tracks)


def _activities(offerings: Sequence[Offering]) -> Names:
    return Names("activity", filter(None, (offering.first.name for offering in offerings)))


def events_of(tracks: Tracks) -> list[str]:
    return list(chain.from_iterable(tracks))


def linked(kind: str, classes: Sequence[Tracks]) -> Iterator[list[str]]:
    """The lists of events on which a rule between some classes, or within one, is a link."""
    flat = [events_of(tracks) for tracks in classes]
    if len(flat) == 1 or all(len(events) == 1 for events in flat):
        yield list(dict.fromkeys(chain.from_iterable(flat)))
    elif kind in SESSION_BY_SESSION:
        pairs = pairwise(classes) if kind == "straight_after" else combinations(classes, 2)
        for first, second in pairs:
            tracks = (
                zip(first, second, strict=True)
                if len(first) == len(second)
                else product(first, second)
            )
            for earlier, later in tracks:
                yield from ([a, b] for a, b in zip(earlier, later, strict=False) if a != b)
    else:
        for earlier, later in combinations(flat, 2):
            yield from ([a, b] for a, b in product(earlier, later) if a != b)
