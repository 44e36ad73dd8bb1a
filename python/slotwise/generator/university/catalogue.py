"""A university's courses and their classes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from slotwise.generator.university.patterns import Option, options

CLASSES_A_DEPARTMENT = 100
YEARS = 4
LECTURES = ("3 x 50", "2 x 75", "2 x 75", "2 x 50")


@dataclass(eq=False)
class Class:
    """A class in the making. Planting sets the fields from `planted` on."""

    course: str
    department: int
    activity: str
    group: int
    size: int
    options: list[Option]
    parent: "Class | None" = None
    configuration: str = ""
    planted: Option = field(init=False)
    teacher: str = ""
    room: str | None = None
    students: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.course} {self.activity} {self.group}"

    @property
    def lineage(self) -> list["Class"]:
        """Itself and its ancestors: all that one of its students attends."""
        return [self, *(self.parent.lineage if self.parent else ())]


@dataclass(eq=False)
class Offering:
    """A course. Parents come before their children."""

    name: str
    department: int
    year: int
    classes: list[Class] = field(default_factory=list)
    students: list[str] = field(default_factory=list)

    def add(
        self, activity: str, count: int, size: int, times: list[Option], parent: Class | None = None
    ) -> list[Class]:
        """Add alternative classes, and return them."""
        first = 1 + sum(each.activity == activity for each in self.classes)
        added = [
            Class(self.name, self.department, activity, group, size, times, parent)
            for group in range(first, first + count)
        ]
        self.classes += added
        return added


def draw_catalogue(classes: int, rng: Random) -> list[Offering]:
    """Courses with exactly so many classes in all."""
    return list(_offerings(classes, rng))


def _offerings(classes: int, rng: Random) -> Iterator[Offering]:
    made = number = 0
    while made < classes:
        number += 1
        department = made // CLASSES_A_DEPARTMENT
        offering = Offering(f"D{department + 1}-{number}", department, rng.randrange(YEARS))
        shapes = (_seminar, _parallel, _with_tutorials, _with_labs, _also_online)
        rng.choices(shapes, (55, 15, 17, 8, 5))[0](offering, rng)
        if made + len(offering.classes) > classes:
            offering.classes.clear()
            _seminar(offering, rng)
        made += len(offering.classes)
        yield offering


def _seminar(offering: Offering, rng: Random) -> None:
    pattern = rng.choice((*LECTURES, "1 x 110", "1 x 170"))
    term = rng.choices(("whole", "early", "late"), (8, 1, 1))[0]
    offering.add("seminar", 1, rng.choice((20, 30, 30, 60)), options(pattern, term))


def _parallel(offering: Offering, rng: Random) -> None:
    times = options(rng.choice(LECTURES), "whole")
    offering.add("lecture", rng.randint(2, 6), rng.choice((30, 60)), times)


def _with_tutorials(offering: Offering, rng: Random) -> None:
    times, groups = options(rng.choice(LECTURES), "whole"), rng.choice((2, 4, 4, 8))
    for lecture in offering.add("lecture", rng.choice((1, 1, 2)), 30 * groups, times):
        offering.add("tutorial", groups, 30, options("1 x 50", "whole"), lecture)


def _with_labs(offering: Offering, rng: Random) -> None:
    groups, pattern = rng.choice((2, 3)), rng.choice(("1 x 110", "1 x 170"))
    terms = rng.choice((("whole", "whole"), ("odd", "even")))
    (lecture,) = offering.add("lecture", 1, 40 * groups, options(rng.choice(LECTURES), "whole"))
    for tutorial in offering.add("tutorial", groups, 40, options("1 x 50", "whole"), lecture):
        for term in terms:
            offering.add("lab", 1, 20, options(pattern, term), tutorial)


def _also_online(offering: Offering, rng: Random) -> None:
    _with_tutorials(offering, rng)
    (online,) = offering.add("online", 1, 60, options("1 x 110", "whole"))
    online.configuration = "online"
