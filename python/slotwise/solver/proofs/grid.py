"""One week of a problem on its grid of periods, which is where the core counts.

A meeting *covers* the periods whose first minute it holds, so two that cover one period overlap.
Each event becomes a piece for each of its days, as short as any of its times. Rules that the grid
cannot hold are dropped. So whatever cannot be done on the grid cannot be done at all.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from slotwise import _core
from slotwise.checker.bells import bells
from slotwise.checker.columns import Flags, Integers, ranges
from slotwise.checker.places import DAY
from slotwise.checker.rules.rooms import closing_parts
from slotwise.errors import InputError
from slotwise.limits import LIMITS
from slotwise.model import Link, Problem, Weights
from slotwise.model.arrays import Arrays
from slotwise.solver.options import Options, certain
from slotwise.solver.options.bits import flags_of
from slotwise.solver.proofs.grid_ties import (
    hard_attendance,
    keeping_apart,
    ordered_pieces,
    piece_lists,
    series_numbers,
)

# The links under which no two events overlap.
PARTING = ("no_overlap", "same_attendees", "min_gap", "different_hours")


@dataclass(frozen=True)
class Grid:
    """Pieces of events, as the core takes them.

    Attributes:
        arrays: The pieces. A last, further room takes those that need none.
        event: Each piece's event.
        weeks: The weeks that it stands for; none for all.
        links: The stated links that it holds.
    """

    problem: Problem
    arrays: Arrays
    event: Integers
    weeks: tuple[int, ...] = ()
    links: Sequence[Link] = ()

    @classmethod
    def plain(cls, problem: Problem) -> "Grid":
        """A problem with no extensions, which is its own grid."""
        return cls(problem, problem.arrays, np.arange(len(problem.events)))

    @cached_property
    def core(self) -> _core.Problem:
        """The grid as the core has it. Raises `InputError` past one of its size limits."""
        try:
            return _core.Problem(self.arrays)
        except ValueError as error:
            raise InputError(str(error)) from None

    @cached_property
    def needs_room(self) -> Flags:
        """Whether each piece must have one of the problem's rooms."""
        if not self.problem.extensions:
            return np.ones(len(self.event), dtype=bool)
        return ~self.arrays.suitable[:, -1]

    @cached_property
    def usable_starts(self) -> Flags:
        """Pieces by slots: it can start there, with a suitable room open throughout."""
        return self.core.usable_starts()


def busiest_grid(problem: Problem) -> Grid:
    """The grid of the week with the most events."""
    return next(grids(Options(certain(problem)))) if problem.extensions else Grid.plain(problem)


def busiest_weeks(options: Options) -> list[tuple[tuple[int, ...], Flags]]:
    """Groups of weeks, each with the events that meet in it whatever time they take.

    The fullest come first. A group whose events all meet in another is left out.
    """
    words = options.least(options.times.places.weeks, np.bitwise_and)
    weeks: dict[bytes, list[int]] = {}
    for bit in range(options.problem.week.weeks):
        weeks.setdefault((words & np.uint64(1 << bit) != 0).tobytes(), []).append(bit + 1)
    found: list[tuple[tuple[int, ...], Flags]] = []
    for key in sorted(weeks, key=lambda key: -key.count(1)):
        meeting = np.frombuffer(key, dtype=bool)
        if not any((meeting <= fuller).all() for _, fuller in found):
            found.append((tuple(weeks[key]), meeting))
    return found


def grids(options: Options) -> Iterator[Grid]:
    """The grid of each of the busiest weeks."""
    problem, week = options.problem, options.problem.week
    days, lengths, starts = _covered(options)
    for weeks, meeting in busiest_weeks(options):
        pieces = days * (meeting & (lengths > 0))
        event = np.repeat(np.arange(len(pieces)), pieces)
        links = [link for link in problem.links if link.weight is None and not link.assumed]
        parting = [link for link in links if link.kind in PARTING]
        series, on_other_days = series_numbers(problem, links, pieces)
        ordered = [link for link in links if link.kind == "earlier_in_week"]
        arrays = object.__new__(Arrays)
        arrays.days, arrays.periods, arrays.weights = len(week.days), week.periods, Weights(0, 0, 0)
        arrays.students = piece_lists(hard_attendance(options, pieces > 0), pieces)
        arrays.teachers = piece_lists(keeping_apart(options, parting), pieces)
        arrays.lengths = lengths[event].astype(np.uint32)
        arrays.seats = np.zeros_like(arrays.lengths)
        arrays.series = series[event].astype(np.int32)
        arrays.precedence = ordered_pieces(problem, ordered, pieces)
        arrays.open_slots, arrays.room_open = bells(problem).open, _room_open(problem, weeks[0])
        arrays.suitable, arrays.starts = _suitable(options)[event], starts[event]
        arrays.slot_costs = np.zeros(0, dtype=np.int64)
        shown = weeks if len(weeks) < week.weeks else ()
        yield Grid(problem, arrays, event, shown, [*parting, *on_other_days, *ordered])


def _covered(options: Options) -> tuple[Integers, Integers, Flags]:
    """For each event, its fewest days, its fewest covered periods, and where those begin."""
    meetings, first_minutes = options.times.places.meetings, bells(options.problem).start
    first, past = (
        np.searchsorted(first_minutes, meetings.day * DAY + edge)
        for edge in (meetings.start, meetings.end)
    )
    count, order = len(options.times.all), np.argsort(meetings.event, kind="stable")
    days = np.bincount(meetings.event, minlength=count)
    offsets = np.cumsum(days) - days
    lengths = np.minimum.reduceat((past - first)[order], offsets)

    times, bounds, chosen = options.domains
    domain = np.repeat(np.arange(len(bounds)), np.diff(bounds, append=len(times)))
    starts = np.zeros((len(bounds) + 1, len(first_minutes) + 1), dtype=bool)
    starts[np.repeat(domain, days[times]), first[order][ranges(offsets[times], days[times])]] = True
    return options.least(days), options.least(lengths), starts[chosen, :-1]


def _known_rooms(problem: Problem) -> int:
    """How many rooms keep their place, so that the one for no room is within the core's limit."""
    return min(len(problem.rooms), LIMITS["rooms"] - 1)


def _suitable(options: Options) -> Flags:
    known, position = _known_rooms(options.problem), dict[int, int]()
    sets = (1 << known if rooms >> known else rooms for rooms in options.rooms)
    chosen = [position.setdefault(rooms, len(position)) for rooms in sets]
    rows = np.array([flags_of(rooms, known + 1) for rooms in position], dtype=bool)
    return rows.reshape(-1, known + 1)[chosen]


def _room_open(problem: Problem, in_week: int) -> Flags:
    week, first_minutes = problem.week, bells(problem).start.tolist()
    is_open = np.ones((_known_rooms(problem) + 1, week.slots), dtype=bool)
    for row, parts in zip(is_open[:-1], closing_parts(problem), strict=False):
        for part in parts:
            row[list(part.unavailable)] = False
            for busy in part.busy:
                for day in busy.days if not busy.weeks or in_week in busy.weeks else ():
                    midnight = week.day_index[day] * DAY
                    first, past = (
                        bisect_left(first_minutes, midnight + edge)
                        for edge in (busy.start, busy.end)
                    )
                    row[first:past] = False
    return is_open
