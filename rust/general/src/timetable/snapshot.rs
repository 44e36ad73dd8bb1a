//! A copy of where everything is.

use super::Place;
use crate::assignment::NONE;
use crate::audit::Audit;
use crate::ids::{Event, Per};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub places: Per<Event, Place>,
    pub ways: Vec<u32>,
}

impl Snapshot {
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
