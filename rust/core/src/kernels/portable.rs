//! The kernel for any processor, and the reference for the others.

use super::{Block, Kernel};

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
    #[inline(always)]
    fn sum_where(self, [ones, twos, fours]: [Block; 3], chosen: Block) -> Block {
        let (ones, twos, fours) = (ones & chosen, twos & chosen, fours & chosen);
        // Counts stay in bytes until the end, so the three planes share the last additions.
        let in_bytes = |word: u64| {
            let pairs = word - (word >> 1 & 0x5555_5555_5555_5555);
            let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
            (nibbles + (nibbles >> 4)) & 0x0f0f_0f0f_0f0f_0f0f
        };
        let mut sums = Block::ZERO;
        for (index, sum) in sums.0.iter_mut().enumerate() {
            // Counting the clear bits of the last plane adds 4 to each of a word's 64 numbers.
            let bytes = in_bytes(ones.0[index])
                + 2 * in_bytes(twos.0[index])
                + 4 * in_bytes(!fours.0[index]);
            let halves = (bytes + (bytes >> 32)) & 0xffff_ffff;
            let quarters = (halves + (halves >> 16)) & 0xffff;
            *sum = ((quarters & 0xff) + (quarters >> 8)).wrapping_sub(4 * 64);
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
