//! The steps that plan one change, of any size. Each returns what it adds to the sum of the waiting
//! events' prices, or `None` if it finds no change.

use super::steps::Annealer;
use crate::ids::Event;
use crate::kernels::Kernel;
use crate::moves;
use crate::set::Slots;

/// Longer Kempe chains take long to find, and are seldom accepted; shorter ones get round less.
const LONGEST_CHAIN: usize = 7;
/// Slots of more events than this are exchanged less often in proportion, as it takes longer.
const EXCHANGED: usize = 10;

impl<K: Kernel, const W: usize> Annealer<'_, K, W> {
    #[inline(always)]
    pub(super) fn eject(&mut self, event: Event) -> f32 {
        moves::eject(&self.timetable, event, &mut self.change);
        self.prices.of(event)
    }

    /// A waiting event goes in, ejecting several if need be.
    #[inline(always)]
    pub(super) fn insert(&mut self, event: Event) -> Option<f32> {
        let starts = self.timetable.problem.starts[event] - self.skipped();
        let easy = starts & self.with_few_blockers(event, 2);
        // Now and then try anywhere, or an event with few starts could be shut out for good.
        let options = if easy.is_empty() || self.random.below(8) == 0 { starts } else { easy };
        let start = options.pick(self.kernel, self.random.bits())?;
        let random = &mut self.random;
        moves::insert(&self.timetable, event, start, |_| random.bits() as f32, &mut self.change);
        let ejected: f32 =
            self.change.shifts()[1..].iter().map(|shift| self.prices.of(shift.event)).sum();
        Some(ejected - self.prices.of(event))
    }

    #[inline(always)]
    pub(super) fn kempe_chain(&mut self, event: Event) -> Option<f32> {
        let from = self.timetable.slot(event);
        let options = self.timetable.domain(event) - self.skipped() - Slots::only(from);
        let options = options & self.with_few_blockers(event, 2);
        let to = options.pick(self.kernel, self.random.bits())?;
        let planned = moves::counted_kempe_chain(
            &self.timetable,
            &self.blocker_counts,
            (event, to),
            LONGEST_CHAIN,
            &mut self.change,
        );
        planned.then_some(0.0)
    }

    #[inline(always)]
    pub(super) fn exchange_slots(&mut self, event: Event) -> Option<f32> {
        let from = self.timetable.slot(event);
        if self.random.below(self.timetable.matching().occupied(from).len()) >= EXCHANGED {
            return None;
        }
        let to = (self.timetable.domain(event) - Slots::only(from))
            .pick(self.kernel, self.random.bits())?;
        moves::exchange_slots(&self.timetable, from, to, &mut self.change).then_some(0.0)
    }

    /// The starts from which no period of the event meets more than `most` blockers.
    #[inline(always)]
    fn with_few_blockers(&self, event: Event, most: u32) -> Slots<W> {
        self.blocker_counts
            .at_most(self.kernel, most, event)
            .runs_of(self.timetable.problem.length(event))
    }
}
