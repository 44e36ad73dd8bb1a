//! Who has each room, and when.

use crate::ids::{Event, Id, Per, Room};
use crate::spec::Spec;
use crate::time::{Eight, LANES, Time, any};

/// One room's bookings, with those of every room that shares a part with it.
#[derive(Clone, Debug)]
struct Diary {
    times: Vec<Eight>,
    /// `Event::NONE` for a closure.
    holders: Vec<Event>,
}

#[derive(Clone, Debug)]
pub struct Bookings(Per<Room, Diary>);

impl Bookings {
    pub fn new(spec: &Spec) -> Self {
        let diaries = spec.rooms.iter().map(|room| Diary {
            times: Eight::pack(&room.closed),
            holders: vec![Event::NONE; room.closed.len()],
        });
        Self(diaries.collect::<Vec<_>>().into())
    }

    #[inline(always)]
    pub fn is_free(&self, room: Room, time: Time) -> bool {
        if room.is_some() {
            for eight in &self.0[room].times {
                if any(eight.test(|booked| booked.overlaps(time))) {
                    return false;
                }
            }
        }
        true
    }

    /// Adds those who have the room during a time to `found`, and says whether it is open then.
    #[inline(always)]
    pub fn holders(&self, room: Room, time: Time, found: &mut Vec<Event>) -> bool {
        if !room.is_some() {
            return true;
        }
        let diary = &self.0[room];
        for (eight, holders) in diary.times.iter().zip(diary.holders.chunks(LANES)) {
            let overlapping = eight.test(|booked| booked.overlaps(time));
            if any(overlapping) {
                for (&holder, _) in holders.iter().zip(overlapping).filter(|&(_, hit)| hit != 0) {
                    if !holder.is_some() {
                        return false;
                    }
                    found.push(holder);
                }
            }
        }
        true
    }

    #[inline(always)]
    pub fn book(&mut self, spec: &Spec, event: Event, room: Room, time: Time) {
        for &room in overlapping(spec, room) {
            let diary = &mut self.0[Room(room)];
            let position = diary.holders.len();
            if position.is_multiple_of(LANES) {
                diary.times.push(Eight::default());
            }
            diary.times[position / LANES].set(position % LANES, time);
            diary.holders.push(event);
        }
    }

    #[inline(always)]
    pub fn release(&mut self, spec: &Spec, event: Event, room: Room) {
        for &room in overlapping(spec, room) {
            let Diary { times, holders } = &mut self.0[Room(room)];
            let position =
                holders.iter().rposition(|&holder| holder == event).expect("it is booked");
            holders.swap_remove(position);
            let last = holders.len();
            let moved = times[last / LANES].get(last % LANES);
            times[position / LANES].set(position % LANES, moved);
            times[last / LANES].set(last % LANES, Time::default());
            times.truncate(last.div_ceil(LANES));
        }
    }
}

#[inline(always)]
fn overlapping(spec: &Spec, room: Room) -> &[u32] {
    spec.rooms.get(room.index()).map_or(&[], |room| &room.overlapping)
}
