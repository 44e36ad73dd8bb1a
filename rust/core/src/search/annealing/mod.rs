//! One round of annealing: a fall of the temperature, from a complete timetable to a better one.
//!
//! While the round is *open*, events may be ejected and wait, which lets moves through that a full
//! timetable would bar. Their number falls with the temperature until complete timetables come and
//! go. If none does, placing repairs the one in hand. Once the round is closed, nothing is ejected.

mod changes;
mod prices;
mod schedule;
mod steps;
mod trades;

use prices::{Prices, Stakes};
pub use schedule::Annealing;
use schedule::{COOLED, Schedule};
use steps::{Annealer, Move};

use super::placing::{Placing, place_until};
use crate::kernels::{Job, Kernel};
use crate::problem::Problem;
use crate::random::Random;
use crate::run::{Score, Worker};
use crate::timetable::{Assignment, SoftCost, Timetable};

/// How many steps of each kind to make in a row. Runs of one kind keep the branches predictable.
/// The first two and `Eject` turn the waiting events over; the others improve a timetable as it is.
const MIX: [(Move, usize); 7] = [
    (Move::Replace, 15),
    (Move::Insert, 7),
    (Move::Fill, 8),
    (Move::Swap, 18),
    (Move::Eject, 8),
    (Move::KempeChain, 7),
    (Move::SlotExchange, 1),
];

/// Prices may always rise to this many times the cost per event. Where much of the cost is
/// unavoidable, they must outweigh what leaving saves; much higher, nothing would ever leave.
const PRICE_OVER_COST: f64 = 2.5;

// These are shares of the round.
/// Timetables from before this are not kept. Sooner would draw the round back to its start.
const MELTED: f64 = 0.3;
/// At each of these, the round goes back to the best complete timetable of all its workers.
/// Earlier returns lose less to bad luck, and explore less.
const RETURNS: [f64; 5] = [0.72, 0.78, 0.84, LAST_CHANCE, COOLED];
/// If it has none by then, placing gets a share to repair it. Later leaves less time to recover.
const LAST_CHANCE: f64 = 0.9;
const REPAIR: f64 = 0.05;

/// Anneals from `start`, which it refines as it stands unless it is to `melt` it first.
pub fn anneal<const W: usize>(
    kernel: impl Kernel,
    problem: &Problem<W>,
    start: &Assignment,
    (placing, annealing): (&Placing, &Annealing),
    melt: bool,
    worker: &mut Worker,
) {
    let given = Timetable::from_assignment(problem, start);
    let soft = SoftCost::new(&given).total();
    if !melt || soft <= worker.goal().soft {
        worker.offer(&given, soft);
    }
    if problem.event_count() > 0 && worker.grant(1) > 0 {
        // Narrowing assumes that everything can be placed.
        let problem =
            &if given.waiting().is_empty() { problem.narrowed() } else { problem.clone() };
        let stakes = Stakes::new(problem);
        kernel.enter(Round {
            start: Timetable::from_assignment(problem, start),
            complete: Score::of(&given, Score::UNKNOWN),
            schedule: Schedule::new(problem, annealing, &stakes, melt),
            stakes,
            placing,
            is_open: annealing.waiting > 0.0,
            keep_from: if melt { MELTED } else { 0.0 },
            worker,
        });
    }
    worker.offer(&given, soft);
}

struct Round<'a, 'p, 'r, const W: usize> {
    start: Timetable<'p, W>,
    /// A timetable counts as complete if it places as much as the start did.
    complete: Score,
    schedule: Schedule,
    stakes: Stakes,
    placing: &'a Placing,
    is_open: bool,
    keep_from: f64,
    worker: &'a mut Worker<'r>,
}

impl<const W: usize> Job for Round<'_, '_, '_, W> {
    type Output = ();

    #[inline(always)]
    fn run(mut self, kernel: impl Kernel) {
        let problem = self.start.problem;
        let (prices, seed) = (Prices::new(problem, &self.stakes), self.worker.random.bits());
        let mut annealer =
            Annealer::new(kernel, self.start.clone(), prices, Random::new(seed.into()));
        if self.placing.kinship && self.schedule.uses_kinship() {
            annealer.enable_kinship();
        }
        for until in RETURNS.into_iter().chain([f64::INFINITY]) {
            if !self.cool(&mut annealer, until) {
                break;
            }
            self.worker.adopt_best();
            if self.worker.best() < self.complete {
                annealer
                    .jump_to(Timetable::from_assignment(problem, self.worker.best_assignment()));
            } else if until >= LAST_CHANCE {
                let repaired = self.repair(kernel, &annealer.timetable);
                annealer.jump_to(repaired);
                self.is_open = false;
            }
            self.is_open &= until < COOLED;
        }
    }
}

impl<'p, const W: usize> Round<'_, 'p, '_, W> {
    /// Follows the schedule up to a share of the round. Returns whether any budget is left.
    #[inline(always)]
    fn cool(&mut self, annealer: &mut Annealer<'p, impl Kernel, W>, until: f64) -> bool {
        let (worker, schedule) = (&mut *self.worker, &self.schedule);
        let in_use = MIX.into_iter().filter(|(kind, _)| self.is_open || !kind.ejects());
        let mix: Vec<Move> = in_use.flat_map(|(kind, count)| vec![kind; count]).collect();
        let (mut kinds, batch) = (mix.iter().cycle(), batch_size(self.start.problem));
        let left_out = self.start.waiting().len();
        if !self.is_open {
            annealer.prices.prohibit();
        }
        let mut progress = worker.progress();
        while progress < until {
            let steps = worker.grant(batch);
            if steps == 0 {
                return false;
            }
            let elapsed = worker.progress() - std::mem::replace(&mut progress, worker.progress());
            let mut setting = schedule.at(progress);
            annealer.temperature = setting.temperature as f32;
            annealer.kinship_weight = setting.kinship_weight as f32;
            if self.is_open {
                setting.waiting += left_out as f64;
                let mean_cost =
                    annealer.soft.total() as f64 / self.start.problem.event_count() as f64;
                setting.highest_rate =
                    setting.highest_rate.max(PRICE_OVER_COST * mean_cost / self.stakes.mean);
                annealer.prices.steer(annealer.timetable.waiting(), setting, elapsed);
            }
            let keep_up_to = if progress < self.keep_from { worker.goal().soft } else { i64::MAX };
            for &kind in kinds.by_ref().take(steps as usize) {
                if annealer.step(kind)
                    && annealer.timetable.waiting().len() <= left_out
                    && annealer.soft.total() <= keep_up_to
                {
                    worker.offer_unless_recent(&annealer.timetable, annealer.soft.total());
                }
            }
            if annealer.soft.total() <= keep_up_to {
                worker.offer(&annealer.timetable, annealer.soft.total());
            }
        }
        true
    }

    /// Places what waits, whatever it costs; or failing that, gives back the start.
    #[inline(never)]
    fn repair(&mut self, kernel: impl Kernel, timetable: &Timetable<'p, W>) -> Timetable<'p, W> {
        let until = self.worker.progress() + REPAIR;
        let repaired = place_until(kernel, timetable.clone(), self.placing, until, self.worker);
        if Score::of(&repaired, Score::UNKNOWN) <= self.complete {
            repaired
        } else {
            self.start.clone()
        }
    }
}

/// Steps between looks at the clock and the prices: fewer where classes are huge and steps slow,
/// and where events are few and prices must keep up.
fn batch_size<const W: usize>(problem: &Problem<W>) -> u64 {
    let events = problem.event_count();
    let class = problem.spec.students.items().len() / events;
    (131_072 / class.max(1)).min(16 + 3 * events).clamp(1, 1024) as u64
}
