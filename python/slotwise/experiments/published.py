"""Published results on the public instances, which `published.toml` holds and credits."""

import tomllib
from collections import defaultdict
from collections.abc import Collection
from functools import cache
from importlib.resources import files
from typing import NamedTuple

PAPERS = {
    "kempe-insertion": "Mühlenthaler 2010",
    "hybrid-annealing": "Tuga 2007",
    "iterative-improvement": "Abdullah 2007",
    "competition-hybrid": "Chiarandini 2006",
}


class Figure(NamedTuple):
    """A source's best run on an instance, and its mean or median if it gives one."""

    best: int
    typical: float | None


def figures(instance: str, measure: str) -> dict[str, Figure]:
    """What each source reports for the instance of this name."""
    return _figures().get((instance, measure), {})


def covering(instances: Collection[str], measure: str) -> dict[str, list[Figure]]:
    """The figures of each source that reports all these instances."""
    each = [figures(instance, measure) for instance in instances]
    return {
        source: [found[source] for found in each]
        for source in each[0]
        if all(source in found for found in each)
    }


def sources() -> list[str]:
    """Every source's name."""
    return sorted({source for found in _figures().values() for source in found})


@cache
def _figures() -> dict[tuple[str, str], dict[str, Figure]]:
    text = files(__package__).joinpath("published.toml").read_text(encoding="utf-8")
    found: dict[tuple[str, str], dict[str, Figure]] = defaultdict(dict)
    for group in tomllib.loads(text).values():
        for source, bests in group["best"].items():
            typicals = group.get("typical", {}).get(source, [None] * len(bests))
            names = group["names"]
            if isinstance(names, str):
                names = [names.format(number + 1) for number in range(len(bests))]
            for name, best, typical in zip(names, bests, typicals, strict=True):
                figure = Figure(best, None if typical is None else float(typical))
                found[name, group["measure"]][source] = figure
    return dict(found)
