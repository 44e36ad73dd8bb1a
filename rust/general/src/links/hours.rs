//! Links on the hours of the day.

use super::{Kind, on_times};
use crate::time::Time;

pub const KINDS: &[Kind] = &[
    on_times!("same_time", |a, b, _| (a.start == b.start) & (a.days == b.days)),
    on_times!("same_start", |a, b, _| a.start == b.start),
    on_times!("same_hours", |a, b, _| contains(a, b) | contains(b, a)),
    on_times!("different_hours", |a, b, _| a.gap(b) >= 0),
    on_times!("overlap", |a, b, _| a.overlaps(b)),
    on_times!("work_day", |a, b, terms| {
        !a.meets(b) | (a.end.max(b.end) - a.start.min(b.start) <= terms.amount)
    }),
];

fn contains(outer: Time, inner: Time) -> bool {
    (outer.start <= inner.start) & (inner.end <= outer.end)
}
