//! Links that keep events apart.

use super::{Kind, Test, on_times};

pub const KINDS: &[Kind] = &[
    Kind::new("same_attendees", Test::Attendees),
    Kind::new("no_overlap", Test::NoOverlap),
    on_times!("min_gap", |a, b, terms| !a.is_within(b, terms.amount)),
    on_times!("gap_after", |a, b, terms| {
        !a.meets(b) | (a.end > b.start) | (b.start - a.end >= terms.amount)
    }),
];
