//! Stress: for a while, a clash between sections counts by how long its two events are.
//!
//! While most events move at random, the long ones cost least on top of one another, and students
//! then choose their sections so that they can never part. Stress keeps them apart until the short
//! ones have set around them.

use super::Timetable;
use crate::assignment::NONE;
use crate::ids::{Event, Per};
use crate::problem::Problem;

/// The most that an event weighs.
const HEAVIEST: f32 = 8.0;

impl Timetable<'_> {
    /// Begins it, between trials, if clashes are a cost. It only ever adds to that.
    pub fn stress(&mut self) {
        let weights = weights(self.problem);
        if self.problem.spec.clash_cost.is_some() && weights.values().iter().any(|&each| each > 1) {
            self.weigh(Some(weights));
        }
    }

    pub fn relax(&mut self) {
        if self.sections.weights.is_some() {
            self.weigh(None);
        }
    }

    /// Enrols everyone afresh, since the quotes hold the weights.
    fn weigh(&mut self, weights: Option<Per<Event, u32>>) {
        let choices = &self.problem.enrolment.choices;
        let ways: Vec<_> = choices.iter().map(|&each| (each, self.sections.ways[each])).collect();
        self.go_to(&[], &choices.iter().map(|&each| (each, NONE)).collect::<Vec<_>>());
        self.sections.weights = weights;
        self.go_to(&[], &ways);
    }
}

/// How many mean events each would hold, by its minutes in a week; one at least.
fn weights(problem: &Problem) -> Per<Event, u32> {
    let minutes = |event: Event| {
        let time = problem.times[event].first().map(|choice| choice.time).unwrap_or_default();
        time.days.count_ones() as f32 * (time.end - time.start) as f32
    };
    let mean = problem.events().map(minutes).sum::<f32>() / problem.event_count() as f32;
    Per::from_fn(problem.event_count(), |event| (minutes(event) / mean).clamp(1.0, HEAVIEST) as u32)
}
