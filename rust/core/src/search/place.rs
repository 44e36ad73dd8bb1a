//! Placing: the search for a complete timetable.
//!
//! On a hard problem the number of waiting events falls off a cliff within a narrow range of
//! temperatures, and then a few defects remain.
//!
//! Problems differ in what helps. Where some parts are much tighter than others, prices must learn
//! which, and quick bursts of heat shake the defects loose. Where all is tight, both melt what has
//! set, and only slow cooling will do. So two searches take turns, one of each temper, and the one
//! with fewer events waiting gets more of them.

use std::ops::{ControlFlow, Range};

use serde::Deserialize;

use super::placer::Placer;
use crate::kernels::{Job, Kernel, Supported};
use crate::problem::Problem;
use crate::run::{Score, Worker};
use crate::timetable::{Assignment, Timetable};

/// Described in the Python package's `Placing`.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Placing {
    pub hot: f64,
    pub cold: f64,
}

#[derive(Clone, Copy)]
struct Temper {
    /// The part of the way from `hot` to `cold` that it sweeps.
    range: (f64, f64),
    /// The end of a sweep is this much colder, to catch a timetable that is nearly complete.
    dip: f64,
    /// In steps per event.
    longest_sweep: u64,
    /// The steps per event after which it starts afresh, since its last defects may be frozen in.
    life: u64,
    /// Mean prices that a waiting event gains in a step, and only while at most `few` wait.
    growth: f64,
    few: usize,
    /// The share of the way that prices go back when they relax.
    relaxation: f32,
    /// One step in this many also lets a placed event drift.
    drift_every: u64,
}

const TEMPERS: [Temper; 2] = [
    Temper {
        range: (0.0, 0.83),
        dip: 1.0,
        longest_sweep: 100,
        life: 7_000,
        growth: 1e-5,
        few: usize::MAX,
        relaxation: 0.1,
        drift_every: 2,
    },
    Temper {
        range: (0.64, 0.96),
        dip: 0.8,
        longest_sweep: 20_000,
        life: 44_000,
        growth: 0.5e-5,
        few: 2,
        relaxation: 0.2,
        drift_every: 1,
    },
];

/// Steps between looks at the clock and the prices.
const BATCH: u64 = 128;
/// The length of a turn, in steps per event.
const TURN: u64 = 64;
/// Each sweep is this many times longer than the last, from one turn up to the longest.
const SLOWING: u64 = 7;
/// The leader gets this many turns for each one of the other's.
const LEAD: u64 = 4;
/// With each turn, a search's record of fewest waiting counts for this much less.
const FADING: f64 = 1.02;
/// Prices relax each time that they have had this much room to grow.
const RELAX_EVERY: f64 = 0.25;
/// The share of a sweep at which it dips.
const DIP_FROM: f64 = 0.92;

/// Searches from `start` until the worker's goal is reached or its budget is spent.
pub fn place<const W: usize>(
    kernel: Supported,
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Placing,
    worker: &mut Worker,
) {
    worker.offer(&Timetable::from_assignment(problem, start), Score::UNKNOWN);
    if !worker.reached_goal() {
        // Narrowing assumes that everything can be placed.
        let is_possible = worker.goal().unplaced <= problem.unplaceable();
        let problem = &if is_possible { problem.narrowed() } else { problem.clone() };
        place_until(
            kernel,
            Timetable::from_assignment(problem, start),
            settings,
            f64::INFINITY,
            worker,
        );
    }
}

/// Returns the timetable once the goal's events are placed, or at a share of the worker's budget.
pub(super) fn place_until<'p, const W: usize>(
    kernel: Supported,
    timetable: Timetable<'p, W>,
    settings: &Placing,
    until: f64,
    worker: &mut Worker,
) -> Timetable<'p, W> {
    kernel.run(Race { timetable, settings, until, worker })
}

struct Race<'a, 'p, 'r, const W: usize> {
    timetable: Timetable<'p, W>,
    settings: &'a Placing,
    until: f64,
    worker: &'a mut Worker<'r>,
}

impl<'p, const W: usize> Job for Race<'_, 'p, '_, W> {
    type Output = Timetable<'p, W>;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Self::Output {
        let Self { timetable, settings, until, worker } = self;
        let (mut entrants, mut turn) = (Vec::new(), 0);
        loop {
            // The second is not even built unless the first fails in its first turn.
            let index = if let Some(&temper) = TEMPERS.get(entrants.len()) {
                entrants.push(Entrant::new(kernel, timetable.clone(), temper, worker));
                entrants.len() - 1
            } else {
                turn += 1;
                let leader = usize::from(entrants[1].standing < entrants[0].standing);
                if turn % (LEAD + 1) == 0 { 1 - leader } else { leader }
            };
            let Entrant { temper, steps, .. } = entrants[index];
            if steps > temper.life * timetable.problem.event_count() as u64 {
                let longer_lived = Temper { life: temper.life + temper.life / 4, ..temper };
                entrants[index] = Entrant::new(kernel, timetable.clone(), longer_lived, worker);
            }
            if entrants[index].take_turn(settings, until, worker).is_break() {
                return entrants.swap_remove(index).placer.timetable;
            }
        }
    }
}

struct Entrant<'p, K, const W: usize> {
    placer: Placer<'p, K, W>,
    temper: Temper,
    steps: u64,
    sweep: Range<u64>,
    grown: f64,
    /// The fewest events waiting of late.
    standing: f64,
}

impl<'p, K: Kernel, const W: usize> Entrant<'p, K, W> {
    fn new(kernel: K, timetable: Timetable<'p, W>, temper: Temper, worker: &mut Worker) -> Self {
        let sweep = 0..TURN * timetable.problem.event_count() as u64;
        let placer = Placer::new(kernel, timetable, &mut worker.random);
        Self { placer, temper, steps: 0, sweep, grown: 0.0, standing: f64::INFINITY }
    }

    /// Breaks when the search is over.
    #[inline(always)]
    fn take_turn(
        &mut self,
        settings: &Placing,
        until: f64,
        worker: &mut Worker,
    ) -> ControlFlow<()> {
        let events = self.placer.timetable.problem.event_count() as u64;
        let enough = worker.goal().unplaced;
        let is_done = |timetable: &Timetable<W>| {
            timetable.waiting().is_empty() || timetable.unplaced() <= enough
        };
        self.standing *= FADING;
        for _ in 0..(TURN * events).div_ceil(BATCH).max(1) {
            let steps = if worker.progress() < until { worker.grant(BATCH) } else { 0 };
            let temperature = self.temperature(settings, events);
            self.placer.set_temperature(temperature);
            for step in self.steps..self.steps + steps {
                if is_done(&self.placer.timetable) {
                    break;
                }
                if step % self.temper.drift_every == 0 {
                    self.placer.drift(&mut worker.random);
                }
                self.placer.insert(&mut worker.random);
                worker.offer_unless_recent(&self.placer.timetable, Score::UNKNOWN);
            }
            worker.offer(&self.placer.timetable, Score::UNKNOWN);
            if steps == 0 || is_done(&self.placer.timetable) {
                return ControlFlow::Break(());
            }
            self.steps += steps;
            self.standing = self.standing.min(self.placer.timetable.waiting().len() as f64);
            self.reprice(steps);
        }
        ControlFlow::Continue(())
    }

    fn temperature(&mut self, settings: &Placing, events: u64) -> f64 {
        if self.steps >= self.sweep.end {
            let length = (SLOWING * (self.sweep.end - self.sweep.start))
                .min(self.temper.longest_sweep * events);
            self.sweep = self.steps..self.steps + length.max(1);
        }
        let phase =
            (self.steps - self.sweep.start) as f64 / (self.sweep.end - self.sweep.start) as f64;
        let ((from, to), dip) =
            (self.temper.range, if phase > DIP_FROM { self.temper.dip } else { 1.0 });
        dip * settings.hot * (settings.cold / settings.hot).powf(from + phase * (to - from))
    }

    #[inline(always)]
    fn reprice(&mut self, steps: u64) {
        let (waiting, growth) =
            (self.placer.timetable.waiting().len(), self.temper.growth * steps as f64);
        if waiting <= self.temper.few {
            // The more that wait, the fewer tries each has had.
            self.placer.raise((growth * 10.0 / (waiting + 5) as f64) as f32);
        }
        self.grown += growth;
        if self.grown > RELAX_EVERY {
            self.grown = 0.0;
            self.placer.relax(self.temper.relaxation);
        }
    }
}
