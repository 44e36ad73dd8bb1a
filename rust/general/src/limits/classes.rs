//! Limits on how many classes there are, and on how many days.

use super::Bound::{AtLeast, AtMost};
use super::Scope::{AnyWeek, Date};
use super::{Day, Kind, Visit};

pub const KINDS: &[Kind] = &[
    Kind::new("max_days", AnyWeek, AtMost, |_| 1),
    Kind::new("min_days", AnyWeek, AtLeast, |_| 1),
    Kind::new("max_daily_classes", Date, AtMost, classes),
    Kind::new("min_daily_classes", Date, AtLeast, classes),
    Kind::new("max_at_once", Date, AtMost, at_once),
];

fn classes(day: &Day) -> i32 {
    day.visits.len() as i32
}

fn at_once(day: &Day) -> i32 {
    let during = |minute: i32| {
        day.visits.iter().filter(move |visit| (visit.counted.0..visit.counted.1).contains(&minute))
    };
    day.visits.iter().map(|visit: &Visit| during(visit.counted.0).count() as i32).max().unwrap_or(0)
}
