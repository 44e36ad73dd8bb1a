"""Running one search on several threads."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from slotwise import _core

POLL_SECONDS = 0.05


def seeds(seed: int, phase: int, count: int) -> list[int]:
    """A seed for each worker. Odd multipliers keep those of all phases and workers apart."""
    first = seed * 0x9E3779B97F4A7C15 + phase * 0xD1B54A32D192ED03
    return [(first + number) % 2**64 for number in range(count)]


def run_workers(
    run: _core.Run,
    workers: list[_core.Worker],
    search: Callable[[_core.Worker], None],
    watch: Callable[[], None],
) -> None:
    """Wait for them all, calling `watch` meanwhile. Any exception stops the run first."""
    with ThreadPoolExecutor(len(workers), "slotwise") as pool:
        try:
            jobs = [pool.submit(search, worker) for worker in workers]
            while (state := wait(jobs, POLL_SECONDS, FIRST_EXCEPTION)).not_done:
                for job in state.done:
                    job.result()
                watch()
            for job in jobs:
                job.result()
        finally:
            run.stop()
