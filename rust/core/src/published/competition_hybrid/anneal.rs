//! Annealing in N'1 ∪ N'2 with matching, geometric cooling and reheating (section 4.7).

use super::descent::Scan;
use super::{STEPS_PER_GRANT, Settings};
use crate::problem::Problem;
use crate::published::pace::Pace;
use crate::published::walk::{Rooming, Walk};
use crate::random::Random;
use crate::run::Worker;
use crate::timetable::Assignment;

/// The paper's.
const SAMPLE_SIZE: usize = 100;
/// Ends the sampling where a timetable has few neighbours or none.
const MAX_SAMPLE_DRAWS: usize = 100_000;

/// Anneals until the budget is spent.
pub fn anneal<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Settings,
    worker: &mut Worker,
) {
    let (mut walk, mut scan) = (Walk::new(problem, start), Scan::both(Rooming::Matched));
    walk.offer(worker);
    let (events, slots) = (walk.events.len(), problem.week.slots());
    if events == 0 {
        return;
    }
    let initial = settings.kappa * mean_variation(&mut walk, &mut worker.random);
    let size = (problem.event_count() * problem.spec.rooms * slots) as f64;
    let mut schedule = Schedule::new(initial, settings.rho * size, settings);
    // Infeasible attempts count too. They are passed over in bulk, so go by the mean slot.
    let attempts_per_slot = 1.0 + events as f64 / slots as f64;
    let pace = &mut Pace::new(worker, STEPS_PER_GRANT);
    for position in (0..events).cycle() {
        if !pace.step() {
            break;
        }
        if position == 0 {
            pace.random().shuffle(&mut walk.events);
        }
        let (event, accepts) = (walk.events[position], metropolis(schedule.temperature));
        let visited = scan.visit(&mut walk, event, pace.random(), accepts);
        walk.offer(pace.worker);
        schedule.advance(visited as f64 * attempts_per_slot, walk.cost());
    }
    worker.count("reheats", schedule.reheats);
}

pub fn metropolis(temperature: f64) -> impl Fn(i64, &mut Random) -> bool {
    move |delta, random| {
        // Past 23 temperatures no draw of 32 bits is low enough, which spares the exponential.
        delta <= 0 || {
            let (drawn, height) = (random.uniform(), delta as f64 / temperature);
            height < 23.0 && drawn < (-height).exp()
        }
    }
}

/// The mean size of the change in cost over a sample of feasible moves and swaps. If none
/// changes it, 1: reheating adds the first temperature, so that must not be 0.
pub fn mean_variation<const W: usize>(walk: &mut Walk<W>, random: &mut Random) -> f64 {
    let rooms = walk.timetable.problem.spec.rooms;
    let slots: Vec<_> = walk.timetable.problem.slots().collect();
    let neighbour = |_| {
        let (event, to) = (random.choose(&walk.events), random.choose(&slots));
        let other = walk.timetable.events_in(to).nth(random.below(rooms));
        match other {
            Some(other) if walk.can_swap(event, other, Rooming::Matched) => {
                walk.plan_swap(event, other);
            }
            None if walk.options(event, 0).contains(to)
                && walk.can_move(event, to, Rooming::Matched) =>
            {
                walk.plan_move(event, to);
            }
            _ => return None,
        }
        Some(walk.delta().abs())
    };
    let sample: Vec<i64> = (0..MAX_SAMPLE_DRAWS).filter_map(neighbour).take(SAMPLE_SIZE).collect();
    let total: i64 = sample.iter().sum();
    if total == 0 { 1.0 } else { total as f64 / sample.len() as f64 }
}

/// The temperature, by the attempts made so far.
pub struct Schedule {
    pub temperature: f64,
    pub reheats: u64,
    initial: f64,
    length: f64,
    alpha: f64,
    patience: f64,
    /// Attempts since the last cooling, the last reheating and the last improvement.
    since_cooling: f64,
    since_reheating: f64,
    since_lowest: f64,
    lowest: i64,
}

impl Schedule {
    pub fn new(initial: f64, length: f64, settings: &Settings) -> Self {
        Self {
            temperature: initial,
            reheats: 0,
            initial,
            length,
            alpha: settings.alpha,
            patience: settings.eta * length,
            since_cooling: 0.0,
            since_reheating: 0.0,
            since_lowest: 0.0,
            lowest: i64::MAX,
        }
    }

    pub fn advance(&mut self, attempts: f64, cost: i64) {
        self.since_cooling += attempts;
        self.since_reheating += attempts;
        self.since_lowest += attempts;
        // Until the heat has taken effect the cost is still the frozen one, which nothing would
        // beat in time: the temperature would then rise without end.
        if cost < self.lowest || self.since_reheating <= self.length {
            (self.lowest, self.since_lowest) = (cost, 0.0);
        }
        if self.since_cooling >= self.length {
            self.temperature *= self.alpha;
            self.since_cooling = 0.0;
        }
        if self.since_lowest >= self.patience {
            self.temperature += self.initial;
            self.reheats += 1;
            (self.since_cooling, self.since_reheating) = (0.0, 0.0);
        }
    }
}
