"""Problems and timetables, by name. Nothing here searches or reads files."""

from slotwise.model.parts import Event, Room, Teacher, Term, Weights
from slotwise.model.problem import Problem
from slotwise.model.timetable import Timetable
from slotwise.model.week import Week

__all__ = ["Event", "Problem", "Room", "Teacher", "Term", "Timetable", "Week", "Weights"]
