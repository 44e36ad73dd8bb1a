//! The last pass: what an officer would like that costs nothing. Sections are evened out, and
//! events take the snuggest rooms.

use slotwise_common::run::{Candidate, Score};

use crate::assignment::Assignment;
use crate::ids::{Event, Request, Section};
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::timetable::{Place, Timetable};

/// A room that one event leaves may suit another, so each pass is made this often at most.
const PASSES: usize = 3;
/// The most ways that are tried for a request, and the most events that change room together.
const MOST_AT_ONCE: usize = 16;

/// A timetable that is at least as good as `start`, with its score; or none if that is not found.
pub fn polish(
    problem: &Problem,
    (start, score): (&Assignment, Score),
    evens_sections: bool,
) -> Option<(Assignment, Score)> {
    let mut timetable = Timetable::new(problem, &problem.all_rules, Kernel::PORTABLE);
    timetable.load(start);
    timetable.price_faults(1e15);
    timetable.waiting_prices.values_mut().fill(0.0);
    let choices = if evens_sections { &problem.enrolment.choices[..] } else { &[] };
    repeat(|| choices.iter().filter(|&&request| timetable.even_out(request)).count());
    repeat(|| problem.events().filter(|&event| timetable.snuggle(event)).count());
    let mut audit = timetable.snapshot().audit(problem);
    audit.mend();
    let polished = Score::of(&audit, audit.cost());
    (polished <= score).then(|| (audit.to_assignment().0, polished))
}

fn repeat(mut pass: impl FnMut() -> usize) {
    (0..PASSES).find(|_| pass() == 0);
}

impl Timetable<'_> {
    /// Moves a request to emptier sections, if that costs nothing.
    fn even_out(&mut self, request: Request) -> bool {
        let enrolment = &self.problem.enrolment;
        let (ways, own) = (enrolment.ways(request), self.sections.ways[request] as usize);
        (1..ways.len().min(MOST_AT_ONCE)).map(|step| (own + step) % ways.len()).any(|way| {
            let (old, new) = (&ways[own].sections, &ways[way].sections);
            let fullest = |these: &[Section], not: &[Section]| {
                let sections = these.iter().filter(|section| !not.contains(section));
                sections.map(|&section| self.sections.heads[section]).max()
            };
            fullest(new, old).map(|heads| heads + enrolment.heads(request)) < fullest(old, new) && {
                self.enrol(request, way as u32);
                self.settle(true, 0.0)
            }
        })
    }

    /// Moves an event to a smaller room, if that costs nothing. Those tied to it there go too.
    fn snuggle(&mut self, event: Event) -> bool {
        let (problem, Some(now)) = (self.problem, self.seats(event, self.places[event].room))
        else {
            return false;
        };
        let room = self.meetings[event].room;
        let tied = self.rules.ties.on_rooms[event].iter().map(|tie| tie.other);
        let together = tied.filter(|&other| self.meetings[other].room == room);
        let mut group: Vec<Event> = together.chain([event]).take(MOST_AT_ONCE).collect();
        group.sort_unstable();
        group.dedup();
        let mut blockers = Vec::new();
        (0..).zip(problem.rooms(event)).any(|(position, choice)| {
            let is_free =
                |&each: &Event| self.bookings.is_free(choice.room, self.meetings[each].time);
            if self.seats(event, position).is_none_or(|seats| seats >= now)
                || !group.iter().all(is_free)
            {
                return false;
            }
            let places: Vec<Place> = group.iter().map(|&each| self.places[each]).collect();
            for &each in &group {
                self.lift(each);
            }
            let is_whole = group.iter().zip(places).all(|(&each, Place { time, .. })| {
                let room = problem.rooms(each).iter().position(|own| own.room == choice.room);
                let Some(place) = room.map(|room| Place::new(time as usize, room)) else {
                    return false;
                };
                self.blockers(each, place, f32::INFINITY, &mut blockers) && blockers.is_empty() && {
                    self.put(each, place);
                    true
                }
            });
            self.settle(is_whole, 0.0)
        })
    }

    /// The capacity of one of an event's rooms, if that is a room and it seats the event.
    fn seats(&self, event: Event, position: u32) -> Option<u32> {
        let (spec, choice) =
            (&self.problem.spec, self.problem.rooms(event).get(position as usize)?);
        let capacity = spec.rooms.get(choice.room.0 as usize)?.capacity;
        let own = &spec.events[event.0 as usize];
        // An event that may overbook is not moved to a room that it would overfill.
        (own.own_heads.is_some() || u64::from(capacity) >= own.seats).then_some(capacity)
    }
}
