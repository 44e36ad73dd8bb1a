//! Where an event that is left out could go, and what stands in its way there.

use crate::ids::{Event, Slot};
use crate::moves::{self, Change};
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
    openings.sort_by_cached_key(|(_, ejected)| {
        (ejected.len(), ejected.iter().map(|&other| u64::from(seats[other])).sum::<u64>())
    });
    openings.truncate(count);
    openings
}
