"""The attributes and children of the format's elements, checked."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress

from slotwise.errors import InputError
from slotwise.files import AnyPath
from slotwise.formats.xml_tree import Element, read_xml
from slotwise.limits import MAX_COST
from slotwise.model import Time, Week, Weights

# The minutes in one of the format's slots.
STEP = 5
SLOTS_A_DAY = 24 * 60 // STEP
NO_DAY_COSTS = Weights(0, 0, 0, 0, 0)
ROOTS = {"problem": "a problem", "solution": "a timetable"}


class ElementError(InputError):
    """A fault at one element. `opened` adds the file's name."""

    def __init__(self, element: Element, cause: object) -> None:
        super().__init__(f"line {element.line}: {cause}")


@contextmanager
def opened(path: AnyPath, tag: str) -> Iterator[Element]:
    """The file's root, which must be a `tag`. Errors within the block name the file."""
    root = read_xml(path)
    try:
        if root.tag != tag:
            found = ROOTS.get(root.tag, f"<{root.tag:.40}>")
            raise ElementError(root, f"holds {found}, not the <{tag}> of ITC-2019")
        with at(root):
            yield root
    except ElementError as error:
        raise InputError(f"{path}, {error}") from None


@contextmanager
def at(element: Element) -> Iterator[None]:
    """Give the element's line to errors that have none."""
    try:
        yield
    except ElementError:
        raise
    except InputError as error:
        raise ElementError(element, error) from None


def children(element: Element, *tags: str) -> Sequence[Element]:
    """The elements within it, each of which must be one of `tags`."""
    for child in element:
        if child.tag not in tags:
            expected = " or ".join(f"<{tag}>" for tag in tags) or "nothing"
            cause = f"<{element.tag}> holds {expected}, not <{child.tag:.40}>"
            raise ElementError(child, cause)
    return element.children or ()


def text(element: Element, key: str) -> str:
    """An attribute that must be there."""
    if key not in element.attributes:
        raise ElementError(element, f"<{element.tag}> has no {key!r}")
    return element.attributes[key]


def number(element: Element, key: str, low: int = 0, high: int = MAX_COST) -> int:
    """An attribute that is a whole number."""
    digits = text(element, key).strip()
    if not (digits.isdecimal() and len(digits) < 19 and low <= int(digits) <= high):
        expected = f"a whole number from {low:,} to {high:,}"
        raise ElementError(element, f"{key} must be {expected}, not {digits!r:.40}")
    return int(digits)


def flag(element: Element, key: str, default: bool) -> bool:
    """An attribute that is `true` or `false`."""
    word = element.attributes.get(key, str(default)).lower()
    if word not in ("true", "false"):
        raise ElementError(element, f"{key} must be 'true' or 'false', not {word!r:.40}")
    return word == "true"


def cost(element: Element, weight: int) -> int:
    """The element's penalty, if it has one, times `weight`."""
    if "penalty" not in element.attributes:
        return 0
    return weight * number(element, "penalty", high=MAX_COST // max(weight, 1))


def new_id(element: Element, seen: Collection[str]) -> str:
    """An id that is not among those `seen`."""
    if (name := text(element, "id")) in seen:
        raise ElementError(element, f"a second {element.tag} has the id {name!r:.40}")
    return name


def known_id(element: Element, known: Collection[str], key: str = "id", noun: str = "") -> str:
    """An attribute that refers to one of the `known`."""
    if (name := text(element, key)) not in known:
        raise ElementError(element, f"no {noun or element.tag} has the id {name!r:.40}")
    return name


def dates(element: Element, week: Week) -> tuple[tuple[str, ...], tuple[int, ...]] | None:
    """The marked days and weeks, as a `Time` has them; None if they leave no date."""
    days = tuple(compress(week.days, _marks(element, "days", len(week.days))))
    weeks = tuple(compress(range(1, week.weeks + 1), _marks(element, "weeks", week.weeks)))
    if not (days and weeks):
        return None
    return days, () if len(weeks) == week.weeks else weeks


def date_marks(time: Time, week: Week) -> tuple[str, str]:
    """The inverse of `dates`."""
    weeks = set(week.weeks_of(time))
    return (
        "".join("01"[day in time.days] for day in week.days),
        "".join("01"[number in weeks] for number in range(1, week.weeks + 1)),
    )


def _marks(element: Element, key: str, count: int) -> Iterator[bool]:
    marks = text(element, key)
    if len(marks) != count or marks.strip("01"):
        raise ElementError(element, f"{key} must be {count} marks, each 0 or 1, not {marks!r:.80}")
    return map("1".__eq__, marks)
