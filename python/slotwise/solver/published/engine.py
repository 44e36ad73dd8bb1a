"""The slot engine as the published methods use it."""

from slotwise.checker import Report, check
from slotwise.model import Problem, Timetable
from slotwise.solver.engine import SlotEngine
from slotwise.solver.published.plain import plain


class PublishedEngine(SlotEngine):
    """Searches the plain part of a problem, and scores what it finds by the whole."""

    def __init__(self, problem: Problem, method: str) -> None:
        super().__init__(plain(problem, method))
        self._whole = problem

    def stated(self, timetable: Timetable, report: Report) -> tuple[Timetable, Report]:
        """The same slots and rooms in the whole problem."""
        if self._whole is self.problem:
            return timetable, report
        whole = Timetable(self._whole, timetable.slots, timetable.rooms)
        return whole, check(whole)
