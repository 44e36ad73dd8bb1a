//! A sum for every slot and event, stored by slot so that a move updates one row.

use crate::ids::{Event, Id, Slot};
use crate::problem::Problem;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sums {
    /// After a row of zeros for `Slot::NONE`.
    cells: Vec<u16>,
    width: usize,
}

impl Sums {
    pub fn new<const W: usize>(problem: &Problem<W>) -> Self {
        // An odd number of cache lines per row spreads a column over all the cache's sets.
        let width = problem.event_count().next_multiple_of(64) + 32;
        Self { cells: vec![0; (problem.week.slots() + 1) * width], width }
    }

    #[inline(always)]
    pub fn get(&self, event: Event, slot: Slot) -> u16 {
        self.cells[slot.0.wrapping_add(1) as usize * self.width + event.index()]
    }

    /// The slot's cells, padded to a whole number of vectors.
    #[inline(always)]
    pub fn row_mut(&mut self, slot: Slot) -> &mut [u16] {
        &mut self.cells[(slot.index() + 1) * self.width..][..self.width]
    }

    /// Copies out the event's cell in each slot.
    #[inline(always)]
    pub fn read_column(&self, event: Event, column: &mut [u32]) {
        assert!(event.index() < self.width);
        let rows = self.cells[self.width..].chunks_exact(self.width);
        for (cell, row) in column.iter_mut().zip(rows) {
            *cell = u32::from(row[event.index()]);
        }
    }
}
