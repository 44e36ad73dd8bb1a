//! Four published methods, a module each. All assume that every event lasts one period.
//!
//! `docs/methods.md` cites the papers, and lists each choice made where one is silent.

pub mod competition_hybrid;
pub mod hybrid_annealing;
pub mod iterative_improvement;
pub mod kempe_insertion;
pub mod workloads;

mod adjacency;
mod matrix;
mod pace;
mod walk;
mod weeks;

#[cfg(test)]
mod sketch;

use competition_hybrid::{EventRule, PlaceRule, Traits};

use crate::ids::Event;
use crate::problem::Problem;
use crate::run::Worker;
use crate::timetable::Assignment;

/// One phase of a method, with its settings.
pub enum Phase {
    SequentialHeuristic { starts: u64 },
    InsertionHeuristic(kempe_insertion::Settings),
    NeighbourhoodSearch(Vec<Event>),
    RelaxedAnnealing(hybrid_annealing::Settings),
    CompositeImprovement(iterative_improvement::Settings),
    CompetitionConstruction(Vec<(EventRule, PlaceRule)>, Traits, competition_hybrid::Settings),
    CompetitionDescent,
    CompetitionAnnealing(competition_hybrid::Settings),
}

pub fn run<const W: usize>(
    phase: &Phase,
    problem: &Problem<W>,
    start: &Assignment,
    worker: &mut Worker,
) {
    match phase {
        Phase::SequentialHeuristic { starts } => {
            kempe_insertion::sequential_heuristic(problem, start, *starts, worker);
        }
        Phase::InsertionHeuristic(settings) => {
            kempe_insertion::insertion_heuristic(problem, start, settings, worker);
        }
        Phase::NeighbourhoodSearch(events) => {
            kempe_insertion::neighbourhood_search(problem, start, events, worker);
        }
        Phase::RelaxedAnnealing(settings) => {
            hybrid_annealing::anneal(problem, start, settings, worker);
        }
        Phase::CompositeImprovement(settings) => {
            iterative_improvement::improve(problem, start, settings, worker);
        }
        Phase::CompetitionConstruction(heuristics, traits, settings) => {
            competition_hybrid::construct(problem, start, (heuristics, traits), settings, worker);
        }
        Phase::CompetitionDescent => competition_hybrid::descend(problem, start, worker),
        Phase::CompetitionAnnealing(settings) => {
            competition_hybrid::anneal(problem, start, settings, worker);
        }
    }
}
