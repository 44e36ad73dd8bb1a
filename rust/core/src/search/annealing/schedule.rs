//! The temperature, the prices and the attraction of kin over one round of annealing.
//!
//! The shape of a timetable sets between `hot` and `warm`, which follow the size of the classes,
//! so most of the time goes there. The rest goes to cooling on to `cold`, which follows the
//! smallest step that the cost can take.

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

/// Cooling ends at this share of the round; the rest polishes the best timetable.
pub const COOLED: f64 = 0.98;
/// What cooling from `warm` to `cold` is worth, beside the logarithm of `hot` over `warm`.
const LOWER_LEG: f64 = 0.25;
/// The events to keep waiting at `warm` and at `cold`.
const FEW_WAITING: [f64; 2] = [1.4, 0.3];
/// The highest rate of prices at the start, this share of the way to `warm`, and from `warm` on.
const HIGHEST_RATES: [f64; 3] = [0.32, 0.72, 3.0];
const RATE_TURN: f64 = 0.6;
/// The shares of the round at which attraction peaks and is gone. It comes in slowly, or it would
/// freeze the timetable before the cost had a say.
const KINSHIP_TURNS: [f64; 2] = [0.55, 0.93];
/// Stakes that are more uneven than this raise `hot`, since the largest classes set first.
const EVEN: f64 = 1.35;
/// Problems of fewer events begin hotter: they have steps to spare, and few ways round a barrier.
/// They go without attraction, which would be one more barrier.
const SMALL: f64 = 40.0;

/// What the schedule asks for at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub temperature: f64,
    /// How many events should wait, on average.
    pub waiting: f64,
    /// The most that waiting may cost, per unit of stake. It stays low while the shape sets,
    /// however many events wait: high prices would freeze the first shape that came along.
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
        let weights = problem.spec.weights;
        let steps =
            [weights.last_period, weights.three_in_a_row, weights.single_class, weights.idle_gap];
        let cold =
            settings.cold * steps.into_iter().filter(|&step| step > 0).min().unwrap_or(1) as f64;
        let stiffness = stiffness(problem);
        // With tiny classes, the smallest step is the scale throughout.
        let warm = (settings.warm * stakes.mean * stiffness).max(1.5 * cold);
        let hot = (settings.hot * stakes.mean * stiffness).max(warm).max(3.0 * cold)
            * (stakes.unevenness / EVEN).max(1.0)
            * (SMALL / problem.event_count() as f64).max(1.0);
        let (upper, lower) = ((hot / warm).ln(), LOWER_LEG * (warm / cold).ln().sqrt());
        let knee = if melt { COOLED * upper / (upper + lower) } else { 0.0 };
        let [few, fewest] = FEW_WAITING;
        let many = (settings.waiting * problem.event_count() as f64).max(few);
        let [first, middle, last] = HIGHEST_RATES;
        Self {
            temperature: Curve { values: [hot, warm, cold], knee, end: COOLED },
            waiting: Curve { values: [many, few, fewest], knee, end: COOLED },
            highest_rate: Curve {
                values: [first / stiffness.powi(2), middle / stiffness.powi(2), last],
                knee: RATE_TURN * knee,
                end: knee.max(0.1),
            },
            kinship_weight: if melt && problem.event_count() as f64 >= SMALL {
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

/// How much hotter than usual the timetable sets, from 1 to about 2. Large classes overlap in more
/// students, and many clashes for each possible start leave fewer ways round each other.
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
