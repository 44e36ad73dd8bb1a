"""What a file in `measures/` says of a kind of limit."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates

Measure = Callable[[Dates], Integers]


class LimitKind(NamedTuple):
    """A kind of limit.

    Attributes:
        name: As in `LIMITS`.
        measure: A value for each date that has an event.
        title: A heading for its cost.
        asks: What follows "teacher Lee must"; `{n}` is the amount.
        noun: What the amount counts, in the singular.
        over: Whether the dates' values are judged one by one, or added up over a week. For the
            term, all weeks are laid over one another and added up once.
        bound: Whether the amount is the most or the least of the value. With "none" the measure
            has used the amount, and its value is the excess.
        found: What follows "but", where the limit is broken; `{x}` is the value.
        value_noun: What the value counts, if not `noun`.
        mendable: Whether placing another event can lessen the excess.
        in_window: Whether every minute on the clock counts, from the first start to the last end
            that `during` has for the day.
        by_room: Whether messages give the events' rooms.
    """

    name: str
    measure: Measure
    title: str
    asks: str
    noun: str = "minute"
    over: Literal["date", "week", "term"] = "date"
    bound: Literal["most", "least", "none"] = "most"
    found: str = "has {x}"
    value_noun: str = ""
    mendable: bool = False
    in_window: bool = False
    by_room: bool = False

    @property
    def counts(self) -> str:
        """What the value and the excess count."""
        return self.value_noun or self.noun
