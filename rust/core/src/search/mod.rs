//! The default method's two searches. Both keep a valid partial timetable. An event that is not in
//! it *waits*, and its *price* is what the search charges for that.

mod annealing;
mod placing;
#[cfg(test)]
mod tests;

pub use annealing::{Annealing, anneal};
pub use placing::{Placing, place};
