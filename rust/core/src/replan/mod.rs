//! Re-planning: the search for a complete timetable that is close to an old one.
//!
//! Rounds of ejection chains do the work at any size. After the first, a short exact search either
//! proves that no fewer changes will do, finds fewer, or gives up. The cost that it reports is the
//! soft cost plus the penalty for changes.

mod chains;
mod exact;
mod plan;

use chains::Chains;
use plan::Plan;
use serde::Deserialize;

use crate::problem::Problem;
use crate::run::Worker;
use crate::timetable::Assignment;

/// Counted if no complete timetable changes fewer times.
const PROVED: &str = "fewest moves proved";
/// A round's length. Longer rounds find fewer changes, and keep an easy job waiting.
const CHAINS_PER_EVENT: usize = 300;
/// The search ends after this many rounds in a row without gain. More trades time for luck.
const PATIENCE: u32 = 3;
/// A round's first temperature, per student of an average event. Hotter escapes more local
/// optima of the soft cost, and needs longer to settle.
const HEAT: f64 = 0.3;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Replanning {
    /// The penalties for a change of room alone, of time alone and of both, in rising order.
    pub room: i64,
    pub time: i64,
    pub both: i64,
    /// Whether the penalties are low enough for soft cost to outweigh them.
    pub trades: bool,
    /// The fewest unplaced events that any timetable has, as far as is proved.
    pub floor: usize,
}

pub fn replan<const W: usize>(
    problem: &Problem<W>,
    old: &Assignment,
    start: &Assignment,
    mut settings: Replanning,
    worker: &mut Worker,
) {
    settings.floor = settings.floor.max(problem.unplaceable());
    let mut chains = Chains::new(Plan::new(problem, old, start, settings));
    chains.offer(worker);
    let mut running = round(&mut chains, worker);
    if !settings.trades && settings.floor == problem.unplaceable() {
        let mut root = Plan::new(problem, old, old, settings);
        // First times alone, which is far easier to prove, and then rooms too.
        for unit in [settings.time, 1] {
            let complete = chains.plan.timetable.waiting().is_empty();
            let to_beat = if complete { chains.plan.penalty } else { i64::MAX };
            let outcome = exact::search(&mut root, to_beat, unit, worker);
            if let Some(better) = outcome.better {
                chains = Chains::new(Plan::new(problem, old, &better, settings));
                chains.offer(worker);
            }
            if !outcome.proved || !chains.plan.timetable.waiting().is_empty() {
                break;
            }
            if unit == settings.time && !worker.reached_goal() {
                worker.count(PROVED, 1);
            }
        }
    }
    let mut idle = 0;
    while running && (idle < PATIENCE || worker.best().unplaced > settings.floor) {
        let before = worker.best();
        running = round(&mut chains, worker);
        idle = if worker.best() < before { 0 } else { idle + 1 };
    }
}

/// Chains under a falling temperature. False if there is nothing more to do, or no budget.
fn round<const W: usize>(chains: &mut Chains<W>, worker: &mut Worker) -> bool {
    let problem = chains.plan.timetable.problem;
    let students = problem.spec.students.items().len() as f64 / problem.event_count() as f64;
    let length = CHAINS_PER_EVENT * (chains.restless.len() + 1);
    (0..length).all(|done| {
        let left = 1.0 - (done as f64 / length as f64).max(worker.progress());
        let slack = HEAT * students * left.powi(3) * f64::from(worker.random.exponential());
        !chains.restless.is_empty() && chains.attempt(slack as i64, worker)
    })
}
