//! The kernel for x86-64 processors with AVX2 and BMI2.

#![allow(unsafe_code, clippy::wildcard_imports)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Block, Job, Kernel};

/// Proof that the processor has the features: only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let supported = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        supported.then_some(Self(()))
    }
}

impl Kernel for Avx2 {
    fn enter<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn compiled<J: Job>(kernel: Avx2, job: J) -> J::Output {
            job.run(kernel)
        }
        // SAFETY: `self` proves the features.
        unsafe { compiled(self, job) }
    }

    #[inline(always)]
    fn sum_where(self, planes: [Block; 3], chosen: Block) -> Block {
        // What each nibble of each plane is worth. The last is raised by 16 to stay positive.
        const WORTH: [[u8; 16]; 3] = [
            [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4],
            [0, 2, 2, 4, 2, 4, 4, 6, 2, 4, 4, 6, 4, 6, 6, 8],
            [16, 12, 12, 8, 12, 8, 8, 4, 12, 8, 8, 4, 8, 4, 4, 0],
        ];
        // SAFETY: `self` proves the features; each transmute is between plain bytes of one size.
        unsafe {
            let (chosen, nibble) = (transmute::<Block, __m256i>(chosen), _mm256_set1_epi8(0x0f));
            let chosen_low = _mm256_and_si256(chosen, nibble);
            let chosen_high = _mm256_andnot_si256(nibble, chosen);
            let mut bytes = _mm256_setzero_si256();
            for index in 0..3 {
                let plane = transmute::<Block, __m256i>(planes[index]);
                let worth = transmute::<[[u8; 16]; 2], __m256i>([WORTH[index]; 2]);
                let low = _mm256_and_si256(plane, chosen_low);
                let high = _mm256_srli_epi16::<4>(_mm256_and_si256(plane, chosen_high));
                bytes = _mm256_add_epi8(bytes, _mm256_shuffle_epi8(worth, low));
                bytes = _mm256_add_epi8(bytes, _mm256_shuffle_epi8(worth, high));
            }
            let sums = _mm256_sad_epu8(bytes, _mm256_setzero_si256());
            transmute::<__m256i, Block>(_mm256_sub_epi64(sums, _mm256_set1_epi64x(16 * 16)))
        }
    }

    #[inline(always)]
    fn below(self, cells: &[u32; 16], bound: u32) -> u64 {
        // SAFETY: `self` proves the features; both types are 64 bytes with no invalid values.
        unsafe {
            let [low, high] = transmute::<[u32; 16], [__m256i; 2]>(*cells);
            let bound = _mm256_set1_epi32(bound as i32);
            // There is no unsigned comparison: a cell reaches the bound if it is their maximum.
            let low = _mm256_cmpeq_epi32(_mm256_max_epu32(low, bound), low);
            let high = _mm256_cmpeq_epi32(_mm256_max_epu32(high, bound), high);
            let reached = _mm256_movemask_ps(_mm256_castsi256_ps(low))
                | _mm256_movemask_ps(_mm256_castsi256_ps(high)) << 8;
            u64::from(!reached as u16)
        }
    }

    #[inline(always)]
    fn add_where(self, cells: &mut [u16; 64], mask: u64, amount: u16) {
        const LANE_BITS: [u16; 16] =
            [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
        for (index, sixteen) in cells.as_chunks_mut::<16>().0.iter_mut().enumerate() {
            // SAFETY: `self` proves the features; both types are 32 bytes with no invalid values.
            unsafe {
                let lanes = transmute::<[u16; 16], __m256i>(LANE_BITS);
                let bits = _mm256_set1_epi16((mask >> (16 * index)) as i16);
                let chosen = _mm256_cmpeq_epi16(_mm256_and_si256(bits, lanes), lanes);
                let amounts = _mm256_and_si256(chosen, _mm256_set1_epi16(amount as i16));
                let sums = _mm256_add_epi16(transmute::<[u16; 16], __m256i>(*sixteen), amounts);
                *sixteen = transmute::<__m256i, [u16; 16]>(sums);
            }
        }
    }

    #[inline(always)]
    fn nth_bit(self, word: u64, rank: u32) -> u32 {
        // SAFETY: `self` proves the features.
        unsafe { _pdep_u64(1 << rank, word).trailing_zeros() }
    }
}
