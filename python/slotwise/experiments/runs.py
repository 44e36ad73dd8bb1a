"""What identifies a run, and what is kept of it."""

import dataclasses
import hashlib
import json
import os
import platform
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from slotwise import _core
from slotwise.model import Event, Problem, Room, Teacher, Term, Week
from slotwise.model.choices import Choices
from slotwise.solver import Config
from slotwise.solver.engine import chosen_kernel

TRACE_POINTS = 32
# A digest always covers so many fields, and later ones only if they are set. So a new field leaves
# an instance with the content that earlier results files have for it.
FIRST_FIELDS = {Problem: 7, Event: 17, Room: 4, Teacher: 2, Week: 5, Term: 4}

Point = tuple[float, int, int | None]
"""Seconds, unplaced events and soft cost of the best timetable so far."""


class Installation(NamedTuple):
    """The slotwise in some process: its version, its build, and any kernel that it is held to."""

    version: str
    build: str
    kernel: str | None


@dataclass(frozen=True)
class Setup:
    """A configuration and the solver that ran it. Runs are pooled only within one `id`.

    Attributes:
        name: For tables. It is no part of the identity.
        config: Every parameter but the seed, by dotted key.
        version, build: The package's version, and a digest of its solver's files.
    """

    name: str
    config: Mapping[str, Any]
    version: str
    build: str

    @cached_property
    def id(self) -> str:
        """A digest of everything but the name."""
        return digest([self.config, self.version, self.build])

    def under(self, where: Installation) -> "Setup":
        """The same configuration, as another installation runs it."""
        config = {key: value for key, value in self.config.items() if key != "kernel"}
        config |= {"kernel": where.kernel} if where.kernel else {}
        return replace(self, config=config, version=where.version, build=where.build)

    @property
    def measure(self) -> str:
        """The field of a run that it minimises."""
        return "unplaced" if self.config.get("feasible_only") else "soft"


@dataclass(frozen=True)
class Run:
    """One checked run, or, if `error` says why, one that failed.

    Attributes:
        setup: The configuration, and the solver that ran it.
        instance, content: The problem's name, and a digest of all else in it.
        seed, feasible, unplaced, distance, soft, seconds, steps, stopped, counts, unenrolled: As in
            the run's `Result`.
        hardware: The processor, system and kernel that it ran on.
        trace: At most `TRACE_POINTS` of the result's, with the first complete one and the last.
    """

    setup: Setup
    instance: str
    content: str
    seed: int
    feasible: bool = False
    unplaced: int = 0
    distance: int = 0
    soft: int = 0
    seconds: float = 0.0
    steps: int = 0
    stopped: str = ""
    hardware: str = ""
    counts: Mapping[str, int] = field(default_factory=dict)
    trace: Sequence[Point] = ()
    error: str = ""
    unenrolled: int = 0

    @property
    def key(self) -> tuple[str, str, str, int]:
        """Equal for two attempts at the same run."""
        return self.setup.id, self.instance, self.content, self.seed

    @property
    def missing(self) -> int:
        """Its unplaced events, and its enrolments without a section."""
        return self.unplaced + self.unenrolled

    @property
    def cost(self) -> int | None:
        """Its measure. None if it failed, or has a soft cost but is not feasible."""
        if self.error:
            return None
        if self.setup.measure == "unplaced":
            return self.missing
        return self.soft if self.feasible else None

    def __str__(self) -> str:
        where = f"{self.instance}, {self.setup.name}, seed {self.seed}"
        if self.error:
            return f"{where}: failed: {self.error}"
        found = f"soft cost {self.soft:,}" if self.feasible else f"{self.unplaced:,} unplaced"
        if self.unenrolled:
            found += f", {self.unenrolled:,} unenrolled"
        if self.feasible and self.setup.measure == "unplaced":
            found = "complete"
        return f"{where}: {found} in {self.seconds:.2f} s"


def digest(value: object) -> str:
    """A short hash of plain data and dataclasses, the same in every process."""

    words = cache(repr)  # Events share their times.

    def plain(part: Any) -> Any:
        if isinstance(part, Choices):
            return [(words(choice), cost) for choice, cost in part.items()]
        if dataclasses.is_dataclass(part):
            values = [(f, getattr(part, f.name)) for f in dataclasses.fields(part) if f.compare]
            first = FIRST_FIELDS.get(type(part), len(values))
            later = [{f.name: value} for f, value in values[first:] if value != f.default]
            return [*(value for _, value in values[:first]), *later]
        return sorted(part) if isinstance(part, frozenset) else str(part)

    text = json.dumps(value, default=plain, sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def thin(trace: Iterable[Point]) -> list[Point]:
    """Keep points evenly along the curve, so that slow stretches and steep ones both show."""
    points = [(round(seconds, 4), unplaced, soft) for seconds, unplaced, soft in trace]
    if len(points) <= TRACE_POINTS:
        return points
    curve = np.array([(s, np.log1p(u), np.log1p(soft or 0)) for s, u, soft in points])
    moves = np.abs(np.diff(curve, axis=0, prepend=curve[:1]))
    along = (moves / np.maximum(moves.sum(axis=0), 1e-9)).sum(axis=1).cumsum()
    spaced = np.searchsorted(along, np.linspace(0, along[-1], TRACE_POINTS - 2))
    complete = next((index for index, point in enumerate(points) if point[1] == 0), 0)
    return [points[index] for index in sorted({*spaced.tolist(), complete, len(points) - 1})]


def installation() -> Installation:
    """This process's."""
    kernel = chosen_kernel() if os.environ.get("SLOTWISE_KERNEL") else None
    return Installation(_core.VERSION, build(), kernel)


@cache
def build() -> str:
    """A digest of the solver's files, which tells two builds of one version apart."""
    sources = sorted((Path(__file__).parents[1] / "solver").rglob("*.py"))
    files = [Path(_core.__file__), *sources]
    return digest([hashlib.sha256(file.read_bytes()).hexdigest() for file in files])


@cache
def hardware() -> str:
    """This machine's processor and system, but not its name."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                processor = line.partition(":")[2].strip()
                break
    return f"{processor}, {Config().threads} cores, {platform.system()}"
