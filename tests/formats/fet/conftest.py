"""Small `.fet` files of our own, and fet-cl to run on them."""

import re
import shutil
import subprocess
from xml.sax.saxutils import escape

import pytest

import slotwise

DAYS = ("Mon", "Tue", "Wed")
HOURS = ("h0", "h1", "h2", "h3", "h4", "h5")
STUDENTS = """
<Year><Name>Y</Name><Number_of_Students>50</Number_of_Students>
<Group><Name>G1</Name><Number_of_Students>30</Number_of_Students>
<Subgroup><Name>S1</Name><Number_of_Students>12</Number_of_Students></Subgroup>
<Subgroup><Name>S2</Name><Number_of_Students>18</Number_of_Students></Subgroup></Group>
<Group><Name>G2</Name><Number_of_Students>20</Number_of_Students></Group></Year>
"""
ROOMS = {"Hall": ("North", 60), "R1": ("North", 30), "R2": ("South", 30), "Hut": ("", 20)}


def element(tag, value):
    """A dict gives an element's fields, and a list repeats the element."""
    if isinstance(value, list):
        return "".join(element(tag, each) for each in value)
    if isinstance(value, dict):
        inner = "\n" + "".join(element(*field) for field in value.items())
    else:
        inner = str(value).lower() if isinstance(value, bool) else escape(str(value))
    return f"<{tag}>{inner}</{tag}>\n"


class FetFile:
    """Three days of six hours, teachers Ann and Bob, and a year of two groups, one divided."""

    def __init__(self, folder):
        self.folder, self.days, self.hours, self.mode = folder, DAYS, HOURS, "Official"
        self.activities, self.constraints = [], {"Time": [], "Space": []}
        self.rooms = [
            {"Name": name, "Building": building, "Capacity": seats, "Virtual": False}
            for name, (building, seats) in ROOMS.items()
        ]
        self.add("BasicCompulsoryTime").add("BasicCompulsorySpace")

    def activity(self, teacher=(), students=(), length=1, subject="Art", tag=(), **fields):
        listed = {"Teacher": teacher, "Activity_Tag": tag, "Students": students}
        self.activities.append(
            {
                **{field: [n] if isinstance(n, str) else list(n) for field, n in listed.items()},
                "Subject": subject,
                "Duration": length,
                "Total_Duration": length,
                "Id": len(self.activities) + 1,
                "Activity_Group_Id": 0,
                "Active": True,
                **fields,
            }
        )
        return self

    def virtual_room(self, name, *sets):
        listed = [{"Number_of_Real_Rooms": len(each), "Real_Room": list(each)} for each in sets]
        fields = {"Number_of_Sets_of_Real_Rooms": len(sets), "Set_of_Real_Rooms": listed}
        self.rooms.append({"Name": name, "Building": "", "Capacity": 99, "Virtual": True, **fields})
        return self

    def add(self, kind, weight=100, **fields):
        section = "Space" if re.search("Room|Building|Space", kind) else "Time"
        stated = {"Weight_Percentage": weight, **fields}
        self.constraints[section].append(element(f"Constraint{kind}", stated))
        return self

    def slots(self, field, slots):
        """Fields that list slots, with their count, as FET 6 spells them."""
        prefix = {"Preferred_Starting_Time": "Preferred_Starting_", "Break_Time": ""}.get(
            field, "" if field.startswith("Not") else field.partition("_")[0] + "_"
        )
        places = (divmod(slot, len(self.hours)) for slot in slots)
        times = [{f"{prefix}Day": self.days[d], f"{prefix}Hour": self.hours[h]} for d, h in places]
        return {f"Number_of_{field}s": len(times), field: times}

    def text(self):
        def named(tag, names):
            return {tag: [{"Name": name} for name in names]}

        lists = {
            "Mode": self.mode,
            "Days_List": {"Number_of_Days": len(self.days), **named("Day", self.days)},
            "Hours_List": {"Number_of_Hours": len(self.hours), **named("Hour", self.hours)},
            "Subjects_List": named("Subject", ["Art", "Law"]),
            "Activity_Tags_List": named("Activity_Tag", ["Lab", "Talk"]),
            "Teachers_List": named("Teacher", ["Ann", "Bob"]),
            "Students_List": "STUDENTS",
            "Activities_List": {"Activity": self.activities},
            "Buildings_List": named("Building", ["North", "South"]),
            "Rooms_List": {"Room": self.rooms},
        }
        body = "".join(element(*each) for each in lists.items()).replace("STUDENTS", STUDENTS)
        for section, entries in self.constraints.items():
            body += (
                f"<{section}_Constraints_List>\n{''.join(entries)}</{section}_Constraints_List>\n"
            )
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">\n{body}</fet>\n'

    def write(self, name="small.fet"):
        path = self.folder / name
        path.write_text(self.text(), encoding="utf-8")
        return path

    def read(self, **options):
        return slotwise.read(self.write(), **options)


@pytest.fixture
def fet(tmp_path):
    return FetFile(tmp_path)


@pytest.fixture
def new_fet(tmp_path):
    return lambda: FetFile(tmp_path)


def run_fet_cl(path, timeout=20):
    """The file with fet-cl's timetable locked, and its total of conflicts; None if it refuses."""
    command = ["fet-cl", f"--inputfile={path.name}", "--outputdir=.", "--htmllevel=0"]
    seeds = [f"--randomseeds{part}=1" for part in (10, 11, 12, 20, 21, 22)]
    done = subprocess.run(
        command + seeds, cwd=path.parent, capture_output=True, text=True, timeout=timeout
    )
    if "successful" not in done.stdout:
        return None
    folder = path.parent / "timetables" / path.stem
    conflicts = (folder / f"{path.stem}_soft_conflicts.txt").read_text(encoding="utf-8-sig")
    total = float(re.search(r"Total soft conflicts: *([\d.]+)", conflicts)[1])
    return folder / f"{path.stem}_data_and_timetable.fet", total


@pytest.fixture
def fet_cl():
    if not shutil.which("fet-cl"):
        pytest.skip("FET is not installed")
    return run_fet_cl
