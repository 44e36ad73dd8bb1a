"""Keeps a package's former name importable, with all its modules."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType


class FormerName:
    """An importer that answers `old.x` with the very module `new.x`."""

    def __init__(self, old: str, new: str) -> None:
        self.old, self.new = old, new

    def install(self) -> None:
        # Importing the package itself would bind its name in the parent, over a function's.
        sys.modules[self.old] = import_module(self.new)
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not name.startswith(f"{self.old}."):
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to load

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        sys.modules[name] = import_module(self.new + name.removeprefix(self.old))
