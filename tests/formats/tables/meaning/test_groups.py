import random

from hypothesis import given, settings
from hypothesis import strategies as st

from slotwise.formats.tables import from_tables
from slotwise.model.groups import memberships, regroup


def split(pairs, largest):
    return from_tables(
        rooms=[{"room": "Hall", "capacity": 99}],
        enrolments=[{"student": student, "course": course} for student, course in pairs],
        courses=[{"course": "Core", "max group": largest, "sessions": 2}],
    )


def groups(problem):
    return [set(e.students) for e in problem.events if e.course == "Core" and e.session == 1]


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.integers(1, 40), st.integers(1, 12), st.integers(0, 99))
def test_groups_are_few_balanced_and_independent_of_row_order(count, largest, seed):
    draw, students = random.Random(seed), [f"s{number}" for number in range(count)]
    pairs = [(s, course) for s in students for course in ["Core", *draw.sample("PQRSV", 2)]]
    found = groups(split(pairs, largest))
    sizes = list(map(len, found))
    assert sorted(student for group in found for student in group) == sorted(students)
    assert max(sizes) <= min(largest, min(sizes) + 1)
    assert (len(found) - 1) * largest < count
    draw.shuffle(pairs)
    assert groups(split(pairs, largest)) == found


def test_students_with_the_same_options_stay_together():
    pairs = [(f"s{n}", course) for n in range(30) for course in ("Core", f"Option {n % 3}")]
    options = [{int(student[1:]) % 3 for student in group} for group in groups(split(pairs, 10))]
    assert options == [{0}, {1}, {2}]


def test_regrouping_keeps_old_members_in_every_session():
    old = memberships(split([(student, "Core") for student in "bcdefg"], 3))
    fresh = split([(student, "Core") for student in "abcdef"], 3)
    assert groups(fresh) == [set("abc"), set("def")]
    kept = regroup(fresh, old)
    assert [set(e.students) for e in kept.events] == [set("bcd")] * 2 + [set("aef")] * 2


def test_regrouping_respects_fewer_or_smaller_groups():
    pairs = [(student, "Core") for student in "abcdef"]
    old = memberships(split(pairs, 3))
    assert groups(regroup(split(pairs, 2), old)) == [set("ab"), set("de"), set("cf")]
    old = memberships(split(pairs, 2))
    assert groups(regroup(split(pairs, 3), old)) == [set("abe"), set("cdf")]
