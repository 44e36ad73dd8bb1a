//! The slot engine: one timetable state, one set of moves, and the searches built from them.
//!
//! Everything goes by index. The const parameter `W` is the number of words in a set of slots or
//! rooms, chosen once per problem, so that small problems pay for a single word.

pub use slotwise_common::{ids, random};

pub use engine::Engine;

mod engine;
pub mod kernels;
pub mod moves;
pub mod problem;
pub mod proofs;
pub mod published;
pub mod replan;
pub mod rooms;
pub mod run;
pub mod search;
pub mod set;
mod sort;
pub mod text;
pub mod timetable;

#[cfg(test)]
mod testing;
