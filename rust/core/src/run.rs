//! A run whose timetables are the slot engine's.

use slotwise_common::run::{self, Candidate};
pub use slotwise_common::run::{Budget, Goal, Score};

use crate::timetable::{Assignment, Timetable};

pub type Found = run::Found<Assignment>;
pub type Run = run::Run<Assignment>;
pub type Worker<'r> = run::Worker<'r, Assignment>;

impl<const W: usize> Candidate for Timetable<'_, W> {
    type Assignment = Assignment;

    #[inline(always)]
    fn shortfall(&self) -> (usize, u64) {
        (self.unplaced(), self.distance())
    }

    fn to_assignment(&self) -> (Assignment, usize) {
        let assignment = self.assignment();
        let events = assignment.slots.values().len();
        (assignment, events)
    }
}
