//! The way back from a run of commits.

use super::{IdSet, Place, Timetable};
use crate::ids::{Event, Request};
use crate::problem::Problem;

/// What has been committed since the last mark, each with what it was then.
pub struct Trail {
    moved: IdSet<Event>,
    places: Vec<Place>,
    transferred: IdSet<Request>,
    ways: Vec<u32>,
}

impl Trail {
    pub fn new(problem: &Problem) -> Self {
        Self {
            moved: IdSet::new(problem.event_count()),
            places: Vec::new(),
            transferred: IdSet::new(problem.enrolment.requests.values().len()),
            ways: Vec::new(),
        }
    }

    /// Takes the timetable as it stands as the one to go back to.
    pub fn mark(&mut self) {
        self.moved.clear();
        self.places.clear();
        self.transferred.clear();
        self.ways.clear();
    }

    #[inline(always)]
    pub(super) fn note_move(&mut self, event: Event, from: Place) {
        if !self.moved.contains(event) {
            self.moved.set(event, true);
            self.places.push(from);
        }
    }

    #[inline(always)]
    pub(super) fn note_transfer(&mut self, request: Request, from: u32) {
        if !self.transferred.contains(request) {
            self.transferred.set(request, true);
            self.ways.push(from);
        }
    }
}

impl Timetable<'_> {
    /// Goes back to the last mark, between trials.
    pub fn rewind(&mut self) {
        let Trail { moved, places, transferred, ways } = &self.trail;
        let places: Vec<_> = moved.members().iter().copied().zip(places.iter().copied()).collect();
        let ways: Vec<_> =
            transferred.members().iter().copied().zip(ways.iter().copied()).collect();
        self.go_to(&places, &ways);
        self.trail.mark();
    }

    /// Gives some events and requests other places and ways, in which no event is blocked.
    pub(super) fn go_to(&mut self, places: &[(Event, Place)], ways: &[(Request, u32)]) {
        for &(event, place) in places {
            if ![place, Place::NOWHERE].contains(&self.places[event]) {
                self.lift(event);
                self.commit();
            }
        }
        for &(request, way) in ways {
            if self.sections.ways[request] != way {
                self.enrol(request, way);
                self.commit();
            }
        }
        for &(event, place) in places {
            if self.places[event] != place {
                self.put(event, place);
                self.commit();
            }
        }
    }
}
