//! The mutable state: a valid partial timetable, and the tallies that a search may keep beside it.
//!
//! No hard rule is ever broken; events that have no place wait outside. A search plans a
//! [`Change`], works out its delta, applies it to the [`Timetable`], and then tells its own tallies.

mod blocker_counts;
mod blocker_prices;
mod blockers;
mod kinship_sums;
mod matching;
mod relocate;
mod soft;
mod sums;

pub use blocker_counts::BlockerCounts;
pub use blocker_prices::BlockerPrices;
pub use blockers::Blockers;
pub use kinship_sums::KinshipSums;
pub use matching::RoomMatching;
pub use soft::SoftCost;

use crate::ids::{Event, Grid, Id, Per, Room, Slot};
use crate::moves::Change;
use crate::problem::Problem;
use crate::set::Slots;

/// A start and a room per event, with `NONE` for those left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub slots: Per<Event, Slot>,
    pub rooms: Per<Event, Room>,
}

#[derive(Clone, Debug)]
pub struct Timetable<'p, const W: usize> {
    pub problem: &'p Problem<W>,
    matching: RoomMatching<'p, W>,
    /// Per slot, a bit for each event that fills it.
    members: Grid<Slot, u64>,
    /// Per event, the starts that keep its relations with the placed events.
    domains: Per<Event, Slots<W>>,
    /// The unplaced events that have somewhere to go, and each one's position in that list.
    waiting: Vec<Event>,
    positions: Per<Event, u32>,
    unplaceable: usize,
    distance: u64,
}

impl<'p, const W: usize> Timetable<'p, W> {
    /// The timetable with nothing placed.
    pub fn new(problem: &'p Problem<W>) -> Self {
        let events = problem.event_count();
        let mut timetable = Self {
            problem,
            matching: RoomMatching::new(problem),
            members: Grid::filled(problem.week.slots(), events.div_ceil(64), 0),
            domains: problem.starts.clone(),
            waiting: Vec::with_capacity(events),
            positions: Per::filled(events, 0),
            unplaceable: problem.unplaceable(),
            distance: problem.spec.seats.values().iter().map(|&seats| u64::from(seats)).sum(),
        };
        for event in problem.events().filter(|&event| !problem.starts[event].is_empty()) {
            timetable.start_waiting(event);
        }
        timetable
    }

    /// Follows `assignment` as far as the rules allow. An event whose room is taken or unsuitable
    /// gets another if it can; one that breaks any other rule is left out.
    pub fn from_assignment(problem: &'p Problem<W>, assignment: &Assignment) -> Self {
        let mut timetable = Self::new(problem);
        let placed = problem.events().filter(|&event| assignment.slots[event].is_some());
        for event in placed.clone() {
            let (start, room) = (assignment.slots[event], assignment.rooms[event]);
            if timetable.is_free(event, start)
                && problem.suitable[event].contains(room)
                && problem
                    .span(event, start)
                    .all(|slot| timetable.matching.vacant(slot).contains(room))
                && timetable.matching.assign_to(event, start, room)
            {
                timetable.matching.commit();
                timetable.record(event, Slot::NONE, start);
            }
        }
        let mut change = Change::default();
        for event in placed {
            let start = assignment.slots[event];
            if !timetable.is_placed(event) && timetable.is_free(event, start) {
                change.begin(event, Slot::NONE, start);
                timetable.apply(&change);
            }
        }
        timetable
    }

    pub fn assignment(&self) -> Assignment {
        Assignment { slots: self.matching.slots.clone(), rooms: self.matching.rooms.clone() }
    }

    /// Where the event starts; `Slot::NONE` if it is unplaced.
    #[inline(always)]
    pub fn slot(&self, event: Event) -> Slot {
        self.matching.slots[event]
    }

    #[inline(always)]
    pub fn room(&self, event: Event) -> Room {
        self.matching.rooms[event]
    }

    #[inline(always)]
    pub fn is_placed(&self, event: Event) -> bool {
        self.slot(event).is_some()
    }

    #[inline(always)]
    pub fn matching(&self) -> &RoomMatching<'p, W> {
        &self.matching
    }

    /// The unplaced events, but for those that could not be placed even in an empty timetable.
    #[inline(always)]
    pub fn waiting(&self) -> &[Event] {
        &self.waiting
    }

    #[inline(always)]
    pub fn unplaced(&self) -> usize {
        self.waiting.len() + self.unplaceable
    }

    /// The seats of the unplaced events.
    #[inline(always)]
    pub fn distance(&self) -> u64 {
        self.distance
    }

    /// The starts open to the event that keep its relations with the placed events.
    #[inline(always)]
    pub fn domain(&self, event: Event) -> Slots<W> {
        self.domains[event]
    }

    /// The events that fill the slot, by room.
    #[inline(always)]
    pub fn events_in(&self, slot: Slot) -> impl Iterator<Item = Event> + Clone {
        self.matching.occupied(slot).into_iter().map(move |room| self.matching.occupant(slot, room))
    }

    /// The events in `slot` that clash with `event`.
    #[inline(always)]
    pub fn blockers(&self, event: Event, slot: Slot) -> Blockers<'_> {
        Blockers::new(&self.problem.clashes.words[event], self.members.row(slot))
    }

    /// Whether the event could start there as things stand, rooms aside.
    pub fn is_free(&self, event: Event, start: Slot) -> bool {
        self.domain(event).contains(start)
            && self
                .problem
                .span(event, start)
                .all(|slot| self.blockers(event, slot).next().is_none())
    }

    /// Makes a planned change, unless the rooms do not allow it. Rooms are the one rule that
    /// planning leaves open, since most plans are turned down before they matter.
    #[inline(never)]
    pub fn apply(&mut self, change: &Change) -> bool {
        self.apply_inline(change)
    }

    /// The same, compiled into the caller with its kernel's instructions.
    #[inline(always)]
    pub fn apply_inline(&mut self, change: &Change) -> bool {
        for shift in change.shifts().iter().filter(|shift| shift.from.is_some()) {
            self.matching.unassign(shift.event);
        }
        for shift in change.shifts().iter().filter(|shift| shift.to.is_some()) {
            if !self.matching.assign(shift.event, shift.to) {
                self.matching.roll_back();
                return false;
            }
        }
        self.matching.commit();
        for shift in change.shifts() {
            self.record(shift.event, shift.from, shift.to);
        }
        true
    }

    /// Brings all but the rooms up to date with one event's move.
    #[inline(always)]
    fn record(&mut self, event: Event, from: Slot, to: Slot) {
        let seats = u64::from(self.problem.spec.seats[event]);
        if from.is_some() {
            self.toggle_member(event, from);
        } else {
            self.stop_waiting(event);
            self.distance -= seats;
        }
        if to.is_some() {
            self.toggle_member(event, to);
        } else {
            self.start_waiting(event);
            self.distance += seats;
        }
        for relation in &self.problem.relations[event] {
            self.refresh_domain(relation.other);
        }
    }

    #[inline(always)]
    fn toggle_member(&mut self, event: Event, start: Slot) {
        for slot in self.problem.span(event, start) {
            self.members.row_mut(slot)[event.index() / 64] ^= 1 << (event.index() % 64);
        }
    }

    #[inline(always)]
    fn start_waiting(&mut self, event: Event) {
        self.positions[event] = self.waiting.len() as u32;
        self.waiting.push(event);
    }

    #[inline(always)]
    fn stop_waiting(&mut self, event: Event) {
        let position = self.positions[event];
        self.waiting.swap_remove(position as usize);
        if let Some(&moved) = self.waiting.get(position as usize) {
            self.positions[moved] = position;
        }
    }

    fn refresh_domain(&mut self, event: Event) {
        let mut domain = self.problem.starts[event];
        for &relation in &self.problem.relations[event] {
            if self.is_placed(relation.other) {
                domain -= self.problem.barred_by(event, relation, self.slot(relation.other));
            }
        }
        self.domains[event] = domain;
    }
}
