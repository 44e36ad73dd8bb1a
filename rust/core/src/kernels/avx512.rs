//! The kernel for x86-64 processors with AVX-512 and its population count.

#![allow(unsafe_code, clippy::wildcard_imports)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::avx2::Avx2;
use super::{Block, Job, Kernel};

/// Proof that the processor has the features: only `detect` makes one.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(Avx2);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let supported = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vpopcntdq");
        Avx2::detect().filter(|_| supported).map(Self)
    }

    pub fn enter<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vpopcntdq")]
        fn compiled<J: Job>(kernel: Avx512, job: J) -> J::Output {
            job.run(kernel)
        }
        // SAFETY: `self` proves the features.
        unsafe { compiled(self, job) }
    }
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn sum_where(self, [ones, twos, fours]: [Block; 3], chosen: Block) -> Block {
        // SAFETY: `self` proves the features; both types are 32 bytes with no invalid values.
        unsafe {
            let ones = _mm256_popcnt_epi64(transmute::<Block, __m256i>(ones & chosen));
            let twos = _mm256_popcnt_epi64(transmute::<Block, __m256i>(twos & chosen));
            let fours = _mm256_popcnt_epi64(transmute::<Block, __m256i>(fours & chosen));
            let gains = _mm256_add_epi64(ones, _mm256_slli_epi64::<1>(twos));
            transmute::<__m256i, Block>(_mm256_sub_epi64(gains, _mm256_slli_epi64::<2>(fours)))
        }
    }

    #[inline(always)]
    fn below(self, cells: &[u32; 16], bound: u32) -> u64 {
        // SAFETY: `self` proves the features; both types are 64 bytes with no invalid values.
        unsafe {
            let cells = transmute::<[u32; 16], __m512i>(*cells);
            u64::from(_mm512_cmplt_epu32_mask(cells, _mm512_set1_epi32(bound as i32)))
        }
    }

    #[inline(always)]
    fn add_where(self, cells: &mut [u16; 64], mask: u64, amount: u16) {
        for (index, half) in cells.as_chunks_mut::<32>().0.iter_mut().enumerate() {
            // SAFETY: `self` proves the features; both types are 64 bytes with no invalid values.
            unsafe {
                let before = transmute::<[u16; 32], __m512i>(*half);
                let chosen = (mask >> (32 * index)) as u32;
                let amounts = _mm512_set1_epi16(amount as i16);
                let after = _mm512_mask_add_epi16(before, chosen, before, amounts);
                *half = transmute::<__m512i, [u16; 32]>(after);
            }
        }
    }

    #[inline(always)]
    fn nth_bit(self, word: u64, rank: u32) -> u32 {
        self.0.nth_bit(word, rank)
    }
}
