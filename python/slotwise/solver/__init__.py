"""Solving: which searches run, for how long and on which threads."""

from typing import TYPE_CHECKING

from slotwise.lazy import on_first_use

if TYPE_CHECKING:
    from slotwise.solver.api import solve
    from slotwise.solver.config import METHODS, Config
    from slotwise.solver.result import Interrupted, Progress, Result
else:
    __getattr__ = on_first_use(
        __name__,
        {
            "api": ["solve"],
            "config": ["METHODS", "Config"],
            "result": ["Interrupted", "Progress", "Result"],
        },
    )

__all__ = ["METHODS", "Config", "Interrupted", "Progress", "Result", "solve"]


def __dir__() -> list[str]:
    return __all__
