"""The one way of running jobs: over an executor, here or on a Dask cluster."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

from slotwise.errors import InputError
from slotwise.experiments.cluster import Cluster, ClusterStop, Deserted, connected
from slotwise.experiments.runs import Installation, installation
from slotwise.model.fields import whole
from slotwise.solver import Config

if TYPE_CHECKING:
    from distributed import Client

Where: TypeAlias = "Executor | Client | str | None"
"""An executor, a Dask client, a Dask scheduler's address, or None for this machine's cores."""

Job = TypeVar("Job")
Value = TypeVar("Value")

GRACE_SECONDS = 3  # for running jobs to notice a stop and hand in what they have
QUEUED = 256  # each job sent carries its problem, so a long experiment is not sent all at once


class Stop(Protocol):
    """A flag that asks running jobs to return."""

    def set(self) -> None: ...
    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Pool:
    """An executor, how many jobs it is thought to run at once, and its Dask cluster if any."""

    executor: Executor
    size: int
    cluster: Cluster | None = None

    def installations(self) -> list[Installation]:
        """Those that its jobs run under, as far as is known; one at least."""
        if self.cluster:
            return self.cluster.installations() or [installation()]
        if isinstance(self.executor, ThreadPoolExecutor):
            return [installation()]
        asked = self.executor.submit(installation)
        return [installation() if asked.exception() else asked.result()]

    def run(
        self,
        work: Callable[[Job, Stop], Value],
        jobs: Iterable[Job],
        done: Callable[[Job, Value | Exception], bool | None],
    ) -> None:
        """Do each job, and pass its value or its error to `done` on this thread.

        If `done` returns True, or on Ctrl-C, running jobs are asked to stop and the rest are
        dropped. What they return in time still reaches `done`, which after Ctrl-C may be given
        one job twice.
        """
        stop: Stop = ClusterStop(self.cluster.client) if self.cluster else _LocalStop()
        waiting = iter(jobs)
        sent: dict[Future[Value | Exception | None], Job] = {}

        def deliver(future: Future[Value | Exception | None]) -> bool | None:
            outcome = _outcome(future)
            enough = None if outcome is None else done(sent[future], outcome)
            del sent[future]  # only now, so that Ctrl-C cannot lose it
            return enough

        try:
            while True:
                for job in islice(waiting, self.size + QUEUED - len(sent)):
                    sent[self.executor.submit(partial(_attempt, work, job, stop))] = job
                if not sent:
                    return
                # Without a timeout, the wait is deaf to Ctrl-C on Windows.
                for future in wait(sent, 0.5, FIRST_COMPLETED).done:
                    if future.cancelled():
                        raise Deserted("the executor dropped the runs; is its scheduler down?")
                    if deliver(future):
                        return
                if self.cluster and sent:
                    self.cluster.require_workers()
        finally:
            try:
                if sent:
                    for future in self._wind_down(list(sent), stop):
                        deliver(future)
            finally:
                for future in sent:
                    future.cancel()

    def _wind_down(self, futures: list[Future[Any]], stop: Stop) -> Iterator[Future[Any]]:
        """Stop the jobs, and yield those that have returned or do so within the grace period."""
        stop.set()
        if not self.cluster:  # cancelling on Dask would discard a running job's answer too
            for future in futures:
                future.cancel()
        deadline = time.monotonic() + GRACE_SECONDS
        running = {future for future in futures if not future.cancelled()}
        while running and (left := deadline - time.monotonic()) > 0:
            finished, running = wait(running, left, FIRST_COMPLETED)
            yield from (future for future in finished if not future.cancelled())


@contextmanager
def open_pool(where: Where = None, jobs: int | None = None, threads: int = 1) -> Iterator[Pool]:
    """Run jobs `where`. Only what is opened here is closed here.

    Args:
        where: An executor, a Dask client, a scheduler's address, or None for this machine.
        jobs: How many run at once on this machine. By default they fill its cores.
        threads: How many cores a job uses.
    """
    if jobs is not None and where is not None:
        raise InputError("jobs counts runs on this machine; a cluster or executor sets its own")
    size = max(Config().threads // threads, 1) if jobs is None else whole(jobs, "jobs", 1, 4096)
    if where is None:
        # Threads suffice, as the solver releases the GIL, and they need no __main__ guard.
        with ThreadPoolExecutor(size, "slotwise") as executor:
            yield Pool(executor, size)
    elif isinstance(where, Executor):
        yield Pool(where, size)
    elif isinstance(where, str):
        with connected(where) as client:
            yield _cluster_pool(client)
    elif hasattr(where, "get_executor"):
        yield _cluster_pool(where)
    else:
        raise InputError(f"expected an Executor, a Dask client or its address, not {where!r}")


def _cluster_pool(client: Any) -> Pool:
    cluster = Cluster(client)
    return Pool(client.get_executor(pure=False), max(cluster.threads(), 1), cluster)


def _attempt(work: Callable[[Job, Stop], Value], job: Job, stop: Stop) -> Value | Exception | None:
    """Runs on the worker. None means that the job never started."""
    try:
        return None if stop.is_set() else work(job, stop)
    except Exception as error:
        return error
    except KeyboardInterrupt:
        raise
    except BaseException as panic:  # Rust's is no Exception, and does not pickle
        return RuntimeError(f"{type(panic).__name__}: {panic}")


def _outcome(future: Future[Value | Exception | None]) -> Value | Exception | None:
    error = future.exception()  # the executor's own, such as a worker that died
    if error is None:
        return future.result()
    return error if isinstance(error, Exception) else RuntimeError("the worker was interrupted")


class _LocalStop(threading.Event):
    """Reaches threads. Another process gets a flag that is never set, and its own Ctrl-C."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _LocalStop, ()
