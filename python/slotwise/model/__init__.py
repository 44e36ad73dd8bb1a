"""Problems and timetables, by name. Nothing here searches or reads files."""

from slotwise.model.courses import Course, Section
from slotwise.model.parts import Cohort, Event, Room, Teacher, Term, Travel, Weights
from slotwise.model.problem import Problem
from slotwise.model.rules import Limit, Link
from slotwise.model.time import Time
from slotwise.model.timetable import Timetable
from slotwise.model.week import Week

__all__ = [
    "Cohort",
    "Course",
    "Event",
    "Limit",
    "Link",
    "Problem",
    "Room",
    "Section",
    "Teacher",
    "Term",
    "Time",
    "Timetable",
    "Travel",
    "Week",
    "Weights",
]
