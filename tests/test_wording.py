from slotwise.wording import counted, duration


def test_counts():
    assert [counted(count, "room") for count in (0, 1, 2000)] == [
        "0 rooms",
        "1 room",
        "2,000 rooms",
    ]
    assert [counted(2, noun) for noun in ("class", "clash")] == ["2 classes", "2 clashes"]
    assert [counted(count, "person", "people") for count in (1, 3)] == ["1 person", "3 people"]


def test_durations():
    assert list(map(duration, (0, 50, 120, 90))) == ["0 min", "50 min", "2 h", "1 h 30 min"]
