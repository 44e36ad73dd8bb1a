"""The baselines compute what the Rust computes. Quick, and untimed."""

import pytest
from workloads import WORKLOADS


@pytest.mark.parametrize("workload", WORKLOADS)
def test_python_agrees_with_rust(workload):
    rust, python = workload(1)
    assert python() == rust()
