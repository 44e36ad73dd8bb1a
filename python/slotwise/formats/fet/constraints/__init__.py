"""FET's constraints as our rules. Each module has the kinds of one sort, in its `KINDS`."""

from collections import Counter
from collections.abc import Container, Iterator

from slotwise.formats.fet.constraints import limits, links, rooms, times
from slotwise.formats.fet.constraints.constraint import Constraint, UnsupportedError
from slotwise.formats.fet.constraints.draft import Draft
from slotwise.formats.fet.document import CONSTRAINT_LISTS
from slotwise.formats.fet.institution import Institution

KINDS = {**times.KINDS, **rooms.KINDS, **links.KINDS, **limits.KINDS}


def active_constraints(
    institution: Institution, kinds: Container[str] = ()
) -> Iterator[Constraint]:
    """The file's active constraints of time, then of space: all, or those of some kinds."""
    document = institution.document
    for name in CONSTRAINT_LISTS:
        for element in document.listed(name):
            wanted = not kinds or element.tag.removeprefix("Constraint") in kinds
            if wanted and document.flag(element, "Active", default=True):
                yield Constraint(element, institution)


def translate(institution: Institution) -> tuple[Draft, Counter[str]]:
    """The rules of a file, and a count of each kind of thing that they leave out."""
    draft, unsupported = Draft(institution), institution.document.strangers()
    for constraint in active_constraints(institution):
        if constraint.kind not in KINDS:
            unsupported[constraint.kind] += 1
            continue
        try:
            KINDS[constraint.kind](constraint, draft)
        except UnsupportedError as error:
            unsupported[f"{constraint.kind} {error}"] += 1
        else:
            unsupported.update(f"<{name}> in {constraint.kind}" for name in constraint.unread())
    return draft, unsupported
