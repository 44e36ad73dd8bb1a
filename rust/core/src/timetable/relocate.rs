//! Placing an event in one very room, for searches to which rooms matter.

use super::Timetable;
use crate::ids::{Event, Room, Slot};

impl<const W: usize> Timetable<'_, W> {
    /// Puts the event at `start` in `room`, where nothing may be in its way; or takes it out, for
    /// `NONE`. No other event changes its room.
    pub fn relocate(&mut self, event: Event, start: Slot, room: Room) {
        let from = self.slot(event);
        if from.is_some() {
            self.seating.unseat(event);
            self.record(event, from, Slot::NONE);
        }
        if start.is_some() {
            debug_assert!(self.is_free(event, start));
            let seated = self.seating.seat_in(event, start, room);
            debug_assert!(seated);
            self.record(event, Slot::NONE, start);
        }
        self.seating.commit();
    }
}
