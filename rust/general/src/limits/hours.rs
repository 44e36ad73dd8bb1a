//! Limits on how long the classes last.

use super::Bound::{AtLeast, AtMost, Itself};
use super::Scope::{Date, Week};
use super::{Day, Kind, Visit};

pub const KINDS: &[Kind] = &[
    Kind::new("max_daily_hours", Date, AtMost, busy).in_minutes(),
    Kind::new("min_daily_hours", Date, AtLeast, busy).in_minutes(),
    Kind::new("no_long_day", Date, Itself, |day| (day.busy() > day.amount).into()),
    Kind::new("max_weekly_hours", Week, AtMost, busy).in_minutes(),
    Kind::new("min_weekly_hours", Week, AtLeast, busy).in_minutes(),
    Kind::new("max_daily_load", Date, AtMost, load).in_minutes(),
    Kind::new("max_span", Date, AtMost, span).in_minutes(),
];

fn busy(day: &Day) -> i32 {
    day.busy()
}

fn load(day: &Day) -> i32 {
    day.visits.iter().map(Visit::counted_minutes).sum()
}

fn span(day: &Day) -> i32 {
    day.span()
}
