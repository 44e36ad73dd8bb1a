//! Dropping the times that no complete timetable can use.

use super::{Link, RoomChoice, Ties, TimeChoice};
use crate::ids::{Event, Id, Room};
use crate::links::{Terms, Test};
use crate::spec::Spec;
use crate::time::Time;

/// A partner with more times than this nearly always has one that does not clash, so it is not
/// asked. A larger number costs time, and finds next to nothing.
const FEW_TIMES: usize = 8;

type Times = Vec<Vec<TimeChoice>>;

/// Drops each time that has no open room. Then, unless that shows that some event must be left out,
/// drops those that a fixed event or every time of a hard partner rules out.
pub fn narrowed(
    spec: &Spec,
    room_lists: &[Vec<RoomChoice>],
    links: &[Link],
    ties: &Ties,
    mut times: Times,
) -> Times {
    let closed = spec.rooms.iter().map(|room| room.closed.iter().map(|&time| (Event::NONE, time)));
    let taken = closed.map(Iterator::collect).collect();
    let mut narrower = Narrower { spec, room_lists, links, ties, taken };
    for (event, own) in Event::all(times.len()).zip(&mut times) {
        own.retain(|choice| narrower.has_room(event, choice.time));
    }
    narrower.propagate(times.clone()).unwrap_or(times)
}

struct Narrower<'a> {
    spec: &'a Spec,
    room_lists: &'a [Vec<RoomChoice>],
    links: &'a [Link],
    ties: &'a Ties,
    /// For each room, its closures and the events that can be nowhere else.
    taken: Vec<Vec<(Event, Time)>>,
}

impl Narrower<'_> {
    fn propagate(&mut self, mut times: Times) -> Option<Times> {
        let mut is_booked = vec![false; times.len()];
        loop {
            let mut changed = false;
            for event in Event::all(times.len()) {
                let mut own = std::mem::take(&mut times[event.index()]);
                let before = own.len();
                own.retain(|choice| self.has_room(event, choice.time));
                self.keep_agreeing(event, &mut own, &times);
                if own.is_empty() && before > 0 {
                    return None;
                }
                changed |= own.len() < before;
                if let ([only], [RoomChoice { room, .. }]) = (&own[..], self.rooms(event))
                    && room.is_some()
                    && !is_booked[event.index()]
                {
                    for &other in &self.spec.rooms[room.index()].overlapping {
                        self.taken[other as usize].push((event, only.time));
                    }
                    (is_booked[event.index()], changed) = (true, true);
                }
                times[event.index()] = own;
            }
            if !changed {
                return Some(times);
            }
        }
    }

    fn rooms(&self, event: Event) -> &[RoomChoice] {
        &self.room_lists[self.spec.events[event.index()].rooms]
    }

    fn has_room(&self, event: Event, time: Time) -> bool {
        let is_open = |room: Room| {
            self.taken[room.index()].iter().all(|&(by, then)| by == event || !time.overlaps(then))
        };
        self.rooms(event).iter().any(|choice| !choice.room.is_some() || is_open(choice.room))
    }

    fn keep_agreeing(&self, event: Event, own: &mut Vec<TimeChoice>, times: &Times) {
        for tie in &self.ties.hard[event] {
            let (theirs, link) = (&times[tie.other.index()], &self.links[tie.link as usize]);
            let terms = Terms { amount: link.amount, periods: &self.spec.periods };
            let mut keep = |passes: &dyn Fn(Time, Time) -> bool| {
                own.retain(|mine| theirs.iter().any(|their| passes(mine.time, their.time)));
            };
            match link.test {
                _ if theirs.is_empty() => {}
                Test::Attendees | Test::NoOverlap if theirs.len() <= FEW_TIMES => {
                    keep(&|a, b| !a.overlaps(b));
                }
                Test::Times { passes, .. } if tie.leads => keep(&|a, b| passes(a, b, terms)),
                Test::Times { passes, .. } => keep(&|a, b| passes(b, a, terms)),
                _ => {}
            }
        }
    }
}
