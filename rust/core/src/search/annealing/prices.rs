//! What annealing charges for each event that waits outside the timetable.
//!
//! Feedback sets the prices, so that a chosen number of events wait and all take turns at it.
//! Left alone, the events of a scarce room would do all the waiting while others hold that room,
//! and they would be the hardest to bring back in.
//!
//! ```text
//! price = rate × stake + the surcharge of the events with its rooms + its own surcharge
//! ```

use std::collections::HashMap;

use super::schedule::Setting;
use crate::ids::{Event, Id, Per};
use crate::problem::Problem;
use crate::set::Rooms;

/// The price of an event that must not wait.
const PROHIBITIVE: f32 = 1e15;
/// The share of a price that is the same for all events. More keeps small events in, and large ones
/// out for longer.
const FLAT_SHARE: f64 = 0.15;
/// A lower first rate ejects more at once, and keeps less of a timetable that was hard to complete.
const FIRST_RATE: f64 = 0.15;
/// The rate may fall below 0: ejecting a large class leaves its students with lone classes, so it
/// may never leave unless it is paid to. A lower floor takes longer to climb back from.
const LOWEST_RATE: f64 = -1.0;
/// The rate moves in proportion to itself, or to the first of these, or to the second times the
/// share of the room-hours that are spare, if that is more. Higher reaches the planned number
/// waiting sooner where rooms are plenty, and ejects too many where they are not.
const RATE_SCALES: [f64; 2] = [0.03, 0.3];

// How strongly, over a whole round, feedback moves the rate, a pool's surcharge and an event's
// own; and how fast an event's own fades. Higher gains correct sooner, and overshoot.
const RATE_GAIN: f64 = 20.0;
const POOL_GAIN: f64 = 30.0;
const EVENT_GAIN: f64 = 1.8;
const FADING: f64 = 1.5;

// Feedback acts as if the interval were no longer, and the number waiting and a pool's share of
// the events no smaller. Looser bounds respond faster, and to noise.
const LONGEST_INTERVAL: f64 = 0.005;
const FEWEST_WAITING: f64 = 8.0;
const SMALLEST_POOL: f64 = 0.05;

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
    least_scale: f64,
    /// Events that suit the same rooms form a pool, and share a surcharge.
    pool: Per<Event, usize>,
    pools: Vec<Pool>,
    surcharges: Per<Event, f64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Pool {
    share: f64,
    surcharge: f64,
}

impl Prices {
    pub fn new<const W: usize>(problem: &Problem<W>, stakes: &Stakes) -> Self {
        let events = problem.event_count();
        let mut numbers = HashMap::<&[u64], usize>::new();
        let pool = Per::from_fn(events, |event| {
            let next = numbers.len();
            *numbers.entry(&problem.suitable[event].0).or_insert(next)
        });
        let mut pools = vec![Pool::default(); numbers.len()];
        for &pool in pool.values() {
            pools[pool].share += 1.0 / events as f64;
        }
        let offered: usize = problem.open_rooms.values().iter().map(Rooms::len).sum();
        let needed: u32 = problem.lengths.values().iter().sum();
        let spare = 1.0 - f64::from(needed) / offered.max(1) as f64;
        let flattened = |event| (1.0 - FLAT_SHARE) * stakes.each[event] + FLAT_SHARE * stakes.mean;
        Self {
            current: vec![0.0; events + 1],
            stakes: Per::from_fn(events, flattened),
            rate: FIRST_RATE,
            least_scale: RATE_SCALES[0].max(RATE_SCALES[1] * spare),
            pool,
            pools,
            surcharges: Per::filled(events, 0.0),
        }
    }

    #[inline(always)]
    pub fn of(&self, event: Event) -> f32 {
        self.current[event.0.wrapping_add(1) as usize]
    }

    /// Steers towards the setting. `elapsed` is the share of the round since the last call.
    pub fn steer(&mut self, waiting: &[Event], setting: Setting, elapsed: f64) {
        let (events, out) = (self.pool.values().len(), waiting.len() as f64);
        let elapsed = elapsed.min(LONGEST_INTERVAL);
        let excess = (out / setting.waiting - 1.0).min(3.0);
        self.rate += RATE_GAIN * elapsed * excess * self.rate.abs().max(self.least_scale);
        self.rate = self.rate.min(setting.highest_rate).max(LOWEST_RATE);

        // What the waiting events gain, all events lose, so surcharges leave the level alone.
        let step = setting.temperature * elapsed / out.max(setting.waiting).max(FEWEST_WAITING);
        for &event in waiting {
            let pool = &mut self.pools[self.pool[event]];
            pool.surcharge += POOL_GAIN * step / pool.share.max(SMALLEST_POOL);
            self.surcharges[event] += EVENT_GAIN * step * events as f64;
        }
        for pool in &mut self.pools {
            pool.surcharge -= POOL_GAIN * step * out * pool.share / pool.share.max(SMALLEST_POOL);
        }
        for (event, price) in Event::all(events).zip(&mut self.current[1..]) {
            let (own, shared) =
                (&mut self.surcharges[event], self.pools[self.pool[event]].surcharge);
            *own -= EVENT_GAIN * step * out + FADING * elapsed * *own;
            *price = (self.rate * self.stakes[event] + shared + *own) as f32;
        }
    }

    /// Makes nothing worth leaving out.
    pub fn prohibit(&mut self) {
        self.current[1..].fill(PROHIBITIVE);
    }
}

#[cfg(test)]
mod tests {
    use super::{Event, Prices, Problem, Setting, Stakes};
    use crate::testing::{random_spec, shape};

    #[test]
    fn prices_fall_below_zero_while_too_few_wait_and_rise_while_too_many_do() {
        let problem = Problem::<1>::new(random_spec(shape(5, 9, 4, 20, 30, false), 1)).unwrap();
        let mut prices = Prices::new(&problem, &Stakes::new(&problem));
        let setting =
            Setting { temperature: 0.0, waiting: 1.0, highest_rate: 3.0, kinship_weight: 0.0 };
        (0..20).for_each(|_| prices.steer(&[], setting, 0.005));
        assert!(prices.of(Event(0)) < 0.0);
        (0..20).for_each(|_| prices.steer(&[Event(1), Event(2), Event(3)], setting, 0.005));
        assert!(prices.of(Event(0)) > 0.0);
    }
}
