"""The problems of an experiment, each under a name of its own."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from slotwise.errors import InputError
from slotwise.experiments.runs import digest
from slotwise.formats import read
from slotwise.formats.files import AnyPath, extension
from slotwise.model import Problem

Sources = Problem | AnyPath | Iterable[Problem | AnyPath]
"""Problems or their files. A folder of `.tim` files stands for all of them."""


class Instance(NamedTuple):
    """A problem, its name, and a digest of its content."""

    name: str
    content: str
    problem: Problem


def load(sources: Sources) -> list[Instance]:
    """Read every problem now, so that a bad file is refused before anything runs."""
    if isinstance(sources, Problem | str | os.PathLike):
        sources = [sources]
    instances: dict[str, Instance] = {}
    for name, problem in _named(sources):
        instance = Instance(name, digest(problem), problem)
        if instances.setdefault(name, instance).content != instance.content:
            raise InputError(f"two different instances are named {name!r}; rename one")
    if not instances:
        raise InputError("there are no instances to run")
    return list(instances.values())


def natural(name: str) -> list[str | int]:
    """A sort key that puts big_2 before big_10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", name))]


def set_of(name: str) -> str:
    """The set that an instance belongs to: its name without the final number."""
    return re.sub(r"[-_ ]?\d+$", "", name) or "numbered"


def _named(sources: Iterable[Problem | AnyPath]) -> Iterator[tuple[str, Problem]]:
    for number, source in enumerate(sources, 1):
        if isinstance(source, Problem):
            yield source.name or f"problem{number}", source
            continue
        path = Path(source)
        inside = [f for f in path.iterdir() if extension(f) == ".tim"] if path.is_dir() else []
        for file in sorted(inside, key=lambda file: natural(file.name)) or [path]:
            yield _name(file), read(file)


def _name(path: Path) -> str:
    if path.is_dir():
        return path.resolve().name
    return Path(path.stem if path.suffix.lower() == ".gz" else path.name).stem
