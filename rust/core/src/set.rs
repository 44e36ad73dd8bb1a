//! Sets of slots or rooms as `W` words of bits.

use std::array;
use std::marker::PhantomData;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Range, Sub, SubAssign};

use crate::ids::{Id, Room, Slot};
use crate::kernels::Kernel;

pub type Slots<const W: usize> = Set<Slot, W>;
pub type Rooms<const W: usize> = Set<Room, W>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Set<I, const W: usize>(pub [u64; W], PhantomData<I>);

impl<I: Id, const W: usize> Set<I, W> {
    pub const EMPTY: Self = Self([0; W], PhantomData);

    #[inline(always)]
    pub fn from_words(word: impl FnMut(usize) -> u64) -> Self {
        Self(array::from_fn(word), PhantomData)
    }

    /// The members that fit in `V` words.
    pub fn resized<const V: usize>(&self) -> Set<I, V> {
        Set::from_words(|word| self.0.get(word).copied().unwrap_or(0))
    }

    /// The ids whose flag is set.
    pub fn from_flags(flags: &[bool]) -> Self {
        I::all(flags.len()).filter(|id| flags[id.index()]).collect()
    }

    #[inline(always)]
    pub fn range(ids: Range<u32>) -> Self {
        let below = |end: u32, word: usize| {
            u64::MAX.unbounded_shr(64 - end.saturating_sub(64 * word as u32).min(64))
        };
        Self::from_words(|word| below(ids.end, word) & !below(ids.start, word))
    }

    /// The positions of the cells that are below `bound`.
    #[inline(always)]
    pub fn below(kernel: impl Kernel, cells: &[[u32; 16]], bound: u32) -> Self {
        let mut set = Self::EMPTY;
        for (index, sixteen) in cells.iter().enumerate() {
            set.0[index / 4 % W] |= kernel.below(sixteen, bound) << (index % 4 * 16);
        }
        set
    }

    #[inline(always)]
    pub fn only(id: I) -> Self {
        let mut set = Self::EMPTY;
        set.insert(id);
        set
    }

    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        self.0[id.index() / 64 % W] >> (id.index() % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, id: I) {
        self.0[id.index() / 64 % W] |= 1 << (id.index() % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, id: I) {
        self.remove_if(true, id);
    }

    #[inline(always)]
    pub fn remove_if(&mut self, condition: bool, id: I) {
        self.0[id.index() / 64 % W] &= !(u64::from(condition) << (id.index() % 64));
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn first(self) -> Option<I> {
        self.into_iter().next()
    }

    /// A member drawn evenly by 32 random bits.
    #[inline(always)]
    pub fn pick(&self, kernel: impl Kernel, random: u32) -> Option<I> {
        let mut rank = ((u64::from(random) * self.len() as u64) >> 32) as u32;
        for (index, &word) in self.0.iter().enumerate() {
            if rank < word.count_ones() {
                return Some(I::new(64 * index + kernel.nth_bit(word, rank) as usize));
            }
            rank -= word.count_ones();
        }
        None
    }

    /// The members in a cyclic order that begins at `first`, or just after it.
    #[inline(always)]
    pub fn around(self, first: I) -> impl Iterator<Item = I> {
        let (words, bits) = (first.index() / 64, first.index() % 64);
        let word = |index: usize| u128::from(self.0[(index + words) % W]);
        let turned =
            Self::from_words(|index| ((word(index + 1) << 64 | word(index)) >> bits) as u64);
        turned.into_iter().map(move |id| I::new((id.index() + first.index()) % (64 * W)))
    }

    /// The ids that begin `length` members in a row.
    #[inline(always)]
    pub fn runs_of(mut self, length: u32) -> Self {
        for _ in 1..length {
            let carried = |word: usize| self.0.get(word + 1).map_or(0, |next| next << 63);
            self &= Self::from_words(|word| self.0[word] >> 1 | carried(word));
        }
        self
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign:ident $assign_method:ident, |$a:ident, $b:ident| $word:expr) => {
        impl<I: Id, const W: usize> $trait for Set<I, W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                self.$assign_method(other);
                self
            }
        }

        impl<I: Id, const W: usize> $assign for Set<I, W> {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                for index in 0..W {
                    let ($a, $b) = (self.0[index], other.0[index]);
                    self.0[index] = $word;
                }
            }
        }
    };
}

operator!(BitAnd bitand, BitAndAssign bitand_assign, |a, b| a & b);
operator!(BitOr bitor, BitOrAssign bitor_assign, |a, b| a | b);
operator!(Sub sub, SubAssign sub_assign, |a, b| a & !b);

impl<I: Id, const W: usize> FromIterator<I> for Set<I, W> {
    fn from_iter<A: IntoIterator<Item = I>>(ids: A) -> Self {
        let mut set = Self::EMPTY;
        ids.into_iter().for_each(|id| set.insert(id));
        set
    }
}

impl<I: Id, const W: usize> IntoIterator for Set<I, W> {
    type Item = I;
    type IntoIter = Members<I, W>;

    #[inline(always)]
    fn into_iter(self) -> Members<I, W> {
        Members { left: self, word: 0 }
    }
}

/// The members of a set, in rising order.
#[derive(Clone)]
pub struct Members<I, const W: usize> {
    left: Set<I, W>,
    word: usize,
}

impl<I: Id, const W: usize> Iterator for Members<I, W> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        while self.word + 1 < W && self.left.0[self.word] == 0 {
            self.word += 1;
        }
        let word = self.word % W;
        let bit = Bits(self.left.0[word]).next()?;
        self.left.0[word] &= self.left.0[word] - 1;
        Some(I::new(64 * word + bit))
    }
}

/// The positions of a word's set bits, in rising order.
#[derive(Clone, Copy)]
pub struct Bits(pub u64);

#[expect(clippy::copy_iterator, reason = "a word is cheaper to copy than to borrow")]
impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bit = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(bit)
    }
}
