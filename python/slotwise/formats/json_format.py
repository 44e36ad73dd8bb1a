"""Our own file format: a problem, or a timetable with its problem, with nothing lost."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from slotwise.errors import InputError
from slotwise.files import MAX_FILE_BYTES, AnyPath, decode, read_bytes
from slotwise.formats.json_sessions import Placement, Roll, placements_of, rolls_of, timetable_of
from slotwise.formats.json_values import Dumper, Loader
from slotwise.formats.rolls import with_saved_groups
from slotwise.limits import LIMITS, require_within
from slotwise.model import Problem, Time, Timetable
from slotwise.model.groups import memberships

VERSION = 2
STUDENTS = re.compile(r'"students"\s*:\s*\[[^]]*')


@dataclass(frozen=True)
class Document:
    """A whole file but its table of `times`. Only a timetable's has `sessions` and `sections`."""

    format: str
    version: int
    problem: Problem
    sessions: Sequence[Placement] | None = None
    sections: Sequence[Roll] = ()


def render_problem(problem: Problem) -> str:
    """The text of a problem file."""
    return _text(Document("slotwise", VERSION, problem))


def render(timetable: Timetable) -> str:
    """The text of a timetable file, which holds its problem too."""
    placements, rolls = placements_of(timetable), tuple(rolls_of(timetable))
    return _text(Document("slotwise", VERSION, timetable.problem, placements, rolls))


def read_problem(path: AnyPath) -> Problem:
    """Read the problem of a problem file or of a timetable file."""
    return _read(Path(path)).problem


def read_timetable(problem: Problem | None, path: AnyPath) -> Timetable:
    """Read a timetable for `problem`, matching by name, or for the file's own problem if None.

    Events that the file does not mention are unplaced. Its `problem` is a changed copy if the
    file has students in other groups.
    """
    document = _read(Path(path))
    if document.sessions is None:
        raise InputError(f"{path}: holds a problem but no timetable")
    saved = document.problem
    problem = with_saved_groups(problem, memberships(saved), path) if problem else saved
    try:
        return timetable_of(problem, document.sessions, document.sections)
    except InputError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in str(error).split("\n"))) from None


def _read(path: Path) -> Document:
    text = decode(read_bytes(path), path)
    try:
        _require_few_containers(text)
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
        loader = Loader()
        loader.times = loader.load(Sequence[Time], content.pop("times", []), "times")
        document: Document = loader.load(Document, content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return document


def _require_few_containers(text: str) -> None:
    """Each takes some hundred bytes once it is parsed, so count their brackets first."""
    require_within("JSON lists and objects", text.count("[") + text.count("{"))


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
    dumper = Dumper()
    content = dumper.dump(document)
    if dumper.times:
        content["times"] = dumper.dump(list(dumper.times))
    text = _layout(content) + "\n"
    # Half a surrogate pair, as in an undecodable file name, becomes its JSON escape.
    data = text.encode(errors="backslashreplace")
    # Write nothing that could not be read again.
    _require_few_containers(text)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"would take {len(data) >> 20:,} MiB; the limit is {MAX_FILE_BYTES >> 20}")
    return data.decode()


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
