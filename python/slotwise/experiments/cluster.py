"""What is particular to a Dask cluster: reaching it, vetting it, and stopping its jobs."""

import logging
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from slotwise.errors import InputError
from slotwise.experiments.runs import Installation, installation

CONNECT_SECONDS = 10
POLL_SECONDS = 1
# How long a cluster that has lost every worker is given to find another.
DESERTED_SECONDS = 60


class Deserted(InputError):
    """The cluster has lost its workers or its scheduler."""


class Cluster:
    """A client whose scheduler can read slotwise's jobs."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self._polled = time.monotonic()
        self._deserted_at: float | None = None
        try:
            client.run_on_scheduler(installation)
        except Exception as error:
            raise _unusable("the Dask scheduler", error) from None
        # One that starts workers on demand has none until it is given jobs.
        self._has_had_workers = bool(self.threads())
        if not self._has_had_workers:
            _warn("The Dask cluster has no workers yet; waiting.")
        self.installations()

    def threads(self) -> int:
        """How many jobs it can run at once now."""
        try:
            if self.client.status == "running":
                return int(sum(self.client.nthreads().values()))
        except OSError:
            pass
        raise Deserted("the Dask scheduler has gone")

    def installations(self) -> list[Installation]:
        """Those of its workers. One that has just died does not answer, which is no fault."""
        answers = self.client.run(installation, on_error="return").values()
        for answer in answers:
            if isinstance(answer, Exception) and not isinstance(answer, OSError):
                raise _unusable("a Dask worker", answer)
        return list(dict.fromkeys(Installation(*a) for a in answers if isinstance(a, tuple | list)))

    def require_workers(self) -> None:
        """Warn when the last worker goes, and give up if none comes."""
        if (now := time.monotonic()) < self._polled + POLL_SECONDS:
            return
        self._polled = now
        if self.threads():
            self._has_had_workers, self._deserted_at = True, None
        elif not self._has_had_workers:
            pass
        elif self._deserted_at is None:
            self._deserted_at = now
            _warn(f"Every Dask worker has gone; waiting {DESERTED_SECONDS} s for another.")
        elif now > self._deserted_at + DESERTED_SECONDS:
            raise Deserted("every Dask worker has gone; start some, and run this again")


class ClusterStop:
    """A flag on the Dask scheduler, which each job asks about at most once a second."""

    def __init__(self, client: Any) -> None:
        from distributed import Event

        self._event: Any = Event(f"slotwise-stop-{uuid.uuid4().hex}", client)  # type: ignore[no-untyped-call]
        self._asked = -float("inf")
        self._set = False

    def set(self) -> None:
        if self._event.client.status == "running":
            self._event.set()

    def is_set(self) -> bool:
        if not self._set and time.monotonic() > self._asked + 1:
            self._set, self._asked = self._event.is_set(), time.monotonic()
        return self._set


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A client of the scheduler at `address`."""
    if not address.strip():
        raise InputError("the scheduler's address is empty")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'slotwise[dask]'") from None
    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        yield client
    finally:
        # If the scheduler has gone, Dask would log a traceback as it gives up reconnecting.
        log = logging.getLogger("distributed.client")
        before, log.disabled = log.disabled, True
        try:
            client.close()
        finally:
            log.disabled = before


def _unusable(what: str, error: Exception) -> InputError:
    cause = " ".join(str(error).split())[:200]
    return InputError(f"{what} cannot run slotwise ({cause}); install the same slotwise there")


def _warn(message: str) -> None:
    logging.getLogger("slotwise").warning(message)
