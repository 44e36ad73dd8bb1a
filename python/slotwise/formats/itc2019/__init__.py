"""The XML problems and solutions of the International Timetabling Competition of 2019."""

from slotwise.formats.itc2019.export import render_problem
from slotwise.formats.itc2019.problem import read_problem
from slotwise.formats.itc2019.solution import read_timetable, render

__all__ = ["read_problem", "read_timetable", "render", "render_problem"]
