//! What both engines use: typed ids, random numbers, and a run's budget and best timetable.

pub mod ids;
pub mod random;
pub mod run;
