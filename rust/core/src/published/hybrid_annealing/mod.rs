//! Tuga, Berretta and Mendes, *A Hybrid Simulated Annealing with Kempe Chain Neighborhood for the
//! University Timetabling Problem*. A step is one event of a construction, or one move tried.

mod chains;
mod construct;
mod relaxed;
#[cfg(test)]
mod tests;

use serde::Deserialize;

use relaxed::Relaxed;

use super::adjacency::Adjacency;
use super::matrix::Matrix;
use super::pace::Pace;
use crate::problem::Problem;
use crate::run::Worker;
use crate::timetable::Assignment;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Settings {
    pub trials: u64,
    pub artificial_slots: Option<usize>,
    pub initial_acceptance: f64,
    pub beta: f64,
    /// The paper's a, and what each temperature adds to it.
    pub moves_per_event: f64,
    pub moves_growth: f64,
    pub patience: u64,
    pub reheat_after: u64,
    pub stop_after: Option<u64>,
    pub kempe_pairs: usize,
    pub kempe_iterations: u64,
    pub kempe_patience: u64,
}

/// Completes `start` with the help of artificial slots (figure 1), then empties them (figure 2).
pub fn anneal<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Settings,
    worker: &mut Worker,
) {
    let mut problem = problem.clone();
    problem.link_room_mates();
    let adjacency = Adjacency::new(&problem);
    let blank = Matrix::new(&problem, &adjacency, start);
    blank.offer(worker);
    let pace = &mut Pace::new(worker, 32);
    let matrix =
        construct::initial_solution(&blank, settings.artificial_slots, settings.trials, pace);
    if pace.worker.number == 0 {
        pace.worker.count("artificial slots", (matrix.width() - blank.width()) as u64);
    }
    let mut relaxed = Relaxed::new(matrix);
    let (mut falls, mut lowest, mut stale) = (0, i64::MAX, 0);
    while !relaxed.is_solved() && !pace.is_spent() && Some(stale) != settings.stop_after {
        let reached = cool(&mut relaxed, settings, pace);
        stale = if reached < lowest { 0 } else { stale + 1 };
        lowest = lowest.min(reached);
        falls += 1;
    }
    worker.count("coolings", falls);
}

/// One fall from the initial temperature, until not even the Kempe chains help. Returns the
/// lowest cost at the end of any temperature.
fn cool<const W: usize>(relaxed: &mut Relaxed<W>, settings: &Settings, pace: &mut Pace) -> i64 {
    let mut temperature = relaxed.mean_size() / -settings.initial_acceptance.ln();
    let mut moves_per_event = settings.moves_per_event;
    let (mut lowest, mut stale) = (i64::MAX, 0);
    while stale < settings.reheat_after {
        for _ in 0..(moves_per_event * relaxed.events.len() as f64) as u64 {
            if relaxed.is_solved() || !pace.step() {
                return lowest;
            }
            relaxed.try_move(temperature, pace.worker);
            relaxed.matrix.drop_spare_slot(settings.artificial_slots.unwrap_or(1));
        }
        stale += 1;
        if relaxed.cost() >= lowest && stale % settings.patience == 0 {
            chains::kempe_chain_heuristic(relaxed, settings, pace);
        }
        if relaxed.cost() < lowest {
            (lowest, stale) = (relaxed.cost(), 0);
        }
        temperature = 1.0 / (1.0 / temperature + settings.beta);
        moves_per_event += settings.moves_growth;
    }
    lowest
}
