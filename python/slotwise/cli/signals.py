"""Ctrl-C and SIGTERM: the first stops the work, and none cuts short the saving of it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def interrupting_once() -> Iterator[None]:
    """Raise `KeyboardInterrupt` on the first stop signal, and ignore any that follow."""
    seen = threading.Event()

    def interrupt() -> None:
        if not seen.is_set():
            seen.set()
            raise KeyboardInterrupt

    with _handled_by(interrupt):
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back a stop signal until the block ends."""
    seen = threading.Event()
    with _handled_by(seen.set):
        yield
    if seen.is_set():
        signal.raise_signal(signal.SIGINT)


@contextmanager
def _handled_by(handler: Callable[[], None]) -> Iterator[None]:
    # Only the main thread gets signals, or may set their handlers.
    numbers = STOP_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda *_: handler()) for number in numbers}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
