//! What annealing charges for each event that waits outside the timetable.
//!
//! Feedback sets the prices, so that a chosen number of events wait and all take turns at it.
//! Left alone, the events of a scarce room would do all the waiting while others hold that room,
//! and they would be the hardest to bring back in.

use std::collections::HashMap;

use super::schedule::Setting;
use crate::ids::{Event, Id, Per};
use crate::problem::Problem;

/// The price of an event that must not wait.
const PROHIBITIVE: f32 = 1e15;
/// The share of a price that is the same for all events, large or small.
const FLAT_SHARE: f64 = 0.15;
const FIRST_RATE: f64 = 0.15;
const LOWEST_RATE: f64 = 0.03;

// How strongly, over a whole round, feedback moves the rate, a class's surcharge and an event's
// own; and how fast an event's own fades.
const RATE_GAIN: f64 = 20.0;
const CLASS_GAIN: f64 = 30.0;
const EVENT_GAIN: f64 = 1.8;
const FADING: f64 = 1.5;

// Feedback would be too noisy on a longer share of the round, fewer events or a smaller class.
const LONGEST_INTERVAL: f64 = 0.005;
const FEWEST_WAITING: f64 = 8.0;
const SMALLEST_CLASS: f64 = 0.05;

/// About what the soft cost changes by when an event moves.
pub struct Stakes {
    each: Per<Event, f64>,
    pub mean: f64,
    /// The mean square over the square of the mean: 1 if all are equal.
    pub unevenness: f64,
}

impl Stakes {
    pub fn new<const W: usize>(problem: &Problem<W>) -> Self {
        let (spec, weights) = (&problem.spec, problem.spec.weights);
        let occasional = weights.last_period + weights.three_in_a_row + weights.single_class;
        let per_student = occasional as f64 / 3.0 + weights.idle_gap as f64;
        let each = Per::from_fn(problem.event_count(), |event| {
            let preference =
                spec.slot_costs.as_ref().and_then(|costs| costs.row(event).iter().max());
            per_student * spec.students[event].len() as f64 * f64::from(problem.length(event))
                + preference.map_or(0.0, |&cost| cost as f64 / 2.0)
        });
        let moment = |power| {
            each.values().iter().map(|stake| stake.powi(power)).sum::<f64>()
                / problem.event_count() as f64
        };
        let mean = moment(1).max(1.0);
        Self { mean, unevenness: moment(2) / mean.powi(2), each }
    }
}

#[derive(Clone, Debug)]
pub struct Prices {
    /// After a zero for `Event::NONE`.
    current: Vec<f32>,
    stakes: Per<Event, f64>,
    /// The price per unit of stake.
    rate: f64,
    /// Events that suit the same rooms form a class, and share a surcharge.
    class: Per<Event, usize>,
    classes: Vec<Class>,
    surcharges: Per<Event, f64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Class {
    share: f64,
    surcharge: f64,
}

impl Prices {
    pub fn new<const W: usize>(problem: &Problem<W>, stakes: &Stakes) -> Self {
        let events = problem.event_count();
        let mut numbers = HashMap::<&[u64], usize>::new();
        let class = Per::from_fn(events, |event| {
            let next = numbers.len();
            *numbers.entry(&problem.suitable[event].0).or_insert(next)
        });
        let mut classes = vec![Class::default(); numbers.len()];
        for &class in class.values() {
            classes[class].share += 1.0 / events as f64;
        }
        let flattened = |event| (1.0 - FLAT_SHARE) * stakes.each[event] + FLAT_SHARE * stakes.mean;
        Self {
            current: vec![0.0; events + 1],
            stakes: Per::from_fn(events, flattened),
            rate: FIRST_RATE,
            class,
            classes,
            surcharges: Per::filled(events, 0.0),
        }
    }

    #[inline(always)]
    pub fn of(&self, event: Event) -> f32 {
        self.current[event.0.wrapping_add(1) as usize]
    }

    /// Steers towards the setting. `elapsed` is the share of the round since the last call.
    pub fn steer(&mut self, waiting: &[Event], setting: Setting, elapsed: f64) {
        let (events, out) = (self.class.values().len(), waiting.len() as f64);
        let elapsed = elapsed.min(LONGEST_INTERVAL);
        let excess = (out / setting.waiting - 1.0).min(3.0);
        self.rate *= (RATE_GAIN * elapsed * excess).exp();
        self.rate = self.rate.min(setting.highest_rate).max(LOWEST_RATE);

        // What the waiting events gain, all events lose, so surcharges leave the level alone.
        let step = setting.temperature * elapsed / out.max(setting.waiting).max(FEWEST_WAITING);
        for &event in waiting {
            let class = &mut self.classes[self.class[event]];
            class.surcharge += CLASS_GAIN * step / class.share.max(SMALLEST_CLASS);
            self.surcharges[event] += EVENT_GAIN * step * events as f64;
        }
        for class in &mut self.classes {
            class.surcharge -=
                CLASS_GAIN * step * out * class.share / class.share.max(SMALLEST_CLASS);
        }
        for (event, price) in Event::all(events).zip(&mut self.current[1..]) {
            let (own, shared) =
                (&mut self.surcharges[event], self.classes[self.class[event]].surcharge);
            *own -= EVENT_GAIN * step * out + FADING * elapsed * *own;
            *price = (self.rate * self.stakes[event] + shared + *own) as f32;
        }
    }

    /// Makes nothing worth leaving out.
    pub fn prohibit(&mut self) {
        self.current[1..].fill(PROHIBITIVE);
    }
}
