"""Questions about a problem: why it has no timetable, and what rooms or periods it needs."""

from slotwise.analysis.explanation import Explanation, explain
from slotwise.analysis.needs import Capacity, capacity

__all__ = ["Capacity", "Explanation", "capacity", "explain"]
