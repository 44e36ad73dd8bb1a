//! A seeded source of randomness, with the draws that the searches need.

use std::sync::LazyLock;

#[derive(Clone, Debug)]
pub struct Random(fastrand::Rng);

/// Quantiles of the exponential distribution: a lookup is far cheaper than a logarithm.
static EXPONENTIAL: LazyLock<[f32; 4096]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f32 + 0.5) / 4096.0).ln()));

impl Random {
    pub fn new(seed: u64) -> Self {
        // The generator counts from its seed, so scramble it to keep nearby seeds unrelated.
        Self(fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..)))
    }

    #[inline(always)]
    pub fn bits(&mut self) -> u32 {
        self.0.u32(..)
    }

    /// A number in `0..count`.
    #[inline(always)]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.bits()) * count as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn choose<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// A number strictly between 0 and 1.
    #[inline(always)]
    pub fn uniform(&mut self) -> f64 {
        (f64::from(self.bits()) + 0.5) / 2f64.powi(32)
    }

    /// An exponential variate of mean 1. Accepting a move whose cost is at most the temperature
    /// times this is the Metropolis rule.
    #[inline(always)]
    pub fn exponential(&mut self) -> f32 {
        EXPONENTIAL[self.bits() as usize % 4096]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
