//! The days and periods of the week.

use std::ops::Range;

use super::Spec;
use crate::ids::{Id, Per, Slot};

#[derive(Clone, Debug)]
pub struct Week {
    pub days: usize,
    pub periods: usize,
    /// Per day, a bit for each period in which anything is taught.
    pub open_periods: Vec<u64>,
    /// Looked up, since a division is slow.
    day: Per<Slot, u16>,
    is_last: Per<Slot, bool>,
}

impl Week {
    pub fn new(spec: &Spec) -> Self {
        let periods = spec.periods;
        let as_bits = |day: &[bool]| day.iter().rfold(0, |bits, &open| bits << 1 | u64::from(open));
        let open_periods: Vec<u64> = spec.open_slots.chunks(periods).map(as_bits).collect();
        let is_last =
            |slot: Slot| open_periods[slot.index() / periods] >> (slot.index() % periods) == 1;
        Self {
            days: spec.days,
            periods,
            day: Per::from_fn(spec.slots(), |slot: Slot| (slot.index() / periods) as u16),
            is_last: Per::from_fn(spec.slots(), is_last),
            open_periods,
        }
    }

    #[inline(always)]
    pub fn slots(&self) -> usize {
        self.days * self.periods
    }

    #[inline(always)]
    pub fn day(&self, slot: Slot) -> usize {
        usize::from(self.day[slot])
    }

    #[inline(always)]
    pub fn period(&self, slot: Slot) -> usize {
        slot.index() - self.day(slot) * self.periods
    }

    #[inline(always)]
    pub fn slots_of(&self, day: usize) -> Range<u32> {
        (day * self.periods) as u32..((day + 1) * self.periods) as u32
    }

    /// Whether this is the last open period of its day.
    #[inline(always)]
    pub fn is_last(&self, slot: Slot) -> bool {
        self.is_last[slot]
    }
}
