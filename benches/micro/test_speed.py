"""Time each workload in both languages: `pytest benches/micro` ends with the ratios."""

import pytest
from workloads import WORKLOADS

SCALE = 10


@pytest.fixture(scope="module", params=WORKLOADS)
def workload(request):
    rust, python = request.param(SCALE)
    return request.param.__name__, {"rust": rust, "python": python}


@pytest.mark.parametrize(("language", "rounds"), [("rust", 100), ("python", 7)])
def test_speed(benchmark, timings, workload, language, rounds):
    name, functions = workload
    benchmark.group = name
    assert benchmark.pedantic(functions[language], rounds=rounds) == functions["rust"]()
    if benchmark.stats:
        timings[name][language] = benchmark.stats["min"]
