//! For every slot and event, the summed price of the events there that clash with it.

use super::Timetable;
use crate::ids::{Event, Id, Per, Slot};
use crate::kernels::Kernel;
use crate::moves::Change;
use crate::problem::Problem;

/// Stored by slot, so that a move updates one row, 64 events at a time. Sums wrap at 2^16: a
/// cell is a guide to where to look, and the moves decide what is valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blocking {
    cells: Vec<u16>,
    width: usize,
    prices: Per<Event, u16>,
}

impl Blocking {
    #[inline(always)]
    pub fn new<const W: usize>(
        kernel: impl Kernel,
        timetable: &Timetable<W>,
        prices: Per<Event, u16>,
    ) -> Self {
        let problem = timetable.problem;
        // An odd number of cache lines per row spreads a column over all the cache's sets.
        let width = problem.event_count().next_multiple_of(64) + 32;
        let mut blocking = Self { cells: vec![0; problem.week.slots() * width], width, prices };
        for event in problem.events() {
            blocking.spread(kernel, problem, event, timetable.slot(event), blocking.prices[event]);
        }
        blocking
    }

    #[inline(always)]
    pub fn price(&self, event: Event) -> u16 {
        self.prices[event]
    }

    /// Reprices an event that is waiting, and so blocks nothing.
    #[inline(always)]
    pub fn set_waiting_price(&mut self, event: Event, price: u16) {
        self.prices[event] = price;
    }

    /// Copies out the event's cell in each slot.
    #[inline(always)]
    pub fn read_column(&self, event: Event, column: &mut [u32]) {
        assert!(event.index() < self.width);
        for (cell, row) in column.iter_mut().zip(self.cells.chunks_exact(self.width)) {
            *cell = u32::from(row[event.index()]);
        }
    }

    #[inline(always)]
    pub fn apply<const W: usize>(
        &mut self,
        kernel: impl Kernel,
        problem: &Problem<W>,
        change: &Change,
    ) {
        for shift in change.shifts() {
            let price = self.prices[shift.event];
            self.spread(kernel, problem, shift.event, shift.from, price.wrapping_neg());
            self.spread(kernel, problem, shift.event, shift.to, price);
        }
    }

    #[inline(always)]
    fn spread<const W: usize>(
        &mut self,
        kernel: impl Kernel,
        problem: &Problem<W>,
        event: Event,
        start: Slot,
        amount: u16,
    ) {
        if !start.is_some() {
            return;
        }
        for slot in problem.span(event, start) {
            let row = self.cells[slot.index() * self.width..][..self.width].as_chunks_mut().0;
            for word in &problem.conflicts.words[event] {
                kernel.add_where(&mut row[word.index], word.bits, amount);
            }
        }
    }
}
