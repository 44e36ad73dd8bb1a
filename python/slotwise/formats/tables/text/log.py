"""What a reader has to tell: every error at once, or else what it assumed and left unused."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice

from slotwise.errors import InputError

MAX_MESSAGES = 200
MAX_ALIKE = 5  # Of messages that differ only in the text that they quote.
QUOTED = re.compile(r"""(?<!\w)('[^']*'|"[^"]*")|\d+""")
INDENT = "  "  # Marks a routine note, which a command shows only on request.

Messages = dict[str, dict[str, None]]


class Log:
    """Errors, notes and omissions, each told once, in the order in which they were found.

    Args:
        strict: Every omission is an error.
    """

    def __init__(self, strict: bool = False) -> None:
        self.strict = strict
        self.error_count = 0
        self._errors: Messages = {}
        self._notes: Messages = {}
        self._routine: Messages = {}
        self._omissions: Messages = {}

    @property
    def notes(self) -> list[str]:
        """The assumptions, and then the routine ones, indented under a line that counts them."""
        notes = _capped(_folded(self._notes), "notes")
        if len(routine := _capped(_folded(self._routine), "notes")) < 2:
            return notes + routine
        summary = f"{len(routine)} routine notes on how the tables were read"
        return [*notes, summary, *(INDENT + note for note in routine)]

    @property
    def omissions(self) -> list[str]:
        return _capped(_lines(self._omissions), "omissions")

    def error(self, place: str, cause: str) -> None:
        self.error_count += 1
        self._errors.setdefault(cause, {})[place] = None

    def note(self, place: str, assumption: str) -> None:
        """Record an assumption that the user should check."""
        self._notes.setdefault(assumption, {})[place] = None

    def routine(self, place: str, assumption: str) -> None:
        """Record an assumption that is hardly ever wrong."""
        self._routine.setdefault(assumption, {})[place] = None

    def omit(self, place: str, what: str, remedy: str = "") -> None:
        """Record `what` was stated but is not used. `remedy` gets past it when that is an error."""
        if self.strict:
            self.error(place, f"not used: {what}; {remedy or 'remove it, or leave out --strict'}")
        else:
            self._omissions.setdefault(what, {})[place] = None

    @contextmanager
    def gathering(self, place: str = "") -> Iterator[None]:
        """Record an `InputError` from the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.error(place, str(error))

    def raise_errors(self) -> None:
        if self._errors:
            raise InputError("\n".join(_capped(_folded(_in_order(self._errors)), "errors")))


def quoted(text: str) -> str:
    """A cell as a message shows it: on one line, and not too long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: Collection[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(quoted(i) if isinstance(i, str) else str(i) for i in islice(items, most))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def _in_order(messages: Messages) -> Messages:
    """By sheet, as they first came, and then by row and column."""
    sheets: dict[str, int] = {}

    def position(place: str) -> tuple[int, int, str]:
        sheet, row, rest, *_ = (*re.split(r", (?:row (\d+)|column )", place, maxsplit=1), "", "")
        return sheets.setdefault(sheet, len(sheets)), int(row or 0), rest

    ordered = {cause: sorted(places, key=position) for cause, places in messages.items()}
    causes = sorted(ordered, key=lambda cause: position(ordered[cause][0]))
    return {cause: dict.fromkeys(ordered[cause]) for cause in causes}


def _lines(messages: Mapping[str, Collection[str]]) -> list[str]:
    """Each message at the first place where it arose."""
    lines = []
    for message, (first, *others) in messages.items():
        more = f" (and {len(others):,} more like it)" if others else ""
        lines.append(f"{first}{more}: {message}" if first else message)
    return lines


def _folded(messages: Messages) -> list[str]:
    """The lines, with only the first few of those that say one thing of many cells."""
    alike: dict[tuple[str, str], list[str]] = {}
    for message, places in messages.items():
        place, is_row = re.subn(r", row \d+", "", next(iter(places)))
        alike.setdefault((place, QUOTED.sub("", message) if is_row else message), []).append(
            message
        )
    shown = {message: dict(places) for message, places in messages.items()}
    for each in alike.values():
        for message in each[MAX_ALIKE:]:
            shown[each[MAX_ALIKE - 1]].update(shown.pop(message))
    return _lines(shown)


def _capped(messages: Collection[str], kind: str) -> list[str]:
    more = len(messages) - MAX_MESSAGES
    return [*islice(messages, MAX_MESSAGES), *([f"and {more:,} more {kind}"] if more > 0 else [])]
