"""Electives that run at the same time, of which each student takes one."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

from slotwise.formats.tables.meaning.classes.activity import Offering, kind_of
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.rows import unused_name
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
        taken.add(name := unused_name(row["basket"], taken))
        row.note("basket", "whoever is listed for several electives of a basket takes one of them")
        seats = _expected(members, cohorts)
        for label, groups in _rounds(members).items():
            _fill(f"{name} {label}".strip(), groups, seats, events)


def _rounds(members: Sequence[Offering]) -> dict[str, list[tuple[Offering, list[str]]]]:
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
    return rounds


def _fill(
    basket: str,
    groups: Sequence[tuple[Offering, list[str]]],
    seats: Mapping[Offering, int],
    events: dict[str, Event],
) -> None:
    teaching: dict[str, Offering] = {}
    for offering, track in groups:
        row = offering.first.row
        assert row is not None
        for teacher in events[track[0]].teachers if track and not events[track[0]].weeks else ():
            if (other := teaching.setdefault(teacher, offering)) is not offering:
                both = f"{quoted(other.title)} and {quoted(offering.title)}"
                row.error("basket", f"{quoted(teacher)} cannot teach {both}, which run together")
        for session, event in enumerate(map(events.__getitem__, track), 1):
            size = event.size or (len(event.students) if offering.rosters else seats[offering])
            name = f"{basket} session {session}" if session > 1 else basket
            events[event.name] = replace(event, basket=name, size=size)


def _expected(members: Sequence[Offering], cohorts: Cohorts) -> dict[Offering, int]:
    """Seats for electives with no size: each head is shared among the electives that list it."""
    listed = {each: [*each.students, *cohorts.leaves_of(each.cohorts)] for each in members}
    pairs = {(name, each.first.course) for each, names in listed.items() for name in names}
    choices = Counter(name for name, _ in pairs)
    shares = {
        each: sum(Fraction(cohorts.sizes.get(name, 1), choices[name]) for name in names)
        for each, names in listed.items()
    }
    return {each: ceil(share) if listed[each] else each.heads for each, share in shares.items()}
