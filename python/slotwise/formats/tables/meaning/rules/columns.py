"""The links that columns of the courses state, and the limits that columns of people do."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, filterfalse, product

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.days import Days, Who, Wish, away_all
from slotwise.formats.tables.meaning.rules.classes import Classes, Tracks, events_of, linked
from slotwise.formats.tables.meaning.rules.weights import Costs
from slotwise.formats.tables.meaning.time.periods import LONGEST_CHANGEOVER
from slotwise.formats.tables.text.log import quoted
from slotwise.model import Event, Limit, Link

LINK_COLUMNS = {
    "straight after": "straight_after",
    "same time as": "same_time",
    "same day as": "same_days",
    "same room as": "same_room",
    "not with": "no_overlap",
}
ANY_LINK = {*LINK_COLUMNS, "days apart"}


def earlier_events(row: Row, offering: Offering, classes: Classes) -> list[str]:
    """What `after` names: an activity of the same course, a whole course, or part of one."""
    return [
        name for tracks in _others(row, "after", offering, classes) for name in events_of(tracks)
    ]


def column_links(
    offerings: Sequence[Offering], events: Mapping[str, Event], classes: Classes, days: int
) -> Iterator[Link]:
    seen: set[Link] = set()
    for offering in offerings:
        for activity in offering.activities:
            row = activity.row
            if row and activity.main and not ANY_LINK.isdisjoint(row.table.columns):
                links = chain(
                    _links(row, offering, events, classes), _days_apart(row, offering, days)
                )
                for link in filterfalse(seen.__contains__, links):
                    seen.add(link)
                    yield link


def column_limits(days: Days, cohorts: Cohorts, costs: Costs) -> list[Limit]:
    """One limit for all the people of a kind who ask the same."""
    asked = [(who, wish, row.at(column)) for (who, column), (wish, row) in days.wishes.items()]
    asked += [
        (who, away_all(times), f"the absences of {quoted(who[1])}")
        for who in dict.fromkeys([*days.away, *days.present])
        if (who[0] == "students" or (who[0] == "cohorts" and cohorts.people([who[1]])[0]))
        and (times := days.absent(who))
    ]
    people: dict[tuple[Wish, bool], dict[str, list[str]]] = {}
    places: dict[tuple[Wish, bool], list[str]] = defaultdict(list)
    for who, wish, place in asked:
        key = wish, who[0] == "teachers"
        for kind, name in _people(who, cohorts):
            people.setdefault(key, defaultdict(list))[kind].append(name)
        places[key].append(place)
    return [
        Limit(
            wish.kind,
            wish.amount,
            teachers=names["teachers"],
            cohorts=names["cohorts"],
            students=names["students"],
            during=wish.during,
            pause=days.grid.pause if wish.kind == "max_run" else 0,
            weight=costs.of("preference", staff) if wish.soft else None,
            label=_label(places[wish, staff]),
        )
        for (wish, staff), names in people.items()
    ]


def _label(places: Sequence[str]) -> str:
    return places[0] if len(places) == 1 else f"{places[0]} and {len(places) - 1:,} more"


def _people(who: Who, cohorts: Cohorts) -> list[Who]:
    if who[0] != "cohorts":
        return [who]
    students, rest = cohorts.people([who[1]])
    return [*(("students", name) for name in students), *(("cohorts", name) for name in rest)]


def _others(row: Row, column: str, offering: Offering, classes: Classes) -> Iterator[Tracks]:
    own = {*events_of(offering.tracks)} if row[column] else set()
    for tracks in classes.named_in(row, column, offering):
        if others := [track for track in tracks if own.isdisjoint(track)]:
            yield others
        else:
            verb = "come after" if "after" in column else "be linked to"
            row.error(column, f"{quoted(offering.title)} cannot {verb} itself")


def _links(
    row: Row, offering: Offering, events: Mapping[str, Event], classes: Classes
) -> Iterator[Link]:
    for column, kind in LINK_COLUMNS.items():
        amount = LONGEST_CHANGEOVER if kind == "straight_after" else 0
        for tracks in _others(row, column, offering, classes):
            for names in linked(kind, [tracks, offering.tracks]):
                link = Link(kind, names, amount, label=row.at(column))
                if cause := contradiction(link, events):
                    row.error(column, cause)
                yield link


def contradiction(link: Link, events: Mapping[str, Event]) -> str:
    """Why a link can never hold, where that is plain from its events' teachers and cohorts."""
    if link.kind not in ("same_time", "overlap") or link.weight is not None:
        return ""
    seen: dict[tuple[str, str], Event] = {}
    for event in (events[name] for name in link.events if not events[name].weeks):
        cohorts = () if event.basket else event.cohorts
        for key in (*product(["teach"], event.teachers), *product(["attend"], cohorts)):
            if (other := seen.setdefault(key, event)) is not event:
                both = f"{quoted(other.name)} and {quoted(event.name)}"
                remedy = "for one class use `cross-listed`, and for electives a `basket`"
                return f"{quoted(key[1])} cannot {key[0]} {both} at the same time; {remedy}"
    return ""


def _days_apart(row: Row, offering: Offering, days: int) -> Iterator[Link]:
    apart = row.whole("days apart", 0, days)
    for track in offering.tracks if apart > 1 else ():
        if (len(track) - 1) * apart >= days:
            row.error("days apart", f"{len(track)} sessions cannot be so far apart in {days} days")
        elif len(track) > 1:
            yield Link("min_days_apart", track, apart, label=row.at("days apart"))


def course_links(offerings: Sequence[Offering]) -> Iterator[Link]:
    """Where nobody is named as attending, a course's activities still have the same students."""
    by_course: dict[str, dict[str, list[Offering]]] = defaultdict(lambda: defaultdict(list))
    for offering in offerings:
        if not offering.heads:
            by_course[offering.first.course][offering.first.name].append(offering)
    for course, activities in by_course.items():
        label = f"the activities of {quoted(course)}"
        for first, second in combinations(activities.values(), 2):
            for a, b in _attended_together(first, second):
                pairs = product(events_of(a.tracks), events_of(b.tracks))
                yield from (Link("same_attendees", pair, label=label) for pair in pairs)


def _attended_together(
    first: Sequence[Offering], second: Sequence[Offering]
) -> Iterable[tuple[Offering, Offering]]:
    """The pairs from two activities of which one is attended by all who attend the other."""
    if any(len(each) == 1 and each[0].groups == 1 for each in (first, second)):
        return product(first, second)
    labelled = {offering.label: offering for offering in first}
    tied = [(a, b) for b in second if (a := labelled.get((b.parent or b).label))]
    tied += [
        (a, a.parent) for a in first if a.parent and a.parent.first.name == second[0].first.name
    ]
    return [(a, b) for a, b in tied if 1 in (a.groups, b.groups)]
