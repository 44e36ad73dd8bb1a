//! 256 bits handled as one value. The compiler maps its operators to the widest registers it has.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub struct Block(pub [u64; 4]);

impl Block {
    pub const BITS: usize = 256;
    pub const ZERO: Self = Self([0; 4]);

    pub fn set(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// The sum of the four words, read as signed numbers.
    #[inline(always)]
    pub fn sum(self) -> i64 {
        let [a, b, c, d] = self.0;
        a.wrapping_add(c).wrapping_add(b.wrapping_add(d)) as i64
    }
}

macro_rules! wordwise {
    ($trait:ident $method:ident, $word:path) => {
        impl $trait for Block {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
                Self([$word(a, e), $word(b, f), $word(c, g), $word(d, h)])
            }
        }
    };
}

wordwise!(BitAnd bitand, u64::bitand);
wordwise!(BitOr bitor, u64::bitor);
wordwise!(BitXor bitxor, u64::bitxor);
wordwise!(Add add, u64::wrapping_add);

impl Not for Block {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self([u64::MAX; 4])
    }
}
