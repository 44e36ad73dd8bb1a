//! The few operations that gain from vector instructions, and the choice of them at run time.
//!
//! A search is a [`Job`], generic over a [`Kernel`]. It is dispatched once, and everything that
//! it inlines is compiled for that kernel's instructions. All kernels give identical results.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod block;
mod portable;

pub use block::Block;
pub use portable::Portable;

pub trait Kernel: Copy {
    /// Adds up the chosen ones of 256 small numbers, leaving four partial sums. `planes` holds the
    /// numbers' bits in two's complement, worth 1, 2 and -4.
    fn sum_where(self, planes: [Block; 3], chosen: Block) -> Block;

    /// A bit for each cell that is below `bound`.
    fn below(self, cells: &[u32; 16], bound: u32) -> u64;

    /// Adds `amount`, wrapping, to each cell whose bit is set in `mask`.
    fn add_where(self, cells: &mut [u16; 64], mask: u64, amount: u16);

    /// The position of the set bit that has `rank` set bits below it.
    fn nth_bit(self, word: u64, rank: u32) -> u32;
}

/// Work that runs on any kernel. Mark `run` and its hot callees `#[inline(always)]`.
pub trait Job {
    type Output;

    fn run(self, kernel: impl Kernel) -> Self::Output;
}

/// A kernel that this processor supports.
#[derive(Clone, Copy, Debug)]
pub enum Supported {
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    Portable,
}

impl Supported {
    /// Every supported kernel, the widest first.
    pub fn all() -> Vec<Self> {
        let detected = [
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            Some(Self::Portable),
        ];
        detected.into_iter().flatten().collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            Self::Portable => "portable",
        }
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(kernel) => kernel.enter(job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(kernel) => kernel.enter(job),
            Self::Portable => job.run(Portable),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::array;

    use super::{Block, Job, Kernel, Portable, Supported};
    use crate::random::Random;

    struct MatchesPortable;

    impl Job for MatchesPortable {
        type Output = ();

        fn run(self, kernel: impl Kernel) {
            let mut random = Random::new(1);
            let mut word = || u64::from(random.bits()) << 32 | u64::from(random.bits());
            for _ in 0..1000 {
                let planes = array::from_fn(|_| Block([word(), word() & word(), 0, u64::MAX]));
                let chosen = Block([word(), word(), word(), u64::MAX]);
                assert_eq!(kernel.sum_where(planes, chosen), Portable.sum_where(planes, chosen));

                let cells = array::from_fn(|_| word() as u32);
                for bound in [0, cells[3], word() as u32, u32::MAX] {
                    assert_eq!(kernel.below(&cells, bound), Portable.below(&cells, bound));
                }

                let (mask, amount) = (word() | 1, word() as u16);
                let mut ours = array::from_fn(|_| word() as u16);
                let mut theirs = ours;
                kernel.add_where(&mut ours, mask, amount);
                Portable.add_where(&mut theirs, mask, amount);
                assert_eq!(ours, theirs);

                let rank = word() as u32 % mask.count_ones();
                assert_eq!(kernel.nth_bit(mask, rank), Portable.nth_bit(mask, rank));
            }
        }
    }

    #[test]
    fn every_kernel_matches_the_portable_one() {
        for kernel in Supported::all() {
            kernel.run(MatchesPortable);
        }
    }
}
