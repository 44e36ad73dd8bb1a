//! The default solver's two searches. Both keep a valid partial timetable, and put a price on
//! each event that waits outside it.

mod anneal;
mod annealer;
mod place;
mod placer;
mod prices;
mod schedule;
#[cfg(test)]
mod tests;

pub use anneal::anneal;
pub use place::{Placing, place};
pub use schedule::Annealing;
