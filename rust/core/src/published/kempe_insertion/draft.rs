//! A timetable that only grows, so that one bit can stand for any number of clashes.

use crate::ids::{Event, Id, Per, Room, Slot};
use crate::problem::Problem;
use crate::published::matrix::{Cell, barred_for_other};
use crate::set::Slots;
use crate::timetable::{Assignment, Timetable};

/// Ends each room's list: it comes after every resource, so it stands for none found.
const END: Resource = Resource { position: u32::MAX, slot: Slot(0) };

#[derive(Clone, Copy)]
struct Resource {
    position: u32,
    slot: Slot,
}

#[derive(Clone)]
pub struct Draft<'p, const W: usize> {
    problem: &'p Problem<W>,
    pub places: Assignment,
    /// The paper's list ρ, split by room.
    resources: Per<Room, Vec<Resource>>,
    /// For each 64 events and each slot, a bit for those that may not go there.
    barred: Vec<u64>,
}

impl<'p, const W: usize> Draft<'p, W> {
    pub fn new(timetable: &Timetable<'p, W>) -> Self {
        let (problem, slots) = (timetable.problem, timetable.problem.week.slots());
        let mut draft = Self {
            problem,
            places: timetable.assignment(),
            resources: Per::filled(problem.spec.rooms, Vec::new()),
            barred: vec![0; problem.event_count().div_ceil(64) * slots],
        };
        for event in problem.events() {
            draft.bar(event, Slots::range(0..slots as u32) - problem.starts[event]);
            if timetable.is_placed(event) {
                draft.occupy(event, timetable.slot(event));
            }
        }
        draft
    }

    /// Goes back to `blank`, with the vacant cells in this order.
    pub fn reset(&mut self, blank: &Self, order: &[Cell]) {
        self.places.clone_from(&blank.places);
        self.barred.clone_from(&blank.barred);
        self.resources.values_mut().iter_mut().for_each(Vec::clear);
        for (position, &(slot, room)) in (0..).zip(order) {
            self.resources[room].push(Resource { position, slot });
        }
        for list in self.resources.values_mut() {
            list.push(END);
        }
    }

    /// Gives the event the first resource that suits it, if any does.
    pub fn place(&mut self, event: Event) -> bool {
        let slots = self.problem.week.slots();
        let barred = &self.barred[event.index() / 64 * slots..][..slots];
        let bit = 1 << (event.index() % 64);
        let (mut first, mut found) = (END.position, (Room::NONE, 0));
        for room in self.problem.suitable[event] {
            let list = &self.resources[room];
            let suits = |resource: &Resource| barred[resource.slot.index()] & bit == 0;
            let index = list.iter().position(suits).unwrap_or(list.len() - 1);
            if list[index].position < first {
                (first, found) = (list[index].position, (room, index));
            }
        }
        let (room, index) = found;
        if room.is_some() {
            let slot = self.resources[room].remove(index).slot;
            (self.places.slots[event], self.places.rooms[event]) = (slot, room);
            self.occupy(event, slot);
        }
        room.is_some()
    }

    fn occupy(&mut self, event: Event, slot: Slot) {
        let slots = self.problem.week.slots();
        for word in &self.problem.clashes.words[event] {
            self.barred[word.index * slots + slot.index()] |= word.bits;
        }
        for &relation in &self.problem.relations[event] {
            self.bar(relation.other, barred_for_other(self.problem, event, relation, slot));
        }
    }

    fn bar(&mut self, event: Event, slots: Slots<W>) {
        let row = &mut self.barred[event.index() / 64 * self.problem.week.slots()..];
        for slot in slots {
            row[slot.index()] |= 1 << (event.index() % 64);
        }
    }
}
