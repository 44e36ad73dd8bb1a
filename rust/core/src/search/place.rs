//! Placing: the search for a complete timetable.
//!
//! Each step takes a waiting event and draws its slot from a Boltzmann distribution over the
//! price of what it would eject. Prices start high for events with many clashes, and creep up
//! while an event waits.

use serde::Deserialize;

use super::knob;
use crate::ids::{Event, Id, Per};
use crate::kernels::{Job, Kernel};
use crate::moves::{self, Change};
use crate::random::Random;
use crate::run::{Score, Worker};
use crate::set::{Rooms, Slots};
use crate::timetable::{Blocking, Timetable};

/// The mean price, in the whole numbers that `Blocking` sums.
const MEAN_PRICE: f32 = 500.0;
const MAX_PRICE: f32 = 8.0 * MEAN_PRICE;
const STEPS_PER_GRANT: u64 = 512;
const NOISE_LENGTH: usize = 4096;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Placing {
    pub hot: f64,
    pub cold: f64,
}

pub struct Place<'a, 'r, const W: usize> {
    pub timetable: Timetable<'a, W>,
    pub settings: Placing,
    pub worker: &'a mut Worker<'r>,
}

impl<const W: usize> Job for Place<'_, '_, W> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let Self { timetable, settings, worker } = self;
        let mut placer = Placer::new(kernel, timetable, &mut worker.random);
        worker.offer(&placer.timetable, Score::UNKNOWN);
        let (hot, cold) = (knob("HOT", settings.hot), knob("COLD", settings.cold));
        let cycle = knob("CYCLE", 8e6);
        let growth = knob("GROW", 100.0);
        let forget = knob("FORGET", 0.1) as f32;
        let drift = knob("DRIFT", 1.0) as u64;
        let trace = knob("TRACE", 0.0) as u64;
        let mut raised = 0.0;
        let mut sum = 0;
        while !placer.timetable.waiting().is_empty() {
            let steps = worker.grant(STEPS_PER_GRANT);
            if steps == 0 {
                break;
            }
            let phase = (worker.steps() as f64 / cycle).fract();
            placer.temperature = MEAN_PRICE * (hot * (cold / hot).powf(phase)) as f32;
            for step in 0..steps {
                if step % drift == 0 {
                    placer.drift(&mut worker.random);
                }
                placer.insert(&mut worker.random);
                worker.offer(&placer.timetable, Score::UNKNOWN);
                if placer.timetable.waiting().is_empty() {
                    break;
                }
                if step % 128 == 0 {
                    placer.raise((128.0 / growth) as f32 * MEAN_PRICE / 1000.0);
                    raised += 128.0 / growth;
                }
            }
            if raised > 256.0 {
                raised = 0.0;
                placer.relax(forget);
            }
            sum += placer.timetable.unplaced();
            if trace > 0 && worker.steps() % (trace * 512) == 0 {
                eprintln!(
                    "{} T {:.3} mean {:.1} best {}",
                    worker.steps(),
                    placer.temperature / MEAN_PRICE,
                    sum as f64 / trace as f64,
                    worker.best().unplaced
                );
                sum = 0;
            }
        }
    }
}

struct Placer<'p, K, const W: usize> {
    kernel: K,
    timetable: Timetable<'p, W>,
    blocking: Blocking,
    base_prices: Per<Event, f32>,
    prices: Per<Event, f32>,
    temperature: f32,
    /// Gumbel noise, which turns the lowest of some costs into a Boltzmann draw among them.
    noise: Vec<f32>,
    costs: Vec<f32>,
    change: Change,
    candidate: Change,
}

impl<'p, K: Kernel, const W: usize> Placer<'p, K, W> {
    #[inline(always)]
    fn new(kernel: K, timetable: Timetable<'p, W>, random: &mut Random) -> Self {
        let problem = timetable.problem;
        let power = knob("POWER", 0.5) as f32;
        let mut prices = Per::from_fn(problem.event_count(), |event| {
            ((problem.conflicts.neighbours[event].len() + 1) as f32).powf(power)
                * problem.length(event) as f32
        });
        normalise(prices.values_mut());
        let slots = problem.week.slots();
        Self {
            kernel,
            blocking: Blocking::new(kernel, &timetable, rounded(&prices)),
            timetable,
            base_prices: prices.clone(),
            prices,
            temperature: 0.0,
            noise: (0..=NOISE_LENGTH + slots)
                .map(|_| (-random.uniform().ln()).ln() as f32)
                .collect(),
            costs: vec![0.0; slots],
            change: Change::default(),
            candidate: Change::default(),
        }
    }

    /// Offers one waiting event every start, and the choice to stay out.
    #[inline(always)]
    fn insert(&mut self, random: &mut Random) {
        let (timetable, blocking, temperature) =
            (&self.timetable, &self.blocking, self.temperature);
        let (problem, event) = (timetable.problem, random.choose(timetable.waiting()));
        let noise = &self.noise[random.below(NOISE_LENGTH)..][..=self.costs.len()];
        let mut lowest = f32::from(blocking.price(event)) + temperature * noise[self.costs.len()];
        // The blocking price of its first period is a lower bound on the cost of a start.
        let mut hopeful = Slots::<W>::EMPTY;
        for (slot, (blocked, noise)) in blocking.column(event).zip(noise).enumerate() {
            let cost = f32::from(blocked) + temperature * noise;
            hopeful.0[slot / 64 % W] |= u64::from(cost < lowest) << (slot % 64);
        }
        let mut chosen = false;
        for start in hopeful & problem.starts[event] {
            let mut cost = temperature * noise[start.index()];
            if cost + f32::from(blocking.at(event, start)) >= lowest {
                continue;
            }
            let jitter = random.bits();
            let price = |other: Event| {
                f32::from(blocking.price(other))
                    + (other.0.wrapping_mul(jitter) >> 24) as f32 / 256.0
            };
            moves::insert(timetable, event, start, price, &mut self.candidate);
            for shift in &self.candidate.shifts()[1..] {
                cost += f32::from(blocking.price(shift.event));
            }
            if cost < lowest {
                (lowest, chosen) = (cost, true);
                std::mem::swap(&mut self.change, &mut self.candidate);
            }
        }
        if chosen {
            self.apply();
        }
    }

    /// Moves a random event to a slot where nothing is in its way, which keeps the timetable fluid.
    #[inline(always)]
    fn drift(&mut self, random: &mut Random) {
        let (timetable, problem) = (&self.timetable, self.timetable.problem);
        let event = Event::new(random.below(problem.event_count()));
        let from = timetable.slot(event);
        if !from.is_some() {
            return;
        }
        let mut open = Slots::<W>::EMPTY;
        for (slot, blocked) in self.blocking.column(event).enumerate() {
            open.0[slot / 64 % W] |= u64::from(blocked == 0) << (slot % 64);
        }
        let open =
            (open.runs_of(problem.length(event)) & timetable.domain(event)) - Slots::only(from);
        if let Some(to) = open.pick(self.kernel, random.bits())
            && timetable.seating().can_empty(to, problem.suitable[event], Rooms::EMPTY).is_ok()
            && moves::kempe_chain(timetable, event, to, 1, &mut self.change)
        {
            self.apply();
        }
    }

    #[inline(always)]
    fn apply(&mut self) {
        if self.timetable.apply(&self.change) {
            self.blocking.apply(self.kernel, self.timetable.problem, &self.change);
        }
    }

    /// Makes every waiting event dearer.
    fn raise(&mut self, amount: f32) {
        for &event in self.timetable.waiting() {
            self.prices[event] = (self.prices[event] + amount).min(MAX_PRICE);
            self.blocking.set_waiting_price(event, self.prices[event] as u16);
        }
    }

    /// Draws all prices part of the way back to where they began.
    #[inline(always)]
    fn relax(&mut self, share: f32) {
        normalise(self.prices.values_mut());
        for (price, base) in self.prices.values_mut().iter_mut().zip(self.base_prices.values()) {
            *price += share * (base - *price);
        }
        self.blocking = Blocking::new(self.kernel, &self.timetable, rounded(&self.prices));
    }
}

fn normalise(prices: &mut [f32]) {
    let scale = MEAN_PRICE * prices.len() as f32 / prices.iter().sum::<f32>();
    prices.iter_mut().for_each(|price| *price = (*price * scale).clamp(1.0, MAX_PRICE));
}

fn rounded(prices: &Per<Event, f32>) -> Per<Event, u16> {
    Per::from_fn(prices.values().len(), |event| prices[event] as u16)
}
