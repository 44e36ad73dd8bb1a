//! The state of annealing, and its steps. Each step draws one threshold, the most that it may cost.

use std::hint::select_unpredictable;

use super::prices::Prices;
use crate::ids::{Event, Id, Per, Room, Slot};
use crate::kernels::Kernel;
use crate::moves::{Change, Trade};
use crate::random::Random;
use crate::set::Slots;
use crate::timetable::{BlockerCounts, KinshipSums, SoftCost, Timetable};

/// The most trades that one step tries. More finds a good one more often, in fewer steps a second.
pub const MAX_TRADES: usize = 24;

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
    /// What losing a unit of kinship costs.
    pub kinship_weight: f32,
    pub kinship_sums: Option<KinshipSums>,
    pub kernel: K,
    pub blocker_counts: BlockerCounts,
    pub random: Random,
    pub change: Change,
    pub trades: [Trade; MAX_TRADES + 1],
    /// The one-period events that each room suits.
    pub users: Per<Room, Vec<Event>>,
    /// Last periods that cost something. They are mostly empty, and would crowd every list.
    pub unpopular: Slots<W>,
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
            kinship_weight: 0.0,
            kinship_sums: None,
            kernel,
            blocker_counts: BlockerCounts::new(&timetable),
            random,
            change: Change::default(),
            trades: [Trade::NONE; MAX_TRADES + 1],
            users,
            unpopular: problem.slots().filter(is_unpopular).collect(),
            timetable,
        }
    }

    /// From now on, `kinship_weight` draws kin into the same slots.
    pub fn enable_kinship(&mut self) {
        self.kinship_sums = KinshipSums::new(&self.timetable);
    }

    /// Carries on from another timetable of the same problem.
    pub fn jump_to(&mut self, timetable: Timetable<'p, W>) {
        self.soft = SoftCost::new(&timetable);
        self.blocker_counts = BlockerCounts::new(&timetable);
        if let Some(sums) = &mut self.kinship_sums {
            sums.recount(&timetable);
        }
        self.timetable = timetable;
    }

    /// Returns whether the timetable changed.
    #[inline(always)]
    pub fn step(&mut self, kind: Move) -> bool {
        let Some(delta) = self.plan(kind) else { return false };
        let applied = self.timetable.apply_inline(&self.change);
        if applied {
            self.follow(delta);
        }
        applied
    }

    /// Brings the tallies up to date with `change`.
    #[inline(always)]
    fn follow(&mut self, delta: i64) {
        self.soft.apply_inline(self.timetable.problem, &self.change, delta);
        self.blocker_counts.apply(self.timetable.problem, &self.change);
        if let Some(kinship_sums) = &mut self.kinship_sums {
            kinship_sums.apply(&self.change);
        }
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
        let extra = match kind {
            Move::Replace if is_short => return self.replace(event),
            Move::Swap if is_short => return self.swap(event),
            Move::Replace | Move::Insert => self.insert(event)?,
            Move::Swap | Move::KempeChain => self.kempe_chain(event)?,
            Move::SlotExchange => self.exchange_slots(event)?,
            Move::Eject | Move::Fill => self.eject(event),
        };
        // Events that share a slot still do after two slots are exchanged.
        let kinship = self.kinship_sums.as_ref().filter(|_| !matches!(kind, Move::SlotExchange));
        let lost = kinship.map_or(0, |sums| sums.loss(&self.change));
        let delta = self.soft.delta(self.kernel, self.timetable.problem, &self.change);
        let total = delta as f32 + (extra + self.kinship_weight * lost as f32);
        (total <= self.slack()).then_some(delta)
    }

    /// The slots that this step leaves aside: usually the unpopular ones.
    #[inline(always)]
    pub fn skipped(&mut self) -> Slots<W> {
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
    pub fn slack(&mut self) -> f32 {
        self.temperature * self.random.exponential()
    }
}
