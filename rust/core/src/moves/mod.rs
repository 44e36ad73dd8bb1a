//! The moves. Each plans a [`Change`] that keeps the timetable valid, and changes nothing itself.

mod exchange;
mod insert;
#[cfg(test)]
mod tests;
mod trade;

pub use exchange::{counted_kempe_chain, exchange_slots, kempe_chain};
pub use insert::{eject, eject_blockers, insert};
pub use trade::Trade;

use crate::ids::{Event, Slot};
use crate::problem::Week;
use crate::set::Bits;

/// One event's part in a change. `Slot::NONE` stands for outside the timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    pub event: Event,
    pub from: Slot,
    pub to: Slot,
}

/// Events that move together. A search reuses one, so that planning never allocates.
#[derive(Clone, Debug, Default)]
pub struct Change {
    shifts: Vec<Shift>,
    /// Whether some shift does not run between the first one's two ends.
    scattered: bool,
}

impl Change {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.shifts.clear();
        self.scattered = false;
    }

    /// Starts afresh with one shift.
    #[inline(always)]
    pub fn begin(&mut self, event: Event, from: Slot, to: Slot) {
        self.clear();
        self.shifts.push(Shift { event, from, to });
    }

    /// Adds a shift of an event that is not part of the change yet.
    #[inline(always)]
    pub fn push(&mut self, event: Event, from: Slot, to: Slot) {
        debug_assert!(!self.contains(event));
        if let Some(first) = self.shifts.first() {
            let same_way = (from == first.from) & (to == first.to);
            self.scattered |= !(same_way | (from == first.to) & (to == first.from));
        }
        self.shifts.push(Shift { event, from, to });
    }

    #[inline(always)]
    pub fn shifts(&self) -> &[Shift] {
        &self.shifts
    }

    #[inline(always)]
    pub fn contains(&self, event: Event) -> bool {
        self.shifts.iter().any(|shift| shift.event == event)
    }

    /// The two places that every shift runs between, one way or the other, if there are two.
    #[inline(always)]
    pub fn ends(&self) -> Option<(Slot, Slot)> {
        self.shifts.first().filter(|_| !self.scattered).map(|first| (first.from, first.to))
    }

    /// Each day that the change touches, once.
    #[inline(always)]
    pub fn days<'a>(&'a self, week: &'a Week) -> impl Iterator<Item = usize> + 'a {
        (0..week.days.div_ceil(64)).flat_map(move |word| {
            let mut days = 0;
            for slot in self.shifts.iter().flat_map(|shift| [shift.from, shift.to]) {
                if slot.is_some() && week.day(slot) / 64 == word {
                    days |= 1 << (week.day(slot) % 64);
                }
            }
            Bits(days).map(move |bit| 64 * word + bit)
        })
    }

    /// Turns the change into the one that undoes it.
    pub fn reverse(&mut self) {
        self.shifts.iter_mut().for_each(|shift| std::mem::swap(&mut shift.from, &mut shift.to));
    }
}
