"""From activities to events: one for each session of each group."""

from collections.abc import Iterator, Mapping, Sequence

from slotwise.formats.tables.meaning.activity import Activity
from slotwise.formats.tables.meaning.groups import Splitter, shares
from slotwise.limits import require_within
from slotwise.model import Event, Week


def make_events(
    activities: Sequence[Activity], rosters: Mapping[str, Sequence[str]], week: Week
) -> list[Event]:
    _require_size(activities, week)
    names = _names(activities)
    # In order of name, so that the order of the rows does not change the groups.
    split = sorted((a for a in activities if a.groups > 1), key=lambda a: (a.course, a.name))
    splitter = Splitter(rosters if split else {})
    groups = {id(a): splitter.split(a.students, a.groups) for a in split}
    return [
        event
        for activity in activities
        for event in _events(activity, groups.get(id(activity), [activity.students]), names, week)
    ]


def _require_size(activities: Sequence[Activity], week: Week) -> None:
    """Refuse what `Problem` would, before it is built."""
    events = sum(a.sessions * a.groups for a in activities)
    require_within("events", events)
    require_within("events times slots", events * week.slots)
    require_within("enrolments", sum(a.sessions * len(a.students) for a in activities))
    pairs = (a.sessions * a.groups * b.sessions * b.groups for a in activities for b in a.after)
    require_within("ordered pairs", sum(pairs))


def _names(activities: Sequence[Activity]) -> dict[int, list[str]]:
    """Each activity's events' names, such as `CS101 lab group 2 session 1`."""
    names: dict[int, list[str]] = {id(activity): [] for activity in activities}
    taken: set[str] = set()
    for activity in activities:
        for group in range(1, activity.groups + 1):
            for session in range(1, activity.sessions + 1):
                name = activity.title
                name += f" group {group}" if activity.groups > 1 else ""
                name += f" session {session}" if activity.sessions > 1 else ""
                while name in taken:  # A course may be called "CS101 lab".
                    name += "'"
                taken.add(name)
                names[id(activity)].append(name)
    return names


def _events(
    activity: Activity, groups: Sequence[Sequence[str]], names: dict[int, list[str]], week: Week
) -> Iterator[Event]:
    own, sessions = names[id(activity)], activity.sessions
    after = [name for earlier in activity.after for name in names[id(earlier)]]
    sizes = shares(activity.size, activity.groups)
    for index, name in enumerate(own):
        group, session = divmod(index, sessions)
        window = activity.windows[index] if activity.windows else ()
        pinned = len(window) == activity.length
        outside = set(range(week.slots)).difference(window) if window and not pinned else ()
        yield Event(
            name,
            groups[group],
            teachers=activity.teachers_of(group),
            features=activity.features,
            size=sizes[group],
            length=activity.length,
            unavailable=activity.unavailable.union(outside),
            prefer=activity.prefer,
            avoid=activity.avoid,
            after=after,
            series=own[index - session].removesuffix(" session 1") if sessions > 1 else None,
            start=window[0] if pinned else None,
            room=activity.rooms[index] if activity.rooms else None,
            course=activity.course,
            activity=activity.name,
            group=group + 1 if activity.groups > 1 else 0,
            session=session + 1,
        )
