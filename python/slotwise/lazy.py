"""Names that a package offers without importing them until they are used."""

from collections.abc import Callable, Collection, Mapping
from importlib import import_module


def on_first_use(
    package: str, names: Mapping[str, Collection[str]], modules: Collection[str] = ()
) -> Callable[[str], object]:
    """A `__getattr__` for `package`: it finds `names`, listed by submodule, and whole `modules`."""
    homes = {name: home for home in names for name in names[home]}

    def find(name: str) -> object:
        if name in homes:
            return getattr(import_module(f"{package}.{homes[name]}"), name)
        if name in modules:
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
