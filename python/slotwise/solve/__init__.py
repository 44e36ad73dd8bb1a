"""Solving: which searches run, for how long and on which threads."""

from slotwise.solve.api import solve
from slotwise.solve.config import METHODS, Config
from slotwise.solve.result import Interrupted, Progress, Result

__all__ = ["METHODS", "Config", "Interrupted", "Progress", "Result", "solve"]
