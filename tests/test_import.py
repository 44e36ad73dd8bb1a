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
    whole = ("slotwise.checker.", "slotwise.generator.", "slotwise.model.")
    parts = ("_core", "checker", "errors", "generator", "lazy", "limits", "model", "renamed")
    parts += ("solver", "solve", "generate", "wording")
    assert {name for name in loaded if not name.startswith(whole)} == {
        "slotwise",
        *(f"slotwise.{part}" for part in parts),
    }


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("solve", "solver"),
        ("solve.config", "solver.config"),
        ("solve.published.settings", "solver.published.settings"),
        ("generate", "generator"),
        ("generate.extras", "generator.extras"),
    ],
)
def test_a_released_module_is_its_successor_and_hides_no_function(old, new):
    script = f"""
import sys, slotwise.{old}, slotwise.{new}
print(sys.modules["slotwise.{old}"] is slotwise.{new}, slotwise.{new}.__spec__.name)
print(type(slotwise.solve).__name__, type(slotwise.generate).__name__)
"""
    assert printed(script) == ["True", f"slotwise.{new}", "function", "function"]


def test_a_module_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        import slotwise.solve.nothing  # noqa: F401


def test_every_public_name_is_listed_and_pickles_before_its_first_use():
    script = """
import pickle, sys, slotwise
print(slotwise.formats.__name__, hasattr(slotwise, "slove"))
for package in (slotwise, slotwise.solver):
    assert dir(package) == sorted(package.__all__)
    for value in filter(callable, [getattr(package, name) for name in dir(package)]):
        assert pickle.loads(pickle.dumps(value)) is value
"""
    assert printed(script) == ["slotwise.formats", "False"]
