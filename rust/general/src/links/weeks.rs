//! Links on the weeks of the term.

use super::{Kind, nested, on_times};

pub const KINDS: &[Kind] = &[
    on_times!("same_weeks", |a, b, _| nested(a.weeks(), b.weeks())),
    on_times!("different_weeks", |a, b, _| !a.shares_week(b)),
];
