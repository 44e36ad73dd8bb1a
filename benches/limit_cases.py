"""The inputs of limits.py, each a little past one limit.

Files are made a piece at a time, because a child's peak memory starts from its parent's.
"""

import gzip
import json
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple

Content = Iterable[str] | Mapping[str, Iterable[str]]


class Case(NamedTuple):
    """A limit as the page names it, and a command's arguments or a line of Python that pass it."""

    limit: str
    given: str
    line: str
    files: Mapping[str, Content] = {}


def write(path: Path, content: Content) -> None:
    """Write pieces of text, or an archive of named parts."""
    if isinstance(content, Mapping):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, pieces in content.items():
                with archive.open(name, "w") as part:
                    part.writelines(map(str.encode, pieces))
    else:
        with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as file:
            file.writelines(map(str.encode, content))


def rows(header: str, row: str, count: int) -> Iterator[str]:
    """A header, and `count` rows with their number in place of `{}`."""
    return chain([f"{header}\n"], map(f"{row}\n".format, range(count)))


def mebibytes(count: int) -> Iterator[str]:
    return repeat("0\n" * 2**19, count)


def csv(limit: str, *, output: str = "", settings: str = "", **tables: Iterable[str]) -> Case:
    """Solve a folder of small tables, but for those given."""
    usual = {"rooms": ["room,capacity\nHall,9\n"], "enrolments": ["student,course\nAda,C0\n"]}
    files = {f"{name}.csv": table for name, table in (usual | tables).items()}
    if settings:
        return Case(limit, "settings", f"solve s.toml {output}", {**files, "s.toml": [settings]})
    return Case(limit, "CSV", f"solve . {output}", files)


def in_json(
    limit: str, events: Iterable[dict], rooms: int = 1, flags: str = "", **problem: Any
) -> Case:
    """Solve a problem whose events are given without their names."""
    problem["rooms"] = [{"name": str(room), "capacity": 9} for room in range(rooms)]
    head = json.dumps({"format": "slotwise", "version": 1, "problem": problem})[:-2]
    named = (
        "," * bool(number) + json.dumps({"name": str(number), **event})
        for number, event in enumerate(events)
    )
    text = chain([head, ', "events": ['], named, ["]}}"])
    return Case(limit, "`.json`", f"solve p.json {flags}", {"p.json": text})


def xlsx(limit: str, cells: Iterable[str] = (), sheets: int = 1) -> Case:
    """Solve a workbook whose sheets all hold `cells`."""
    tabs = (f'<sheet name="S{n}" sheetId="{n}" r:id="r"/>' for n in range(sheets))
    link = '<Relationships><Relationship Id="r" Type="{}" Target="{}"/></Relationships>'
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts = {
        "_rels/.rels": [link.format(f"{kind}/officeDocument", "xl/workbook.xml")],
        "xl/_rels/workbook.xml.rels": [link.format(f"{kind}/worksheet", "worksheets/1.xml")],
        "xl/workbook.xml": chain(["<workbook><sheets>"], tabs, ["</sheets></workbook>"]),
        "xl/worksheets/1.xml": chain(
            ["<worksheet><sheetData>"], cells, ["</sheetData></worksheet>"]
        ),
    }
    return Case(limit, "`.xlsx`", "solve p.xlsx", {"p.xlsx": parts})


def tim(limit: str, header: str) -> Case:
    """Solve a file with 200 MiB of numbers under its header."""
    return Case(limit, "`.tim`", "solve p.tim", {"p.tim": chain([f"{header}\n"], mebibytes(200))})


def xml(limit: str, inside: Iterable[str], weeks: int = 1) -> Case:
    """Solve an ITC-2019 problem."""
    head = f'<problem nrDays="7" slotsPerDay="288" nrWeeks="{weeks}">{WEIGHTS}'
    return Case(limit, "`.xml`", "solve p.xml", {"p.xml": chain([head], inside, ["</problem>"])})


def flags(limit: str, line: str) -> Case:
    return Case(limit, "a flag", line, {"p.tim": [TINY]})


def race(limit: str, plan: str) -> Case:
    return Case(limit, "a plan", "race r.toml p.tim", {"p.tim": [TINY], "r.toml": [plan]})


def matrices(limit: str, arguments: str) -> Case:
    return Case(limit, "arrays", f"from numpy import ones, tri; Problem.from_arrays({arguments})")


def names(count: int) -> list[str]:
    return list(map(str, range(count)))


def course(sections: int, students: int) -> dict[str, Any]:
    empty = [{"name": name, "events": []} for name in names(sections)]
    return {"name": "C", "sections": empty, "students": names(students)}


TINY = "1 1 0 1 9 1"
LONG_WEEK = {"days": names(32), "periods": 64, "minutes": 10}
TERM = {"start": "2027-01-01", "end": "2029-01-03"}
WEIGHTS = '<optimization time="1" room="1" distribution="1" student="1"/>'
ONE_CLASS = (
    '<course id="{0}"><config id="1"><subpart id="1"><class id="{0}" limit="1" room="false">'
    '<time days="1000000" start="0" length="1" weeks="1"/></class></subpart></config></course>'
)
PUBLISHED = "--method kempe-insertion"
ENROLMENTS = "Enrolments (a student in an event)"
ORDERED = "Pairs of events in a required order"
LINKED = "Pairs of events with a link, teacher, series or basket in common"
CLASHING = "Pairs of events that clash"
FILE = "An input file, after unpacking gzip"
CELLS, COLUMNS = "Cells in a sheet or a CSV file", "Columns in a sheet or a CSV file"
STAGES = "Stages of a race, and blocks in a stage"

CASES = [
    csv("Events", courses=rows("course,sessions", "C{},5", 20_001)),
    in_json("Events", repeat({}, 100_001)),
    tim("Events", "100001 1 0 1047"),
    csv("Rooms", rooms=rows("room,capacity", "R{},9", 2_049)),
    csv("Students", enrolments=rows("student,course", "S{},C0", 1_000_001)),
    in_json("Students", ({"students": names(count)} for count in [1_000_001])),
    flags("Students", "generate --students 1000001 -o p.json"),
    csv(
        ENROLMENTS,
        enrolments=rows("student,course", "S{},C0", 10_001),
        courses=rows("course,activity,sessions", "C0,A{},5", 400),
    ),
    in_json(ENROLMENTS, repeat({"students": names(10_000)}, 2_002)),
    matrices(ENROLMENTS, "ones((10_001, 2_000), bool), [9]"),
    xml("Events", chain(rows("<courses>", ONE_CLASS, 100_001), ["</courses>"])),
    in_json("Cohorts", [{"cohorts": names(100_001)}]),
    in_json("Sections", [], courses=[course(100_001, 0)]),
    in_json("Students \u00d7 sections, over all courses", [], courses=[course(10_001, 10_000)]),
    in_json(
        "Undivided parts, over all cohorts",
        [{"cohorts": names(3_200)}],
        cohorts=[
            {"name": f"c{n}", "parts": [str(n), f"c{n + 1}"][: 1 + (n < 3_199)]}
            for n in range(3_200)
        ],
    ),
    xml("Weeks in a term", ["<courses/>"], weeks=65),
    Case(
        "Times that events list, or else the slots of the week, over all events",
        "Python",
        "times = Event('', times=[Time('Mon', 540, 541 + n) for n in range(500)]).times; "
        "Problem([Event(n, times=times) for n in range(20_001)], [])",
    ),
    in_json(
        LINKED,
        repeat({}, 3_163),
        links=[{"kind": "no_overlap", "events": names(3_163)}],
    ),
    in_json(
        "People, over all limits",
        [{"students": names(100_000)}],
        limits=[{"kind": "max_days", "amount": 1, "every": ["students"]}] * 201,
    ),
    in_json(LINKED, repeat({"teachers": ["Lee"]}, 3_163), clash_cost=1),
    in_json("Events of one student or cohort", repeat({"cohorts": ["Year 1"]}, 3_001)),
    in_json("The cost of a time, room, link, limit or clash", [], clash_cost=1_000_001),
    Case(
        "Lists and objects in a `.json` file",
        "`.json`",
        "solve p.json",
        {"p.json": chain("[", repeat("[]," * 1_000, 10_000), ["0]"])},
    ),
    xml("Elements in an `.xml` or `.fet` file", repeat("<a/>" * 1_000, 4_000)),
    xml("Depth of elements in an `.xml` file", ["<a>" * 65]),
    in_json("Slots in a week", [], week={"days": names(683), "periods": 3}),
    csv("Periods in a day", settings="step = 5"),
    in_json("Events \u00d7 slots", repeat({}, 24_415), week=LONG_WEEK),
    in_json("Events \u00d7 rooms", repeat({}, 24_415), rooms=2_048),
    csv(
        ORDERED,
        courses=["course,size,max group,after\nC0,2237,1,\nC1,2237,1,C0\n"],
    ),
    matrices(ORDERED, "ones((1, 3_163), bool), [9], before=tri(3_163, k=-1, dtype=bool)"),
    in_json("Pairs of events in one series", repeat({"series": "all"}, 3_163)),
    in_json(CLASHING, repeat({"teachers": ["Lee"]}, 10_001)),
    in_json(CLASHING, ({"teachers": [str(event % 64)]} for event in range(80_064)))._replace(
        given="`.json`, scattered"
    ),
    in_json("Pairs of one person's events, over all people", repeat({"teachers": ["Lee"]}, 44_722)),
    flags("Workers", "solve p.tim --workers 1025"),
    csv("Seats in a room or an event", rooms=["room,capacity\nHall,1000001\n"]),
    in_json("Seats in a room or an event", [{"size": 1_000_001}]),
    in_json("The length of an event", [{"length": 10_001}]),
    csv("Teachers for each group", courses=["course,teachers per group\nC0,1001\n"]),
    csv("The weight of a soft rule", settings="[weights]\nidle_gap = 1001"),
    flags("`--stability`", "solve p.tim --stability 1000000001"),
    in_json("Events, for a published method", repeat({}, 20_001), 500, PUBLISHED),
    in_json("Rooms \u00d7 slots, for a published method", [{}], 98, PUBLISHED, week=LONG_WEEK),
    Case(FILE, "`.tim`", "solve p.tim", {"p.tim": mebibytes(257)}),
    Case(FILE, "`.tim.gz`", "solve p.tim.gz", {"p.tim.gz": mebibytes(257)}),
    in_json(
        "A `.tim` or `.json` file that is written", repeat({"unavailable": [0]}, 11_600)
    )._replace(line="convert p.json p.tim"),
    tim("Features in a `.tim` file", "10000 1 10001 484"),
    xlsx("A workbook, unpacked", mebibytes(513)),
    xlsx("Sheets in a workbook", sheets=5_001),
    xlsx(CELLS, ['<row><c r="A1"><v>1</v></c></row><row><c r="AD1000001"><v>1</v></c></row>']),
    csv(CELLS, enrolments=rows("student,course" + "," * 28, "S{},C0" + "," * 28, 1_000_000)),
    xlsx(COLUMNS, ['<row><c r="XFE1"><v>1</v></c></row>']),
    csv(COLUMNS, rooms=["room,capacity" + "," * 16_383]),
    csv("Rows in a CSV file", enrolments=rows("student,course", "S{},C0", 5_000_000)),
    csv("Characters in a cell of a CSV file", rooms=["room,capacity\n", "x" * 131_073, ",9\n"]),
    in_json(
        "Characters in a cell of a workbook that is written",
        [{"course": "x" * 32_768}],
        flags="-o t.xlsx",
    ),
    csv("A term", settings="[term]\nstart = {start}\nend = {end}".format(**TERM)),
    in_json("A term", [{}], flags="-o t.ics", term=TERM),
    flags("Runs in one `bench`", "bench p.tim --seeds 500001 --steps 1,2"),
    Case(
        "Runs in one `bench`",
        "Python",
        "from slotwise.experiments import bench; bench(['p.tim'], seeds=range(10**9))",
        {"p.tim": [TINY]},
    ),
    flags("Runs at once on one machine (`--jobs`)", "bench p.tim --jobs 4097"),
    race("Candidates in a race's grid", f"[grid]\nsteps = {list(range(10_001))}"),
    race(STAGES, "stages = 10001"),
    race(STAGES, "blocks_per_stage = 10001"),
    flags("Starts of one `solve`", "solve p.tim --starts 100001"),
    Case(
        "Instances in one plot (a larger one is skipped, with a note)",
        "Python",
        "from slotwise.experiments import bench, plots; plots.box_plots(bench(['.'], seeds=1))",
        {f"{number}.tim": [f"1 1 0 0 {number}"] for number in range(101)},
    ),
]
