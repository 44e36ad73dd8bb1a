"""Gives each class a teacher, a time and a room that break no rule, and the times that it lists."""

from collections import Counter
from collections.abc import Sequence
from random import Random

from slotwise.generator.diary import Diary
from slotwise.generator.university.campus import Campus
from slotwise.generator.university.catalogue import Class, Offering
from slotwise.generator.university.patterns import Option

CLASSES_A_TEACHER = 3
# How many classes have one time only, and the share of their pattern's times that others list.
FIXED_SHARE, LISTED_SHARE = 0.05, 0.7


def plant(catalogue: Sequence[Offering], campus: Campus, rng: Random) -> None:
    """Plant the classes, those that meet longest first."""
    teachers, taught = Diary(), Counter[int]()
    classes = [each for offering in catalogue for each in offering.classes]
    for each in classes:
        each.teacher = f"T{each.department + 1}-{taught[each.department] // CLASSES_A_TEACHER + 1}"
        taught[each.department] += 1
    # Two classes bar too little of the week for a teacher, or a lineage, to run out of times.
    for each in sorted(classes, key=_urgency):
        barred = teachers[each.teacher]
        for ancestor in each.lineage[1:]:
            barred |= ancestor.planted.padded
        free = [option for option in each.options if not option.moments & barred]
        rng.shuffle(free)
        each.planted, each.room = _place(each, free, campus, rng)
        teachers[each.teacher] |= each.planted.padded
        share = 0 if rng.random() < FIXED_SHARE else LISTED_SHARE
        each.options = [o for o in each.options if o is each.planted or rng.random() < share]


def _urgency(each: Class) -> tuple[int, int]:
    return len(each.lineage), -each.options[0].moments.bit_count()


def _place(
    each: Class, free: list[Option], campus: Campus, rng: Random
) -> tuple[Option, str | None]:
    if each.activity == "online":
        return free[0], None
    rooms = list(campus.meant_for(each))
    rng.shuffle(rooms)
    places = ((o, room) for o in free for room in rooms if not campus.diary[room] & o.moments)
    option, room = next(places, None) or (free[0], campus.extend_for(each))
    campus.diary[room] |= option.moments
    return option, room
