//! The kernel for any processor, and the reference for the others.

use super::{Block, Job, Kernel};

#[derive(Clone, Copy, Debug)]
pub struct Portable;

/// For each byte, its bits widened to eight masks.
static WIDENED: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        if (index / 8) >> (index % 8) & 1 == 1 {
            table[index / 8][index % 8] = u16::MAX;
        }
        index += 1;
    }
    table
};

impl Kernel for Portable {
    #[inline(never)]
    fn enter<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }

    #[inline(always)]
    fn sum_where(self, [ones, twos, fours]: [Block; 3], chosen: Block) -> Block {
        let (ones, twos, fours) = (ones & chosen, twos & chosen, fours & chosen);
        let mut sums = Block::ZERO;
        for (index, sum) in sums.0.iter_mut().enumerate() {
            let count = |plane: Block| u64::from(plane.0[index].count_ones());
            *sum = (count(ones) + 2 * count(twos)).wrapping_sub(4 * count(fours));
        }
        sums
    }

    #[inline(always)]
    fn below(self, cells: &[u32; 16], bound: u32) -> u64 {
        let mut mask = 0u32;
        for (index, &cell) in cells.iter().enumerate() {
            mask |= u32::from(cell < bound) << index;
        }
        u64::from(mask)
    }

    #[inline(always)]
    fn add_where(self, cells: &mut [u16; 64], mask: u64, amount: u16) {
        for (eight, byte) in cells.as_chunks_mut::<8>().0.iter_mut().zip(mask.to_le_bytes()) {
            let chosen = WIDENED[usize::from(byte)];
            for index in 0..8 {
                eight[index] = eight[index].wrapping_add(chosen[index] & amount);
            }
        }
    }

    #[inline(always)]
    fn nth_bit(self, mut word: u64, rank: u32) -> u32 {
        for _ in 0..rank {
            word &= word - 1;
        }
        word.trailing_zeros()
    }
}
