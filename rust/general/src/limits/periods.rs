//! The four rules of `Weights`, which count the periods that a day's events touch.

use super::{Bound, Day, Kind, Scope};
use crate::time::Period;

pub const KINDS: &[Kind] = &[
    counting("last_period", |day| {
        let open = mask(day, |period| period.open);
        (open != 0 && touched(day) >> open.ilog2() & 1 == 1).into()
    }),
    counting("three_in_a_row", |day| {
        let busy = touched(day);
        (busy & busy >> 1 & busy >> 2).count_ones() as i32
    }),
    counting("single_class", |day| touched(day).is_power_of_two().into()),
    counting("idle_gap", |day| {
        let busy = touched(day);
        let up_to_last = u64::MAX.checked_shr(busy.leading_zeros()).unwrap_or(0);
        let from_first = busy | busy.wrapping_neg();
        (up_to_last & from_first & !busy & mask(day, |period| period.open)).count_ones() as i32
    }),
];

const fn counting(name: &'static str, measure: fn(&Day) -> i32) -> Kind {
    Kind::new(name, Scope::Date, Bound::Itself, measure).seeing_uncounted()
}

fn touched(day: &Day) -> u64 {
    mask(day, |period| {
        day.visits.iter().any(|visit| visit.start < period.end && period.start < visit.end)
    })
}

fn mask(day: &Day, test: impl Fn(&Period) -> bool) -> u64 {
    day.periods.iter().rev().fold(0, |mask, period| mask << 1 | u64::from(test(period)))
}
