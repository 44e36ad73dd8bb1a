//! An event's blockers in a slot: the events there that clash with it.

use crate::ids::{Event, Id};
use crate::problem::Word;
use crate::set::Bits;

/// Intersects a row of the clash graph with a slot's members. Hits are few and fall anywhere,
/// so it first marks the words that have any, without a branch, and then visits only those.
#[derive(Clone)]
pub struct Blockers<'a> {
    members: &'a [u64],
    unscanned: &'a [Word],
    scanned: &'a [Word],
    words_with_hits: Bits,
    first: usize,
    hits: Bits,
}

impl<'a> Blockers<'a> {
    #[inline(always)]
    pub(super) fn new(row: &'a [Word], members: &'a [u64]) -> Self {
        Self {
            members,
            unscanned: row,
            scanned: &[],
            words_with_hits: Bits(0),
            first: 0,
            hits: Bits(0),
        }
    }
}

impl Iterator for Blockers<'_> {
    type Item = Event;

    #[inline(always)]
    fn next(&mut self) -> Option<Event> {
        loop {
            if let Some(bit) = self.hits.next() {
                return Some(Event::new(self.first + bit));
            }
            if let Some(position) = self.words_with_hits.next() {
                let Word { index, bits } = self.scanned[position];
                (self.first, self.hits) = (64 * index, Bits(bits & self.members[index]));
                continue;
            }
            if self.unscanned.is_empty() {
                return None;
            }
            (self.scanned, self.unscanned) = self.unscanned.split_at(self.unscanned.len().min(64));
            for (position, word) in self.scanned.iter().enumerate() {
                self.words_with_hits.0 |=
                    u64::from(word.bits & self.members[word.index] != 0) << position;
            }
        }
    }
}
