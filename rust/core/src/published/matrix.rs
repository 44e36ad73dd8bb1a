//! The assignment matrix of two of the papers: a cell per slot and room, and at most one event in
//! each. Unlike a [`Timetable`], it never changes a room unasked, it may break hard rules, and it
//! may have artificial slots after the week's last, in which only clashes and rooms matter.

use super::adjacency::Adjacency;
use crate::ids::{Event, Id, Per, Room, Slot};
use crate::kernels::{Kernel, Portable};
use crate::problem::{Problem, Relation, Rule};
use crate::run::{Score, Worker};
use crate::set::{Rooms, Slots};
use crate::timetable::{Assignment, Timetable};

pub type Cell = (Slot, Room);

#[derive(Clone)]
pub struct Matrix<'p, const W: usize> {
    pub problem: &'p Problem<W>,
    pub adjacency: &'p Adjacency,
    places: Assignment,
    columns: Vec<Column<W>>,
    broken: i64,
}

#[derive(Clone)]
struct Column<const W: usize> {
    occupants: Per<Room, Event>,
    vacant: Rooms<W>,
    occupied: Rooms<W>,
    /// Per event, the rules that it would break in this slot, rooms aside.
    violations: Vec<u16>,
}

impl<'p, const W: usize> Matrix<'p, W> {
    /// Holds as much of `start` as is valid.
    pub fn new(problem: &'p Problem<W>, adjacency: &'p Adjacency, start: &Assignment) -> Self {
        let places = Timetable::new(problem).assignment();
        let mut matrix = Self { problem, adjacency, places, columns: Vec::new(), broken: 0 };
        problem.open_rooms.values().iter().for_each(|&rooms| matrix.add_column(rooms));
        for event in problem.events() {
            for slot in Slots::range(0..problem.week.slots() as u32) - problem.starts[event] {
                matrix.columns[slot.index()].violations[event.index()] = 1;
            }
        }
        let start = Timetable::from_assignment(problem, start);
        for event in problem.events().filter(|&event| start.is_placed(event)) {
            matrix.put(event, (start.slot(event), start.room(event)));
        }
        matrix
    }

    pub fn add_artificial_slot(&mut self) {
        self.add_column(Rooms::range(0..self.problem.spec.rooms as u32));
    }

    /// Drops the last slot if it is empty and not one of the first `least` artificial ones.
    pub fn drop_spare_slot(&mut self, least: usize) {
        let spare = self.width() > self.problem.week.slots() + least;
        self.columns.pop_if(|column| spare && column.occupied.is_empty());
    }

    fn add_column(&mut self, vacant: Rooms<W>) {
        self.columns.push(Column {
            occupants: Per::filled(self.problem.spec.rooms, Event::NONE),
            vacant,
            occupied: Rooms::EMPTY,
            violations: vec![0; self.problem.event_count().next_multiple_of(64)],
        });
    }

    /// The number of slots, artificial ones included.
    #[inline]
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// Whether the slot is one of the week's: neither artificial nor `Slot::NONE`.
    #[inline]
    pub fn is_real(&self, slot: Slot) -> bool {
        slot.index() < self.problem.week.slots()
    }

    #[inline]
    pub fn cell(&self, event: Event) -> Cell {
        (self.places.slots[event], self.places.rooms[event])
    }

    #[inline]
    pub fn slot(&self, event: Event) -> Slot {
        self.places.slots[event]
    }

    #[inline]
    pub fn occupant(&self, (slot, room): Cell) -> Event {
        self.columns[slot.index()].occupants[room]
    }

    #[inline]
    pub fn vacant(&self, slot: Slot) -> Rooms<W> {
        self.columns[slot.index()].vacant
    }

    #[inline]
    pub fn occupied(&self, slot: Slot) -> Rooms<W> {
        self.columns[slot.index()].occupied
    }

    /// The clashes, broken relations and unavailability that the event has, or would have, there.
    #[inline]
    pub fn violations(&self, event: Event, slot: Slot) -> i64 {
        i64::from(self.columns[slot.index()].violations[event.index()])
    }

    /// Its violations, and one more for an unsuitable room.
    #[inline]
    pub fn cost(&self, event: Event, (slot, room): Cell) -> i64 {
        self.violations(event, slot) + i64::from(!self.problem.suitable[event].contains(room))
    }

    /// All the hard rules broken; a pair of events counts once.
    pub fn broken(&self) -> i64 {
        self.broken
    }

    /// The vacant rooms of the slot that the event could take without breaking a rule.
    #[inline]
    pub fn free_rooms(&self, event: Event, slot: Slot) -> Rooms<W> {
        let column = &self.columns[slot.index()];
        let allowed = u64::from(column.violations[event.index()] == 0).wrapping_neg();
        column.vacant & self.problem.suitable[event] & Rooms::from_words(|_| allowed)
    }

    /// What trading two events' cells would add to the rules broken.
    #[inline]
    pub fn swap_cost(&self, event: Event, other: Event) -> i64 {
        let (here, there) = (self.cell(event), self.cell(other));
        let mut cost = self.cost(event, there) + self.cost(other, here)
            - self.cost(event, here)
            - self.cost(other, there);
        // The tables suppose that each finds the other still in its old slot.
        if here.0 != there.0 && self.adjacency.clash(event, other) {
            cost -= 2;
            for &relation in self.problem.relations[event].iter().filter(|r| r.other == other) {
                let breaks = |own: Slot, theirs: Slot| {
                    let binds = self.is_real(own) && self.is_real(theirs);
                    i64::from(
                        binds && self.problem.barred_by(event, relation, theirs).contains(own),
                    )
                };
                cost += breaks(there.0, here.0) + breaks(here.0, there.0);
                cost -= breaks(here.0, here.0) + breaks(there.0, there.0);
            }
        }
        cost
    }

    /// Puts an event that is outside into a vacant cell.
    pub fn put(&mut self, event: Event, (slot, room): Cell) {
        self.broken += self.cost(event, (slot, room));
        (self.places.slots[event], self.places.rooms[event]) = (slot, room);
        let column = &mut self.columns[slot.index()];
        column.occupants[room] = event;
        column.vacant.remove(room);
        column.occupied.insert(room);
        self.spread(event, slot, 1);
    }

    /// Takes an event out, if it is in.
    pub fn lift(&mut self, event: Event) {
        let (slot, room) = self.cell(event);
        let Some(column) = self.columns.get_mut(slot.index()) else { return };
        column.vacant.insert(room);
        column.occupied.remove(room);
        (self.places.slots[event], self.places.rooms[event]) = (Slot::NONE, Room::NONE);
        self.broken -= self.cost(event, (slot, room));
        self.spread(event, slot, 1u16.wrapping_neg());
    }

    /// Sends each event to its cell, which is vacant or left by another of them.
    pub fn shift(&mut self, moves: &[(Event, Cell)]) {
        for &(event, _) in moves {
            self.lift(event);
        }
        for &(event, cell) in moves {
            self.put(event, cell);
        }
    }

    pub fn swap(&mut self, event: Event, other: Event) {
        self.shift(&[(event, self.cell(other)), (other, self.cell(event))]);
    }

    fn spread(&mut self, event: Event, slot: Slot, amount: u16) {
        let row = self.columns[slot.index()].violations.as_chunks_mut().0;
        for word in &self.problem.clashes.words[event] {
            Portable.add_where(&mut row[word.index], word.bits, amount);
        }
        if self.is_real(slot) {
            for &relation in &self.problem.relations[event] {
                for barred in barred_for_other(self.problem, event, relation, slot) {
                    let count =
                        &mut self.columns[barred.index()].violations[relation.other.index()];
                    *count = count.wrapping_add(amount);
                }
            }
        }
    }

    /// The places of the events in real slots.
    pub fn assignment(&self) -> Assignment {
        let mut places = self.places.clone();
        for event in self.problem.events().filter(|&event| !self.is_real(self.slot(event))) {
            (places.slots[event], places.rooms[event]) = (Slot::NONE, Room::NONE);
        }
        places
    }

    /// Offers what is left without the events that break a rule or sit in artificial slots.
    pub fn offer(&self, worker: &mut Worker) {
        worker.offer(&Timetable::from_assignment(self.problem, &self.assignment()), Score::UNKNOWN);
    }
}

/// The slots that `event`, placed in `slot`, closes to the other event of one of its relations.
pub fn barred_for_other<const W: usize>(
    problem: &Problem<W>,
    event: Event,
    relation: Relation,
    slot: Slot,
) -> Slots<W> {
    let rule = match relation.rule {
        Rule::Earlier => Rule::Later,
        Rule::Later => Rule::Earlier,
        Rule::AnotherDay => Rule::AnotherDay,
    };
    problem.barred_by(relation.other, Relation { other: event, rule }, slot)
        & Slots::range(0..problem.week.slots() as u32)
}
