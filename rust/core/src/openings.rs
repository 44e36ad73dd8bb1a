//! Where an event that is left out could go, and what stands in its way there.

use crate::ids::{Event, Slot};
use crate::moves::{self, Change};
use crate::sort::sort_by_key;
use crate::timetable::Timetable;

/// The `count` starts that would eject the fewest events, then the fewest seats, with those events.
pub fn least_disruptive<const W: usize>(
    timetable: &Timetable<W>,
    event: Event,
    count: usize,
) -> Vec<(Slot, Vec<Event>)> {
    let (seats, mut change) = (&timetable.problem.spec.seats, Change::default());
    let opening = |start| {
        moves::insert(timetable, event, start, |other| 1e6 + seats[other] as f32, &mut change);
        (start, change.shifts()[1..].iter().map(|shift| shift.event).collect())
    };
    let mut openings: Vec<(Slot, Vec<Event>)> =
        timetable.problem.starts[event].into_iter().map(opening).collect();
    sort_by_key(&mut openings, |(_, ejected)| {
        [ejected.len() as i64, ejected.iter().map(|&other| i64::from(seats[other])).sum()]
    });
    openings.truncate(count);
    openings
}
