//! A free stretch that floats within a window.

use super::{Bound, Day, Kind, Scope};

pub const KINDS: &[Kind] =
    &[Kind::new("lunch", Scope::Date, Bound::Itself, missed).seeing_uncounted()];

fn missed(day: &Day) -> i32 {
    let (opens, closes) = day.window;
    let (mut free_from, mut judged) = (opens, false);
    for visit in day.visits.iter().filter(|visit| visit.start < closes && opens < visit.end) {
        if (visit.start - free_from).max(0) >= day.amount {
            return 0;
        }
        (free_from, judged) = (free_from.max(visit.end), true);
    }
    (judged && closes - free_from < day.amount).into()
}
