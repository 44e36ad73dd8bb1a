import sys
from collections import defaultdict
from pathlib import Path

import pytest

# The importlib mode leaves this folder off the path.
sys.path.insert(0, str(Path(__file__).parent))

TIMINGS = pytest.StashKey[dict]()


@pytest.fixture(scope="session")
def timings(pytestconfig):
    """The fastest round in seconds, by workload and language."""
    return pytestconfig.stash.setdefault(TIMINGS, defaultdict(dict))


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    timed = {name: pair for name, pair in config.stash.get(TIMINGS, {}).items() if len(pair) == 2}
    if timed:
        terminalreporter.section("Python's time over Rust's")
    for name, pair in timed.items():
        python, rust = 1000 * pair["python"], 1000 * pair["rust"]
        terminalreporter.line(f"{name:22}{python:9.1f} ms{rust:9.2f} ms{python / rust:7.0f}x")
