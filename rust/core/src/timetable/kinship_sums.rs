//! For every slot and event, its summed kinship with the events that start there.

use std::sync::Arc;

use super::Timetable;
use super::sums::Sums;
use crate::ids::{Event, Id, Slot};
use crate::moves::{Change, Trade};
use crate::problem::Kinship;

/// A move adds an event's kinships to one row of sums. They wrap at 2^16, and only guide a search.
#[derive(Clone, Debug)]
pub struct KinshipSums {
    kinship: Arc<Kinship>,
    sums: Sums,
}

impl KinshipSums {
    /// `None` if the problem has no [`Kinship`].
    pub fn new<const W: usize>(timetable: &Timetable<W>) -> Option<Self> {
        let problem = timetable.problem;
        let mut sums = Self { kinship: problem.kinship()?, sums: Sums::new(problem) };
        sums.recount(timetable);
        Some(sums)
    }

    /// Starts afresh from a timetable of the same problem.
    pub fn recount<const W: usize>(&mut self, timetable: &Timetable<W>) {
        self.sums = Sums::new(timetable.problem);
        for event in timetable.problem.events() {
            self.spread(event, timetable.slot(event), u16::wrapping_add);
        }
    }

    #[inline(always)]
    pub fn on(&self, event: Event, slot: Slot) -> i32 {
        i32::from(self.sums.get(event, slot))
    }

    /// Copies out the event's cell in each slot.
    #[inline(always)]
    pub fn read_column(&self, event: Event, column: &mut [u32]) {
        self.sums.read_column(event, column);
    }

    /// The kinship within slots that the trade would lose.
    #[inline(always)]
    pub fn trade_loss(&self, Trade { event, from, to, other }: Trade) -> i32 {
        let own = self.on(event, from) - self.on(event, to);
        if !other.is_some() {
            return own;
        }
        let ends = i32::from(from.is_some()) + i32::from(to.is_some());
        own + self.on(other, to) - self.on(other, from)
            + ends * i32::from(self.kinship.between(event, other))
    }

    /// The kinship within slots that the change would lose.
    #[inline(always)]
    pub fn loss(&self, change: &Change) -> i32 {
        let meet = |a: Slot, b: Slot| i32::from((a == b) & a.is_some());
        let mut loss = 0;
        for (index, a) in change.shifts().iter().enumerate() {
            loss += self.on(a.event, a.from) - self.on(a.event, a.to);
            // The cells assume that the others stay where they are.
            for b in &change.shifts()[..index] {
                let miscounted = meet(a.to, b.from) + meet(a.from, b.to)
                    - meet(a.from, b.from)
                    - meet(a.to, b.to);
                loss += miscounted * i32::from(self.kinship.between(a.event, b.event));
            }
        }
        loss
    }

    #[inline(always)]
    pub fn apply(&mut self, change: &Change) {
        for shift in change.shifts() {
            self.spread(shift.event, shift.from, u16::wrapping_sub);
            self.spread(shift.event, shift.to, u16::wrapping_add);
        }
    }

    #[inline(always)]
    fn spread(&mut self, event: Event, start: Slot, combine: impl Fn(u16, u16) -> u16) {
        if !start.is_some() {
            return;
        }
        let sums = self.sums.row_mut(start);
        if let Some(row) = self.kinship.row(event) {
            for (cells, kinships) in
                sums.as_chunks_mut::<32>().0.iter_mut().zip(row.as_chunks::<32>().0)
            {
                let (before, kinships) = (*cells, *kinships);
                *cells = std::array::from_fn(|lane| combine(before[lane], kinships[lane].into()));
            }
        } else {
            for &(other, kinship) in self.kinship.kin(event) {
                sums[other.index()] = combine(sums[other.index()], kinship.into());
            }
        }
    }
}
