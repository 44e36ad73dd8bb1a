//! A problem as it arrives: by index, already checked, and with shared lists stated once.

use serde::Deserialize;

use crate::limits::Ruler;
use crate::time::{Period, Time};

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Spec {
    /// Each day's periods.
    pub periods: Vec<Vec<Period>>,
    /// How many weeks are of each kind. Weeks of one kind have the same events.
    pub weeks: Vec<u32>,
    pub times: Vec<Time>,
    /// Lists of positions in `times`.
    pub time_lists: Vec<Choices>,
    /// Lists of positions in `rooms`, cheapest and then snuggest first; -1 is no room.
    pub room_lists: Vec<Choices>,
    /// Sets of times that events keep out of, or pay to touch.
    pub absences: Vec<Vec<Time>>,
    pub rooms: Vec<RoomSpec>,
    /// The minutes between zones. Zone 0 is next to all.
    pub travel: Vec<Vec<i32>>,
    pub events: Vec<EventSpec>,
    /// Each teacher's events.
    pub teachers: Vec<Vec<u32>>,
    pub attendees: Vec<AttendeeSpec>,
    pub sections: Vec<SectionSpec>,
    /// Each course's sections, by configuration and activity.
    pub courses: Vec<Vec<Vec<Vec<u32>>>>,
    pub clash_cost: Option<i64>,
    pub links: Vec<LinkSpec>,
    pub limits: Vec<LimitSpec>,
    /// Each is a ruler for every day.
    pub rulers: Vec<Vec<Ruler>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Choices {
    pub items: Vec<i32>,
    pub costs: Vec<i64>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct RoomSpec {
    pub capacity: u32,
    /// When it or any part of it is closed.
    pub closed: Vec<Time>,
    /// What an event in it pays for touching each of some times.
    pub charges: Vec<(Time, i64)>,
    /// The rooms that share a part with it, itself included.
    pub overlapping: Vec<u32>,
    /// From 1; 0 if it has none.
    pub building: u32,
    pub zone: u32,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct EventSpec {
    /// Positions in `time_lists` and `room_lists`.
    pub times: usize,
    pub rooms: usize,
    /// Positions in `absences` that it may not touch, and those that cost something.
    pub absences: Vec<usize>,
    pub dislikes: Vec<(usize, i64)>,
    /// What it adds to the distance when it is unplaced.
    pub seats: u64,
    /// The heads that its room must seat beside its section's; none if that does not matter.
    pub own_heads: Option<u32>,
    pub basket: Option<u32>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct AttendeeSpec {
    pub heads: u32,
    pub events: Vec<u32>,
    pub courses: Vec<usize>,
    /// The sections that it must be in.
    pub given: Vec<u32>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct SectionSpec {
    pub events: Vec<u32>,
    pub limit: Option<u32>,
    pub parent: Option<u32>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct LinkSpec {
    pub kind: String,
    pub events: Vec<u32>,
    pub amount: i32,
    pub weight: Option<i64>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct LimitSpec {
    pub kind: String,
    pub amount: i32,
    pub pause: i32,
    pub weight: Option<i64>,
    pub unit: i64,
    pub factor: i64,
    /// The kinds of week in which it holds.
    pub weeks: u64,
    /// If given, only these events count.
    pub events: Option<Vec<u32>>,
    /// Its sets: teachers and attendees, each with a position in `rulers`, or else `events`.
    pub teachers: Vec<(usize, usize)>,
    pub attendees: Vec<(usize, usize)>,
    pub list: Option<usize>,
}
