"""The sections that enrolments name."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.people.enrolments import Members
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted

Given = Mapping[Offering, Sequence[str]]


def given_sections(
    activities: Sequence[Sequence[Offering]], choices: Mapping[tuple[str, str], Members], log: Log
) -> Given:
    """Who must be in each section of a course. A choice with no activity holds in each."""
    offerings = list(chain.from_iterable(activities))
    by_name: dict[str, dict[str, Offering]] = defaultdict(dict)
    for offering in (offering for offering in offerings if offering.first.section):
        first = offering.first
        for name in (first.section, f"{first.name}/{first.section}"):
            by_name[cells.number_key(name)].setdefault(first.name, offering)
    given: dict[Offering, list[str]] = defaultdict(list)
    taken: dict[tuple[str, str], Offering] = {}
    for (activity, section), people in choices.items():
        named = [o for o in by_name[cells.number_key(section)].values() if _is_of(o, activity)]
        if not named:
            _report_unknown(section, people, offerings, len(choices) > 1, log)
        for offering, name in ((offering, name) for offering in named for name in people):
            if (other := taken.get((name, offering.first.name))) is None:
                taken[name, offering.first.name] = offering
                given[offering].append(name)
            elif other is not offering:
                both = f"{quoted(other.title)} and {quoted(offering.title)}"
                log.error(people.place(name), f"{quoted(name)} is in both {both}; keep one")
    return given


def _is_of(offering: Offering, activity: str) -> bool:
    first = offering.first
    return (
        not (activity and first.name)
        or bool(first.kind)
        or cells.key(activity) == cells.key(first.name)
    )


def _report_unknown(
    section: str, people: Members, offerings: Sequence[Offering], is_one_of_several: bool, log: Log
) -> None:
    where = people.place(next(iter(people)))
    labels = dict.fromkeys(o.first.section for o in offerings if o.first.section)
    if labels or any(offering.label for offering in offerings):
        known = f"its sections are {listed(labels)}" if labels else "its rows name no `section`"
        log.error(
            where, f"{quoted(offerings[0].first.course)} has no section {quoted(section)}; {known}"
        )
    elif is_one_of_several:
        remedy = "give the courses table a row for each `section`"
        log.omit(where, f"the sections of courses that have one row are not used; {remedy}")
