"""The identifiers by which a calendar program knows an entry again."""

import gzip
import re
import uuid
import zlib
from collections import Counter
from pathlib import Path

from slotwise.model import Problem, Term

# Changing this or what is hashed would make calendar programs double the sessions imported earlier.
NAMESPACE = uuid.UUID("5b0c7f1e-3a52-4d8b-9c61-7e2f40a9d3b6")
# Says which session an entry is, whatever its UID.
SESSION = "X-SLOTWISE-SESSION"
MAX_BYTES = 2**28


def identifiers(problem: Problem, term: Term, earlier: str) -> list[tuple[str, str]]:
    """Each event's UID and its `SESSION`. It keeps any UID that it has in the `earlier` calendar.

    Neither depends on its time or its room, so a moved session replaces its old self.
    """
    kept = dict(re.findall(rf"(?m)^UID:(\S+)\r?\n(?:(?!END:).*\n)*?{SESSION}:(\S+)", earlier))
    kept = {session: uid for uid, session in kept.items()}
    unmarked = set(re.findall(r"(?m)^UID:(\S+)", earlier)).difference(kept.values())
    roles, owner, found = _roles(problem), _owner(problem), []
    for event, role in zip(problem.events, roles, strict=True):
        session = _hashed(f"{term.start} {role}")
        # Entries without a `SESSION` went by the event's name, which changes with the number of
        # its sessions and groups.
        plain = re.sub(r"(?: group 1)?(?: session 1)?$", "", event.name, count=1)
        names = [event.name, event.name.removesuffix(" session 1")]
        names += [plain + ending for ending in ("", " session 1", " group 1", " group 1 session 1")]
        own = (name for name in names if name == event.name or name not in problem.event_index)
        old = (_hashed(f"{term.start} {name!a}") for name in own if unmarked)
        uid = kept.get(session) or next(filter(unmarked.__contains__, old), None)
        unmarked.discard(uid)
        found.append((uid or _hashed(f"{owner} {session}"), session))
    return found


def earlier_calendar(path: Path | None, heading: bytes) -> str:
    """The unfolded text of the calendar at `path`, if there is one and it has this heading."""
    if not (isinstance(path, Path) and path.is_file()):
        return ""
    try:
        with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as file:
            text = re.sub(rb"\r?\n[ \t]", b"", file.read(MAX_BYTES))
    except (OSError, EOFError, zlib.error):
        return ""
    return text.decode(errors="replace") if heading in text.splitlines() else ""


def _owner(problem: Problem) -> str:
    """What tells two departments apart, but not `maths` from a copy such as `maths-2`."""
    stem = re.split("[-_(]", problem.name)[0].strip().casefold()
    return ascii([stem, *(room.name for room in problem.rooms[:1])])


def _roles(problem: Problem) -> list[str]:
    """What stays of each event when its course gains a session or a group; or else its name."""
    sections = {name: section.name for section in problem.sections for name in section.events}
    roles = [
        (event.course, event.activity, event.group or 1, event.session, sections.get(event.name))
        for event in problem.events
    ]
    counts = Counter(roles)
    return [
        ascii(role if counts[role] == 1 else event.name)
        for role, event in zip(roles, problem.events, strict=True)
    ]


def _hashed(text: str) -> str:
    return str(uuid.uuid5(NAMESPACE, text))
