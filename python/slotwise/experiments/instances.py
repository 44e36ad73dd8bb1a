"""The problems of an experiment, each under a name of its own."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from slotwise.errors import InputError
from slotwise.experiments.runs import digest
from slotwise.files import AnyPath, extension, read_bytes
from slotwise.formats import read
from slotwise.model import Problem

# An ITC-2019 problem names its root within so many bytes.
HEAD_BYTES = 2**12


class Instance(NamedTuple):
    """A problem, its name, a digest of its content, and the extension of its solutions."""

    name: str
    content: str
    problem: Problem
    solution_format: str


Sources = Problem | AnyPath | Iterable[Problem | AnyPath | Instance]
"""Problems or their files. A folder of `.tim`, `.xml` or `.fet` problems stands for them all."""


def load(sources: Sources, **switches: bool) -> list[Instance]:
    """Read every problem now, so that a bad file is refused before anything runs.

    Args:
        sources: Problems, files and folders.
        switches: The keywords of `slotwise.read`.
    """
    if isinstance(sources, Problem | str | os.PathLike):
        sources = [sources]
    instances: dict[str, Instance] = {}
    for instance in _instances(sources, switches):
        if instances.setdefault(instance.name, instance).content != instance.content:
            raise InputError(f"two different instances are named {instance.name!r}; rename one")
    if not instances:
        raise InputError("there are no instances to run")
    return list(instances.values())


def natural(name: str) -> list[str | int]:
    """A sort key that puts big_2 before big_10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", name))]


def set_of(name: str) -> str:
    """The set that an instance belongs to: its name without the final number.

    Those of ITC-2019 are named for a university and a term, and make one set.
    """
    if re.search(r"-(spr|sum|fal)\d\d[a-z]?$", name):
        return "itc2019"
    return re.sub(r"[-_ ]?\d+$", "", name) or "numbered"


def _instances(
    sources: Iterable[Problem | AnyPath | Instance], switches: dict[str, bool]
) -> Iterator[Instance]:
    for number, source in enumerate(sources, 1):
        if isinstance(source, Instance):
            yield source
        elif isinstance(source, Problem):
            yield _instance(source.name or f"problem{number}", source, "")
        elif isinstance(source, str | os.PathLike):
            path = Path(source)
            inside = filter(_is_instance, path.iterdir()) if path.is_dir() else []
            for file in sorted(inside, key=lambda file: natural(file.name)) or [path]:
                yield _instance(_name(file), read(file, **switches), extension(file))
        else:
            raise InputError(f"an instance must be a Problem or a file, not {source!r:.80}")


def _instance(name: str, problem: Problem, read_from: str) -> Instance:
    """Solutions are kept in the format that the instance's own referee reads."""
    otherwise = ".json" if any(event.times for event in problem.events) else ".sln"
    solution_format = read_from if read_from in (".xml", ".fet") else otherwise
    return Instance(name, digest(problem), problem, solution_format)


def _is_instance(file: Path) -> bool:
    if not file.is_file() or file.name.startswith("."):
        return False
    if extension(file) == ".xml":  # Solutions have this extension too.
        return b"<problem" in read_bytes(file)[:HEAD_BYTES].replace(b"\0", b"")
    return extension(file) in (".tim", ".fet")


def _name(path: Path) -> str:
    if path.is_dir():
        return path.resolve().name
    return Path(path.stem if path.suffix.lower() == ".gz" else path.name).stem
