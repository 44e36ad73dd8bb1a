import pytest

from slotwise import InputError, check, read, read_timetable
from slotwise.generator.faculty import plant_faculty
from slotwise.generator.university import plant_university


@pytest.fixture(scope="module")
def faculty():
    return plant_faculty()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("classes", "students"), [(1, 9), (30, 0), (600, 2_400)])
def test_a_planted_university_is_feasible(classes, students, seed):
    planted = plant_university(classes, students, seed)
    assert (len(planted.problem.events), len(planted.problem.students)) == (classes, students)
    assert check(planted).feasible


@pytest.mark.parametrize(("departments", "seed"), [(1, 0), (1, 1), (2, 2)])
def test_a_planted_faculty_is_feasible(departments, seed):
    assert check(plant_faculty(departments, seed)).feasible


def test_the_university_is_full_and_varied():
    planted = plant_university(600, 2_400)
    problem = planted.problem
    assert sum(len(course.students) for course in problem.courses) > 4.5 * 2_400
    seated = sum(map(len, planted.sections.values()))
    assert seated > 0.85 * sum(section.limit for section in problem.sections)
    assert len({time.weeks for time in planted.times}) == 5
    assert {len(time.days) for time in planted.times} == {1, 2, 3}
    assert any(section.parent for section in problem.sections)
    assert any(len(course.configurations) == 2 for course in problem.courses)
    assert {link.weight is None for link in problem.links} == {True, False}
    assert {"travel times", "absences by clock time", "limits"} <= set(problem.extensions)


def test_the_faculty_has_its_stated_size_and_uses_everything(faculty):
    problem = faculty.problem
    assert (len(problem.events), len(problem.teachers), len(problem.cohorts)) == (1_000, 150, 80)
    assert {
        *("listed times", "week patterns", "listed rooms", "divisible or reserved rooms"),
        *("travel times", "cohorts", "baskets", "sections", "links", "limits"),
    } <= set(problem.extensions)
    assert problem.week.bells[0] != problem.week.bells[-1]
    assert any(event.group_limit for event in problem.events)
    assert check(faculty).feasible


def test_the_same_seed_gives_the_same_and_json_holds_it(faculty, tmp_path):
    assert plant_faculty(1, seed=2) == plant_faculty(1, seed=2) != plant_faculty(1, seed=3)
    assert plant_university(50, 200) == plant_university(50, 200) != plant_university(50, 200, 2)
    for planted in (faculty, plant_university(200, 800)):
        planted.write(tmp_path / "a.json")
        assert read_timetable(read(tmp_path / "a.json"), tmp_path / "a.json") == planted


def test_sizes_are_checked():
    with pytest.raises(InputError, match="classes must be a whole number from 1 to 20,000"):
        plant_university(10**6)
    with pytest.raises(InputError, match="departments must be a whole number from 1"):
        plant_faculty(0)
