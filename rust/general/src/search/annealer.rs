//! The steps of annealing, and how often each is made.

use super::deck::Deck;
use super::kicks::Kicker;
use super::schedule::Reading;
use super::{BATCH, Search, Worker};
use crate::timetable::{Snapshot, Timetable};

/// The share of steps that exchange two days.
const DAY_SWAPS: f32 = 0.005;
/// Where many have a choice of sections: the share of joint steps, and transfers for each step. More
/// of either fits students to times that are about to change.
const JOINT: f32 = 0.12;
const TRANSFERS: f32 = 0.5;
/// The shares of those two that go to a troubled request.
const JOINT_FOCUS: f32 = 0.2;
const TRANSFER_FOCUS: f32 = 0.6;
/// Students' highest temperature, and what any transfer must gain, both in clashes. Scattered
/// students would tie every event to every other.
const STUDENT_HEAT: f32 = 0.15;
const FRICTION: f32 = 0.6;
/// What a unit of scatter costs a transfer, in temperatures, and at most in clashes. More keeps like
/// students together, which frees events, and heeds their present clashes less.
const COHESION: f32 = 0.7;
const MOST_COHESION: f32 = 3.0;

/// What a fault costs, in hottest temperatures: enough never to be chosen.
const FAULT_PRICE: f32 = 300.0;
/// The share of steps for each waiting event, and for all together. More places a few more, and leaves
/// the rest less pleasant.
const TRIES_EACH: f32 = 0.1;
const MOST_TRIES: f32 = 0.5;

pub struct Annealer<'p> {
    search: Search<'p>,
    deck: Deck,
    pub least_weight: f32,
    /// From 0 to 1. With less, transfers are more and heed only the cost.
    pub leisure: f32,
    /// Whether the start had no troubles.
    was_complete: bool,
    /// The requests with a choice for each movable event, up to 1.
    choosiness: f32,
    batches: u64,
}

impl<'p> Annealer<'p> {
    pub fn new(mut timetable: Timetable<'p>, seed: u64) -> Self {
        let (problem, least_weight) = (timetable.problem, timetable.problem.least_weight());
        let deck = Deck::new(&mut timetable, least_weight);
        Self {
            choosiness: (problem.enrolment.choices.len() as f32 / deck.movable.len().max(1) as f32)
                .min(1.0),
            was_complete: timetable.troubles() == 0,
            search: Search::new(timetable, seed),
            deck,
            least_weight,
            leisure: 1.0,
            batches: 0,
        }
    }

    pub fn timetable(&self) -> &Timetable<'p> {
        &self.search.timetable
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.search.timetable.restore(snapshot);
    }

    /// About the share of the cost that events have as their own, and so not in limits; but none if
    /// the timetable may never be complete.
    pub fn local_share(&self) -> f64 {
        if !self.was_complete {
            return 0.0;
        }
        let timetable = self.timetable();
        let own = timetable.problem.events().map(|event| f64::from(timetable.own_cost(event)));
        (own.sum::<f64>() / timetable.cost().max(1.0)).clamp(0.0, 1.0)
    }

    /// Pins a costly event in another place, until `release`.
    pub fn displace(&mut self) {
        self.search.displace(&self.deck);
    }

    /// Makes clashes between long events count for more, until `release`.
    pub fn stress(&mut self) {
        self.search.timetable.stress();
    }

    pub fn release(&mut self) {
        self.search.pin = None;
        self.search.timetable.relax();
    }

    /// Makes one kick at a temperature, and says whether the timetable is now better.
    pub fn kick(&mut self, kicker: &mut Kicker, temperature: f32, worker: &mut Worker) -> bool {
        self.search.temperature = temperature;
        self.search.timetable.days.tidy();
        kicker.kick(&mut self.search, &self.deck, worker)
    }

    /// Moves events with no regard to cost, and gives a size that nine in ten changes are below.
    pub fn melt(&mut self, steps: u64, reading: &mut Reading) -> f32 {
        self.search.temperature = 1e12;
        self.price_faults(self.search.temperature);
        let change = |_| {
            let before = self.timetable().cost();
            self.event_step(reading);
            ((self.timetable().cost() - before).abs() - 1e-3).ceil() as u64
        };
        let mut changes: Vec<u64> = (0..steps).map(change).filter(|&change| change > 0).collect();
        changes.sort_unstable();
        changes.get(changes.len() * 9 / 10).map_or(0.0, |&change| change as f32)
    }

    /// Prices faults and waiting out of reach of any temperature up to `hottest`.
    pub fn price_faults(&mut self, hottest: f32) {
        let timetable = &mut self.search.timetable;
        timetable.price_faults(FAULT_PRICE * hottest);
        // If some must be left out, they should be the small ones.
        let events = &timetable.problem.spec.events;
        let most = events.iter().map(|event| event.seats).max().unwrap_or(0).max(1) as f32;
        for (own, event) in timetable.waiting_prices.values_mut().iter_mut().zip(events) {
            *own *= 1.0 + 0.9 * event.seats as f32 / most;
        }
    }

    /// Makes some steps at a temperature.
    pub fn batch(&mut self, steps: u64, temperature: f32, reading: &mut Reading) {
        self.search.temperature = temperature;
        self.search.review_requests(self.batches);
        if self.batches.is_multiple_of(2 + self.deck.movable.len() as u64 / BATCH) {
            self.deck.deal(&self.search.timetable, temperature, &mut self.search.random);
        }
        self.batches += 1;
        for _ in 0..steps {
            let waiting = self.timetable().waiting.members().len() as f32;
            if self.search.chance(MOST_TRIES.min(TRIES_EACH * waiting)) {
                self.search.waiting_step();
            } else if self.search.chance(JOINT * self.choosiness) {
                self.joint_step();
            } else {
                self.event_step(reading);
            }
            if self.search.chance(TRANSFERS * (2.0 - self.leisure) * self.choosiness) {
                self.transfer_step();
            }
        }
        self.search.timetable.days.tidy();
    }

    fn event_step(&mut self, reading: &mut Reading) {
        let search = &mut self.search;
        let drawn = self.deck.draw(&mut search.random);
        let Some(event) = drawn.filter(|&event| search.timetable.meetings[event].is_placed())
        else {
            return;
        };
        if search.chance(DAY_SWAPS) {
            return search.day_swap_step(event);
        }
        let before = search.timetable.cost();
        self.deck.record(event, search.event_step(event));
        let change = (search.timetable.cost() - before) as f32;
        reading.add(self.deck.stakes[event], change, search.temperature);
    }

    fn joint_step(&mut self) {
        let request = self.search.any_request(JOINT_FOCUS);
        if let Some(event) = self.search.any_placed_event(request) {
            self.deck.record(event, self.search.joint_step(event));
        }
    }

    fn transfer_step(&mut self) {
        let request = self.search.any_request(TRANSFER_FOCUS);
        let Timetable { problem, rules, .. } = self.search.timetable;
        let has_gauges =
            !rules.gauges.of_attendee[problem.enrolment.requests[request].attendee].is_empty();
        let unit = match problem.spec.clash_cost {
            Some(cost) if !has_gauges => cost as f32,
            _ => self.least_weight,
        };
        let heat = self.search.temperature.min(STUDENT_HEAT * unit);
        let allowance = heat * self.search.random.exponential() - FRICTION * unit;
        let cohesion = (COHESION * self.search.temperature).min(MOST_COHESION * unit);
        self.search.transfer_step(request, allowance, self.leisure * cohesion);
    }
}
