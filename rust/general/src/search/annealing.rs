//! The search for a low soft cost, in rounds.

use super::annealer::Annealer;
use super::keeper::Keeper;
use super::schedule::{Reading, Schedule};
use super::{BATCH, Worker};
use crate::assignment::Assignment;
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::timetable::Timetable;

/// The last temperature, in least weights. Colder wastes steps; warmer leaves small costs behind.
const COLDEST: f32 = 0.15;
/// The hottest temperature is at least this many times the coldest. Refining starts there.
const LEAST_RANGE: f32 = 10.0;
/// The steps that measure a problem's changes.
const MELTING_STEPS: u64 = 1024;
/// The first round finds the band. It takes this share of the budget, or fewer steps for each event.
const PROBE_SHARE: f64 = 0.07;
const PROBE_STEPS_EACH: f64 = 150.0;
/// Each later round is this many times as long as the one before. The short ones give an interrupted
/// run something good, and are fresh tries; a higher number leaves more for the last.
const GROWTH: f64 = 3.0;
/// With a budget of fewer steps for each event than this, one round builds on the first: fresh tries
/// would be too short to pay.
const AMPLE_STEPS_EACH: f64 = 200.0;

/// Anneals from `start`. Unless it may `melt` that timetable, it only refines it.
pub fn anneal(
    kernel: Kernel,
    problem: &Problem,
    start: &Assignment,
    melt: bool,
    worker: &mut Worker,
) {
    let loaded = || {
        let mut timetable = Timetable::new(problem, &problem.all_rules, kernel);
        timetable.load(start);
        timetable
    };
    let timetable = loaded();
    let mut keeper = Keeper::new(&timetable, worker);
    let mut annealer = Annealer::new(timetable, worker.random.bits().into());
    let coldest = COLDEST * annealer.least_weight;
    if melt {
        let molten = Molten::measure(&mut annealer, worker);
        annealer.hottest = molten.large_change.max(LEAST_RANGE * coldest);
        let mut schedule = Schedule::even(annealer.hottest, coldest);
        let per_event = molten.share_of_a_step * problem.event_count() as f64;
        let probe = (PROBE_STEPS_EACH * per_event).clamp(f64::EPSILON, PROBE_SHARE);
        let end = worker.progress() + probe * (1.0 - worker.progress());
        round(&mut annealer, &mut schedule, (end, false), &mut keeper, worker);
        schedule.focus(molten.rate);
        let is_ample = AMPLE_STEPS_EACH * per_event < 1.0;
        let earlier =
            if is_ample { ((1.0 - end) / probe / 2.0).log(GROWTH).max(0.0) as i32 } else { 0 };
        for left in (0..=earlier).rev() {
            // Heat does not melt sections, so a fresh try needs them as they began.
            if is_ample && !problem.enrolment.choices.is_empty() {
                annealer.restart(loaded());
            }
            let end = end + (1.0 - end) / GROWTH.powi(left);
            round(&mut annealer, &mut schedule, (end, true), &mut keeper, worker);
        }
    } else {
        annealer.hottest = LEAST_RANGE * coldest;
        let mut schedule = Schedule::even(annealer.hottest, coldest);
        round(&mut annealer, &mut schedule, (1.0, false), &mut keeper, worker);
    }
    keeper.flush(annealer.timetable(), worker);
}

/// Follows a schedule until a share of the budget is spent, perhaps letting some events wait.
fn round(
    annealer: &mut Annealer,
    schedule: &mut Schedule,
    (end, lets_wait): (f64, bool),
    keeper: &mut Keeper,
    worker: &mut Worker,
) {
    let began = worker.progress();
    annealer.begin_round(lets_wait);
    while worker.progress() < end
        && let steps @ 1.. = worker.grant(BATCH)
    {
        let progress = (worker.progress() - began) / (end - began);
        let (temperature, reading) = schedule.at(progress);
        annealer.batch(steps, temperature, progress as f32, reading);
        keeper.watch(annealer.timetable(), worker);
    }
}

/// How a problem behaves when events move with no regard to cost.
struct Molten {
    /// Nine in ten changes are smaller.
    large_change: f32,
    /// The weighted share of steps that change the cost.
    rate: f64,
    /// What a step takes of the budget.
    share_of_a_step: f64,
}

impl Molten {
    fn measure(annealer: &mut Annealer, worker: &mut Worker) -> Self {
        let (steps, began) = (worker.grant(MELTING_STEPS), worker.progress());
        let mut reading = Reading::default();
        let mut changes = annealer.melt(steps, &mut reading);
        changes.sort_unstable();
        worker.grant(0);
        Self {
            large_change: changes.get(changes.len() * 9 / 10).map_or(0.0, |&change| change as f32),
            rate: (reading.changed / reading.drawn).max(1e-3),
            share_of_a_step: (worker.progress() - began) / MELTING_STEPS as f64,
        }
    }
}
