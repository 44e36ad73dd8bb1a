"""The time that a row gives its event."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from slotwise.errors import InputError
from slotwise.formats.sessions.lines import Line
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.times import TimeParser
from slotwise.model import Event, Time, Week
from slotwise.model.time import clock_text, minutes_of
from slotwise.model.week import WEEKDAYS

WEEKS = re.compile(r"\d\d?(-\d\d?)?([,;]\d\d?(-\d\d?)?)*")


class Times:
    """Reads days, starts, ends and weeks. What is wrong goes to the log, with its cell."""

    def __init__(self, week: Week, log: Log) -> None:
        self.week, self.log = week, log
        shown = [week.shown(week.time_at(slot)) for slot in range(week.slots)]
        self._slots = {(week.day_of(slot), start): slot for slot, (start, _) in enumerate(shown)}
        self._parser = TimeParser(week.days, min(shown)[0], max(end for _, end in shown))

    def of(self, line: Line, event: Event) -> Time | None:
        """The time of a row that has a day; None if it is wrong."""
        days = start = time = None
        with self.log.gathering(line.row.at("day")):
            days = self._days(line.filled("day"))
        with self.log.gathering(line.row.at("start")):
            start = self._start(line, days)
        if days is not None and start is not None:
            with self.log.gathering(line.row.at("start")):
                time = self._time(line, event, days, start)
        if time:
            self._check_what_follows(line, time)
        return time

    def as_it_was(self, line: Line, event: Event | None) -> Time | None:
        """The time of an old row. A day or a period may have left the week since."""
        days = start = None
        # Among weekdays, any other word is a slip.
        is_slip = {*self.week.days} <= {*WEEKDAYS} and not self._written_days(line.filled("day"))
        with (self.log if is_slip else Log()).gathering(line.row.at("day")):
            days = self._days(line.filled("day"))
        with self.log.gathering(line.row.at("start")):
            start = self._start(line, days)
        if days is not None and start is not None and event is not None:
            with Log().gathering():
                return self._time(line, event, days, start)
        return None

    def _written_days(self, text: str) -> tuple[str, ...]:
        if text in self.week.day_index:
            return (text,)
        if all(part in self.week.day_index for part in text.split("/")):
            return tuple(text.split("/"))
        days, rest = self._parser.leading_days(re.sub("[,;]", "/", cells.folded(text)))
        return () if rest else days

    def _days(self, text: str) -> tuple[str, ...]:
        days, known = self._written_days(text), self.week.days
        if not days or not {*days} <= {*known}:
            hint = Names("day", known).hint(text)
            raise InputError(f"{quoted(text)} is not among the days {listed(known)}{hint}")
        return days

    def _start(self, line: Line, days: Sequence[str] | None) -> int:
        """From the clock, or with none from the name of a period."""
        week, period = self.week, line["period"].strip()
        if line["start"].strip() or not period:
            return self._minutes(line, "start")
        names = Names("period", week.period_names)
        name = names.find(period) or names.require(period.partition(" to ")[0])
        day = week.day_index[days[0]] if days else 0
        return week.shown(week.time_at(day * week.periods + week.period_names.index(name)))[0]

    def _minutes(self, line: Line, column: str) -> int:
        if re.fullmatch(r"\d\d:\d\d", text := cells.tidy(line[column])):  # It may be past 24:00.
            return minutes_of(text, f"the {column}")
        if re.fullmatch(r"\d{3,4}:[0-5]\d", text):
            return 60 * int(text[:-3]) + int(text[-2:])
        return self._parser.clock(text, partial(line.row.note, column))

    def _time(self, line: Line, event: Event, days: tuple[str, ...], start: int) -> Time:
        """The event's own time that fits. With none, the checker will say that it breaks a rule."""
        week, weeks = self.week, self._weeks(line)
        fitting = [
            time for time in event.times if week.shown(time)[0] == start and {*time.days} == {*days}
        ]
        if len(fitting) > 1 and line["end"].strip():
            end = self._minutes(line, "end")
            fitting = [time for time in fitting if week.shown(time)[1] == end] or fitting
        fitting = [time for time in fitting if week.weeks_of(time) == weeks] or fitting
        if len(fitting) > 1 and (weeks is None or week.weeks_of(fitting[0]) == weeks):
            choices = listed(list(map(str, fitting)))
            raise InputError(f"this may be any of {choices}; give its end and its weeks")
        time = fitting[0] if fitting else self._unlisted(event, days, start)
        return time if weeks in (None, week.weeks_of(time)) else replace(time, weeks=weeks or ())

    def _unlisted(self, event: Event, days: tuple[str, ...], start: int) -> Time:
        week, slot = self.week, self._slots.get((days[0], start))
        if event.times:
            like = min(event.times, key=lambda time: abs(len(time.days) - len(days)))
            start = start if slot is None else week.time_at(slot).start
            return Time(days, start, start + like.end - like.start, like.weeks)
        if slot is not None:
            return replace(week.time_at(slot, event.length, event.minutes, event.weeks), days=days)
        starts = [minute for day, minute in self._slots if day == days[0]]
        if not starts[0] <= start < week.spans[week.day_index[days[0]]][-1][1]:
            hours = f"from {clock_text(starts[0])} to {clock_text(starts[-1])}"
            raise InputError(f"{clock_text(start)} is outside the week: classes start {hours}")
        nearest = clock_text(min(starts, key=lambda minute: abs(minute - start)))
        raise InputError(f"no class starts at {clock_text(start)}; the nearest start is {nearest}")

    def _weeks(self, line: Line) -> tuple[int, ...] | None:
        """None if the cell is empty, or if a spreadsheet has turned `1-6` into a date."""
        text = cells.key(line["weeks"]).removeprefix("weeks").removeprefix("week")
        term = range(1, self.week.weeks + 1)
        if named := {"all": term, "odd": term[::2], "even": term[1::2]}.get(
            text.removesuffix("weeks")
        ):
            return tuple(named)
        if WEEKS.fullmatch(text):
            runs = [run.split("-") for run in re.findall(r"[\d-]+", text)]
            weeks = sorted({at for run in runs for at in range(int(run[0]), int(run[-1]) + 1)})
            if weeks and weeks[0] in term and weeks[-1] in term:
                return tuple(weeks)
            line.row.error("weeks", f"{quoted(line['weeks'])} is not within weeks 1 to {term[-1]}")
        elif text:
            line.row.note("weeks", "ignored: these are not week numbers, such as 1-6, 8")
        return None

    def _check_what_follows(self, line: Line, time: Time) -> None:
        """The start decides the end and the period, so an edit to them must not pass unseen."""
        end = self.week.shown(time)[1]
        with self.log.gathering(line.row.at("end")):
            if line["end"].strip() and self._minutes(line, "end") != end:
                kept = f"ignored: the session keeps its length, so ends at {clock_text(end)}"
                line.row.note("end", kept)
        period = self.week.periods_of(time)
        agreed = set(map(cells.number_key, ["", period, period.partition(" to ")[0]]))
        if period and line["start"].strip() and cells.number_key(line["period"]) not in agreed:
            cause = f"a start at {line['start']} is {quoted(period)}, not {quoted(line['period'])}"
            line.row.error("period", f"{cause}; empty whichever of the two is out of date")
