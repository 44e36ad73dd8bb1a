import pytest

from slotwise import check, solve


@pytest.fixture
def read(department):
    """A folder with no enrolments, unless they are given."""
    return lambda settings=None, **tables: department(settings, **{"enrolments": None} | tables)


@pytest.fixture
def refusal(errors):
    """The one line with which such a folder is refused."""

    def build(settings=None, **tables):
        (line,) = errors(settings, **{"enrolments": None} | tables)
        return line

    return build


@pytest.fixture
def solved():
    """A complete timetable's times, by event."""

    def build(problem, steps=4000):
        timetable = solve(problem, steps=steps, workers=1).timetable
        assert check(timetable).feasible
        return dict(zip(problem.event_index, timetable.times, strict=True))

    return build
