//! The steps of placing.
//!
//! Each step takes a waiting event and draws a start, or the choice to stay out, with probability
//! proportional to `exp(-(prices ejected + KINSHIP_WEIGHT × kinship lost) / temperature)`.

use crate::ids::{Event, Id, Per, Slot};
use crate::kernels::Kernel;
use crate::moves::{self, Change};
use crate::random::Random;
use crate::set::{Rooms, Slots};
use crate::sort::sort_by_key;
use crate::timetable::{BlockerPrices, KinshipSums, Timetable};

/// The mean price, in the whole numbers that `BlockerPrices` sums.
const MEAN_PRICE: f32 = 500.0;
const MAX_PRICE: f32 = 24.0 * MEAN_PRICE;
/// `first price ∝ length × (clashes + 1)^DEGREE_POWER × (slots / starts)^CONFINEMENT_POWER`. Higher
/// powers keep the hardest events in, and leave them stuck where they first fell.
const DEGREE_POWER: f32 = 0.6;
const CONFINEMENT_POWER: f32 = 0.35;
/// In units of price. More finds a tight packing sooner, and freezes a wrong one more often.
const KINSHIP_WEIGHT: f32 = 1.15;
/// A longer table repeats itself less, and fits the cache worse.
const NOISE_LENGTH: usize = 32_768;

pub struct Placer<'p, K, const W: usize> {
    pub timetable: Timetable<'p, W>,
    kernel: K,
    blocker_prices: BlockerPrices,
    kinship_sums: Option<KinshipSums>,
    /// The events that have not had their first try, the dearest last. A large course that came
    /// late would find dozens of small ones in its way in every slot.
    untried: Vec<Event>,
    base_prices: Per<Event, f32>,
    prices: Per<Event, f32>,
    temperature: f32,
    /// Gumbel noise, which turns the lowest of some costs into a Boltzmann draw among them.
    noise: Vec<f32>,
    /// For the event in hand, two numbers per slot.
    keys: Vec<[u32; 16]>,
    kinships: Vec<u32>,
    change: Change,
    candidate: Change,
}

impl<'p, K: Kernel, const W: usize> Placer<'p, K, W> {
    pub fn new(kernel: K, timetable: Timetable<'p, W>, random: &mut Random) -> Self {
        let problem = timetable.problem;
        let mut prices = Per::from_fn(problem.event_count(), |event| {
            let clashes = (problem.clashes.neighbours[event].len() + 1) as f32;
            let confinement =
                problem.week.slots() as f32 / problem.starts[event].len().max(1) as f32;
            problem.length(event) as f32
                * clashes.powf(DEGREE_POWER)
                * confinement.powf(CONFINEMENT_POWER)
        });
        normalise(prices.values_mut());
        let mut untried = timetable.waiting().to_vec();
        // Positive floats compare as their bits do.
        sort_by_key(&mut untried, |&event| [prices[event].to_bits().into(), 0]);
        let groups = problem.week.slots().div_ceil(16);
        Self {
            blocker_prices: BlockerPrices::new(kernel, &timetable, rounded(&prices)),
            kinship_sums: None,
            timetable,
            kernel,
            untried,
            base_prices: prices.clone(),
            prices,
            temperature: 0.0,
            noise: (0..=NOISE_LENGTH + 16 * groups)
                .map(|_| (-random.uniform().ln()).ln() as f32)
                .collect(),
            keys: vec![[0; 16]; groups],
            kinships: vec![0; 16 * groups],
            change: Change::default(),
            candidate: Change::default(),
        }
    }

    /// From now on, draws kin into the same slots. Returns false if the problem is too large.
    pub fn enable_kinship(&mut self) -> bool {
        if self.kinship_sums.is_none() {
            self.kinship_sums = KinshipSums::new(&self.timetable);
        }
        self.kinship_sums.is_some()
    }

    /// In mean prices.
    pub fn set_temperature(&mut self, temperature: f64) {
        self.temperature = MEAN_PRICE * temperature as f32;
    }

    /// Offers one waiting event every start, and the choice to stay out.
    #[inline(always)]
    pub fn insert(&mut self, random: &mut Random) {
        let (timetable, blocker_prices, temperature) =
            (&self.timetable, &self.blocker_prices, self.temperature);
        let problem = timetable.problem;
        let event = self.untried.pop().unwrap_or_else(|| random.choose(timetable.waiting()));
        let noise = &self.noise[random.below(NOISE_LENGTH)..];
        let (bounds, staying_out) =
            (self.keys.as_flattened_mut(), f32::from(blocker_prices.price(event)));
        // The blockers' price in a start's first period is a lower bound on what it ejects.
        blocker_prices.read_column(event, bounds);
        if let Some(kinship_sums) = &self.kinship_sums {
            kinship_sums.read_column(event, &mut self.kinships);
        }
        for ((bound, &kinship_sums), noise) in
            bounds.iter_mut().zip(&self.kinships).zip(&noise[1..])
        {
            let gain = KINSHIP_WEIGHT * kinship_sums as i32 as f32;
            *bound = ordered(*bound as i32 as f32 - gain + temperature * noise);
        }
        let mut lowest = ordered(staying_out + temperature * noise[0]);
        let mut hopeful = Slots::below(self.kernel, &self.keys, lowest) & problem.starts[event];
        let mut chosen = false;
        while let Some(start) =
            hopeful.into_iter().min_by_key(|slot: &Slot| self.keys.as_flattened()[slot.index()])
        {
            // A fraction breaks ties at random.
            let jitter = random.bits();
            let price = |other: Event| {
                f32::from(blocker_prices.price(other))
                    + (other.0.wrapping_mul(jitter) >> 24) as f32 / 256.0
            };
            moves::insert(timetable, event, start, price, &mut self.candidate);
            let (mut ejected, mut kinship_lost) = (0, -(self.kinships[start.index()] as i32));
            for shift in &self.candidate.shifts()[1..] {
                ejected += i32::from(blocker_prices.price(shift.event));
                kinship_lost += self
                    .kinship_sums
                    .as_ref()
                    .map_or(0, |kinship_sums| kinship_sums.on(shift.event, shift.from));
            }
            let cost = ordered(
                ejected as f32
                    + KINSHIP_WEIGHT * kinship_lost as f32
                    + temperature * noise[1 + start.index()],
            );
            if cost < lowest {
                (lowest, chosen) = (cost, true);
                std::mem::swap(&mut self.change, &mut self.candidate);
                hopeful &= Slots::below(self.kernel, &self.keys, lowest);
            }
            hopeful.remove(start);
        }
        if chosen {
            self.apply();
        }
    }

    /// Moves a random event to a slot where nothing is in its way, which moves the vacancies about.
    #[inline(always)]
    pub fn drift(&mut self, random: &mut Random) {
        let (timetable, problem) = (&self.timetable, self.timetable.problem);
        let event = Event::new(random.below(problem.event_count()));
        let from = timetable.slot(event);
        if !from.is_some() {
            return;
        }
        self.blocker_prices.read_column(event, self.keys.as_flattened_mut());
        let open = Slots::below(self.kernel, &self.keys, 1).runs_of(problem.length(event));
        if let Some(to) =
            ((open & timetable.domain(event)) - Slots::only(from)).pick(self.kernel, random.bits())
            && self.kinship_sums.as_ref().is_none_or(|kinship_sums| {
                let kinship_lost = kinship_sums.on(event, from) - kinship_sums.on(event, to);
                KINSHIP_WEIGHT * kinship_lost as f32 <= self.temperature * random.exponential()
            })
            && timetable.matching().can_empty(to, problem.suitable[event], Rooms::EMPTY).is_ok()
            && moves::kempe_chain(timetable, event, to, 1, &mut self.change)
        {
            self.apply();
        }
    }

    /// Makes every waiting event dearer, by a share of the mean price.
    pub fn raise(&mut self, share: f32) {
        for &event in self.timetable.waiting() {
            self.prices[event] = (self.prices[event] + share * MEAN_PRICE).min(MAX_PRICE);
            self.blocker_prices.set_waiting_price(event, self.prices[event] as u16);
        }
    }

    /// Draws all prices part of the way back to where they began.
    #[inline(always)]
    pub fn relax(&mut self, share: f32) {
        normalise(self.prices.values_mut());
        for (price, base) in self.prices.values_mut().iter_mut().zip(self.base_prices.values()) {
            *price += share * (base - *price);
        }
        self.blocker_prices =
            BlockerPrices::new(self.kernel, &self.timetable, rounded(&self.prices));
    }

    #[inline(always)]
    fn apply(&mut self) {
        if self.timetable.apply_inline(&self.change) {
            self.blocker_prices.apply(self.kernel, self.timetable.problem, &self.change);
            if let Some(kinship_sums) = &mut self.kinship_sums {
                kinship_sums.apply(&self.change);
            }
        }
    }
}

/// A cost as an integer of the same order: positive floats compare as their bits do.
#[inline(always)]
fn ordered(cost: f32) -> u32 {
    (cost + 256.0 * MEAN_PRICE).to_bits()
}

fn normalise(prices: &mut [f32]) {
    let scale = MEAN_PRICE * prices.len() as f32 / prices.iter().sum::<f32>();
    for price in prices {
        *price = (*price * scale).clamp(1.0, MAX_PRICE);
    }
}

fn rounded(prices: &Per<Event, f32>) -> Per<Event, u16> {
    Per::from_fn(prices.values().len(), |event| prices[event] as u16)
}
