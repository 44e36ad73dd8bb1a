"""Unused columns of the courses that say who teaches, how much, where or to whom."""

import re
from collections.abc import Iterator, Sequence

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused.known import Known
from slotwise.formats.tables.columns.unused.signs import (
    AMOUNTS,
    ATTENDEES,
    CHOICES,
    CLOCKS,
    COUNTS,
    HOW_MUCH,
    HOW_MUCH_IS_TAUGHT,
    IN_ONE_GO,
    LABELS,
    LENGTHS,
    LONG_SPANS,
    NEEDS,
    OFFICES,
    SYNONYMS,
    TEACHER_CHOICE,
    TEACHERS,
    TOTAL_HOURS,
    Suspicion,
    are_long_spans,
)
from slotwise.formats.tables.columns.wording import Words, readings

# As in `Lecture:3` or `2 lectures + 1 lab`.
COUNTED_CLASSES = re.compile(
    r"(?i)\b(lec|lecture|theory|tutorial|lab)s? ?[:=] ?\d|\b\d ?(lecture|tutorial|lab)s?\b"
)


def of_teachers(table: Table, words: Words, seen: list[str]) -> Iterator[Suspicion]:
    if words & {"role", "type", "rank", "title"} or not may_be_people(words, seen):
        return
    if words & TEACHERS and words & CHOICES:
        yield TEACHER_CHOICE
    if "teacher" not in table.columns:
        halved = "name" in words and words & {"first", "last"}
        found = bool(words & (TEACHERS | OFFICES) or halved) or values.are_people(seen)
    else:
        further = words - TEACHERS - LABELS - SYNONYMS or "assistant" in words
        found = bool(words & TEACHERS and further) and words.isdisjoint(OFFICES)
    if found:
        yield Suspicion("teachers", ("teacher",))


def of_teaching(
    known: Known, table: Table, text: str, words: Words, seen: list[str]
) -> Iterator[Suspicion]:
    has, numbers = table.columns.keys(), values.are_numbers(seen)
    if numbers and words & {"week", "weeks"} and "weeks" not in has and "-" in "".join(seen):
        yield Suspicion("weeks", ("weeks",))
    if "half" in words and words & {"term", "semester"} and len(set(seen)) > 1:
        yield Suspicion("halves of the term", ("weeks",))
    weekly = not values.mostly(lambda cell: values.is_count(cell) and len(cell) > 2, seen, 0.5)
    if numbers and (weekly or "minutes" in words) and words & AMOUNTS and has.isdisjoint(HOW_MUCH):
        if "total" in words and any(cell.isdecimal() and len(cell) > 1 for cell in seen):
            yield TOTAL_HOURS
        yield LENGTHS if words & {"length", "duration"} else HOW_MUCH_IS_TAUGHT
    if has.isdisjoint(HOW_MUCH) and values.mostly(COUNTED_CLASSES.search, seen):
        yield Suspicion("how much is taught", remedy="give `lectures` and `labs` a column each")
    of_one_class = words & IN_ONE_GO and words.isdisjoint(LONG_SPANS) and not are_long_spans(seen)
    if numbers and of_one_class and has.isdisjoint(("length", "lab length", "time", "end")):
        yield LENGTHS
    # A load of 60 hours is a term's, but one of 4 is a week's.
    small = "workload" in words and values.mostly(lambda cell: len(cell) == 1, seen)
    if numbers and small and has.isdisjoint(set(HOW_MUCH) - {"length"}):
        yield HOW_MUCH_IS_TAUGHT
    sizes = tuple(f"{kind} group size" for kind in ("tutorial", "lab") if f"{kind}s" in has)
    if numbers and "max" in words and words & COUNTS and sizes and not has >= set(sizes):
        yield Suspicion("the size of groups", sizes)
    if numbers and words.isdisjoint(AMOUNTS | {"full", "part", "term", "date"}):
        clocks = (column for word, column in CLOCKS.items() if word in words)
        yield from (Suspicion("times", (c,)) for c in clocks if has.isdisjoint((c, "time")))
    if words & {"room", "rooms"} and has.isdisjoint(("room", "rooms", "room type")):
        if known.are_room_types(seen):
            yield Suspicion("types of room", ("room type",))
        yield Suspicion("rooms", ("room", "rooms", "room type"))
    if "needs" in words and values.are_marks(seen):
        yield NEEDS
    attended = known.has("enrolments", "student") or known.has("cohorts", "courses")
    attended |= values.are_marks(seen) or not words.isdisjoint(COUNTS - {"student"} | {"count"})
    if {"students"} in readings(text) and not numbers and not attended:
        yield Suspicion("who attends", ("cohort",))
    if words & ATTENDEES and has.isdisjoint(("cohort", "section", "batch")) and not attended:
        yield Suspicion("who attends", ("cohort", "section"))


def may_be_people(words: Words, seen: Sequence[str]) -> bool:
    if values.are_marks(seen) or (words & (AMOUNTS | {"count", "num"}) and seen[0][0].isdigit()):
        return False
    crowded = "faculty" in words and len(seen) > 10 * len(set(seen))
    return values.are_people(seen) or not (crowded or values.are_fields(seen))
