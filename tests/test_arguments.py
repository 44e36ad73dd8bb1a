import pytest

import slotwise
from slotwise.experiments import multi_start


@pytest.mark.parametrize(
    "function",
    [slotwise.solve, slotwise.explain, slotwise.capacity, slotwise.to_tables, multi_start],
)
def test_a_path_is_no_problem(function):
    with pytest.raises(slotwise.InputError, match="problem must be a Problem, not 'dept'"):
        function("dept")


@pytest.mark.parametrize("function", [slotwise.read_timetable, slotwise.read_earlier])
def test_swapped_arguments_are_refused(function):
    with pytest.raises(slotwise.InputError, match="problem must be a Problem"):
        function("week.csv", slotwise.Problem([], []))


def test_a_result_is_no_timetable():
    result = slotwise.solve(slotwise.Problem([], []), steps=1, workers=1)
    with pytest.raises(slotwise.InputError, match="timetable must be a Timetable, not <Result"):
        slotwise.check(result)
