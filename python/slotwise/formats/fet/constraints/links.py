"""Constraints between activities, as links."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

from slotwise.formats.fet.constraints.constraint import Constraint
from slotwise.formats.fet.constraints.draft import Draft, Translator
from slotwise.formats.fet.constraints.people import EVERYONE, activity_sets
from slotwise.formats.fet.constraints.times import Selector, matching, named
from slotwise.formats.fet.institution import Activity, distinct
from slotwise.model import Limit

ORDINALS = ("First", "Second", "Third")


def _all(kind: str, constraint: Constraint, draft: Draft) -> None:
    draft.link(constraint, kind, constraint.activities())


def _ordered(kind: str, constraint: Constraint, draft: Draft) -> None:
    draft.link(constraint, kind, _in_order(constraint, 2))


def _adjacent(kind: str, constraint: Constraint, draft: Draft) -> None:
    """Breaks of any length may lie between the two."""
    draft.link(constraint, kind, _in_order(constraint, 2), _whole_day(draft))


def _ordered_sets(constraint: Constraint, draft: Draft) -> None:
    sets = (constraint.activities(f"{which}_Activities_Ids_Set") for which in ORDINALS[:2])
    for pair in product(*sets):
        draft.link(constraint, "earlier_in_week", pair)


def _three_grouped(constraint: Constraint, draft: Draft) -> None:
    """On one day, in any order, with nothing but breaks between them."""
    three, week = _in_order(constraint, 3), draft.week
    draft.link(constraint, "same_days", three)
    draft.link(constraint, "no_overlap", three)
    if three:
        names, weight = [activity.name for activity in three], constraint.weight
        gaps = Limit(
            "max_daily_gaps",
            0,
            events=names,
            weight=weight,
            unit=week.minutes,
            label=constraint.kind,
        )
        draft.limit(constraint, gaps)


def _min_days(constraint: Constraint, draft: Draft) -> None:
    activities = constraint.activities()
    days = min(constraint.whole("MinDays"), len(draft.week.days))
    consecutive = constraint.flag("Consecutive_If_Same_Day", default=False)
    for amount in _steps(constraint, days):
        draft.link(constraint, "min_days_apart", activities, amount)
    if constraint.weight is None and days:
        return
    # FET holds to these two whatever the weight.
    if consecutive:
        draft.link(constraint, "back_to_back_if_same_day", activities, hard=True)
    elif len(activities) > 2:
        names = [activity.name for activity in activities]
        draft.limit(constraint, Limit("max_daily_classes", 2, events=names, label=constraint.kind))


def _max_days(constraint: Constraint, draft: Draft) -> None:
    activities, days = constraint.activities(), constraint.whole("MaxDays")
    amounts = range(days, len(draft.week.days) - 1)
    for amount in amounts[:1] if constraint.weight is None else amounts:
        draft.link(constraint, "max_days_apart", activities, amount)


def _min_gaps(constraint: Constraint, draft: Draft) -> None:
    activities = constraint.activities()
    for periods in _steps(constraint, min(constraint.whole("MinGaps"), draft.week.periods)):
        draft.link(constraint, "min_gap", activities, periods * draft.week.minutes)


def _at_edge(
    select: Selector, whose: str, ends: bool, constraint: Constraint, draft: Draft
) -> None:
    """An activity ends its people's day if each of their others that day is earlier."""
    lists = constraint.institution
    for activity in select(constraint):
        of_teachers = whose == "Teachers"
        others = (
            lists.taught_by(activity.teachers)
            if of_teachers
            else lists.attended_by(activity.students)
        )
        for other in others:
            if other is not activity:
                pair = [other, activity] if ends else [activity, other]
                draft.link(constraint, "earlier_in_day", pair)


def _tags_apart(constraint: Constraint, draft: Draft) -> None:
    lists = constraint.institution
    for first, second in combinations(constraint.names("Activity_Tag", lists.tags), 2):
        for pair in product(lists.by_tag[first], lists.by_tag[second]):
            if pair[0] is not pair[1]:
                draft.link(constraint, "no_overlap", pair)


def _gap_after_tag(whose: str, constraint: Constraint, draft: Draft) -> None:
    tags = constraint.institution.tags
    first, second = (constraint.name(f"{which}_Activity_Tag", tags) for which in ORDINALS[:2])
    gap = _gap(constraint, draft)
    for pair in _tagged_pairs(constraint, whose, first, second):
        draft.link(constraint, "gap_after", pair, gap)


def _gap_within_tag(whose: str, constraint: Constraint, draft: Draft) -> None:
    tag, gap = constraint.name("Activity_Tag", constraint.institution.tags), _gap(constraint, draft)
    for first, second in _tagged_pairs(constraint, whose, tag, tag):
        if first.id < second.id:
            draft.link(constraint, "min_gap", [first, second], gap)


def _tagged_pairs(
    constraint: Constraint, whose: str, first: str, second: str
) -> Iterator[tuple[Activity, Activity]]:
    """Each two activities with these tags that one of the constraint's people has."""
    followers: dict[Activity, list[list[Activity]]] = {}
    for activities in activity_sets(constraint, whose):
        seconds = [activity for activity in activities if second in activity.tags]
        for activity in activities:
            if first in activity.tags:
                followers.setdefault(activity, []).append(seconds)
    for activity, lists in followers.items():
        yield from ((activity, other) for other in distinct(lists) if other is not activity)


def _in_order(constraint: Constraint, count: int) -> list[Activity]:
    """The first, second and so on; none if one is inactive, since FET then drops the rule."""
    named = [constraint.activity(f"{which}_Activity_Id") for which in ORDINALS[:count]]
    active = [activity for activity in named if activity]
    if len(set(active)) < len(active):
        raise constraint.error("it names one activity twice")
    return active if len(active) == count else []


def _steps(constraint: Constraint, least: int) -> range:
    """The amounts to link by. FET charges for each step short, so a soft rule has every step."""
    steps = range(least, 0, -1)
    return steps[:1] if constraint.weight is None else steps


def _gap(constraint: Constraint, draft: Draft) -> int:
    return min(constraint.whole("MinGaps") * draft.week.minutes, _whole_day(draft))


def _whole_day(draft: Draft) -> int:
    return draft.week.periods * draft.week.minutes


KINDS: dict[str, Translator] = {
    "ActivitiesSameStartingTime": partial(_all, "same_time"),
    "ActivitiesSameStartingDay": partial(_all, "same_days"),
    "ActivitiesSameStartingHour": partial(_all, "same_start"),
    "ActivitiesNotOverlapping": partial(_all, "no_overlap"),
    "ActivitiesSameRoomIfConsecutive": partial(_all, "same_room_if_back_to_back"),
    "ActivityTagsNotOverlapping": _tags_apart,
    "TwoActivitiesOrdered": partial(_ordered, "earlier_in_week"),
    "TwoActivitiesOrderedIfSameDay": partial(_ordered, "earlier_in_day"),
    "TwoSetsOfActivitiesOrdered": _ordered_sets,
    "TwoActivitiesConsecutive": partial(_adjacent, "straight_after"),
    "TwoActivitiesGrouped": partial(_adjacent, "back_to_back"),
    "ThreeActivitiesGrouped": _three_grouped,
    "MinDaysBetweenActivities": _min_days,
    "MaxDaysBetweenActivities": _max_days,
    "MinGapsBetweenActivities": _min_gaps,
    **{
        f"{which}{whose}Day": partial(_at_edge, select, whose, "End" in which)
        for which, select in [
            ("ActivityBegins", named),
            ("ActivityEnds", named),
            ("ActivitiesBegin", matching),
            ("ActivitiesEnd", matching),
        ]
        for whose in ("Students", "Teachers")
    },
    **{
        f"{whose}MinGapsBetween{what}": partial(translate, whose)
        for what, translate in [
            ("OrderedPairOfActivityTags", _gap_after_tag),
            ("ActivityTag", _gap_within_tag),
        ]
        for whose in EVERYONE
    },
}
