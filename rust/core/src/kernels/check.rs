//! Holds a kernel to the portable one, so that a faulty processor or emulator falls back to that.

use std::array;

use super::{Block, Job, Kernel, Portable};
use crate::random::Random;

/// Whether every operation gives the portable kernel's result on so many random inputs.
pub struct Agrees(usize);

impl Agrees {
    /// Some microseconds' worth, to run whenever a kernel is chosen.
    pub const QUICK: Self = Self(16);
}

impl Job for Agrees {
    type Output = bool;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> bool {
        let mut random = Random::new(1);
        let mut word = || u64::from(random.bits()) << 32 | u64::from(random.bits());
        let mut agrees = true;
        for _ in 0..self.0 {
            let planes = array::from_fn(|_| Block([word(), word() & word(), 0, u64::MAX]));
            let chosen = Block([word(), word(), word(), u64::MAX]);
            agrees &= kernel.sum_where(planes, chosen) == Portable.sum_where(planes, chosen);

            let cells = array::from_fn(|_| word() as u32);
            for bound in [0, cells[3], word() as u32, u32::MAX] {
                agrees &= kernel.below(&cells, bound) == Portable.below(&cells, bound);
            }

            let (mask, amount) = (word() | 1, word() as u16);
            let mut ours = array::from_fn(|_| word() as u16);
            let mut theirs = ours;
            kernel.add_where(&mut ours, mask, amount);
            Portable.add_where(&mut theirs, mask, amount);
            agrees &= ours == theirs;

            let rank = word() as u32 % mask.count_ones();
            agrees &= kernel.nth_bit(mask, rank) == Portable.nth_bit(mask, rank);
        }
        agrees
    }
}

#[cfg(test)]
mod tests {
    use super::{Agrees, Block, Job, Kernel, Portable};

    /// The portable kernel, but for one operation that is slightly wrong.
    #[derive(Clone, Copy)]
    struct Faulty(usize);

    impl Kernel for Faulty {
        fn enter<J: Job>(self, job: J) -> J::Output {
            job.run(self)
        }

        fn sum_where(self, [ones, twos, fours]: [Block; 3], chosen: Block) -> Block {
            Portable.sum_where([ones, if self.0 == 0 { ones } else { twos }, fours], chosen)
        }

        fn below(self, cells: &[u32; 16], bound: u32) -> u64 {
            Portable.below(cells, bound.saturating_add(u32::from(self.0 == 1)))
        }

        fn add_where(self, cells: &mut [u16; 64], mask: u64, amount: u16) {
            Portable.add_where(cells, mask & u64::MAX >> u32::from(self.0 == 2), amount);
        }

        fn nth_bit(self, word: u64, rank: u32) -> u32 {
            Portable.nth_bit(word, rank) % if self.0 == 3 { 32 } else { 64 }
        }
    }

    #[test]
    fn a_fault_in_any_operation_is_noticed() {
        let verdicts = [0, 1, 2, 3, 4].map(|operation| Agrees::QUICK.run(Faulty(operation)));
        assert_eq!(verdicts, [false, false, false, false, true]);
    }

    #[cfg(target_arch = "x86_64")]
    #[test]
    fn the_avx2_kernel_agrees_where_it_can_run() {
        if let Some(kernel) = crate::kernels::avx2::Avx2::detect() {
            assert!(kernel.enter(Agrees(1000)));
        }
    }
}
