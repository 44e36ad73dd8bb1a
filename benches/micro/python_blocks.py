"""Pure-Python versions of the core's building blocks, as one would write them for use."""

from collections import defaultdict


class Instance:
    """A problem with the benchmarks' rules, as sets and lists."""

    def __init__(self, problem):
        self.periods, self.slots = problem.week.periods, range(problem.week.slots)
        self.rooms = range(len(problem.rooms))
        self.students = [event.students for event in problem.events]
        self.suitable = [set(row.nonzero()[0].tolist()) for row in problem.arrays.suitable]
        events_of = defaultdict(set)
        for event, students in enumerate(self.students):
            for student in students:
                events_of[student].add(event)
        self.conflicts = [
            set().union(*(events_of[student] for student in students)) - {event}
            for event, students in enumerate(self.students)
        ]
        self.day_costs = [self._day_cost(busy) for busy in range(1 << self.periods)]

    def _day_cost(self, busy):
        runs = (busy & busy >> 1 & busy >> 2).bit_count()
        return runs + (busy.bit_count() == 1) + (busy >> self.periods - 1)


class Dice:
    """Draws from a list of 32-bit words, which costs about as much as the `random` module."""

    def __init__(self, words):
        self.words = iter(words)

    def below(self, count):
        return next(self.words) * count >> 32

    def uniform(self):
        return (next(self.words) + 0.5) / 2**32

    def shuffle(self, items):
        for last in range(len(items) - 1, 0, -1):
            drawn = self.below(last + 1)
            items[last], items[drawn] = items[drawn], items[last]


def seat(instance, occupants, event, seen=None):
    """Add the event to a matching of rooms to events, by an augmenting path."""
    seen = set() if seen is None else seen
    for room in instance.suitable[event]:
        if room not in occupants:
            occupants[room] = event
            return True
    for room in instance.suitable[event]:
        if room not in seen:
            seen.add(room)
            if seat(instance, occupants, occupants[room], seen):
                occupants[room] = event
                return True
    return False


def match_rooms(instance, events):
    """How many of the events one slot's rooms can hold."""
    occupants = {}
    return sum(seat(instance, occupants, event) for event in events)


class Timetable:
    """A valid partial timetable, with a room matching for each slot."""

    def __init__(self, instance, slots, rooms):
        self.instance, self.slots = instance, list(slots)
        self.events = [set() for _ in instance.slots]
        self.occupants = [{} for _ in instance.slots]
        for event, (slot, room) in enumerate(zip(slots, rooms, strict=True)):
            if slot >= 0:
                self.events[slot].add(event)
                self.occupants[slot][room] = event

    def rematched(self, slot, leaving, coming):
        """The slot's matching after a change, or None if there is none."""
        kept = {room: event for room, event in self.occupants[slot].items() if event not in leaving}
        return kept if all(seat(self.instance, kept, event) for event in coming) else None

    def replace(self, slot, leaving, coming, occupants):
        self.occupants[slot] = occupants
        self.events[slot] -= leaving
        self.events[slot] |= coming
        for event in coming:
            self.slots[event] = slot

    def matchings(self, here, there, going, coming):
        """Both slots' matchings after an exchange, or None."""
        if (theirs := self.rematched(there, coming, going)) is None:
            return None
        ours = self.rematched(here, going, coming)
        return None if ours is None else (ours, theirs)

    def exchange(self, here, there, going, coming, matchings=None):
        """Trade events between two slots, if the rooms allow it."""
        if matchings := matchings or self.matchings(here, there, going, coming):
            self.replace(here, going, coming, matchings[0])
            self.replace(there, coming, going, matchings[1])
        return bool(matchings)

    def chain(self, event, there, barred=frozenset()):
        """The events that go and come in a Kempe move, or None if one of `barred` would come."""
        here = self.slots[event]
        going, coming, frontier = {event}, set(), [event]
        while frontier:
            event = frontier.pop()
            side, slot = (coming, there) if self.slots[event] == here else (going, here)
            reached = (self.instance.conflicts[event] & self.events[slot]) - side
            if slot == there and not barred.isdisjoint(reached):
                return None
            side |= reached
            frontier += reached
        return going, coming

    def kempe_move(self, event, there):
        here = self.slots[event]
        return here != there and self.exchange(here, there, *self.chain(event, there))


class SoftCost:
    """Each student's days as bit masks, priced by a table."""

    def __init__(self, instance, slots):
        self.instance = instance
        self.busy = [defaultdict(int) for _ in range(len(instance.slots) // instance.periods)]
        for event, slot in enumerate(slots):
            self.flip(instance.students[event], slot)
        self.total = sum(instance.day_costs[busy] for day in self.busy for busy in day.values())

    def flip(self, students, slot):
        day, period = divmod(slot, self.instance.periods)
        for student in students:
            self.busy[day][student] ^= 1 << period

    def delta(self, students, here, there):
        """What it costs if these students trade what they have in one slot for the other."""
        flips, costs, delta = defaultdict(int), self.instance.day_costs, 0
        for slot in (here, there):
            day, period = divmod(slot, self.instance.periods)
            flips[day] |= 1 << period
        for day, flip in flips.items():
            busy = self.busy[day]
            delta += sum(costs[busy[student] ^ flip] - costs[busy[student]] for student in students)
        return delta

    def apply(self, students, here, there, delta):
        self.flip(students, here)
        self.flip(students, there)
        self.total += delta
