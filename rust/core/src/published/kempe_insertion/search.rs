//! Algorithm 3: Kempe moves that clear a slot for one event.
//!
//! The events of a slot are known by their rooms, so that a chain is two sets of bits.

use crate::ids::{Event, Per, Room, Slot};
use crate::moves::Change;
use crate::published::adjacency::{Adjacency, Sides};
use crate::published::pace::Pace;
use crate::set::Rooms;
use crate::timetable::Timetable;

type Chain<const W: usize> = [Rooms<W>; 2];

pub struct Search<'p, const W: usize> {
    pub timetable: Timetable<'p, W>,
    adjacency: Adjacency,
    /// The event being inserted, and in each slot those that clash with it.
    event: Event,
    blockers: Per<Slot, Rooms<W>>,
    /// The order in which this search takes the slots.
    order: Vec<Slot>,
    change: Change,
}

impl<'p, const W: usize> Search<'p, W> {
    pub fn new(timetable: Timetable<'p, W>) -> Self {
        let problem = timetable.problem;
        Self {
            timetable,
            adjacency: Adjacency::new(problem),
            event: Event::NONE,
            blockers: Per::filled(problem.week.slots(), Rooms::EMPTY),
            order: problem.slots().collect(),
            change: Change::default(),
        }
    }

    /// Tries to insert a waiting event. The moves made on the way stay, even if it fails.
    pub fn insert(&mut self, event: Event, pace: &mut Pace) -> bool {
        self.aim_at(event);
        pace.random().shuffle(&mut self.order);
        for position in 0..self.order.len() {
            let slot = self.order[position];
            if !self.timetable.domain(event).contains(slot) || !pace.step() {
                continue;
            }
            if !self.clear(slot) {
                self.gather(slot, position + 1);
            } else if self.assign(slot) || (self.thin_out(slot) && self.assign(slot)) {
                return true;
            }
        }
        false
    }

    pub(super) fn aim_at(&mut self, event: Event) {
        self.event = event;
        self.timetable.problem.slots().for_each(|slot| self.find_blockers(slot));
    }

    /// Moves the blockers out one by one, bringing no others in.
    pub(super) fn clear(&mut self, slot: Slot) -> bool {
        while let Some(trigger) = self.lowest(slot, self.blockers[slot]) {
            let moved = (0..self.order.len()).any(|position| {
                let other = self.order[position];
                other != slot
                    && (self.chain([slot, other], trigger, self.blockers[other]))
                        .is_some_and(|chain| self.exchange([slot, other], chain))
            });
            if !moved {
                return false;
            }
        }
        true
    }

    /// Draws more blockers into a slot that could not be cleared, out of one still to be tried.
    pub(super) fn gather(&mut self, slot: Slot, untried: usize) -> bool {
        (untried..self.order.len()).any(|position| {
            let other = self.order[position];
            let (theirs, ours) = (self.blockers[other], self.blockers[slot]);
            let gains = |[comes, goes]: Chain<W>| (comes & theirs).len() > (goes & ours).len();
            self.timetable.domain(self.event).contains(other)
                && self.exchange_any([other, slot], theirs, Rooms::EMPTY, gains)
        })
    }

    /// Lowers the number of events in a cleared slot, bringing no blocker in.
    pub(super) fn thin_out(&mut self, slot: Slot) -> bool {
        (0..self.order.len()).any(|position| {
            let (other, matching) = (self.order[position], self.timetable.matching());
            let shrinks = |[goes, comes]: Chain<W>| goes.len() > comes.len();
            let (triggers, barred) = (matching.occupied(slot), self.blockers[other]);
            other != slot
                && !matching.vacant(other).is_empty()
                && self.exchange_any([slot, other], triggers, barred, shrinks)
        })
    }

    /// Clearing the slot may have moved an event that this one must follow or precede.
    fn assign(&mut self, slot: Slot) -> bool {
        self.change.begin(self.event, Slot::NONE, slot);
        self.timetable.domain(self.event).contains(slot) && self.timetable.apply(&self.change)
    }

    /// Makes the first admissible and `wanted` Kempe move that one of `triggers` starts.
    fn exchange_any(
        &mut self,
        slots: [Slot; 2],
        mut triggers: Rooms<W>,
        barred: Rooms<W>,
        wanted: impl Fn(Chain<W>) -> bool,
    ) -> bool {
        while let Some(trigger) = self.lowest(slots[0], triggers) {
            triggers.remove(trigger);
            if let Some(chain) = self.chain(slots, trigger, barred) {
                if wanted(chain) && self.exchange(slots, chain) {
                    return true;
                }
                triggers -= chain[0];
            }
        }
        false
    }

    fn chain(&self, slots: [Slot; 2], trigger: Room, barred: Rooms<W>) -> Option<Chain<W>> {
        let matching = self.timetable.matching();
        let sides = Sides {
            occupant: |side: usize, room| matching.occupant(slots[side], room),
            occupied: slots.map(|slot| matching.occupied(slot)),
            links_rooms: false,
        };
        self.adjacency.chain(&sides, trigger, barred)
    }

    /// Makes the Kempe move if it is admissible.
    fn exchange(&mut self, slots: [Slot; 2], chain: Chain<W>) -> bool {
        let matching = self.timetable.matching();
        let overflows = |side: usize| {
            chain[1 - side].len() > chain[side].len() + matching.vacant(slots[side]).len()
        };
        if overflows(0) || overflows(1) {
            return false;
        }
        self.change.clear();
        for (rooms, from, to) in [(chain[0], slots[0], slots[1]), (chain[1], slots[1], slots[0])] {
            for event in rooms.into_iter().map(|room| matching.occupant(from, room)) {
                if !self.timetable.domain(event).contains(to) {
                    return false;
                }
                self.change.push(event, from, to);
            }
        }
        let admissible = self.timetable.apply(&self.change);
        if admissible {
            self.find_blockers(slots[0]);
            self.find_blockers(slots[1]);
        }
        admissible
    }

    fn find_blockers(&mut self, slot: Slot) {
        let matching = self.timetable.matching();
        let occupant = |room| matching.occupant(slot, room);
        self.blockers[slot] =
            self.adjacency.clashing(self.event, matching.occupied(slot), occupant);
    }

    /// The room of the lowest-numbered event, so that no choice hangs on how rooms were matched.
    fn lowest(&self, slot: Slot, rooms: Rooms<W>) -> Option<Room> {
        rooms.into_iter().min_by_key(|&room| self.timetable.matching().occupant(slot, room))
    }
}
