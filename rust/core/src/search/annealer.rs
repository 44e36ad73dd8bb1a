//! The steps of annealing.
//!
//! Each step draws one threshold, the most that it may cost, then runs through a list of moves
//! from a random point and makes the first that is cheap enough and finds rooms. Listing moves
//! without branches, and pricing them in a row, is what makes it fast.

use std::hint::select_unpredictable;

use super::prices::Prices;
use crate::ids::{Event, Id, Per, Room, Slot};
use crate::kernels::Kernel;
use crate::moves::{self, Change, Trade};
use crate::random::Random;
use crate::set::{Rooms, Slots};
use crate::timetable::{Clashes, SoftCost, Timetable};

/// The most moves that one step considers.
const MAX_TRADES: usize = 24;
/// Longer Kempe chains take long to find, and are seldom accepted.
const LONGEST_CHAIN: usize = 7;

#[derive(Clone, Copy, Debug)]
pub enum Move {
    Replace,
    Insert,
    Fill,
    Swap,
    Eject,
    KempeChain,
    SlotExchange,
}

impl Move {
    pub fn ejects(self) -> bool {
        matches!(self, Self::Replace | Self::Insert | Self::Eject)
    }
}

pub struct Annealer<'p, K, const W: usize> {
    pub timetable: Timetable<'p, W>,
    pub soft: SoftCost,
    pub prices: Prices,
    pub temperature: f32,
    kernel: K,
    clashes: Clashes,
    random: Random,
    change: Change,
    trades: [Trade; MAX_TRADES + 1],
    /// The one-period events that each room suits.
    users: Per<Room, Vec<Event>>,
    /// Last periods that cost something. They are mostly empty, and would crowd every list.
    unpopular: Slots<W>,
}

impl<'p, K: Kernel, const W: usize> Annealer<'p, K, W> {
    pub fn new(kernel: K, timetable: Timetable<'p, W>, prices: Prices, random: Random) -> Self {
        let problem = timetable.problem;
        let mut users = Per::filled(problem.spec.rooms, Vec::new());
        for event in problem.events().filter(|&event| problem.length(event) == 1) {
            for room in problem.suitable[event] {
                users[room].push(event);
            }
        }
        let is_unpopular =
            |&slot: &Slot| problem.week.is_last(slot) && problem.spec.weights.last_period > 0;
        Self {
            soft: SoftCost::new(&timetable),
            prices,
            temperature: 0.0,
            kernel,
            clashes: Clashes::new(&timetable),
            random,
            change: Change::default(),
            trades: [Trade::NONE; MAX_TRADES + 1],
            users,
            unpopular: problem.slots().filter(is_unpopular).collect(),
            timetable,
        }
    }

    /// Carries on from another timetable of the same problem.
    pub fn jump_to(&mut self, timetable: Timetable<'p, W>) {
        let problem = timetable.problem;
        self.change.clear();
        for event in problem.events().filter(|&e| self.timetable.slot(e) != timetable.slot(e)) {
            self.change.push(event, self.timetable.slot(event), timetable.slot(event));
        }
        let delta = self.soft.delta(self.kernel, problem, &self.change);
        self.soft.apply(problem, &self.change, delta);
        self.clashes.apply(problem, &self.change);
        self.timetable = timetable;
    }

    /// Returns whether the timetable changed.
    #[inline(always)]
    pub fn step(&mut self, kind: Move) -> bool {
        let Some(delta) = self.plan(kind) else { return false };
        let applied = self.timetable.apply(&self.change);
        if applied {
            self.soft.apply(self.timetable.problem, &self.change, delta);
            self.clashes.apply(self.timetable.problem, &self.change);
        }
        applied
    }

    /// Leaves an accepted move in `change`, and returns its soft cost.
    #[inline(always)]
    fn plan(&mut self, kind: Move) -> Option<i64> {
        let event = match kind {
            Move::Fill => return self.fill(),
            Move::Replace | Move::Insert => self.waiting_event()?,
            _ => self.placed_event()?,
        };
        // Trades are for one-period events; a long one takes the general form of the same move.
        let is_short = self.timetable.problem.length(event) == 1;
        match kind {
            Move::Replace if is_short => self.replace(event),
            Move::Replace | Move::Insert => self.insert(event),
            Move::Swap if is_short => self.swap(event),
            Move::Swap | Move::KempeChain => self.kempe_chain(event),
            Move::SlotExchange => self.exchange_slots(event),
            Move::Eject | Move::Fill => self.eject(event),
        }
    }

    /// A waiting event takes a vacancy, or the place of the one event in its way.
    #[inline(always)]
    fn replace(&mut self, event: Event) -> Option<i64> {
        let slack = self.slack() + self.prices.of(event);
        let (room, options) = self.options(event)?;
        for to in options {
            let trade =
                Trade { event, from: Slot::NONE, to, other: self.in_the_way(event, to, room) };
            if self.is_long(trade.other) {
                continue;
            }
            let delta = self.soft.trade_delta(self.kernel, self.timetable.problem, trade);
            if delta as f32 + self.prices.of(trade.other) <= slack
                && trade.plan(&self.timetable, &mut self.change)
            {
                return Some(delta);
            }
        }
        None
    }

    /// A placed event moves to a vacancy, or swaps with the one event in its way.
    #[inline(always)]
    fn swap(&mut self, event: Event) -> Option<i64> {
        let from = self.timetable.slot(event);
        let (room, options) = self.options(event)?;
        let mut count = 0;
        for to in options {
            let other = self.in_the_way(event, to, room);
            // With no other, test the event itself, which is sure to pass.
            let back = select_unpredictable(other.is_some(), other, event);
            let fits = self.clashes.is_clear_but_for(back, from, event)
                & self.timetable.domain(back).contains(from);
            self.trades[count.min(MAX_TRADES)] = Trade { event, from, to, other };
            count += usize::from(fits & (to != from) & !self.is_long(back));
        }
        let slack = self.slack();
        for &trade in &self.trades[..count.min(MAX_TRADES)] {
            let delta = self.soft.trade_delta(self.kernel, self.timetable.problem, trade);
            if delta as f32 <= slack && trade.plan(&self.timetable, &mut self.change) {
                return Some(delta);
            }
        }
        None
    }

    /// Some event moves into a vacancy. In a full timetable, few steps would find one by chance.
    #[inline(always)]
    fn fill(&mut self) -> Option<i64> {
        let (skipped, problem, seating) =
            (self.skipped(), self.timetable.problem, self.timetable.seating());
        let to = (seating.with_vacancy() - skipped).pick(self.kernel, self.random.bits())?;
        let mut room = Room::new(self.random.below(problem.spec.rooms));
        if seating.can_empty(to, Rooms::only(room), Rooms::EMPTY).is_err() {
            room = seating.vacant(to).pick(self.kernel, self.random.bits())?;
        }
        let users = &self.users[room];
        let (mut count, mut index) = (0, self.random.below(users.len()));
        for _ in 0..users.len().min(MAX_TRADES) {
            let event = users[index];
            index = if index + 1 == users.len() { 0 } else { index + 1 };
            self.trades[count.min(MAX_TRADES)].event = event;
            count += usize::from(
                (self.clashes.count(event, to) == 0) & self.timetable.domain(event).contains(to),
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
            if delta as f32 <= slack + refund && trade.plan(&self.timetable, &mut self.change) {
                return Some(delta);
            }
        }
        None
    }

    #[inline(always)]
    fn eject(&mut self, event: Event) -> Option<i64> {
        moves::eject(&self.timetable, event, &mut self.change);
        self.affordable(self.prices.of(event))
    }

    /// A waiting event goes in, ejecting several if need be.
    #[inline(always)]
    fn insert(&mut self, event: Event) -> Option<i64> {
        let starts = self.timetable.problem.starts[event] - self.skipped();
        let easy = starts & self.with_few_clashes(event, 2);
        // Now and then try anywhere, or an event with few starts could be shut out for good.
        let options = if easy.is_empty() || self.random.below(8) == 0 { starts } else { easy };
        let start = options.pick(self.kernel, self.random.bits())?;
        let random = &mut self.random;
        moves::insert(&self.timetable, event, start, |_| random.bits() as f32, &mut self.change);
        let ejected: f32 =
            self.change.shifts()[1..].iter().map(|shift| self.prices.of(shift.event)).sum();
        self.affordable(ejected - self.prices.of(event))
    }

    #[inline(always)]
    fn kempe_chain(&mut self, event: Event) -> Option<i64> {
        let from = self.timetable.slot(event);
        let options = self.timetable.domain(event) - self.skipped() - Slots::only(from);
        let options = options & self.with_few_clashes(event, 2);
        let to = options.pick(self.kernel, self.random.bits())?;
        let planned = moves::counted_kempe_chain(
            &self.timetable,
            &self.clashes,
            (event, to),
            LONGEST_CHAIN,
            &mut self.change,
        );
        if planned { self.affordable(0.0) } else { None }
    }

    #[inline(always)]
    fn exchange_slots(&mut self, event: Event) -> Option<i64> {
        let from = self.timetable.slot(event);
        let to = (self.timetable.domain(event) - Slots::only(from))
            .pick(self.kernel, self.random.bits())?;
        if moves::exchange_slots(&self.timetable, from, to, &mut self.change) {
            self.affordable(0.0)
        } else {
            None
        }
    }

    #[inline(always)]
    fn affordable(&mut self, price: f32) -> Option<i64> {
        let delta = self.soft.delta(self.kernel, self.timetable.problem, &self.change);
        (delta as f32 + price <= self.slack()).then_some(delta)
    }

    /// The slots that hold at most one clash, from a random one on; and a room to contest in them.
    /// That is mostly one that suits the event, but any may free one along an augmenting path.
    #[inline(always)]
    fn options(&mut self, event: Event) -> Option<(Room, impl Iterator<Item = Slot> + use<K, W>)> {
        let problem = self.timetable.problem;
        let suitable = problem.suitable[event].pick(self.kernel, self.random.bits())?;
        let any = Room::new(self.random.below(problem.spec.rooms));
        let room = select_unpredictable(self.random.below(4) == 0, any, suitable);
        let slots = (self.timetable.domain(event) - self.skipped())
            & self.clashes.at_most(self.kernel, 1, event);
        Some((room, slots.around(Slot::new(self.random.below(problem.week.slots())))))
    }

    /// The event that clashes; or else, if no suitable room is vacant, the one in `room`.
    #[inline(always)]
    fn in_the_way(&self, event: Event, slot: Slot, room: Room) -> Event {
        let seating = self.timetable.seating();
        let crowded = (seating.vacant(slot) & self.timetable.problem.suitable[event]).is_empty();
        let occupant = select_unpredictable(crowded, seating.occupant(slot, room), Event::NONE);
        select_unpredictable(
            self.clashes.count(event, slot) == 0,
            occupant,
            self.clashes.lone_blocker(event, slot),
        )
    }

    /// The starts from which no period of the event meets more than `most` clashes.
    #[inline(always)]
    fn with_few_clashes(&self, event: Event, most: u32) -> Slots<W> {
        self.clashes.at_most(self.kernel, most, event).runs_of(self.timetable.problem.length(event))
    }

    #[inline(always)]
    fn is_long(&self, event: Event) -> bool {
        self.timetable.problem.has_long_events
            && event.is_some()
            && self.timetable.problem.lengths[event] > 1
    }

    /// The slots that this step leaves aside: usually the unpopular ones.
    #[inline(always)]
    fn skipped(&mut self) -> Slots<W> {
        select_unpredictable(self.random.below(8) == 0, Slots::EMPTY, self.unpopular)
    }

    #[inline(always)]
    fn waiting_event(&mut self) -> Option<Event> {
        let waiting = self.timetable.waiting();
        waiting.get(self.random.below(waiting.len())).copied()
    }

    #[inline(always)]
    fn placed_event(&mut self) -> Option<Event> {
        let event = Event::new(self.random.below(self.timetable.problem.event_count()));
        self.timetable.is_placed(event).then_some(event)
    }

    #[inline(always)]
    fn slack(&mut self) -> f32 {
        self.temperature * self.random.exponential()
    }
}
