"""A timetable as an Excel workbook: the list of sessions, week grids, and who is in which group."""

import io
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, TypeVar

import xlsxwriter

from slotwise.errors import InputError
from slotwise.model import Timetable
from slotwise.reports import wording
from slotwise.reports.csv_list import COLUMNS
from slotwise.reports.views import events_by, slots_held

# Excel's limits. A sheet has at most 1,026 page breaks, and each grid takes one.
MAX_ROWS = 1_048_575
MAX_GRIDS = 1_000
MAX_CHARACTERS = 32_767
MAX_ROW_HEIGHT = 409

DAY_WIDTH = 24  # characters
LINE_HEIGHT = 14  # points
# What fits on A4 or Letter paper on its side.
PAGE_WIDTH = 105  # characters, even of a wide substitute font
GRID_HEIGHT = 430  # points, below the headings
A4 = 9

PLACE = ("day", "start", "end", "room")

# Cells formatted as text ("@") stay text even when someone edits them.
CELL = {"border": 1, "border_color": "#C9CFD8", "valign": "top", "num_format": "@"}
STYLES: dict[str, dict[str, Any]] = {
    "text": CELL,
    "number": {**CELL, "num_format": "0", "align": "left"},
    "unplaced": {**CELL, "bg_color": "#FDE3DF"},
    "title": {"num_format": "@", "bold": True, "font_size": 14},
    "header": {**CELL, "bold": True, "font_color": "#FFFFFF", "bg_color": "#24406B"},
    "time": {**CELL, "font_color": "#556070"},
    "free": CELL,
    "closed": {**CELL, "bg_color": "#E4E6EA"},
    "busy": {**CELL, "bg_color": "#DFEBFB", "border_color": "#7C9CCB", "text_wrap": True},
    "clash": {**CELL, "bg_color": "#FDE3DF", "text_wrap": True},
}

Item = TypeVar("Item")
Sheet = Any  # XlsxWriter has no type annotations.


def render(timetable: Timetable) -> bytes:
    """The sheets Sessions, By room, By teacher (if there are teachers) and Groups."""
    problem, output = timetable.problem, io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        book = _Book(workbook, timetable)
        sessions = [[row[name] for name in COLUMNS] for row in timetable.rows()]
        book.add_list("Sessions", COLUMNS, sessions, flagged=(timetable.slots < 0).tolist())
        rooms = [
            (room.name, _room_heading(room.name, room.capacity), room.unavailable)
            for room in problem.rooms
        ]
        teachers = [(who.name, who.name, who.unavailable) for who in problem.teachers]
        teachers.sort(key=lambda teacher: wording.natural(teacher[0]))
        book.add_grids("room", rooms)
        book.add_grids("teacher", teachers)
        for name, members in _sheets("Groups", _group_members(timetable), MAX_ROWS):
            book.add_list(name, ("course", "activity", "group", "student"), members)
    return output.getvalue()


def _room_heading(name: str, capacity: int) -> str:
    return f"{wording.room_label(name)} ({wording.counted(capacity, 'seat')})"


def _group_members(timetable: Timetable) -> list[tuple[str, str, int, str]]:
    """A row per student of each split course, however many sessions the group has."""
    members = (
        (event.course, event.activity, event.group, student)
        for event in timetable.problem.events
        if event.group
        for student in event.students
    )
    return list(dict.fromkeys(members))


def _sheets(name: str, items: Sequence[Item], most: int) -> Iterator[tuple[str, Sequence[Item]]]:
    """Share `items` among sheets called `name`, `name 2` and so on."""
    for number, first in enumerate(range(0, max(len(items), 1), most), 1):
        yield name if number == 1 else f"{name} {number}", items[first : first + most]


class _Book:
    """A workbook being filled."""

    def __init__(self, workbook: Any, timetable: Timetable) -> None:
        self.workbook, self.timetable, self.week = workbook, timetable, timetable.problem.week
        self.styles = {name: workbook.add_format(style) for name, style in STYLES.items()}

    def add_list(
        self,
        name: str,
        header: Sequence[str],
        rows: Sequence[Sequence[str | int]],
        flagged: Sequence[bool] = (),
    ) -> None:
        """Add a sheet to sort and filter. The place of a `flagged` row stands out."""
        sheet = self._add_sheet(name)
        for column, heading in enumerate(header):
            widest = max((len(str(row[column])) for row in rows), default=0)
            sheet.set_column(column, column, min(max(widest + 3, len(heading) + 5), 50))
            self._write(sheet, 0, column, heading, "header")
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, int):
                    sheet.write_number(number + 1, column, value, self.styles["number"])
                    continue
                if len(value) > MAX_CHARACTERS:
                    raise InputError(
                        f"{header[column]} {value[:30]!r}... is too long for a workbook's cell: "
                        f"{len(value):,} characters; the limit is {MAX_CHARACTERS:,}"
                    )
                missing = flagged and flagged[number] and header[column] in PLACE
                self._write(sheet, number + 1, column, value, "unplaced" if missing else "text")
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def add_grids(self, kind: str, owners: Sequence[tuple[str, str, Collection[int]]]) -> None:
        """Add a week grid, a printed page each, for every (name, heading, closed slots)."""
        if not owners:
            return
        events, height = events_by(kind, self.timetable), self.week.periods + 3
        for sheet_name, part in _sheets(f"By {kind}", owners, MAX_GRIDS):
            sheet = self._add_sheet(sheet_name)
            sheet.hide_gridlines(2)
            sheet.set_column(0, 0, 7)
            sheet.set_column(1, len(self.week.days), DAY_WIDTH)
            tallest = 0
            for number, (name, heading, away) in enumerate(part):
                top = number * height
                self._write(sheet, top, 0, heading, "title")
                closed = {*away, *self.week.closed}
                tallest = max(tallest, self._grid(sheet, top + 1, kind, events[name], closed))
            sheet.set_h_pagebreaks([number * height for number in range(1, len(part))])
            if tallest > GRID_HEIGHT:  # Fitting the sheet's width alone would split a grid.
                across = PAGE_WIDTH / (8 + DAY_WIDTH * len(self.week.days))
                sheet.set_print_scale(max(10, int(100 * min(across, GRID_HEIGHT / tallest))))

    def _grid(
        self, sheet: Sheet, top: int, kind: str, events: Sequence[int], closed: set[int]
    ) -> int:
        """Write one week, with its header in row `top`. Returns its height in points."""
        week = self.week
        held = defaultdict(list)
        for index in events:
            for slot in slots_held(self.timetable, index):
                held[slot].append(index)
        lines = [1] * week.periods
        self._write(sheet, top, 0, "", "header")
        for day, day_name in enumerate(week.days):
            self._write(sheet, top, day + 1, day_name, "header")
            for periods, inside in _runs(held, day, week.periods):
                first, last = top + 1 + periods[0], top + 1 + periods[-1]
                if not inside:
                    for period in periods:
                        style = "closed" if day * week.periods + period in closed else "free"
                        self._write(sheet, top + 1 + period, day + 1, "", style)
                    continue
                text = "\n".join(self._describe(index, kind) for index in inside)
                style = "busy" if len(inside) == 1 else "clash"
                if last > first:
                    sheet.merge_range(first, day + 1, last, day + 1, "", self.styles[style])
                self._write(sheet, first, day + 1, text, style)
                needed = sum(len(line) // DAY_WIDTH + 1 for line in text.split("\n"))
                for period in periods:
                    lines[period] = max(lines[period], math.ceil(needed / len(periods)))
        usual = min(3 * LINE_HEIGHT + 4, GRID_HEIGHT // week.periods)
        heights = [min(max(count * LINE_HEIGHT + 4, usual), MAX_ROW_HEIGHT) for count in lines]
        for period, height in enumerate(heights):
            self._write(sheet, top + 1 + period, 0, week.clock(period), "time")
            sheet.set_row(top + 1 + period, height)
        return sum(heights)

    def _describe(self, index: int, kind: str) -> str:
        problem = self.timetable.problem
        event, room = problem.events[index], problem.rooms[self.timetable.rooms[index]]
        detail = "; ".join(event.teachers) if kind == "room" else wording.room_label(room.name)
        return "\n".join(filter(None, [wording.title(event), detail]))

    def _add_sheet(self, name: str) -> Sheet:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.set_margins(0.5, 0.5, 0.5, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def _write(self, sheet: Sheet, row: int, column: int, text: str, style: str) -> None:
        text = text[:MAX_CHARACTERS].encode(errors="replace").decode()
        if not text:
            sheet.write_blank(row, column, None, self.styles[style])
        elif text.startswith("<r>"):
            # XlsxWriter would take this for its own rich-text markup and copy it in unescaped.
            sheet.write_rich_string(row, column, "<", "r", text[2:], self.styles[style])
        else:
            sheet.write_string(row, column, text, self.styles[style])


def _runs(
    held: Mapping[int, list[int]], day: int, periods: int
) -> Iterator[tuple[list[int], list[int]]]:
    """Cut a day into runs of periods that hold the same events."""
    for events, run in groupby(range(periods), lambda period: held.get(day * periods + period, [])):
        yield list(run), events
