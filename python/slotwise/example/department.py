"""The example's tables. Every name is invented."""

import csv
import random
from importlib.resources import files

Rows = list[dict[str, object]]

# A cohort's size, its compulsory courses, and the options of which each student takes two.
COHORTS = [
    (64, "Dynamic Earth, Maths for Scientists, Minerals", "Oceans, Mapping, Life on Earth"),
    (56, "Dynamic Earth, Maths for Scientists, Ecology", "Oceans, Mapping, Weather"),
    (52, "Statistics, Sedimentology, Structural Geology", "GIS, Fossils, Hydrology, Geophysics"),
    (46, "Statistics, Climate System, Soils", "GIS, Hydrology, Conservation"),
    (44, "Research Skills, Tectonics", "Volcanoes, Energy Resources, Remote Sensing, Glaciers"),
    (38, "Research Skills, Environmental Law", "Remote Sensing, Glaciers, Pollution"),
]


def tables() -> dict[str, Rows]:
    """The five tables, as `from_tables` takes them."""
    return {
        "rooms": _listed("rooms"),
        "enrolments": _enrolments(),
        "courses": _listed("courses"),
        "teachers": _listed("teachers"),
        "week": _listed("week"),
    }


def _listed(name: str) -> Rows:
    lines = files("slotwise.example").joinpath(f"{name}.csv").read_text("utf-8").splitlines()
    return [
        {column: int(cell) if cell.isdigit() else cell for column, cell in row.items()}
        for row in csv.DictReader(lines)
    ]


def _enrolments() -> Rows:
    draw = random.Random(1).random  # The one method that stays the same across Python versions.
    rows: Rows = []
    for cohort, (size, core, options) in enumerate(COHORTS):
        for number in range(1, size + 1):
            student = f"S{26 - cohort // 2}{cohort % 2}{number:02}"
            chosen = sorted(options.split(", "), key=lambda _: draw())[:2]
            rows += [{"student": student, "course": name} for name in core.split(", ") + chosen]
    return rows
