//! Placing an event in one very room, for searches to which rooms matter.

use super::Timetable;
use crate::ids::{Event, Room, Slot};

impl<const W: usize> Timetable<'_, W> {
    /// Puts the event at `start` in `room`, where nothing may be in its way; or takes it out, for
    /// `NONE`. No other event changes its room.
    pub fn relocate(&mut self, event: Event, start: Slot, room: Room) {
        let from = self.slot(event);
        if from.is_some() {
            self.matching.unassign(event);
            self.record(event, from, Slot::NONE);
        }
        if start.is_some() {
            debug_assert!(self.is_free(event, start));
            let assigned = self.matching.assign_to(event, start, room);
            debug_assert!(assigned);
            self.record(event, Slot::NONE, start);
        }
        self.matching.commit();
    }
}
