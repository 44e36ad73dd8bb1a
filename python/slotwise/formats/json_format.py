"""Our own file format: a problem, or a timetable with its problem, with nothing lost."""

import json
import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from slotwise.errors import InputError
from slotwise.formats import json_values
from slotwise.formats.files import decode, read_bytes
from slotwise.limits import LIMITS
from slotwise.model import Problem, Timetable
from slotwise.model.groups import memberships, still_fitting, with_memberships

VERSION = 1
MAX_ERRORS = 20
STUDENTS = re.compile(r'"students"\s*:\s*\[[^]]*')

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Session:
    """Where an event is, in names and clock times. An unplaced one has only `event`."""

    event: str
    day: str | None = None
    start: str | None = None
    room: str | None = None


@dataclass(frozen=True)
class Document:
    """A whole file. Only a timetable's has `sessions`."""

    format: str
    version: int
    problem: Problem
    sessions: list[Session] | None = None


def render_problem(problem: Problem) -> str:
    """The text of a problem file."""
    return _text(Document("slotwise", VERSION, problem))


def render(timetable: Timetable) -> str:
    """The text of a timetable file, which holds its problem too."""
    sessions = [
        Session(event.name, row["day"], row["start"], row["room"])
        if row["start"]
        else Session(event.name)
        for event, row in zip(timetable.problem.events, timetable.rows(), strict=True)
    ]
    return _text(Document("slotwise", VERSION, timetable.problem, sessions))


def read_problem(path: StrPath) -> Problem:
    """Read the problem of a problem file or of a timetable file."""
    return _read(Path(path)).problem


def read_timetable(problem: Problem | None, path: StrPath) -> Timetable:
    """Read a timetable for `problem`, matching by name, or for the file's own problem if None.

    Events that the file does not mention are unplaced. Its `problem` is a changed copy if the
    file has students in other groups.
    """
    document = _read(Path(path))
    if document.sessions is None:
        raise InputError(f"{path}: holds a problem but no timetable")
    problem = _with_groups_of(document.problem, problem, path) if problem else document.problem
    slots, rooms = [-1] * len(problem.events), [-1] * len(problem.events)
    week, errors, seen = problem.week, [], set()
    times = {(week.day_of(s), week.clock(s % week.periods)): s for s in range(week.slots)}
    for number, session in enumerate(document.sessions):
        if session.event in seen:
            errors.append(f"{path}: sessions[{number}]: event {session.event!r} is listed twice")
        elif session == Session(session.event):
            pass
        elif fault := _fault(session, problem, times):
            errors.append(f"{path}: sessions[{number}]: {fault}")
        else:
            index = problem.event_index[session.event]
            slots[index] = times[str(session.day), str(session.start)]
            rooms[index] = problem.room_index[str(session.room)]
        seen.add(session.event)
    if len(errors) > MAX_ERRORS:
        errors[MAX_ERRORS:] = [f"{path}: and {len(errors) - MAX_ERRORS:,} more"]
    if errors:
        raise InputError("\n".join(errors))
    return Timetable(problem, slots, rooms)


def _with_groups_of(saved: Problem, problem: Problem, path: StrPath) -> Problem:
    """The problem with the groups that the timetable was made for, where they still fit."""
    old = memberships(saved)
    fitting = still_fitting(problem, old)
    regrouped = with_memberships(problem, fitting)
    notes = [] if regrouped is problem else [f"{path}: took the members of groups from it"]
    if stale := sorted((old.keys() & memberships(problem).keys()) - fitting.keys()):
        titles = ", ".join(repr(" ".join(which).strip()) for which in stale)
        notes.append(
            f"{path}: its groups of {titles} no longer fit the enrolments, so are not used; "
            "`solve --keep` keeps what it can of them"
        )
    return replace(regrouped, notes=[*problem.notes, *notes]) if notes else problem


def _fault(session: Session, problem: Problem, times: dict[tuple[str, str], int]) -> str | None:
    if session.event not in problem.event_index:
        return f"the problem has no event {session.event!r}"
    if session.day is None or session.start is None or session.room is None:
        return f"event {session.event!r} needs a day, a start and a room, or none of them"
    if (session.day, session.start) not in times:
        return f"no period of the week starts on {session.day!r} at {session.start!r}"
    if session.room not in problem.room_index:
        return f"the problem has no room {session.room!r}"
    return None


def _read(path: Path) -> Document:
    text = decode(read_bytes(path), path)
    try:
        _require_few_enrolments(text)
        content = _parse(text)
        if not isinstance(content, dict) or content.get("format") != "slotwise":
            raise InputError('not a slotwise problem or timetable: it lacks "format": "slotwise"')
        version = content.get("version")
        if type(version) is not int or version < 1:
            raise InputError(f"version: expected a whole number from 1, not {version!r}")
        if version > VERSION:
            raise InputError(
                f"has format version {version}, and this slotwise reads up to {VERSION}: "
                "upgrade slotwise to open it"
            )
        document: Document = json_values.load(Document, content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return document


def _require_few_enrolments(text: str) -> None:
    """Parsing that many names would take over a gigabyte, so count their quotation marks first."""
    spans = (found.span() for found in STUDENTS.finditer(text))
    counts = [(text.count('"', *span) - text.count('\\"', *span)) // 2 - 1 for span in spans]
    # The longest list may be the problem's own, of everyone.
    if sum(counts) - max(counts, default=0) > (limit := LIMITS["enrolments"]):
        raise InputError(f"too many enrolments; the limit is {limit:,}")


def _parse(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("nested too deeply, or holds a number of thousands of digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = members.get("name", members.get("event"))
        where = f"the object for {owner!r}" if isinstance(owner, str) else "one object"
        raise InputError(f"{key!r} is given twice in {where}")
    return members


def _text(document: Document) -> str:
    text = _layout(json_values.dump(document)) + "\n"
    # Half a surrogate pair, as in an undecodable file name, becomes its JSON escape.
    return text.encode(errors="backslashreplace").decode()


def _layout(value: Any, indent: str = "") -> str:
    """JSON with a line per event, room or session, so that files read and compare well."""
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f'{inner}"{key}": {_layout(item, inner)}' for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        lines = [inner + json.dumps(item, ensure_ascii=False) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)
