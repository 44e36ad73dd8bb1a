//! Chiarandini, Birattari, Socha and Rossi-Doria, *An effective hybrid algorithm for university
//! course timetabling*. A step is one event's look through the slots, one exchange of two slots,
//! or one Kempe chain.

mod anneal;
mod construct;
mod descent;
mod hard;
mod rules;
mod semi_random;
#[cfg(test)]
mod tests;

use serde::Deserialize;

pub use anneal::{anneal, metropolis};
pub use descent::Scan;
pub use rules::{EventRule, PlaceRule, Traits};

use super::adjacency::Adjacency;
use super::matrix::Matrix;
use super::pace::Pace;
use super::walk::Walk;
use crate::problem::Problem;
use crate::run::Worker;
use crate::timetable::Assignment;

/// More reads the clock less often, and stops later.
const STEPS_PER_GRANT: u64 = 16;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Settings {
    pub semi_random: bool,
    pub construction_share: f64,
    pub loops_before_tabu: u64,
    pub tabu_delta: f64,
    pub tabu_patience: f64,
    pub kappa: f64,
    pub rho: f64,
    pub alpha: f64,
    pub eta: f64,
}

/// The loop of figure 2: completes `start` by each heuristic, makes that feasible, looks ahead
/// and offers the outcome.
pub fn construct<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    (heuristics, traits): (&[(EventRule, PlaceRule)], &Traits),
    settings: &Settings,
    worker: &mut Worker,
) {
    let adjacency = Adjacency::new(problem);
    let blank = Matrix::new(problem, &adjacency, start);
    blank.offer(worker);
    let builder = construct::Builder::new(problem, traits);
    let (pace, mut made) = (&mut Pace::new(worker, STEPS_PER_GRANT), 0);
    for &(event_rule, place_rule) in heuristics {
        let mut matrix = blank.clone();
        if settings.semi_random {
            semi_random::build(&mut matrix, pace);
        } else {
            builder.build(&mut matrix, event_rule, place_rule, pace);
        }
        if !hard::solve(&mut matrix, settings, pace) {
            break;
        }
        made += 1;
        let mut walk = Walk::new(problem, &matrix.assignment());
        walk.offer(pace.worker);
        descent::look_ahead(&mut walk, pace);
        pace.until = settings.construction_share;
    }
    worker.count("constructions", made);
}

/// The first half of figure 5: variable neighbourhood descent.
pub fn descend<const W: usize>(problem: &Problem<W>, start: &Assignment, worker: &mut Worker) {
    let problem = with_room_mates(problem);
    let mut walk = Walk::new(&problem, start);
    walk.offer(worker);
    descent::descend(&mut walk, &mut Pace::new(worker, STEPS_PER_GRANT));
}

/// Observation 1: two events that only one same room suits clash too. That holds for degrees
/// and Kempe chains, but the hard cost counts shared students only (section 4.5.2).
fn with_room_mates<const W: usize>(problem: &Problem<W>) -> Problem<W> {
    let mut linked = problem.clone();
    linked.link_room_mates();
    linked
}
