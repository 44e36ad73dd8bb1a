//! The steps that run through a list of trades from a random point, and make the first that is
//! cheap enough and finds rooms. Listing them without branches, and working out their deltas in a
//! row, is what makes annealing fast.

use std::hint::select_unpredictable;

use super::steps::{Annealer, MAX_TRADES};
use crate::ids::{Event, Id, Room, Slot};
use crate::kernels::Kernel;
use crate::moves::Trade;
use crate::set::Rooms;

impl<K: Kernel, const W: usize> Annealer<'_, K, W> {
    /// A waiting event takes a vacancy, or the place of the one event in its way.
    #[inline(always)]
    pub(super) fn replace(&mut self, event: Event) -> Option<i64> {
        let slack = self.slack() + self.prices.of(event);
        let (room, options) = self.options(event)?;
        for to in options {
            let trade =
                Trade { event, from: Slot::NONE, to, other: self.in_the_way(event, to, room) };
            if self.is_long(trade.other) {
                continue;
            }
            let delta = self.soft.trade_delta(self.kernel, self.timetable.problem, trade);
            if delta as f32 + self.kinship_lost(trade) + self.prices.of(trade.other) <= slack
                && trade.plan(&self.timetable, &mut self.change)
            {
                return Some(delta);
            }
        }
        None
    }

    /// A placed event moves to a vacancy, or swaps with the one event in its way.
    #[inline(always)]
    pub(super) fn swap(&mut self, event: Event) -> Option<i64> {
        let from = self.timetable.slot(event);
        let (room, options) = self.options(event)?;
        let mut count = 0;
        for to in options {
            let other = self.in_the_way(event, to, room);
            // With no other, test the event itself, which is sure to pass.
            let back = select_unpredictable(other.is_some(), other, event);
            let fits = self.blocker_counts.is_clear_but_for(back, from, event)
                & self.timetable.domain(back).contains(from);
            self.trades[count.min(MAX_TRADES)] = Trade { event, from, to, other };
            count += usize::from(fits & (to != from) & !self.is_long(back));
        }
        let slack = self.slack();
        for &trade in &self.trades[..count.min(MAX_TRADES)] {
            let delta = self.soft.trade_delta(self.kernel, self.timetable.problem, trade);
            if delta as f32 + self.kinship_lost(trade) <= slack
                && trade.plan(&self.timetable, &mut self.change)
            {
                return Some(delta);
            }
        }
        None
    }

    /// Some event moves into a vacancy. In a full timetable, few steps would find one by chance.
    #[inline(always)]
    pub(super) fn fill(&mut self) -> Option<i64> {
        let (skipped, problem, matching) =
            (self.skipped(), self.timetable.problem, self.timetable.matching());
        let to = (matching.with_vacancy() - skipped).pick(self.kernel, self.random.bits())?;
        let mut room = Room::new(self.random.below(problem.spec.rooms));
        if matching.can_empty(to, Rooms::only(room), Rooms::EMPTY).is_err() {
            room = matching.vacant(to).pick(self.kernel, self.random.bits())?;
        }
        let users = &self.users[room];
        let (mut count, mut index) = (0, self.random.below(users.len()));
        for _ in 0..users.len().min(MAX_TRADES) {
            let event = users[index];
            index = if index + 1 == users.len() { 0 } else { index + 1 };
            self.trades[count.min(MAX_TRADES)].event = event;
            count += usize::from(
                (self.blocker_counts.count(event, to) == 0)
                    & self.timetable.domain(event).contains(to),
            );
        }
        let slack = self.slack();
        for &Trade { event, .. } in &self.trades[..count.min(MAX_TRADES)] {
            let from = self.timetable.slot(event);
            let trade = Trade { event, from, to, other: Event::NONE };
            if from == to {
                continue;
            }
            let delta = self.soft.trade_delta(self.kernel, problem, trade);
            let refund = if from.is_some() { 0.0 } else { self.prices.of(event) };
            if delta as f32 + self.kinship_lost(trade) <= slack + refund
                && trade.plan(&self.timetable, &mut self.change)
            {
                return Some(delta);
            }
        }
        None
    }

    /// What a trade costs in kinship.
    #[inline(always)]
    fn kinship_lost(&self, trade: Trade) -> f32 {
        self.kinship_weight
            * self.kinship_sums.as_ref().map_or(0, |kinship_sums| kinship_sums.trade_loss(trade))
                as f32
    }

    /// The slots that hold at most one blocker, from a random one on; and a room to contest in them.
    /// That is mostly one that suits the event, but any may free one along an augmenting path.
    #[inline(always)]
    fn options(&mut self, event: Event) -> Option<(Room, impl Iterator<Item = Slot> + use<K, W>)> {
        let problem = self.timetable.problem;
        let suitable = problem.suitable[event].pick(self.kernel, self.random.bits())?;
        let any = Room::new(self.random.below(problem.spec.rooms));
        let room = select_unpredictable(self.random.below(4) == 0, any, suitable);
        let slots = (self.timetable.domain(event) - self.skipped())
            & self.blocker_counts.at_most(self.kernel, 1, event);
        Some((room, slots.around(Slot::new(self.random.below(problem.week.slots())))))
    }

    /// The event that clashes; or else, if no suitable room is vacant, the one in `room`.
    #[inline(always)]
    fn in_the_way(&self, event: Event, slot: Slot, room: Room) -> Event {
        let matching = self.timetable.matching();
        let crowded = (matching.vacant(slot) & self.timetable.problem.suitable[event]).is_empty();
        let occupant = select_unpredictable(crowded, matching.occupant(slot, room), Event::NONE);
        select_unpredictable(
            self.blocker_counts.count(event, slot) == 0,
            occupant,
            self.blocker_counts.lone_blocker(event, slot),
        )
    }

    #[inline(always)]
    fn is_long(&self, event: Event) -> bool {
        self.timetable.problem.has_long_events
            && event.is_some()
            && self.timetable.problem.lengths[event] > 1
    }
}
