//! Links that put events in a row.

use super::{Kind, Terms, on_times};
use crate::time::Time;

pub const KINDS: &[Kind] = &[
    Kind { neighbours_only: true, ..on_times!("straight_after", straight_after) },
    on_times!("back_to_back", back_to_back),
    on_times!("back_to_back_if_same_day", |a, b, terms| !a.meets(b) || back_to_back(a, b, terms)),
];

pub fn back_to_back(a: Time, b: Time, terms: Terms) -> bool {
    straight_after(a, b, terms) || straight_after(b, a, terms)
}

fn straight_after(a: Time, b: Time, terms: Terms) -> bool {
    a.meets(b) && (0..=terms.amount).contains(&(b.start - a.end)) && {
        let periods = &terms.periods[(a.days & b.days).trailing_zeros() as usize];
        !periods.iter().any(|period| period.open && a.end <= period.start && period.end <= b.start)
    }
}
