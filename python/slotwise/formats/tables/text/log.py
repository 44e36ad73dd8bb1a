"""What a reader has to tell: every error at once, or else what it assumed."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice

from slotwise.errors import InputError

MAX_MESSAGES = 200


class Log:
    """Errors and notes, each told once, in the order in which they were found."""

    def __init__(self) -> None:
        self._errors: dict[str, None] = {}
        self._notes: dict[str, dict[str, None]] = {}

    @property
    def error_count(self) -> int:
        return len(self._errors)

    @property
    def notes(self) -> list[str]:
        """Each assumption, at the first place where it was made."""
        notes = []
        for assumption, (first, *others) in self._notes.items():
            more = f" (and {len(others):,} more like it)" if others else ""
            notes.append(f"{first}{more}: {assumption}")
        return _capped(notes, "notes")

    def error(self, place: str, cause: str) -> None:
        self._errors[f"{place}: {cause}"] = None

    def note(self, place: str, assumption: str) -> None:
        self._notes.setdefault(assumption, {})[place] = None

    @contextmanager
    def gathering(self, place: str = "") -> Iterator[None]:
        """Record an `InputError` from the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self._errors[f"{place}: {error}" if place else str(error)] = None

    def raise_errors(self) -> None:
        if self._errors:
            raise InputError("\n".join(_capped(self._errors, "errors")))


def quoted(text: str) -> str:
    """A cell as a message shows it: on one line, and not too long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: Collection[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(quoted(i) if isinstance(i, str) else str(i) for i in islice(items, most))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def _capped(messages: Collection[str], kind: str) -> list[str]:
    more = len(messages) - MAX_MESSAGES
    return [*islice(messages, MAX_MESSAGES), *([f"and {more:,} more {kind}"] if more > 0 else [])]
