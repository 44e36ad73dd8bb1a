//! The few operations that gain from vector instructions, and the choice of them at run time.
//!
//! A search is a [`Job`], generic over a [`Kernel`]. It is dispatched once, and everything that
//! it inlines is compiled for that kernel's instructions. All kernels give identical results.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod block;
mod check;
mod portable;

pub use block::Block;
pub use portable::Portable;

pub trait Kernel: Copy {
    /// Runs the job, compiled for this kernel's instructions.
    fn enter<J: Job>(self, job: J) -> J::Output;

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
    Avx2(avx2::Avx2),
    Portable,
}

impl Supported {
    /// Every kernel that the processor has and that agrees with the portable one, the widest first.
    pub fn all() -> Vec<Self> {
        let detected = [
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            Some(Self::Portable),
        ];
        detected.into_iter().flatten().filter(|kernel| kernel.run(check::Agrees::QUICK)).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            Self::Portable => "portable",
        }
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(kernel) => kernel.enter(job),
            Self::Portable => Portable.enter(job),
        }
    }
}
