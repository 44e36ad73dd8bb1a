//! A valid timetable with its soft cost, as two of the papers move through them.

use crate::ids::{Event, Slot};
use crate::kernels::Portable;
use crate::moves::Change;
use crate::problem::Problem;
use crate::run::Worker;
use crate::set::{Rooms, Slots};
use crate::timetable::{Assignment, BlockerCounts, SoftCost, Timetable};

/// Whether the other events of a slot may change rooms to let one in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rooming {
    Fixed,
    Matched,
}

pub struct Walk<'p, const W: usize> {
    pub timetable: Timetable<'p, W>,
    /// The placed events, in any order. No move places or ejects one.
    pub events: Vec<Event>,
    /// The move being considered.
    pub change: Change,
    blocker_counts: BlockerCounts,
    soft: SoftCost,
}

impl<'p, const W: usize> Walk<'p, W> {
    pub fn new(problem: &'p Problem<W>, start: &Assignment) -> Self {
        let timetable = Timetable::from_assignment(problem, start);
        Self {
            events: problem.events().filter(|&event| timetable.is_placed(event)).collect(),
            change: Change::default(),
            blocker_counts: BlockerCounts::new(&timetable),
            soft: SoftCost::new(&timetable),
            timetable,
        }
    }

    pub fn cost(&self) -> i64 {
        self.soft.total()
    }

    pub fn offer(&self, worker: &mut Worker) {
        worker.offer(&self.timetable, self.cost());
    }

    /// The other slots open to the event in which at most `most` events clash with it.
    pub fn options(&self, event: Event, most: u32) -> Slots<W> {
        let open = self.timetable.domain(event) - Slots::only(self.timetable.slot(event));
        open & self.blocker_counts.at_most(Portable, most, event)
    }

    /// Whether the event can move to `to`, one of its options.
    #[inline]
    pub fn can_move(&self, event: Event, to: Slot, rooming: Rooming) -> bool {
        self.blocker_counts.count(event, to) == 0 && self.has_room(event, to, Rooms::EMPTY, rooming)
    }

    /// Whether two events can trade slots.
    #[inline]
    pub fn can_swap(&self, event: Event, other: Event, rooming: Rooming) -> bool {
        let timetable = &self.timetable;
        let can_replace = |comer: Event, leaver: Event| {
            let to = timetable.slot(leaver);
            let clashing = self.blocker_counts.count(comer, to);
            (clashing == 0
                || clashing == 1 && self.blocker_counts.lone_blocker(comer, to) == leaver)
                && timetable.domain(comer).contains(to)
        };
        let has_room = |comer: Event, leaver: Event| {
            let freed = Rooms::only(timetable.room(leaver));
            self.has_room(comer, timetable.slot(leaver), freed, rooming)
        };
        can_replace(other, event)
            && can_replace(event, other)
            && timetable.slot(event) != timetable.slot(other)
            && has_room(event, other)
            && has_room(other, event)
    }

    /// Lists the events in `to` that `event` can trade slots with, in rising order.
    #[inline]
    pub fn partners(&self, event: Event, to: Slot, rooming: Rooming, found: &mut Vec<Event>) {
        let fits = |&other: &Event| self.can_swap(event, other, rooming);
        found.clear();
        if self.blocker_counts.count(event, to) == 1 {
            found.extend(Some(self.blocker_counts.lone_blocker(event, to)).filter(fits));
        } else {
            found.extend(self.timetable.events_in(to).filter(fits));
            found.sort_unstable();
        }
    }

    #[inline]
    fn has_room(&self, event: Event, slot: Slot, freed: Rooms<W>, rooming: Rooming) -> bool {
        let (matching, wanted) =
            (self.timetable.matching(), self.timetable.problem.suitable[event]);
        match rooming {
            Rooming::Matched => matching.can_empty(slot, wanted, freed).is_ok(),
            Rooming::Fixed if freed.is_empty() => !(wanted & matching.vacant(slot)).is_empty(),
            Rooming::Fixed => !(wanted & freed).is_empty(),
        }
    }

    pub fn plan_move(&mut self, event: Event, to: Slot) {
        self.change.begin(event, self.timetable.slot(event), to);
    }

    pub fn plan_swap(&mut self, event: Event, other: Event) {
        let (here, there) = (self.timetable.slot(event), self.timetable.slot(other));
        self.change.begin(event, here, there);
        self.change.push(other, there, here);
    }

    /// Whether the rooms allow the planned change. Trying it may leave events in other rooms.
    pub fn rooms_allow(&mut self) -> bool {
        let allowed = self.timetable.apply(&self.change);
        if allowed {
            self.change.reverse();
            self.timetable.apply(&self.change);
            self.change.reverse();
        }
        allowed
    }

    /// What the planned change would add to the cost.
    pub fn delta(&mut self) -> i64 {
        self.soft.portable_delta(self.timetable.problem, &self.change)
    }

    /// Makes the planned change, if the rooms allow it.
    pub fn commit(&mut self, delta: i64) -> bool {
        let allowed = self.timetable.apply(&self.change);
        if allowed {
            self.soft.apply(self.timetable.problem, &self.change, delta);
            self.blocker_counts.apply(self.timetable.problem, &self.change);
        }
        allowed
    }
}
