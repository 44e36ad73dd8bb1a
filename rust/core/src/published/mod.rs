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
