//! Placing: the search for a complete timetable, in ever longer sweeps of the temperature.

mod hold;
mod steps;
mod sweep;

use serde::Deserialize;
use steps::Placer;
use sweep::Sweep;

use crate::kernels::{Job, Kernel};
use crate::problem::{Kinship, Problem};
use crate::run::{Score, Worker};
use crate::timetable::{Assignment, Timetable};

/// Described in the Python package's `Placing`.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Placing {
    pub hot: f64,
    pub cold: f64,
    /// Whether either search may use kinship.
    pub kinship: bool,
}

/// Steps between looks at the clock, the temperature and the prices. More is quicker and coarser.
const BATCH: u64 = 128;
/// The first sweep and the longest, in steps per event, and the growth from one to the next. Short
/// sweeps finish easy problems sooner; long ones complete harder problems.
const FIRST_SWEEP: u64 = 64;
const LONGEST_SWEEP: u64 = 4_000;
const SLOWING: u64 = 7;
/// In steps per event. A longer window sees a slower fall through the noise, and ends a hold later.
const HOLD_WINDOW: u64 = 120;
/// Added to the number waiting wherever it divides. More damps the noise of small numbers, and the
/// response to them.
const FEW: f64 = 6.0;
/// Mean prices that the waiting events gain in a step, all together. More frees a stubborn event
/// sooner, and lets it break more of the timetable.
const GROWTH: f64 = 1.3e-4;
/// Past this many events, that gain rises in proportion to their number.
const GROWTH_EVENTS: f64 = 1_200.0;
/// Prices go this share of the way back, once in this many batches. Sooner forgets which events are
/// hard; later keeps what is no longer true.
const RELAXATION: f32 = 0.04;
const RELAX_EVERY: u64 = 400;
/// One step in this many also lets a placed event drift. Fewer opens more vacancies, and is slower.
const DRIFT_EVERY: u64 = 2;

/// Searches from `start` until the worker's goal is reached or its budget is spent.
pub fn place<const W: usize>(
    kernel: impl Kernel,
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
    kernel: impl Kernel,
    timetable: Timetable<'p, W>,
    settings: &Placing,
    until: f64,
    worker: &mut Worker,
) -> Timetable<'p, W> {
    kernel.enter(Sweeps { timetable, settings, until, worker })
}

struct Sweeps<'a, 'p, 'r, const W: usize> {
    timetable: Timetable<'p, W>,
    settings: &'a Placing,
    until: f64,
    worker: &'a mut Worker<'r>,
}

impl<'p, const W: usize> Job for Sweeps<'_, 'p, '_, W> {
    type Output = Timetable<'p, W>;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Self::Output {
        let Self { timetable, settings, until, worker } = self;
        let (events, enough) = (timetable.problem.event_count() as u64, worker.goal().unplaced);
        let is_done = |timetable: &Timetable<W>| {
            timetable.waiting().is_empty() || timetable.unplaced() <= enough
        };
        let growth = GROWTH * (events as f64 / GROWTH_EVENTS).max(1.0);
        let mut placer = Placer::new(kernel, timetable, &mut worker.random);
        // Most problems need no melting and no kinship, so the first sweep is mild and plain.
        let mild = Placing { hot: (settings.hot * settings.cold).sqrt(), ..*settings };
        let mut sweep = Sweep::new(&mild, FIRST_SWEEP * events);
        for batch in 1u64.. {
            let steps = if worker.progress() < until { worker.grant(BATCH) } else { 0 };
            placer.set_temperature(sweep.temperature);
            for step in 0..steps {
                if is_done(&placer.timetable) {
                    break;
                }
                if step % DRIFT_EVERY == 0 {
                    placer.drift(&mut worker.random);
                }
                placer.insert(&mut worker.random);
                worker.offer_unless_recent(&placer.timetable, Score::UNKNOWN);
            }
            worker.offer(&placer.timetable, Score::UNKNOWN);
            if steps == 0 || is_done(&placer.timetable) {
                break;
            }
            let waiting = placer.timetable.waiting().len() as f64;
            // The more that wait, the fewer tries each has had.
            placer.raise((growth * steps as f64 / (waiting + FEW)) as f32);
            if batch % RELAX_EVERY == 0 {
                placer.relax(RELAXATION);
            }
            if !sweep.advance(steps, waiting) {
                sweep = Sweep::new(settings, (SLOWING * sweep.length).min(LONGEST_SWEEP * events));
                let has_kinship = settings.kinship && placer.enable_kinship();
                if has_kinship && !Kinship::is_small(events as usize) {
                    sweep.hold(HOLD_WINDOW * events);
                }
            }
        }
        placer.timetable
    }
}
