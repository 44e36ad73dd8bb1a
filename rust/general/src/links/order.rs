//! Links that put one event before another.

use super::{Kind, on_times};
use crate::time::Time;

pub const KINDS: &[Kind] = &[
    // Kinds of week are numbered in the order of their first weeks.
    on_times!("earlier_in_term", |a, b, _| {
        let (first, second) = (a.weeks().trailing_zeros(), b.weeks().trailing_zeros());
        (first < second) | (first == second) & earlier_in_week(a, b)
    }),
    on_times!("earlier_in_week", |a, b, _| earlier_in_week(a, b)),
    on_times!("earlier_in_day", |a, b, _| !a.meets(b) | (a.end <= b.start)),
];

fn earlier_in_week(a: Time, b: Time) -> bool {
    let first_day = |time: Time| time.days & time.days.wrapping_neg();
    (first_day(a) < first_day(b)) | (first_day(a) == first_day(b)) & (a.end <= b.start)
}
