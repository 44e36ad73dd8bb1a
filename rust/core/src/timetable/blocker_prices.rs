//! For every slot and event, the summed price of its blockers there.

use super::Timetable;
use super::sums::Sums;
use crate::ids::{Event, Per, Slot};
use crate::kernels::Kernel;
use crate::moves::Change;
use crate::problem::Problem;

/// A move updates 64 events at a time. Sums wrap at 2^16: they are a guide to where to look, and
/// the moves decide what is valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockerPrices {
    sums: Sums,
    prices: Per<Event, u16>,
}

impl BlockerPrices {
    #[inline(always)]
    pub fn new<const W: usize>(
        kernel: impl Kernel,
        timetable: &Timetable<W>,
        prices: Per<Event, u16>,
    ) -> Self {
        let problem = timetable.problem;
        let mut blocker_prices = Self { sums: Sums::new(problem), prices };
        for event in problem.events() {
            blocker_prices.spread(
                kernel,
                problem,
                event,
                timetable.slot(event),
                blocker_prices.prices[event],
            );
        }
        blocker_prices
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
        self.sums.read_column(event, column);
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
            let row = self.sums.row_mut(slot).as_chunks_mut().0;
            for word in &problem.clashes.words[event] {
                kernel.add_where(&mut row[word.index], word.bits, amount);
            }
        }
    }
}
