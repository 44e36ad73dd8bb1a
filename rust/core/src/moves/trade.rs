//! The elementary move, small enough that a step tries dozens before it plans one.

use super::Change;
use crate::ids::{Event, Slot};
use crate::set::Rooms;
use crate::timetable::Timetable;

/// A one-period event goes from one place to another, and `other`, if any, goes the opposite
/// way. With `Slot::NONE` at one end it is an insertion, a replacement or an ejection; without,
/// a move or a swap.
#[derive(Clone, Copy, Debug)]
pub struct Trade {
    pub event: Event,
    pub from: Slot,
    pub to: Slot,
    pub other: Event,
}

impl Trade {
    pub const NONE: Self =
        Self { event: Event::NONE, from: Slot::NONE, to: Slot::NONE, other: Event::NONE };

    /// Plans a trade that keeps all other rules, if the rooms allow it.
    #[inline(always)]
    pub fn plan<const W: usize>(self, timetable: &Timetable<W>, change: &mut Change) -> bool {
        let Self { event, from, to, other } = self;
        if !has_room(timetable, event, to, other) || !has_room(timetable, other, from, event) {
            return false;
        }
        change.begin(event, from, to);
        if other.is_some() {
            change.push(other, to, from);
        }
        true
    }
}

#[inline(always)]
fn has_room<const W: usize>(
    timetable: &Timetable<W>,
    event: Event,
    slot: Slot,
    leaving: Event,
) -> bool {
    if !event.is_some() || !slot.is_some() {
        return true;
    }
    let freed = if leaving.is_some() { Rooms::only(timetable.room(leaving)) } else { Rooms::EMPTY };
    timetable.matching().can_empty(slot, timetable.problem.suitable[event], freed).is_ok()
}
