//! One student's week, as the set of slots in which they have a class.

use crate::ids::Slot;
use crate::problem::Week;
use crate::set::Slots;

/// How many runs of three a class in `slot` is, or would be, part of.
pub fn runs_through<const W: usize>(week: &Week, busy: &Slots<W>, slot: Slot) -> i64 {
    let day = week.slots_of(week.day(slot));
    let [a, b, c, d] = [-2, -1, 1, 2].map(|offset| {
        let near = slot.0.wrapping_add_signed(offset);
        i64::from(day.contains(&near) & busy.contains(Slot(near)))
    });
    a * b + b * c + c * d
}

/// Whether the day of `slot` has no class in any other slot.
pub fn is_alone<const W: usize>(week: &Week, busy: &Slots<W>, slot: Slot) -> bool {
    (*busy & (Slots::range(week.slots_of(week.day(slot))) - Slots::only(slot))).is_empty()
}
