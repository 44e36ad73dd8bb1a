"""Every public function, class and method says what each of its parameters is."""

import inspect
import re
from importlib import import_module

import pytest

import slotwise
from slotwise.solver.parameters import Parameters

PUBLIC = ["slotwise", "slotwise.experiments", "slotwise.kempe"]
SECTION = re.compile(r"^(?:Args|Attributes):\n((?:    .*\n?|\n)+)", re.MULTILINE)
ENTRY = re.compile(r"^    \*{0,2}(\w+(?:,\s+\w+)*):", re.MULTILINE)


def definitions():
    modules = map(import_module, PUBLIC)
    found = [getattr(module, name) for module in modules for name in module.__all__]
    groups = [kind for kind in vars(slotwise.Config()).values() if isinstance(kind, Parameters)]
    for each in filter(callable, [*found, *map(type, groups)]):
        yield each
        for name, member in vars(each).items() if inspect.isclass(each) else ():
            if not name.startswith("_") and inspect.isroutine(member):
                yield from filter(callable, [getattr(each, name)])


def undocumented(definition):
    """The parameters that have no entry in a section, and are not named in `backticks`."""
    text = inspect.cleandoc(definition.__doc__ or "")
    entries = [name for section in SECTION.findall(text) for name in ENTRY.findall(section)]
    known = {"self", *re.findall(r"\w+", " ".join(entries)), *re.findall(r"`(\w+)", text)}
    if definition is slotwise.InputError:
        return []
    parameters = inspect.signature(definition).parameters
    return [name for name in parameters if name not in known and not name.startswith("_")]


@pytest.mark.parametrize("definition", list(definitions()), ids=lambda each: each.__qualname__)
def test_documents_every_parameter(definition):
    assert definition.__doc__
    assert undocumented(definition) == []


def test_a_missing_parameter_is_noticed():
    def example(first, second, third, fourth):
        """Use `first`, with a fourth.

        Args:
            second, third: Two more.
        """

    assert undocumented(example) == ["fourth"]
