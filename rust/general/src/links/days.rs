//! Links on the days of the week.

use super::{Kind, nested, on_times};
use crate::time::{Time, bits};

pub const KINDS: &[Kind] = &[
    on_times!("same_days", |a, b, _| nested(a.days.into(), b.days.into())),
    on_times!("different_days", |a, b, _| !a.shares_day(b)),
    on_times!("min_days_apart", |a, b, terms| {
        !a.shares_week(b) || distances(a, b).all(|days| days >= terms.amount)
    }),
    on_times!("max_days_apart", |a, b, terms| {
        !a.shares_week(b) || distances(a, b).all(|days| days <= terms.amount)
    }),
];

fn distances(a: Time, b: Time) -> impl Iterator<Item = i32> {
    bits(a.days).flat_map(move |day| bits(b.days).map(move |other| day.abs_diff(other) as i32))
}
