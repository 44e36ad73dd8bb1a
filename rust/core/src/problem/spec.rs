//! A problem as its caller states it: plain tables, by index.

use crate::ids::{Event, Grid, Lists, Per, Room};

/// The cost of each soft rule, per student.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    pub last_period: i64,
    pub three_in_a_row: i64,
    pub single_class: i64,
    pub idle_gap: i64,
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub days: usize,
    pub periods: usize,
    pub rooms: usize,
    pub weights: Weights,
    /// Per slot, whether anything is taught in it.
    pub open_slots: Vec<bool>,
    /// Per room and slot.
    pub room_open: Grid<Room, bool>,
    pub students: Lists<u32>,
    /// They clash like students, but bear no soft cost.
    pub teachers: Lists<u32>,
    /// What each event adds to the distance to feasibility while it is unplaced.
    pub seats: Per<Event, u32>,
    pub lengths: Per<Event, u32>,
    /// Events of one series fall on different days.
    pub series: Per<Event, Option<u32>>,
    /// The first of a pair ends before the second starts, if both are placed.
    pub precedence: Vec<(Event, Event)>,
    /// Per event and room.
    pub suitable: Grid<Event, bool>,
    /// Per event and slot, whether it may start there.
    pub starts: Grid<Event, bool>,
    /// Per event and slot, the cost of starting there, if any has one.
    pub slot_costs: Option<Grid<Event, i64>>,
}

impl Spec {
    pub fn events(&self) -> usize {
        self.lengths.values().len()
    }

    pub fn slots(&self) -> usize {
        self.days * self.periods
    }
}
