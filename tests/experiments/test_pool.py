import multiprocessing
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from slotwise import Event, InputError, Problem, Room
from slotwise.experiments import bench
from slotwise.experiments.pool import QUEUED, open_pool
from slotwise.solver import Config


class Panic(BaseException):
    pass


def test_a_failure_or_a_panic_is_delivered_and_the_rest_go_on():
    def work(job, stop):
        if job == 2:
            raise Panic("index out of range")
        return 6 // job

    found = {}
    with open_pool(jobs=2) as pool:
        pool.run(work, range(4), found.__setitem__)
    assert (found[1], found[3]) == (6, 2)
    assert isinstance(found[0], ZeroDivisionError)
    assert str(found[2]) == "Panic: index out of range"


def test_jobs_are_drawn_as_they_are_needed():
    drawn, ahead = [], []
    jobs = (drawn.append(job) or job for job in range(3 * QUEUED))
    with open_pool(jobs=1) as pool:
        pool.run(lambda job, _: job, jobs, lambda *_: ahead.append(len(drawn) - len(ahead)))
    assert len(ahead) == 3 * QUEUED
    assert max(ahead) == QUEUED + 1


def test_ctrl_c_stops_running_jobs_drops_waiting_ones_and_loses_no_finished_one():
    second_began, found, interrupts = threading.Event(), {}, [KeyboardInterrupt()]

    def work(job, stop):
        if job == 0:
            return "finished"
        second_began.set()
        return "stopped" if stop.wait(20) else "left running"

    def done(job, value):
        if interrupts:
            second_began.wait(20)
            raise interrupts.pop()
        found[job] = value

    with pytest.raises(KeyboardInterrupt), open_pool(jobs=1) as pool:
        pool.run(work, range(10), done)
    assert found == {0: "finished", 1: "stopped"}


def test_an_executor_that_is_passed_in_stays_open():
    with ThreadPoolExecutor(1) as executor:
        with open_pool(executor) as pool:
            pool.run(lambda job, _: job, [1], lambda *_: None)
        assert executor.submit(int, "7").result() == 7


def test_a_process_pool_works_too():
    problem = Problem([Event("talk", ["ann"])], [Room("hall", 5)])
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        [run] = bench(problem, [Config(steps=100)], 1, executor=executor)
    assert (run.feasible, run.soft) == (True, 1)


def test_an_executor_that_drops_its_jobs_is_an_error():
    class Dropping(Executor):
        def submit(self, work):
            future = Future()
            future.cancel()
            future.set_running_or_notify_cancel()
            return future

    with pytest.raises(InputError, match="dropped the runs"), open_pool(Dropping()) as pool:
        pool.run(print, [1], print)


@pytest.mark.parametrize(
    ("where", "jobs", "message"),
    [(None, 0, "jobs must be"), (4, None, "expected an Executor"), (" ", None, "is empty")],
)
def test_bad_places(where, jobs, message):
    with pytest.raises(InputError, match=message), open_pool(where, jobs):
        pass
