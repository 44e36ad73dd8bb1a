import gzip

import pytest

from slotwise.solver import solve


@pytest.mark.parametrize("name", ["car-s-91", "ear-f-83", "hec-s-92", "pur-s-93"])
def test_real_enrolments_get_a_timetable(shared, department, name):
    lines = gzip.decompress((shared / "enrolments" / f"{name}.stu.gz").read_bytes()).splitlines()
    pairs = {(student, c.decode()) for student, line in enumerate(lines) for c in line.split()}
    problem = department(
        rooms="room,capacity\n" + "".join(f"R{number},2000\n" for number in range(120)),
        enrolments="student,course\n" + "".join(f"{s},{course}\n" for s, course in sorted(pairs)),
    )
    assert sum(len(event.students) for event in problem.events) == len(pairs)
    assert (len(problem.week.days), problem.week.periods) == (5, 9)
    assert solve(problem, feasible_only=True, steps=200_000, workers=1).feasible
