"""A FET file as a problem."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from slotwise.errors import InputError
from slotwise.files import read_bytes
from slotwise.formats.fet.aims import aims_of
from slotwise.formats.fet.constraints import translate
from slotwise.formats.fet.constraints.draft import Draft
from slotwise.formats.fet.events import events_of
from slotwise.formats.fet.premises import MAX_WAYS, Venue
from slotwise.formats.fet.source import parse
from slotwise.limits import MAX_COST
from slotwise.model import Cohort, Problem, Room, Teacher, Weights


def read_problem(path: Path, *, skip_unsupported: bool = False) -> Problem:
    """Read a `.fet` file.

    Args:
        path: The file.
        skip_unsupported: Whether to go on without what we lack, and list it as omissions.
    """
    source = parse(read_bytes(path), path)
    institution = source.institution
    document = institution.document
    draft, unsupported = translate(institution)
    if varied := institution.premises.too_varied:
        unsupported[f"the real rooms of a virtual room with over {MAX_WAYS} choices"] = len(varied)
    omissions = [f"{what} ({count:,})" for what, count in unsupported.most_common()]
    if document.mode:
        omissions.insert(0, f"the {document.mode} mode")
    if omissions and not skip_unsupported:
        listed = "".join(f"\n  {omission}" for omission in omissions)
        raise InputError(
            f"{path}: slotwise does not support:{listed}\nto go on without, add --skip-unsupported"
        )
    events = events_of(institution, draft)
    with document.explaining():
        return Problem(
            events,
            [_room(venue, draft) for venue in institution.premises.all()],
            replace(institution.week, closed=draft.breaks),
            teachers=[Teacher(name, draft.teachers_away[name]) for name in institution.teachers],
            cohorts=[
                Cohort(
                    name,
                    institution.sizes[name],
                    parts=parts,
                    unavailable=draft.students_away[name],
                )
                for name, parts in institution.parts.items()
            ],
            links=draft.links,
            limits=[*draft.limits, *aims_of(institution, draft)],
            weights=Weights(0, 0, 0, 0, 0),
            name=path.name.removesuffix(".gz").rpartition(".")[0],
            omissions=[f"{path.name}: {omission}" for omission in omissions],
            source=source,
        )


def _room(venue: Venue, draft: Draft) -> Room:
    costs = Counter[int]()
    for name in (venue.listed, *venue.parts):
        costs.update(draft.slot_costs[name])
    return Room(
        venue.name,
        venue.capacity,
        unavailable=draft.rooms_closed[venue.listed],
        building=venue.building,
        parts=venue.parts,
        slot_costs={slot: min(costs[slot], MAX_COST) for slot in sorted(costs)},
    )
