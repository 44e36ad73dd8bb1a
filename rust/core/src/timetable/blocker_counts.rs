//! For every event and slot, the number of its blockers: the events there that clash with it.

use super::Timetable;
use crate::ids::{Event, Id, Slot};
use crate::kernels::Kernel;
use crate::moves::Change;
use crate::problem::Problem;
use crate::set::Slots;

/// Each blocker adds this plus its own id to a cell, so that a lone blocker names itself. Ids
/// stay below 2^17, so small counts are exact, and 2,048 rooms cannot overflow a cell.
const ONE: u32 = 1 << 20;
/// The largest count that the sum of ids cannot disturb.
const MAX_EXACT: u32 = 7;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockerCounts {
    cells: Vec<u32>,
    /// Cells per event: the slots, rounded up to what a kernel compares at once.
    width: usize,
}

impl BlockerCounts {
    pub fn new<const W: usize>(timetable: &Timetable<W>) -> Self {
        let problem = timetable.problem;
        assert!(problem.event_count() <= 1 << 17);
        let width = problem.week.slots().next_multiple_of(16);
        let mut blocker_counts = Self { cells: vec![0; problem.event_count() * width], width };
        for event in problem.events() {
            blocker_counts.spread(problem, event, timetable.slot(event), ONE + event.0);
        }
        blocker_counts
    }

    /// Exact up to 7; larger counts may read higher than they are.
    #[inline(always)]
    pub fn count(&self, event: Event, slot: Slot) -> u32 {
        self.cell(event, slot) / ONE
    }

    /// The one event in `slot` that clashes with `event`, given that the count is 1.
    #[inline(always)]
    pub fn lone_blocker(&self, event: Event, slot: Slot) -> Event {
        Event(self.cell(event, slot) % ONE)
    }

    /// Whether nothing in `slot` clashes with `event`, other than perhaps `excused`.
    #[inline(always)]
    pub fn is_clear_but_for(&self, event: Event, slot: Slot, excused: Event) -> bool {
        let cell = self.cell(event, slot);
        (cell == 0) | (cell == ONE + excused.0)
    }

    /// The slots in which at most `most` events clash with `event`, and some past the week's end.
    #[inline(always)]
    pub fn at_most<const W: usize>(
        &self,
        kernel: impl Kernel,
        most: u32,
        event: Event,
    ) -> Slots<W> {
        debug_assert!(most <= MAX_EXACT);
        let row = &self.cells[event.index() * self.width..][..self.width];
        Slots::below(kernel, row.as_chunks().0, (most + 1) * ONE)
    }

    #[inline(always)]
    pub fn apply<const W: usize>(&mut self, problem: &Problem<W>, change: &Change) {
        for shift in change.shifts() {
            let amount = ONE + shift.event.0;
            self.spread(problem, shift.event, shift.from, amount.wrapping_neg());
            self.spread(problem, shift.event, shift.to, amount);
        }
    }

    #[inline(always)]
    fn cell(&self, event: Event, slot: Slot) -> u32 {
        self.cells[event.index() * self.width + slot.index()]
    }

    #[inline(always)]
    fn spread<const W: usize>(
        &mut self,
        problem: &Problem<W>,
        event: Event,
        start: Slot,
        amount: u32,
    ) {
        if !start.is_some() {
            return;
        }
        let width = self.width;
        for slot in problem.span(event, start) {
            let column = &mut self.cells[slot.index()..];
            for other in &problem.clashes.neighbours[event] {
                let cell = &mut column[other.index() * width];
                *cell = cell.wrapping_add(amount);
            }
        }
    }
}
