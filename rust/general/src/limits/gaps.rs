//! Limits on idle time, between classes and before the first.

use super::Bound::AtMost;
use super::Scope::{Date, Week};
use super::{Day, Kind};

pub const KINDS: &[Kind] = &[
    Kind::new("max_daily_gaps", Date, AtMost, gaps).in_minutes().mendable(),
    Kind::new("max_weekly_gaps", Week, AtMost, gaps).in_minutes().mendable(),
    Kind::new("max_start_delay", Date, AtMost, delay).in_minutes().mendable(),
    Kind::new("max_late_starts", Week, AtMost, |day| (delay(day) > 0).into()).mendable(),
];

fn gaps(day: &Day) -> i32 {
    day.visits.iter().map(|visit| visit.counted.1).max().unwrap_or(0) - delay(day) - day.busy()
}

fn delay(day: &Day) -> i32 {
    day.visits[0].counted.0
}
