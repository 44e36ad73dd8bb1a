"""Pure-Python versions of three of the papers' loops, on the blocks of `python_blocks`.

They make the same choices as the Rust from the same random draws, so the results must be equal.
"""

import math


def sequential_heuristic(instance, starts, dice):
    """The slots of the best of several runs of Mühlenthaler and Wanka's algorithm 1."""
    events = sorted(range(len(instance.students)), key=lambda event: len(instance.suitable[event]))
    every_resource = [(slot, room) for slot in instance.slots for room in instance.rooms]
    best = [-1] * len(events)
    for _ in range(starts):
        slots, resources = [-1] * len(events), list(every_resource)
        placed = [set() for _ in instance.slots]
        dice.shuffle(resources)
        for event in events:
            rooms, conflicts = instance.suitable[event], instance.conflicts[event]
            for position, (slot, room) in enumerate(resources):
                if room in rooms and conflicts.isdisjoint(placed[slot]):
                    del resources[position]
                    placed[slot].add(event)
                    slots[event] = slot
                    break
        best = min(best, slots, key=lambda each: each.count(-1))
    return best


class InsertionSearch:
    """Their algorithm 3."""

    def __init__(self, timetable, dice):
        self.timetable, self.dice, self.order = timetable, dice, list(timetable.instance.slots)

    def insert(self, event):
        self.clashing = self.timetable.instance.conflicts[event]
        self.dice.shuffle(self.order)
        for position, slot in enumerate(self.order):
            if not self.clear(slot):
                self.gather(slot, self.order[position + 1 :])
            elif self.seat(event, slot) or (self.thin_out(slot) and self.seat(event, slot)):
                return

    def seat(self, event, slot):
        if occupants := self.timetable.rematched(slot, set(), {event}):
            self.timetable.replace(slot, set(), {event}, occupants)
        return bool(occupants)

    def clear(self, slot):
        while blockers := self.clashing & self.timetable.events[slot]:
            for other in self.order:
                chain = other != slot and self.timetable.chain(min(blockers), other, self.clashing)
                if chain and self.timetable.exchange(slot, other, *chain):
                    break
            else:
                return False
        return True

    def gather(self, slot, untried):
        for other in untried:
            for coming, going in self.chains(self.clashing & self.timetable.events[other], slot):
                gains = len(coming & self.clashing) > len(going & self.clashing)
                if gains and self.timetable.exchange(slot, other, going, coming):
                    return

    def thin_out(self, slot):
        timetable = self.timetable
        for other in self.order:
            if other != slot and len(timetable.events[other]) < len(timetable.instance.rooms):
                for going, coming in self.chains(timetable.events[slot], other, self.clashing):
                    if len(going) > len(coming) and timetable.exchange(slot, other, going, coming):
                        return True
        return False

    def chains(self, triggers, there, barred=frozenset()):
        seen = set()
        for trigger in sorted(triggers):
            if trigger not in seen and (chain := self.timetable.chain(trigger, there, barred)):
                seen |= chain[0]
                yield chain


def anneal(timetable, soft, temperature, passes, dice):
    """Chiarandini and others' annealing with matching, at one temperature."""
    events = list(range(len(timetable.slots)))
    for _ in range(passes):
        dice.shuffle(events)
        for event in events:
            here, students = timetable.slots[event], set(timetable.instance.students[event])
            for there, coming, matchings in _neighbours(timetable, event, dice):
                movers = students.symmetric_difference(
                    student for other in coming for student in timetable.instance.students[other]
                )
                delta = soft.delta(movers, here, there)
                if delta <= 0 or dice.uniform() < math.exp(-delta / temperature):
                    timetable.exchange(here, there, {event}, coming, matchings)
                    soft.apply(movers, here, there, delta)
                    break


def _neighbours(timetable, event, dice):
    """The event's feasible moves and swaps, going round the week from a random slot."""
    conflicts, slots = timetable.instance.conflicts, timetable.instance.slots
    here, first = timetable.slots[event], dice.below(len(slots))
    stayers = timetable.events[here] - {event}
    for there in (*slots[first:], *slots[:first]):
        blockers = conflicts[event] & timetable.events[there]
        if there == here or len(blockers) > 1:
            continue
        partners = sorted(blockers or timetable.events[there])
        swaps = [{other} for other in partners if conflicts[other].isdisjoint(stayers)]
        for coming in swaps if blockers else [set(), *swaps]:
            if matchings := timetable.matchings(here, there, {event}, coming):
                yield there, coming, matchings
