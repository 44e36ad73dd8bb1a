//! The temperature, the number waiting and the weight of kinship over one round of annealing.
//!
//! The temperature falls geometrically from `hot` to `warm`, where the large classes stop moving,
//! and then faster to `cold`:
//!
//! ```text
//! cold = settings.cold × the smallest weight
//! warm = max(settings.warm × mean stake × stiffness, 1.5 cold)
//! hot  = max(settings.hot × mean stake × stiffness, warm, 3 cold)
//!        × max(1, unevenness / EVEN) × max(1, SMALL / events)
//! ```

use serde::Deserialize;

use super::prices::Stakes;
use crate::problem::{Kinship, Problem};
use crate::set::Slots;

/// Described in the Python package's `Annealing`.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Annealing {
    pub hot: f64,
    pub warm: f64,
    pub cold: f64,
    pub waiting: f64,
    pub attraction: f64,
}

/// Cooling ends at this share of the round. The rest descends from the best timetable; more of it
/// would find nothing further.
pub const COOLED: f64 = 0.98;
/// The two legs share the time as `ln(hot / warm)` to `LOWER_LEG × sqrt(ln(warm / cold))`. More
/// settles the small classes better, and the large ones worse.
const LOWER_LEG: f64 = 0.25;
/// The events to keep waiting at `warm` and at `cold`. More lets more moves through, and makes
/// complete timetables rarer.
const FEW_WAITING: [f64; 2] = [1.4, 0.3];
/// The highest rate of prices at the start, this share of the way to `warm`, and from `warm` on.
/// Higher completes a tight timetable more surely, and fixes its first, poor arrangement.
const HIGHEST_RATES: [f64; 3] = [0.32, 0.72, 3.0];
const RATE_TURN: f64 = 0.6;
/// The shares of the round at which kinship's weight peaks and is gone. An earlier peak lets it
/// overrule the cost; a later end leaves less time to undo what it got wrong.
const KINSHIP_TURNS: [f64; 2] = [0.55, 0.93];
/// Stakes more uneven than this raise `hot`. Lower frees the largest classes for longer, and wastes
/// more of the round on the rest.
const EVEN: f64 = 1.35;
/// Problems of fewer events begin hotter and go without kinship. That takes steps, which they have
/// to spare, and gets them out of local optima, which they have few ways round.
const SMALL: f64 = 40.0;

/// What the schedule asks for at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub temperature: f64,
    /// How many events should wait, on average.
    pub waiting: f64,
    /// The most that waiting may cost, per unit of stake. It stays low above `warm`, however many
    /// events wait.
    pub highest_rate: f64,
    /// What losing a unit of kinship costs.
    pub kinship_weight: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    temperature: Curve,
    waiting: Curve,
    highest_rate: Curve,
    kinship_weight: f64,
}

impl Schedule {
    /// Unless it is to `melt` the timetable, the round begins at `warm`.
    pub fn new<const W: usize>(
        problem: &Problem<W>,
        settings: &Annealing,
        stakes: &Stakes,
        melt: bool,
    ) -> Self {
        let (weights, events) = (problem.spec.weights, problem.event_count());
        let steps =
            [weights.last_period, weights.three_in_a_row, weights.single_class, weights.idle_gap];
        let cold =
            settings.cold * steps.into_iter().filter(|&step| step > 0).min().unwrap_or(1) as f64;
        let stiffness = stiffness(problem);
        // With tiny classes, the smallest step is the scale throughout.
        let warm = (settings.warm * stakes.mean * stiffness).max(1.5 * cold);
        let hot = (settings.hot * stakes.mean * stiffness).max(warm).max(3.0 * cold)
            * (stakes.unevenness / EVEN).max(1.0)
            * (SMALL / events as f64).max(1.0);
        let (upper, lower) = ((hot / warm).ln(), LOWER_LEG * (warm / cold).ln().sqrt());
        let knee = if melt { COOLED * upper / (upper + lower) } else { 0.0 };
        let [few, fewest] = FEW_WAITING;
        let many = (settings.waiting * events as f64).max(few);
        let [first, middle, last] = HIGHEST_RATES;
        Self {
            temperature: Curve { values: [hot, warm, cold], knee, end: COOLED },
            waiting: Curve { values: [many, few, fewest], knee, end: COOLED },
            highest_rate: Curve {
                values: [first / stiffness.powi(2), middle / stiffness.powi(2), last],
                knee: RATE_TURN * knee,
                end: knee.max(0.1),
            },
            kinship_weight: if melt && events as f64 >= SMALL && Kinship::is_small(events) {
                settings.attraction
            } else {
                0.0
            },
        }
    }

    pub fn uses_kinship(&self) -> bool {
        self.kinship_weight > 0.0
    }

    pub fn at(&self, progress: f64) -> Setting {
        let (temperature, [peak, end]) = (self.temperature.at(progress), KINSHIP_TURNS);
        let rise = (progress / peak).min((end - progress) / (end - peak)).max(0.0);
        Setting {
            temperature,
            kinship_weight: self.kinship_weight * rise * temperature / f64::from(Kinship::UNIT),
            waiting: self.waiting.at(progress),
            highest_rate: self.highest_rate.at(progress),
        }
    }
}

/// Two geometric legs, through the values at 0, at `knee` and from `end` on.
#[derive(Clone, Copy, Debug)]
struct Curve {
    values: [f64; 3],
    knee: f64,
    end: f64,
}

impl Curve {
    fn at(&self, progress: f64) -> f64 {
        let [first, middle, last] = self.values;
        if progress < self.knee {
            first * (middle / first).powf(progress / self.knee)
        } else {
            middle
                * (last / middle).powf(((progress - self.knee) / (self.end - self.knee)).min(1.0))
        }
    }
}

/// A factor on the temperatures, from 1 to 1.8. Events stop moving at a higher temperature where
/// classes are large, and where there are many clashes for each possible start.
fn stiffness<const W: usize>(problem: &Problem<W>) -> f64 {
    let class = problem.spec.students.items().len() as f64 / problem.event_count() as f64;
    let starts: usize = problem.starts.values().iter().map(Slots::len).sum();
    let crowding = problem.clashes.neighbours.items().len() as f64 / starts.max(1) as f64;
    (class / 10.0).clamp(1.0, 10.0).powf(0.1) * (crowding / 2.2).clamp(1.0, 2.5).powf(0.4)
}

#[cfg(test)]
mod tests {
    use super::{Annealing, Problem, Schedule, Stakes};
    use crate::testing::{random_spec, shape};

    const SETTINGS: Annealing =
        Annealing { hot: 0.095, warm: 0.038, cold: 0.17, waiting: 0.1, attraction: 0.6 };

    #[test]
    fn uneven_classes_start_hotter() {
        let first_temperature = |size: fn(u32) -> u32| {
            let mut spec = random_spec(shape(5, 9, 4, 100, 600, false), 1);
            spec.students = (0..100).map(|event| 600 * event..600 * event + size(event)).collect();
            let problem = Problem::<1>::new(spec).unwrap();
            Schedule::new(&problem, &SETTINGS, &Stakes::new(&problem), true).at(0.0).temperature
        };
        // Both have 20 students in the mean class.
        let uneven = first_temperature(|event| if event < 2 { 510 } else { 10 });
        assert!(uneven > 5.0 * first_temperature(|_| 20));
    }
}
