//! A limit on how many rooms are used.

use super::{Bound, Day, Kind, Scope, Site};

pub const KINDS: &[Kind] =
    &[Kind::new("max_rooms", Scope::Term, Bound::AtMost, rooms).by(Site::Room)];

fn rooms(day: &Day) -> i32 {
    let visits = day.visits;
    let is_new = |&index: &usize| {
        let room = visits[index].site;
        room != 0 && visits[..index].iter().all(|earlier| earlier.site != room)
    };
    (0..visits.len()).filter(is_new).count() as i32
}
