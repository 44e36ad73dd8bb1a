"""A university in the manner of ITC-2019, around a planted timetable.

It has meeting and week patterns, sections with parents, online classes, travel, links and limits.
Students' clashes are a cost.
"""

from random import Random

from slotwise.generator.university.campus import Campus
from slotwise.generator.university.catalogue import Class, draw_catalogue
from slotwise.generator.university.enrolment import enrol
from slotwise.generator.university.patterns import WEEK
from slotwise.generator.university.planting import plant
from slotwise.generator.university.rules import draw_limits, draw_links
from slotwise.limits import LIMITS
from slotwise.model import Course, Event, Problem, Section, Timetable, Weights
from slotwise.model.fields import whole

__all__ = ["plant_university"]

# Any more would need more rooms than a problem may have.
MAX_CLASSES = 20_000
CLASH_COST = 5
# The share of a class's places that its planted students leave empty.
SPARE = 0.1


def plant_university(classes: int = 10_000, students: int = 40_000, seed: int = 1) -> Timetable:
    """A feasible timetable, with the university as its `problem`.

    Args:
        classes: How many events there are.
        students: Each takes up to five courses, while there are places.
        seed: The same arguments give the same university.
    """
    rng = Random(whole(seed, "seed"))
    catalogue = draw_catalogue(whole(classes, "classes", 1, MAX_CLASSES), rng)
    everything = [each for offering in catalogue for each in offering.classes]
    campus = Campus(everything, rng)
    plant(catalogue, campus, rng)
    names = [f"S{n + 1}" for n in range(whole(students, "students", 0, LIMITS["students"]))]
    enrol(names, catalogue, rng)
    problem = Problem(
        [_event(each, campus, rng) for each in everything],
        campus.rooms,
        WEEK,
        students=names,
        weights=Weights(0, 0, 0, 0, 0),
        courses=[
            Course(offering.name, list(map(_section, offering.classes)), offering.students)
            for offering in catalogue
        ],
        travel=campus.travel(),
        links=list(draw_links(catalogue, rng)),
        limits=list(draw_limits(everything, rng)),
        clash_cost=CLASH_COST,
        name=f"university-{classes}-{seed}",
    )
    rooms = [problem.room_index.get(each.room or "", -1) for each in everything]
    sections = {each.name: each.students for each in everything}
    return Timetable.of_times(problem, [each.planted.time for each in everything], rooms, sections)


def _event(each: Class, campus: Campus, rng: Random) -> Event:
    return Event(
        each.name,
        teachers=[each.teacher],
        size=_limit(each),
        course=each.course,
        activity=each.activity,
        group=each.group,
        times={option.time: option.cost for option in each.options},
        rooms=campus.choices(each, rng),
    )


def _section(each: Class) -> Section:
    return Section(
        each.name,
        [each.name],
        each.activity,
        limit=_limit(each),
        parent=each.parent.name if each.parent else None,
        configuration=each.configuration,
    )


def _limit(each: Class) -> int:
    return min(each.size, int(len(each.students) / (1 - SPARE)) + 1)
