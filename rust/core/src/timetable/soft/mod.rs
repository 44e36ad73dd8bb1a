//! The soft cost, kept up to date move by move.
//!
//! The cost of a start (last periods and preferences) is a lookup. The cost of students' days is
//! kept in one of two forms, whichever suits the problem.

mod by_slot;
mod by_student;
mod day_rules;
mod peers;
mod quotes;

use by_slot::BySlot;
use by_student::ByStudent;

use super::Timetable;
use crate::ids::Slot;
use crate::kernels::{Kernel, Portable};
use crate::moves::{Change, Trade};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct SoftCost {
    total: i64,
    days: Days,
}

#[derive(Clone, Debug)]
enum Days {
    BySlot(BySlot),
    ByStudent(ByStudent),
}

impl SoftCost {
    pub fn new<const W: usize>(timetable: &Timetable<W>) -> Self {
        let problem = timetable.problem;
        let days = match BySlot::new(problem) {
            Some(days) => Days::BySlot(days),
            None => Days::ByStudent(ByStudent::new(problem)),
        };
        let (mut soft, mut change) = (Self { total: 0, days }, Change::default());
        for event in problem.events().filter(|&event| timetable.is_placed(event)) {
            change.begin(event, Slot::NONE, timetable.slot(event));
            let delta = soft.portable_delta(problem, &change);
            soft.apply(problem, &change, delta);
        }
        soft
    }

    /// `delta` for the searches that have no kernel, which share this one copy of it.
    #[inline(never)]
    pub fn portable_delta<const W: usize>(&mut self, problem: &Problem<W>, change: &Change) -> i64 {
        self.delta(Portable, problem, change)
    }

    #[inline(always)]
    pub fn total(&self) -> i64 {
        self.total
    }

    /// What the change would add to the cost. The state is as before when this returns.
    #[inline(always)]
    pub fn delta<const W: usize>(
        &mut self,
        kernel: impl Kernel,
        problem: &Problem<W>,
        change: &Change,
    ) -> i64 {
        let mut delta = match &mut self.days {
            Days::BySlot(days) => days.delta(kernel, &problem.week, change),
            Days::ByStudent(days) => days.delta(problem, change),
        };
        for shift in change.shifts() {
            delta += problem.start_cost(shift.event, shift.to);
            delta -= problem.start_cost(shift.event, shift.from);
        }
        delta
    }

    /// What a trade of one-period events would add to the cost.
    #[inline(always)]
    pub fn trade_delta<const W: usize>(
        &self,
        kernel: impl Kernel,
        problem: &Problem<W>,
        trade: Trade,
    ) -> i64 {
        let mut delta = match &self.days {
            Days::BySlot(days) => days.trade_delta(kernel, &problem.week, trade),
            Days::ByStudent(days) => days.trade_delta(problem, trade),
        };
        let Trade { event, from, to, other } = trade;
        if problem.costly_starts.contains(from) | problem.costly_starts.contains(to) {
            delta += problem.start_cost(event, to) - problem.start_cost(event, from);
            if other.is_some() {
                delta += problem.start_cost(other, from) - problem.start_cost(other, to);
            }
        }
        delta
    }

    /// Follows a change whose `delta` is known.
    #[inline(never)]
    pub fn apply<const W: usize>(&mut self, problem: &Problem<W>, change: &Change, delta: i64) {
        self.apply_inline(problem, change, delta);
    }

    /// The same, compiled into the caller with its kernel's instructions.
    #[inline(always)]
    pub fn apply_inline<const W: usize>(
        &mut self,
        problem: &Problem<W>,
        change: &Change,
        delta: i64,
    ) {
        self.total += delta;
        match &mut self.days {
            Days::BySlot(days) => days.apply(&problem.week, change),
            Days::ByStudent(days) => days.apply(problem, change),
        }
    }
}
