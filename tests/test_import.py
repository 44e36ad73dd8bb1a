import subprocess
import sys

import pytest


def printed(script):
    """What a fresh interpreter prints, word by word."""
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_importing_loads_the_model_and_leaves_the_rest_until_it_is_used():
    loaded = printed(
        "import sys, numpy.typing, dataclasses, datetime, random, weakref; "
        "before = set(sys.modules); import slotwise; print(*set(sys.modules) - before)"
    )
    whole = ("slotwise.checker.", "slotwise.generate.", "slotwise.model.")
    parts = ("_core", "checker", "errors", "generate", "lazy", "limits", "model", "solve")
    assert {name for name in loaded if not name.startswith(whole)} == {
        "slotwise",
        *(f"slotwise.{part}" for part in parts),
    }


@pytest.mark.parametrize(
    "first", ["slotwise", "slotwise.solve.session", "slotwise.generate.extras", "slotwise.kempe"]
)
def test_functions_are_not_hidden_by_the_subpackages_of_their_names(first):
    kinds = printed(
        f"import {first}; from slotwise import solve, generate; import slotwise.cli.solve; "
        "print(*(type(f).__name__ for f in (solve, generate, slotwise.solve, slotwise.generate)))"
    )
    assert kinds == ["function"] * 4


def test_every_public_name_is_listed_and_pickles_before_its_first_use():
    script = """
import pickle, sys, slotwise
print(slotwise.formats.__name__, hasattr(slotwise, "slove"))
for package in (slotwise, sys.modules["slotwise.solve"]):
    assert dir(package) == sorted(package.__all__)
    for value in filter(callable, [getattr(package, name) for name in dir(package)]):
        assert pickle.loads(pickle.dumps(value)) is value
"""
    assert printed(script) == ["slotwise.formats", "False"]
