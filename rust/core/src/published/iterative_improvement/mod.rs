//! The randomised iterative improvement with composite neighbourhoods of Abdullah and others.
//! A step is one round, in which every neighbourhood proposes a move.

mod neighbourhoods;
mod penalties;
#[cfg(test)]
mod tests;

use std::mem;

use serde::Deserialize;

use neighbourhoods::{Neighbourhood, Proposer};

use super::walk::Walk;
use crate::moves::Change;
use crate::problem::Problem;
use crate::run::Worker;
use crate::timetable::Assignment;

/// The counts are passed on this often, so that an interrupted run has them. More takes the
/// shared lock less often.
const ROUNDS_PER_TALLY: u64 = 256;

#[derive(Clone, Debug, Deserialize)]
pub struct Settings {
    pub neighbourhoods: Vec<Neighbourhood>,
    pub rounds: u64,
    pub draws: u64,
}

/// Figure 1: each round, the best proposal is accepted with probability `exp(-δ)`.
pub fn improve<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Settings,
    worker: &mut Worker,
) {
    let mut proposer = Proposer::new(Walk::new(problem, start), settings.draws);
    proposer.walk.offer(worker);
    let (mut wins, mut best_change) = (vec![0; settings.neighbourhoods.len()], Change::default());
    for round in 1..=settings.rounds {
        if proposer.walk.events.is_empty() || worker.grant(1) == 0 {
            break;
        }
        let mut best = None;
        for (index, &neighbourhood) in settings.neighbourhoods.iter().enumerate() {
            if proposer.propose(neighbourhood, &mut worker.random) {
                // Ties go by lot, or the counts would favour whichever is listed first.
                let proposal = (proposer.walk.delta(), worker.random.bits(), index);
                if best.is_none_or(|best| proposal < best) {
                    best = Some(proposal);
                    mem::swap(&mut best_change, &mut proposer.walk.change);
                }
            }
        }
        if let Some((delta, _, index)) = best {
            wins[index] += 1;
            if worker.random.uniform() < (-delta as f64).exp() {
                mem::swap(&mut best_change, &mut proposer.walk.change);
                proposer.commit(delta);
                proposer.walk.offer(worker);
            }
        }
        if round % ROUNDS_PER_TALLY == 0 {
            tally(settings, &mut wins, worker);
        }
    }
    tally(settings, &mut wins, worker);
}

fn tally(settings: &Settings, wins: &mut [u64], worker: &Worker) {
    for (neighbourhood, wins) in settings.neighbourhoods.iter().zip(wins) {
        worker.count(&format!("{neighbourhood:?}"), mem::take(wins));
    }
}
