import pytest

from slotwise import Cohort, Course, Event, InputError, Limit, Link, Problem, Section, Time, Week
from slotwise.limits import LIMITS

TIMES = [Time("Mon", 540, 600), Time("Tue", 540, 600)]
PARTS = {
    "cohorts": [Cohort("all", parts=["year", "c"]), Cohort("year", parts=["a", "b"])]
    + [Cohort(name) for name in "abc"],
    "courses": [
        Course(
            "Art",
            [Section("L", ["1", "2"], "lecture"), Section("A", ["3"]), Section("B", ["4"])],
            ["Ada"],
            cohorts=["year"],
        )
    ],
    "links": [Link("no_overlap", ["0", "1", "2", "3"])],
    "limits": [Limit("max_days", 2, every="students"), Limit("max_days", 2, cohorts="all")],
}
EVENTS = [
    Event("0", ["Bo"], cohorts="all", teachers="Lee"),
    *(Event(name, times=TIMES, cohorts="a", teachers="Lee", series="s") for name in "12"),
    *(Event(name, times=TIMES, basket="b") for name in "34"),
]


@pytest.mark.parametrize(
    ("what", "count"),
    [
        ("possible times", 45 + 8),
        ("cohorts", 5),
        ("parts within wholes", 2 + 3),
        ("sections", 3),
        ("enrolments", 4 + 2 + 3 * 3),
        ("students times sections", 9),
        ("linked pairs", 6 + 3 + 1 + 1),
        ("events of one student", 3),
        ("limits times people", 2 + 3),
    ],
)
def test_each_size_is_allowed_up_to_its_limit(what, count, monkeypatch):
    monkeypatch.setitem(LIMITS, what, count)
    assert len(Problem(EVENTS, [], **PARTS).events) == 5
    monkeypatch.setitem(LIMITS, what, count - 1)
    with pytest.raises(InputError, match=f"too many {what}: {count}; the limit is {count - 1}"):
        Problem(EVENTS, [], **PARTS)


def test_events_with_the_same_times_and_weeks_share_them():
    events = [Event(name, times=TIMES, weeks=[2]) for name in "ab"]
    first, second = Problem(events, [], Week(weeks=2)).events
    assert first.times is second.times
    assert [time.weeks for time in first.times] == [(2,), (2,)]
