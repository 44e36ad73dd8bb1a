"""Tables that depend on the problem alone, built once for all its timetables."""

import weakref
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from slotwise.model import Problem

T = TypeVar("T")


def per_problem(build: Callable[[Problem], T]) -> Callable[[Problem], T]:
    """Keep a function's result for as long as its problem lives. It must not hold the problem."""
    # The key is the problem's id, because hashing a problem takes as long as checking it.
    built: dict[int, T] = {}

    @wraps(build)
    def remembered(problem: Problem) -> T:
        if id(problem) not in built:
            built[id(problem)] = build(problem)
            weakref.finalize(problem, built.pop, id(problem), None)
        return built[id(problem)]

    return remembered
