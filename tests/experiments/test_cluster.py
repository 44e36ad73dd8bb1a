"""A real Dask scheduler and two worker processes, all on the loopback interface."""

import subprocess
import sys

import pytest

from slotwise.experiments import Race, Rules, bench, multi_start, read_runs
from slotwise.formats import read, read_timetable
from slotwise.generator.university import plant_university
from slotwise.solver import Config

distributed = pytest.importorskip("distributed")

QUICK = Config(steps=5_000)
WORKER = """
import asyncio, sys, distributed

async def serve():
    options = dict(host="127.0.0.1", nthreads=1, dashboard=False, dashboard_address="127.0.0.1:0")
    async with distributed.Worker(sys.argv[1], name=sys.argv[2], **options) as worker:
        await worker.finished()

asyncio.run(serve())
"""


@pytest.fixture(scope="module")
def workers():
    return {}


@pytest.fixture(scope="module")
def client(workers, tmp_path_factory):
    # Even with no dashboard, Dask serves a few plain routes; keep those on loopback too.
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(n_workers=0, host="127.0.0.1", scheduler_port=0, **quiet) as hub,
        distributed.Client(hub, set_as_default=False) as client,
    ):
        try:
            for name in ("first", "second"):
                workers[name] = subprocess.Popen(
                    [sys.executable, "-c", WORKER, hub.scheduler_address, name],
                    cwd=tmp_path_factory.mktemp(name),
                    stderr=subprocess.DEVNULL,
                )
            client.wait_for_workers(2, timeout=120)
            yield client
        finally:
            for process in workers.values():
                process.kill()
                process.wait()


def outcomes(runs):
    return [(run.key, run.error, run.unplaced, run.soft, run.steps) for run in runs]


def test_multi_start_and_solve_match_a_local_run(client, problems, command, tmp_path):
    problems[0].write(path := tmp_path / "made.json")
    problem = read(path)
    local = multi_start(problem, QUICK, starts=3)
    assert multi_start(problem, QUICK, client, 3).timetable == local.timetable
    flags = ["--scheduler", client.scheduler.address, "--starts", 3, "--steps", QUICK.steps]
    assert command("solve", path, *flags, "-o", tmp_path / "best.sln").status == 0
    assert read_timetable(problem, tmp_path / "best.sln") == local.timetable


def test_a_problem_with_sections_travels_there_and_back(client):
    problem = plant_university(30, 100).problem
    local = multi_start(problem, Config(steps=500), starts=2)
    assert local.timetable.sections
    assert multi_start(problem, Config(steps=500), client, 2).timetable == local.timetable


def test_a_race_matches_a_local_one(client, problems):
    candidates, rules = {"short": Config(steps=500), "long": QUICK}, Rules(stages=2, first_test=2)
    remote = Race(problems, candidates, rules, executor=client).run()
    assert remote.stages == Race(problems, candidates, rules).run().stages


def test_ctrl_c_frees_the_cluster(client, problems):
    def interrupt(*_):
        raise KeyboardInterrupt

    configs = {"quick": QUICK, "endless": Config(time_limit=600)}
    with pytest.raises(KeyboardInterrupt):
        bench(problems, configs, 5, executor=client, on_run=interrupt)
    for name in ("first", "second"):
        assert client.submit(str, name, workers=[name]).result(timeout=30) == name


def test_a_worker_killed_mid_run_changes_no_result(client, workers, problems, tmp_path):
    def executing(dask_worker):
        return dask_worker.name if dask_worker.state.executing else None

    def kill_a_busy_worker(*_):
        if not killed and (busy := [name for name in client.run(executing).values() if name]):
            workers[busy[0]].kill()
            killed.append(busy[0])

    killed, configs, results = [], [Config(steps=400_000)], tmp_path / "runs.jsonl"
    address = client.scheduler.address
    runs = bench(problems, configs, 6, results=results, executor=address, on_run=kill_a_busy_worker)
    assert killed
    assert len(client.nthreads()) == 1
    assert outcomes(runs) == outcomes(bench(problems, configs, 6))
    assert sorted(outcomes(read_runs(results))) == sorted(outcomes(runs))
