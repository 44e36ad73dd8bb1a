"""The examples' students, drawn from a few programmes."""

import random

# A programme's size, its compulsory courses, and the options of which each student takes two.
PROGRAMMES = {
    "enrolments": [
        (64, "Dynamic Earth, Maths for Scientists, Minerals", "Oceans, Mapping, Life on Earth"),
        (56, "Dynamic Earth, Maths for Scientists, Ecology", "Oceans, Mapping, Weather"),
        (
            52,
            "Statistics, Sedimentology, Structural Geology",
            "GIS, Fossils, Hydrology, Geophysics",
        ),
        (46, "Statistics, Climate System, Soils", "GIS, Hydrology, Conservation"),
        (44, "Research Skills, Tectonics", "Volcanoes, Energy Resources, Remote Sensing, Glaciers"),
        (38, "Research Skills, Environmental Law", "Remote Sensing, Glaciers, Pollution"),
    ],
    "patterns": [
        (44, "ENGL 101, MATH 150, BIOL 110", "PSYC 100, CSCI 140, SPAN 101"),
        (46, "ENGL 101, MATH 150, ECON 101", "PSYC 100, HIST 120, SPAN 101, CSCI 140"),
        (36, "STAT 210, CHEM 210, BIOL 230", "PHIL 250, HIST 260, ENGL 230"),
        (38, "STAT 210, PSYC 220, PSYC 250", "ECON 240, HIST 260, ENGL 230"),
    ],
}


def draw_enrolments(kind: str) -> list[dict[str, object]]:
    draw = random.Random(1).random  # The one method that stays the same across Python versions.
    rows: list[dict[str, object]] = []
    for programme, (size, core, options) in enumerate(PROGRAMMES.get(kind, ())):
        for number in range(1, size + 1):
            student = f"S{26 - programme // 2}{programme % 2}{number:02}"
            chosen = sorted(options.split(", "), key=lambda _: draw())[:2]
            rows += [{"student": student, "course": name} for name in core.split(", ") + chosen]
    return rows
