//! A worker's budget, spent a step at a time from anywhere in a nest of loops.

use crate::random::Random;
use crate::run::Worker;

pub struct Pace<'w, 'r> {
    pub worker: &'w mut Worker<'r>,
    /// The share of the budget past which no step is allowed.
    pub until: f64,
    batch: u64,
    granted: u64,
    spent: bool,
}

impl<'w, 'r> Pace<'w, 'r> {
    /// Reads the clock once in `batch` steps.
    pub fn new(worker: &'w mut Worker<'r>, batch: u64) -> Self {
        Self { worker, until: 1.0, batch, granted: 0, spent: false }
    }

    /// Whether one more step may be made.
    #[inline]
    pub fn step(&mut self) -> bool {
        if self.granted == 0 {
            self.spent = self.worker.progress() > self.until;
            self.granted = if self.spent { 0 } else { self.worker.grant(self.batch) };
            self.spent = self.granted == 0;
        }
        self.granted -= u64::from(!self.spent);
        !self.spent
    }

    /// Whether the last step asked for was refused.
    pub fn is_spent(&self) -> bool {
        self.spent
    }

    #[inline]
    pub fn random(&mut self) -> &mut Random {
        &mut self.worker.random
    }
}
