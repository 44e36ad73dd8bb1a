//! The steps of the search, and the two phases that are made of them.

mod annealer;
mod annealing;
mod chain;
mod deck;
mod keeper;
mod kicks;
mod places;
mod placing;
mod plan;
mod polish;
mod rooms;
mod schedule;
mod start;
mod students;
mod team;
#[cfg(test)]
mod tests;
mod workload;

pub use annealing::anneal;
pub use placing::place;
pub use polish::polish;
pub use workload::given_chains;

use slotwise_common::random::Random;
use slotwise_common::run;

use crate::assignment::Assignment;
use crate::ids::{Event, Request};
use crate::time::{LANES, Lanes};
use crate::timetable::{Survey, Timetable};

pub type Worker<'r> = run::Worker<'r, Assignment>;

/// Steps between readings of the clock.
const BATCH: u64 = 128;
/// How many draws of noise are made beforehand.
const NOISES: usize = 1 << 12;

/// An event with one of its times, and perhaps one of its rooms.
#[derive(Clone, Copy, Debug)]
struct Pin {
    event: Event,
    time: u32,
    room: Option<u32>,
}

impl Pin {
    fn holds(self, timetable: &Timetable) -> bool {
        let place = timetable.places[self.event];
        place.time == self.time && self.room.is_none_or(|room| room == place.room)
    }
}

/// A timetable at a temperature. Each step makes a trial, and commits it if the change is within an
/// allowance that was drawn first.
struct Search<'p> {
    timetable: Timetable<'p>,
    random: Random,
    temperature: f32,
    /// Gumbel noise. The least of some costs, each plus the temperature times a draw, is a sample of
    /// the Boltzmann distribution.
    noises: Box<[f32; NOISES + LANES]>,
    /// Requests that were lately in a clash or a crowded section.
    troubled: Vec<Request>,
    /// No chain is kept that moves this event from there.
    pin: Option<Pin>,
    // The rest are kept between steps only for their memory.
    survey: Survey,
    ranks: Vec<Lanes>,
    chain: Vec<chain::Lifted>,
    blockers: Vec<Event>,
    ejected: Vec<Event>,
}

impl<'p> Search<'p> {
    fn new(timetable: Timetable<'p>, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let quantile = |rank: usize| (-((rank as f32 + 0.5) / (NOISES + LANES) as f32).ln()).ln();
        let mut noises = Box::new(std::array::from_fn(quantile));
        random.shuffle(&mut noises[..]);
        Self {
            timetable,
            random,
            temperature: 1.0,
            noises,
            troubled: Vec::new(),
            pin: None,
            survey: Survey::default(),
            ranks: Vec::new(),
            chain: Vec::new(),
            blockers: Vec::new(),
            ejected: Vec::new(),
        }
    }

    #[inline(always)]
    fn chance(&mut self, probability: f32) -> bool {
        (self.random.bits() >> 8) as f32 / ((1 << 24) as f32) < probability
    }

    /// The most that a step may add. Drawing it first is the Metropolis rule.
    #[inline(always)]
    fn allowance(&mut self) -> f32 {
        self.temperature * self.random.exponential()
    }
}
