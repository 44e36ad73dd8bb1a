"""A faculty that uses all that a department's tables can say, around a planted timetable.

Each year of each department has 50 sessions, a cohort of three batches, and 24 named students.
"""

import datetime
from itertools import combinations
from random import Random

from slotwise.generator.diary import Diary
from slotwise.generator.faculty.bells import WEEK
from slotwise.generator.faculty.department import YEARS, Department
from slotwise.generator.faculty.limits import draw_limits
from slotwise.generator.faculty.planting import Stuck
from slotwise.generator.faculty.year import Year
from slotwise.model import Problem, Term, Timetable, Travel, Weights
from slotwise.model.fields import whole

__all__ = ["plant_faculty"]

MAX_DEPARTMENTS = 100
TRAVEL_MINUTES = 15
# A department gives up after so many tries at one year, and starts again.
TRIES = 100
TERM = Term(
    datetime.date(2027, 1, 11),
    datetime.date(2027, 4, 2),
    "Europe/London",
    holidays=[datetime.date(2027, 3, 26), datetime.date(2027, 3, 29)],
    swaps={datetime.date(2027, 4, 1): "Mon"},
)


def plant_faculty(departments: int = 4, seed: int = 1) -> Timetable:
    """A feasible timetable, with the faculty as its `problem`.

    Args:
        departments: Every four have 1,000 sessions, 150 teachers and 80 cohorts.
        seed: The same arguments give the same faculty.
    """
    rng, diary = Random(whole(seed, "seed")), Diary()
    count = whole(departments, "departments", 1, MAX_DEPARTMENTS)
    homes = [Department(number, diary, rng) for number in range(count)]
    years: list[Year] = []
    for number, home in enumerate(homes):
        home.neighbour = homes[number - 1]
        while not (planted := _plant_department(home, diary, rng)):
            pass
        years += planted
    sessions = [session for year in years for session in year.planter.sessions]
    problem = Problem(
        [session.event for session in sessions],
        [room for home in homes for room in home.rooms],
        WEEK,
        teachers=[teacher for home in homes for teacher in home.teachers],
        weights=Weights(0, 0, 0, 0, preference=1),
        term=TERM,
        cohorts=[cohort for year in years for cohort in year.cohorts],
        courses=[course for year in years for course in year.courses],
        travel=[Travel(a.name, b.name, TRAVEL_MINUTES) for a, b in combinations(homes, 2)],
        links=[link for year in years for link in year.links],
        limits=list(draw_limits(homes, sessions, rng)),
        name=f"faculty-{len(sessions)}-{seed}",
    )
    rooms = [problem.room_index.get(session.room or "", -1) for session in sessions]
    sections = {name: members for year in years for name, members in year.sections.items()}
    return Timetable.of_times(problem, [session.time for session in sessions], rooms, sections)


def _plant_department(home: Department, diary: Diary, rng: Random) -> list[Year]:
    """Its years; or none, with the diary as it was."""
    years, at_first = list[Year](), dict(diary)
    for number in range(1, YEARS + 1):
        before = dict(diary)
        for _ in range(TRIES):
            try:
                years.append(Year(home, number, diary, rng))
                break
            except Stuck:
                diary.restore(before)
        else:
            diary.restore(at_first)
            return []
    return years
