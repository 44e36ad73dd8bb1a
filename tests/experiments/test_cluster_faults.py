"""Clusters whose scheduler or worker differs from the client, all on the loopback interface."""

import subprocess
import sys
from contextlib import contextmanager

import pytest

from slotwise import Config, InputError
from slotwise.experiments import bench, cluster, read_runs

distributed = pytest.importorskip("distributed")

QUICK = Config(steps=500)
SERVER = """
import asyncio, sys, distributed
{prelude}

async def serve():
    local = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0")
    async with distributed.{server}, **local) as server:
        print(server.address, flush=True)
        await server.finished()

asyncio.run(serve())
"""
WITHOUT_SLOTWISE = "sys.modules['slotwise'] = None"
ANOTHER_BUILD = """
import os, slotwise.experiments.runs
os.environ["SLOTWISE_KERNEL"] = "portable"
slotwise.experiments.runs.build = lambda: "theirs"
"""


@contextmanager
def serving(server, prelude=""):
    code = SERVER.format(server=server, prelude=prelude)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", code], text=True, **pipes) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


@pytest.fixture(scope="module")
def scheduler():
    with serving("Scheduler(port=0") as (_, address):
        yield address


def worker(scheduler, prelude):
    return serving(f"Worker({scheduler!r}, nthreads=1", prelude)


def test_a_scheduler_without_slotwise_is_one_line_and_status_2(command, problems, tmp_path):
    problems[0].write(tmp_path / "a.json")
    with serving("Scheduler(port=0", WITHOUT_SLOTWISE) as (_, address):
        status, _, err = command("solve", tmp_path / "a.json", "--scheduler", address, "-q")
    assert (status, err.count("\n")) == (2, 1)
    assert "the Dask scheduler cannot run slotwise" in err


def test_a_worker_without_slotwise_is_refused(scheduler, problems):
    with (
        worker(scheduler, WITHOUT_SLOTWISE),
        pytest.raises(InputError, match="a Dask worker cannot run slotwise"),
    ):
        bench(problems, [QUICK], 1, executor=scheduler)


def test_runs_are_recorded_and_resumed_under_the_workers_build_until_it_dies(
    scheduler, problems, tmp_path, monkeypatch, caplog
):
    results, made = tmp_path / "runs.jsonl", []
    options = {"results": results, "executor": scheduler}
    with worker(scheduler, ANOTHER_BUILD) as (process, _):
        first = bench(problems, [QUICK], 1, **options)
        assert bench(problems, [QUICK], 1, **options, on_run=lambda *run: made.append(run)) == first
        assert not made
        setups = [run.setup for run in (*first, *read_runs(results))]
        assert {(setup.build, setup.config["kernel"]) for setup in setups} == {
            ("theirs", "portable")
        }

        monkeypatch.setattr(cluster, "DESERTED_SECONDS", 0)
        monkeypatch.setattr(cluster, "POLL_SECONDS", 0)
        monkeypatch.setattr("slotwise.experiments.pool.GRACE_SECONDS", 0)
        watch = cluster.Cluster.require_workers
        monkeypatch.setattr(
            cluster.Cluster, "require_workers", lambda c: process.kill() or watch(c)
        )
        with pytest.raises(InputError, match="every Dask worker has gone"):
            bench(problems[0], [Config(time_limit=600)], 1, executor=scheduler)
        assert "Every Dask worker has gone; waiting" in caplog.text
