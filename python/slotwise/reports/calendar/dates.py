"""The dates of a term on which a time falls."""

from collections import defaultdict
from datetime import date, timedelta

from slotwise.errors import InputError
from slotwise.model import Term, Time, Week
from slotwise.weekdays import weekdays

MAX_TERM_DAYS = 2 * 366
YEARS = range(1970, 3000)


class Dates:
    """A term's dates, by the day whose timetable each one runs.

    Attributes:
        weekday: For each of the week's days, its number from 0 for Monday.
    """

    def __init__(self, week: Week, term: Term) -> None:
        if (term.end - term.start).days > MAX_TERM_DAYS or term.start.year not in YEARS:
            raise InputError(
                f"the term runs from {term.start} to {term.end}; a calendar covers at most two "
                f"years ({MAX_TERM_DAYS} days), starting between {YEARS[0]} and {YEARS[-1]}"
            )
        self.weekday = _weekdays(week)
        usual = {number: day for day, number in self.weekday.items()}
        swaps = {on: _day_named(day, week, usual) for on, day in dict(term.swaps).items()}
        self._dates: dict[str | None, list[tuple[date, int]]] = defaultdict(list)
        for offset in range((term.end - term.start).days + 1):
            if (on := term.start + timedelta(offset)) in swaps or on not in term.holidays:
                passed = (term.start.weekday() + offset) // 7
                # Two weeks in a longer term are its odd and its even ones.
                number = 1 + (passed % 2 if week.weeks == 2 else passed)
                self._dates[swaps.get(on) or usual.get(on.weekday())].append((on, number))

    def of(self, time: Time) -> list[date]:
        """Every date on which a time falls, in order."""
        dated = (each for day in time.days for each in self._dates[day])
        return sorted(on for on, number in dated if not time.weeks or number in time.weeks)


def _weekdays(week: Week) -> dict[str, int]:
    numbers = weekdays(week.days)
    if numbers is None or len(set(numbers)) < len(week.days):
        unknown = [day for day in week.days if weekdays([day]) is None]
        raise InputError(
            "a calendar needs days named as weekdays, each once, such as 'Mon' or 'Montag', "
            f"not {unknown[0] if unknown else ', '.join(week.days)!r}; rename them in the input"
        )
    return dict(zip(week.days, numbers, strict=True))


def _day_named(name: str, week: Week, usual: dict[int, str]) -> str:
    if name in week.days:
        return name
    if (numbers := weekdays([name])) and numbers[0] in usual:
        return usual[numbers[0]]
    raise InputError(f"the term swaps a date for {name!r}, which is none of {', '.join(week.days)}")
