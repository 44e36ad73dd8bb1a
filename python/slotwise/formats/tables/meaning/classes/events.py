"""From offerings to events: one for each session of each group."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from slotwise.formats.tables.meaning.classes.activity import Activity, Offering
from slotwise.formats.tables.meaning.classes.groups import shares
from slotwise.formats.tables.meaning.classes.hours import read_demand
from slotwise.formats.tables.meaning.classes.timing import Timing, read_timings, time_column
from slotwise.formats.tables.meaning.places.needs import Need, Needs
from slotwise.formats.tables.meaning.rules.classes import Classes
from slotwise.formats.tables.meaning.rules.columns import earlier_events
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.meaning.time.lengths import starts
from slotwise.formats.tables.meaning.time.weeks import Calendar
from slotwise.formats.tables.text.log import quoted
from slotwise.limits import LIMITS, require_within
from slotwise.model import Event, Time
from slotwise.model.choices import Choices

Weeks = Mapping[str, tuple[int, ...]]
WISHES = {"unavailable", "available", "prefer", "avoid"}


@dataclass(frozen=True)
class Meeting:
    """One session of one group, before it is an event."""

    activity: Activity
    timing: Timing
    need: Need
    weeks: Weeks


class Plan:
    """Works out every session and names it, so that rules can speak of any; then makes events."""

    def __init__(
        self, offerings: Sequence[Offering], grid: Grid, calendar: Calendar, needs: Needs
    ) -> None:
        self.grid = grid
        self.meetings: dict[Offering, list[list[Meeting]]] = {}
        self._taken: set[str] = set()
        for offering in offerings:
            self._require_few(offering, offering.groups)
            groups: list[list[Meeting]] = [[] for _ in range(offering.groups)]
            for activity in offering.activities:
                self._add(activity, groups, calendar, needs)
            self._require_few(offering, sum(map(len, groups)))
            self.meetings[offering] = groups
            offering.tracks = [self._names(offering, at, len(own)) for at, own in enumerate(groups)]
        require_within("events times slots", len(self._taken) * grid.week.slots)
        attendances = (
            len(t) * (len(o.students) or o.heads * bool(o.rosters))
            for o in offerings
            for t in o.tracks
        )
        require_within("enrolments", sum(attendances))

    def events(self, classes: Classes) -> Iterator[Event]:
        pairs = 0
        for offering, groups in self.meetings.items():
            after = {
                activity: earlier_events(row, offering, classes)
                for activity in offering.activities
                if (row := activity.row) and activity.main and row["after"]
            }
            pairs += sum(map(len, after.values())) * sum(map(len, groups))
            require_within("ordered pairs", pairs)
            sizes = shares(offering.size, offering.groups)
            for group, (names, meetings) in enumerate(zip(offering.tracks, groups, strict=True)):
                common = self._of_group(offering, group, names, meetings)
                for number, (name, meeting) in enumerate(zip(names, meetings, strict=True), 1):
                    activity, need = meeting.activity, meeting.need
                    fields = {
                        "teachers": activity.teachers_of(group),
                        "size": sizes[group],
                        "features": need.features,
                        "room": need.room,
                        "rooms": need.rooms,
                        "after": after.get(activity),
                        **common,
                    }
                    stated = {field: value for field, value in fields.items() if value}
                    yield Event(name, session=number, **stated, **self._when(meeting))

    def _add(
        self, activity: Activity, groups: list[list[Meeting]], calendar: Calendar, needs: Needs
    ) -> None:
        row = activity.row
        weeks = calendar.weeks(row) if row else {}
        known = calendar.count if calendar.count > 2 else 0
        demand = read_demand(
            activity, self.grid, max(map(len, weeks.values()), default=known) * bool(known)
        )
        if row and demand.count == 0:
            row.note("sessions", f"{quoted(activity.title)} has no sessions, so is not timetabled")
        if (
            row
            and len(groups) > 1
            and len(activity.teachers) > 1
            and not activity.teachers_per_group
        ):
            row.note("teacher", "all are at every group; `teachers per group` would share them out")
        timings = read_timings(activity, demand, len(groups), self.grid)
        most = max(map(len, timings))
        rooms = needs.of(activity, len(groups), most)
        for group, own in enumerate(timings):
            each = zip(own, rooms[group * most :], strict=False)
            groups[group] += [Meeting(activity, timing, need, weeks) for timing, need in each]

    def _require_few(self, offering: Offering, more: int) -> None:
        if len(self._taken) + more > LIMITS["events"] and (row := offering.first.row):
            row.error("", f"too many sessions by this row; the limit is {LIMITS['events']:,}")
            row.table.log.raise_errors()
        require_within("events", len(self._taken) + more)

    def _names(self, offering: Offering, group: int, sessions: int) -> list[str]:
        """Such as `CS101 lab group 2 session 1`."""
        title, names = offering.group_title(group), []
        for session in range(1, sessions + 1):
            name = f"{title} session {session}" if sessions > 1 else title
            while name in self._taken:  # A course may be called "CS101 lab".
                name += "'"
            self._taken.add(name)
            names.append(name)
        return names

    def _of_group(
        self, offering: Offering, group: int, names: Sequence[str], meetings: Sequence[Meeting]
    ) -> dict[str, Any]:
        first = offering.first
        students = offering.rosters[group] if offering.rosters else offering.students
        return {
            "course": first.course,
            "activity": first.name,
            "students": students,
            "cohorts": offering.cohorts,
            "group": group + 1 if offering.groups > 1 else 0,
            "group_limit": first.largest if any(offering.rosters) else 0,
            "series": names[0].removesuffix(" session 1") if self._is_series(meetings) else None,
        }

    def _is_series(self, meetings: Sequence[Meeting]) -> bool:
        """Sessions fall on different days, unless their rows put them on one or let them share."""
        if not 1 < len(meetings) <= len(self.grid.week.days):
            return False
        row = meetings[0].activity.row
        if (row and row["days apart"] == "0") or any(
            m.weeks != meetings[0].weeks for m in meetings
        ):
            return False
        days = ({day for time in meeting.timing.times for day in time.days} for meeting in meetings)
        bound = [
            day
            for meeting, own in zip(meetings, days, strict=True)
            if meeting.timing.fixed or len(own) == 1
            for day in own
        ]
        return len(bound) == len(set(bound))

    def _when(self, meeting: Meeting) -> dict[str, Any]:
        """An event's fields for its length, weeks and times."""
        grid, timing, row = self.grid, meeting.timing, meeting.activity.row
        if (key := ("when", timing, *meeting.weeks.items())) not in grid.memo:
            grid.memo[key] = _encoded(timing, meeting.weeks, grid)
        fields: dict[str, Any] = grid.memo[key]
        if not row or WISHES.isdisjoint(row.table.columns):
            return fields
        barred, allowed = grid.slots_in(row, "unavailable"), grid.times_in(row, "available")
        barred |= grid.slots(grid.outside(allowed)) if allowed else frozenset()
        if timing.fixed and not barred.isdisjoint(grid.week.slots_of(timing.fixed)):
            row.error(time_column(row), f"{timing.fixed} is a time that the row itself rules out")
        wishes = {
            "unavailable": barred | fields["unavailable"] if "unavailable" in fields else barred,
            "prefer": grid.slots_in(row, "prefer", timing.length.nominal),
            "avoid": grid.slots_in(row, "avoid"),
        }
        return fields | {field: slots for field, slots in wishes.items() if slots}


def _encoded(timing: Timing, weeks: Weeks, grid: Grid) -> dict[str, Any]:
    """The plainest fields that say it: a pin or a window in slots, or else a list of times."""
    length, week = timing.length, grid.week
    fields: dict[str, Any] = {"length": length.slots, "minutes": length.minutes}
    times: Sequence[Time] = timing.times or length.only
    if len(same := set(weeks.values())) == 1:
        fields["weeks"] = same.pop()
    elif weeks:
        each = (
            (time, {w for day in time.days for w in weeks[day]})
            for time in times or starts(length, grid)
        )
        times = [replace(time, weeks=tuple(own)) for time, own in each if own]
    spare = frozenset() if timing.fixed else grid.spare
    if not times:
        return fields | {"unavailable": spare} if spare else fields
    plain = set(starts(replace(length, only=()), grid))
    window = grid.slots(times)
    if len(times) == 1 and times[0] in plain:
        return fields | {"start": week.slot_of(times[0])}
    if {time for time in plain if window.issuperset(week.slots_of(time))} == set(times):
        return fields | {
            "unavailable": frozenset(range(week.slots)) - window
            | (spare if window - spare else frozenset())
        }
    usual = [time for time in times if spare.isdisjoint(week.slots_of(time))]
    return {
        "length": length.slots,
        "weeks": fields.get("weeks", ()),
        "times": Choices(dict.fromkeys(usual or times, 0)),
    }
