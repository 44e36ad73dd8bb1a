//! A copy of where everything is.

use super::{Place, Timetable};
use crate::assignment::{Assignment, NONE};
use crate::audit::Audit;
use crate::ids::{Attendee, Event, Id, Per, Section};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub places: Per<Event, Place>,
    pub ways: Vec<u32>,
}

impl Snapshot {
    /// Whatever of an assignment is among the problem's places and ways.
    pub fn of(problem: &Problem, assignment: &Assignment) -> Self {
        let place = |event: Event| {
            let (time, room) =
                (*assignment.times.get(event.index())?, *assignment.rooms.get(event.index())?);
            Some(Place::new(
                problem.times[event].iter().position(|choice| choice.number == time)?,
                problem.rooms(event).iter().position(|choice| choice.room.0 == room)?,
            ))
        };
        let enrolment = &problem.enrolment;
        let mut ways = vec![NONE; enrolment.requests.values().len()];
        for own in assignment.sections.chunk_by(|a, b| a.0 == b.0) {
            let attendee = own[0].0;
            let had = |section: &Section| own.contains(&(attendee, section.0));
            for &request in &enrolment.attendees[Attendee(attendee)].requests {
                let way =
                    enrolment.ways(request).iter().position(|way| way.sections.iter().all(had));
                ways[request.index()] = way.map_or(NONE, |way| way as u32);
            }
        }
        let places =
            Per::from_fn(problem.event_count(), |event| place(event).unwrap_or(Place::NOWHERE));
        Self { places, ways }
    }

    pub fn audit<'p>(&self, problem: &'p Problem) -> Audit<'p> {
        let numbers = |event| {
            let place = self.places[event];
            let time =
                problem.times[event].get(place.time as usize).map_or(NONE, |time| time.number);
            (time, problem.rooms(event).get(place.room as usize).map_or(NONE, |room| room.room.0))
        };
        let (times, rooms): (Vec<_>, Vec<_>) = problem.events().map(numbers).unzip();
        Audit::new(problem, times, &rooms, self.ways.clone())
    }
}

impl Timetable<'_> {
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { places: self.places.clone(), ways: self.sections.ways.values().to_vec() }
    }

    /// Goes to a snapshot that has no blocked event, between trials. A request with no way in it keeps
    /// its own.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        let places: Vec<_> =
            self.problem.events().map(|event| (event, snapshot.places[event])).collect();
        let choices = self.problem.enrolment.choices.iter();
        let ways = choices.map(|&request| (request, snapshot.ways[request.index()]));
        self.go_to(&places, &ways.filter(|&(_, way)| way != NONE).collect::<Vec<_>>());
    }
}
