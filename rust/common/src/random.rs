//! A seeded source of randomness, with the draws that the searches need.

#[derive(Clone, Debug)]
pub struct Random(fastrand::Rng);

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
        // A float's exponent is the whole part of its logarithm, and a parabola gives the rest
        // to within 0.008: far cheaper than `ln`, and plenty for a threshold.
        let bits = (((self.bits() >> 1) | 1) as i32 as f32).to_bits();
        let (whole, rest) = ((bits >> 23) as f32 - 127.0, (bits & 0x7f_ffff) as f32 / 8_388_608.0);
        (31.0 - whole - rest * (1.3466 - 0.3466 * rest)) * std::f32::consts::LN_2
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
