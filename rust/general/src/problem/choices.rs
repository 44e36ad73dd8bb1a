//! The times and rooms that each event may take, with their costs.

use crate::ids::Room;
use crate::spec::{Choices, EventSpec, Spec};
use crate::time::Time;

#[derive(Clone, Copy, Debug)]
pub struct TimeChoice {
    pub time: Time,
    /// Its position in `Spec::times`.
    pub number: u32,
    pub cost: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct RoomChoice {
    pub room: Room,
    pub zone: u32,
    pub cost: f32,
}

pub fn room_lists(spec: &Spec) -> Vec<Vec<RoomChoice>> {
    let choice = |(room, cost): (i32, i64)| RoomChoice {
        room: Room(room as u32),
        zone: spec.rooms.get(room as usize).map_or(0, |room| room.zone),
        cost: cost as f32,
    };
    spec.room_lists.iter().map(|list| list.iter().map(choice).collect()).collect()
}

/// Each event's times outside its absences.
pub fn times(spec: &Spec) -> Vec<Vec<TimeChoice>> {
    let usable = |event: &EventSpec| {
        let choice = |(number, listed): (i32, i64)| {
            let time = spec.times[number as usize];
            let is_absent = event.absences.iter().any(|&absence| spec.touches(time, absence));
            let cost = (listed + spec.dislike(event, time)) as f32;
            (!is_absent).then_some(TimeChoice { time, number: number as u32, cost })
        };
        spec.time_lists[event.times].iter().filter_map(choice).collect()
    };
    spec.events.iter().map(usable).collect()
}

impl Choices {
    pub(crate) fn iter(&self) -> impl Iterator<Item = (i32, i64)> {
        self.items.iter().copied().zip(self.costs.iter().copied())
    }
}

impl Spec {
    fn touches(&self, time: Time, absence: usize) -> bool {
        self.absences[absence].iter().any(|&away| time.overlaps(away))
    }

    /// What a time costs an event by its preferences.
    pub(crate) fn dislike(&self, event: &EventSpec, time: Time) -> i64 {
        let touched = event.dislikes.iter().filter(|&&(absence, _)| self.touches(time, absence));
        touched.map(|&(_, cost)| cost).sum()
    }
}
