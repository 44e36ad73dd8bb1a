"""Electives that run at the same time, of which each student takes one."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from slotwise.formats.tables.meaning.classes.activity import Offering, kind_of
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.model import Event


def fill_baskets(offerings: Sequence[Offering], events: dict[str, Event], cohorts: Cohorts) -> None:
    """Put the events of electives in baskets: their first lectures in one, and so on."""
    baskets: dict[tuple[str, ...], list[Offering]] = defaultdict(list)
    for offering in offerings:
        row = offering.first.row
        if row and row["basket"] and cells.yes_no(row["basket"]) is not False:
            # Each year of a programme may have its own basket 1.
            stage = (row[column] for column in ("year", "semester"))
            baskets[cells.key(row["basket"]), *map(cells.key, stage)].append(offering)
    taken: set[str] = set()
    for members in baskets.values():
        row = members[0].first.row
        assert row is not None
        name = row["basket"]
        while name in taken:
            name += "'"
        taken.add(name)
        row.note("basket", "whoever is listed for several electives of a basket takes one of them")
        for together in _rounds(members):
            _fill(name, together, members, events, cohorts)


def _rounds(members: Sequence[Offering]) -> list[tuple[str, list[tuple[Offering, list[str]]]]]:
    """The groups that run together: one of each course, for each kind of class."""
    rounds: dict[str, list[tuple[Offering, list[str]]]] = defaultdict(list)
    turns: Counter[tuple[str, str]] = Counter()
    for offering in members:
        name = offering.first.name
        kind = kind_of(name) or cells.key(name) or "lecture"
        for track in offering.tracks:
            turns[offering.first.course, kind] += 1
            turn = turns[offering.first.course, kind]
            label = " ".join([kind] * (kind != "lecture") + [f"group {turn}"] * (turn > 1))
            rounds[label].append((offering, track))
    return list(rounds.items())


def _fill(
    basket: str,
    together: tuple[str, list[tuple[Offering, list[str]]]],
    members: Sequence[Offering],
    events: dict[str, Event],
    cohorts: Cohorts,
) -> None:
    label, groups = together
    teaching: dict[str, Offering] = {}
    for offering, track in groups:
        row, size = offering.first.row, _expected(offering, members, cohorts)
        assert row is not None
        for teacher in events[track[0]].teachers if track and not events[track[0]].weeks else ():
            if (other := teaching.setdefault(teacher, offering)) is not offering:
                both = f"{quoted(other.title)} and {quoted(offering.title)}"
                row.error("basket", f"{quoted(teacher)} cannot teach {both}, which run together")
        for session, name in enumerate(track, 1):
            event = events[name]
            parts = [basket, label, f"session {session}" * (session > 1)]
            seats = event.size or (len(event.students) if offering.rosters else size)
            events[name] = replace(event, basket=" ".join(filter(None, parts)), size=seats)


def _expected(offering: Offering, members: Sequence[Offering], cohorts: Cohorts) -> int:
    """Seats for an elective with no size: each head is shared among the electives that list it."""
    takers: dict[str, set[str]] = defaultdict(set)
    for each in members:
        takers[each.first.course].update(each.students, cohorts.leaves_of(each.cohorts))
    choices = Counter(name for names in takers.values() for name in names)
    own = [*offering.students, *cohorts.leaves_of(offering.cohorts)]
    return ceil(round(sum(cohorts.sizes.get(name, 1) / choices[name] for name in own), 6))
