//! The search for a low soft cost, in rounds.

use std::ops::Range;

use super::chain::Opening;
use super::deck::Deck;
use super::keeper::Keeper;
use super::knob::knob;
use super::schedule::{Reading, Schedule};
use super::{BATCH, Search, Worker};
use crate::assignment::Assignment;
use crate::ids::Event;
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::timetable::Timetable;

/// Anneals from `start`. Unless it may `melt` that timetable, it only refines it.
pub fn anneal(kernel: Kernel, problem: &Problem, start: &Assignment, melt: bool, worker: &mut Worker) {
    let mut timetable = Timetable::new(problem, &problem.all_rules, kernel);
    timetable.load(start);
    let least_weight = problem.least_weight();
    let deck = Deck::new(&mut timetable, least_weight);
    let search = Search::new(timetable, worker.random.bits().into());
    let mut annealer = Annealer { deck, keeper: Keeper::new(), batches: 0, least_weight, is_complete: false, hottest: 1.0, search };
    annealer.is_complete = annealer.search.timetable.troubles() == 0;
    annealer.keeper.watch(&annealer.search.timetable, worker);
    annealer.run(melt, worker);
    annealer.keeper.flush(&annealer.search.timetable, worker);
}

struct Annealer<'p> {
    search: Search<'p>,
    deck: Deck,
    keeper: Keeper,
    batches: u64,
    least_weight: f32,
    /// Whether the start had no troubles. If it had, events that left might never get back.
    is_complete: bool,
    hottest: f32,
}

impl Annealer<'_> {
    fn run(&mut self, melt: bool, worker: &mut Worker) {
        let coldest = knob!("COLD", 0.15) * self.least_weight;
        if !melt {
            self.hottest = 10.0 * coldest;
            return self.round(&mut Schedule::even(self.hottest, coldest), 0.0..1.0, false, worker);
        }
        let (typical_change, molten) = self.melt(worker);
        self.hottest = (knob!("HOTX", 1.0) * typical_change).max(10.0 * coldest);
        let mut schedule = Schedule::even(self.hottest, coldest);
        let probe = f64::from(knob!("PROBE", 0.08));
        let began = worker.progress();
        self.round(&mut schedule, began..began + probe * (1.0 - began), false, worker);
        schedule.focus(molten);
        self.round(&mut schedule, worker.progress()..1.0, self.is_complete && knob!("WAIT", 0.003) > 0.0, worker);
    }

    /// Moves events with no regard to cost. Gives a large change among those that it saw, and the
    /// share of its steps that changed the cost.
    fn melt(&mut self, worker: &mut Worker) -> (f32, f64) {
        self.search.temperature = 1e12;
        self.search.timetable.price_faults(1e15);
        let (mut changes, steps) = (Vec::new(), worker.grant(4 * BATCH));
        let mut reading = Reading::default();
        for _ in 0..steps {
            let before = self.search.timetable.cost();
            self.event_step(false, &mut reading);
            let change = (self.search.timetable.cost() - before).abs();
            changes.extend((change > 1e-3).then_some(change as u64 + 1));
        }
        changes.sort_unstable();
        let large = changes.get(changes.len() * 9 / 10).map_or(0.0, |&change| change as f32);
        (large, (reading.changes / reading.staked).max(1e-3))
    }

    /// Follows a schedule for a span of the budget.
    fn round(&mut self, schedule: &mut Schedule, span: Range<f64>, lets_wait: bool, worker: &mut Worker) {
        self.search.timetable.price_faults(knob!("PRICE", 100.0) * self.hottest);
        let mut shown = 0.0;
        let mut first = true;
        while let granted @ 1.. = worker.grant(BATCH / 2) {
            let progress = (worker.progress() - span.start) / (span.end - span.start);
            let (temperature, reading) = schedule.at(progress);
            self.search.temperature = temperature;
            if self.batches.is_multiple_of(self.search.batches_between_reviews()) {
                self.search.find_troubled();
            }
            if first || self.batches.is_multiple_of(2 + 2 * self.deck.movable.len() as u64 / BATCH) {
                self.deck.deal(&self.search.timetable, temperature, &mut self.search.random);
                if lets_wait { self.ease_waiting(progress as f32, first); }
                first = false;
            }
            self.batches += 1;
            self.batch(granted, reading);
            self.search.timetable.days.tidy();
            self.keeper.watch(&self.search.timetable, worker);
            if knob!("TRACE", 0.0) > 0.0 && progress >= shown && span.end == 1.0 {
                shown += 0.0499;
                eprintln!("T {:8.2} cost {:9.0} clashes {:6} troubles {}", temperature, self.search.timetable.cost(), self.search.timetable.totals.clashes, self.search.timetable.troubles());
            }
            if progress >= 1.0 {
                return;
            }
        }
    }

    /// Lowers the prices of waiting while too few events wait. Leaving a few out keeps a full
    /// timetable fluid.
    fn ease_waiting(&mut self, progress: f32, is_first: bool) {
        let timetable = &mut self.search.timetable;
        let wanted = knob!("WAIT", 0.003) * self.deck.movable.len() as f32 * (1.0 - progress / knob!("WAIT_UNTIL", 0.8));
        let factor = if wanted <= 0.0 { 1.02 } else if timetable.waiting.members().len() as f32 >= wanted { 1.0 } else { 1.0 - knob!("WAIT_DECAY", 0.02) };
        for &event in &self.deck.movable {
            if timetable.meetings[event].is_placed() {
                let floor = timetable.own_cost(event) + timetable.problem.rooms(event)[0].cost + knob!("WAIT_FLOOR", 5.0) * self.search.temperature;
                let price = &mut timetable.waiting_prices[event];
                *price = if is_first { 3.0 * floor } else { floor.max(*price * factor).min(100.0 * self.hottest) };
            }
        }
    }

    fn batch(&mut self, steps: u64, reading: &mut Reading) {
        let has_choices = !self.search.timetable.problem.enrolment.choices.is_empty();
        for _ in 0..steps {
            self.event_step(has_choices, reading);
            if has_choices && self.search.chance(self.student_share()) {
                self.student_step();
            }
        }
        reading.steps += steps as f64;
        reading.cost += steps as f64 * self.search.timetable.cost();
    }

    /// There are fewer steps for students where few have a choice.
    fn student_share(&self) -> f32 {
        let choices = self.search.timetable.problem.enrolment.choices.len();
        (choices as f32 / self.deck.movable.len().max(1) as f32).min(1.0) * knob!("STUDENTS", 1.0)
    }

    fn event_step(&mut self, has_choices: bool, reading: &mut Reading) {
        let allowance = self.search.allowance();
        let waiting = self.search.timetable.waiting.members();
        if !waiting.is_empty() && self.search.random.below(knob!("WAIT_EVERY", 20.0) as usize) < waiting.len().min(5) {
            let event = self.search.random.choose(waiting);
            if self.is_complete {
                let price = &mut self.search.timetable.waiting_prices[event];
                *price = (*price * (1.0 + knob!("WAIT_GROWTH", 0.01))).min(1000.0 * self.hottest);
            }
            let is_whole = self.search.chain(event, Opening::Either, allowance, 1.0);
            self.search.timetable.settle(is_whole, allowance);
            return;
        }
        if has_choices && self.search.chance(knob!("SECSWAP", 0.0) * self.student_share()) {
            let request = self.search.any_request(false);
            self.search.swap_sections(request);
            return;
        }
        let is_joint = has_choices && self.search.chance(knob!("JOINT", 0.4) * self.student_share());
        let Some(event) = self.draw_event(is_joint) else { return };
        let search = &mut self.search;
        let before = search.timetable.cost();
        let is_kept = if is_joint {
            search.joint_step(event)
        } else if search.chance(knob!("DAYSWAP", 0.01)) {
            let is_whole = search.swap_days(event, allowance);
            search.timetable.settle(is_whole, allowance);
            return;
        } else {
            let opening = if search.chance(knob!("FORCED", 0.75)) { Opening::Forced } else { Opening::Free };
            
            let is_whole = search.chain(event, opening, allowance, 1.0);
            search.timetable.settle(is_whole, allowance)
        };
        self.deck.record(event, is_kept);
        if !is_joint {
            let stake = f64::from(self.deck.stakes[event].powf(knob!("STAKE_P", 0.5)));
            reading.staked += stake;
            reading.changes += stake * f64::from((self.search.timetable.cost() - before).abs() > 1e-3);
        }
    }

    fn draw_event(&mut self, in_section: bool) -> Option<Event> {
        let search = &mut self.search;
        let event = if in_section {
            let is_focused = search.chance(knob!("JFOCUS", 0.6));
            let request = search.any_request(is_focused);
            let events = &search.timetable.way(request).events;
            *events.get(search.random.below(events.len()))?
        } else {
            self.deck.draw(&mut search.random)?
        };
        search.timetable.meetings[event].is_placed().then_some(event)
    }

    /// Students stay cooler than events, and pay a little for any change. Scattered, they would tie
    /// every event to every other.
    fn student_step(&mut self) {
        let search = &mut self.search;
        let is_focused = search.chance(knob!("FOCUS", 0.5));
        let request = search.any_request(is_focused);
        let timetable = &search.timetable;
        let has_gauges = !timetable.rules.gauges.all.values().is_empty() && !timetable.rules.gauges.of_attendee[timetable.problem.enrolment.requests[request].attendee].is_empty();
        let weight = match timetable.problem.spec.clash_cost { Some(cost) if !has_gauges => cost as f32, _ => self.least_weight };
        let heat = search.temperature.min(knob!("WARMEST", 0.2) * weight);
        let allowance = heat * search.random.exponential() - knob!("STICK", 0.7) * weight;
        search.transfer_step(request, allowance);
    }
}
