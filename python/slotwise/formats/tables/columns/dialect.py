"""How the tables that are read together write their days and their people."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from slotwise.formats.tables.columns.day_words import DayWords
from slotwise.formats.tables.people.staff import Staff
from slotwise.formats.tables.text.names import Names

Texts = Callable[[], Iterable[str]]


@dataclass(frozen=True)
class Habits:
    """What the settings say of all the tables.

    Attributes:
        days: The English for words that name days, by their keys.
        language: The language of the days, where their names leave it open.
        people: Names that are each one person, and no other.
        ignore: Files and sheets that are of no use.
    """

    days: Mapping[str, str] = field(default_factory=dict)
    language: str = ""
    people: Collection[str] = ()
    ignore: Collection[str] = ()


class Dialect:
    """One cell may be unclear where all of them are not, so each table hands in its own first.

    Args:
        translates: Look for days in other languages. Tables that slotwise wrote need none of it.

    Attributes:
        times, people, week_days: Where to get the cells that hold those.
    """

    def __init__(self, habits: Habits | None = None, translates: bool = True) -> None:
        self._translates = translates
        self.habits = habits or Habits()
        self.times: list[Texts] = []
        self.people: list[Texts] = []
        self.week_days: list[Texts] = []
        self._staff: dict[Names, Staff] = {}

    @cached_property
    def in_english(self) -> DayWords:
        days, language = self.habits.days, self.habits.language
        words = DayWords(_all(self.times if self._translates else ()), days, language)
        # A week whose days are not all known has names of its own, which stay as they are.
        return words if all(map(words.knows, _all(self.week_days))) else DayWords((), days, "")

    def staff(self, known: Names) -> Staff:
        if known not in self._staff:
            self._staff[known] = Staff(known, self.habits.people, set(_all(self.people)))
        return self._staff[known]


def _all(sources: Iterable[Texts]) -> Iterable[str]:
    return chain.from_iterable(source() for source in sources)
