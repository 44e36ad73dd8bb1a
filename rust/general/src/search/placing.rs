//! The search for a complete timetable. It heeds hard rules alone, and raises the price of whatever
//! stays in trouble until something gives way.

use super::chain::Opening;
use super::keeper::Keeper;
use super::knob::knob;
use super::{BATCH, Search, Worker};
use crate::assignment::Assignment;
use crate::ids::Event;
use crate::kernel::Kernel;
use crate::problem::{Owner, Problem};
use crate::timetable::Timetable;

pub fn place(kernel: Kernel, problem: &Problem, start: &Assignment, worker: &mut Worker) {
    let mut timetable = Timetable::new(problem, &problem.hard_rules, kernel);
    timetable.load(start);
    let mut search = Search::new(timetable, worker.random.bits().into());
    search.temperature = knob!("P_HEAT", 0.1);
    search.timetable.waiting_prices.values_mut().fill(knob!("P_WAIT", 1.0));
    let mut keeper = Keeper::new();
    keeper.watch(&search.timetable, worker);
    let mut batches = 0u64;
    while search.timetable.troubles() > 0 && let granted @ 1.. = worker.grant(BATCH) {
        let mut fewest = search.timetable.troubles();
        if batches.is_multiple_of(search.batches_between_reviews()) {
            search.find_troubled();
        }
        batches += 1;
        for _ in 0..granted {
            search.placing_step();
            if search.timetable.troubles() < fewest {
                fewest = search.timetable.troubles();
                if fewest < 20 { keeper.watch(&search.timetable, worker); }
                if fewest == 0 {
                    break;
                }
            }
        }
        if batches.is_multiple_of(knob!("P_EVERY", 16.0) as u64) {
            let (keep, wait) = (1.0 - knob!("P_DECAY", 0.02), knob!("P_WAIT", 1.0));
            search.timetable.waiting_prices.values_mut().iter_mut().for_each(|price| *price = wait + (*price - wait) * keep);
            search.timetable.days.prices.values_mut().iter_mut().for_each(|price| *price = 1.0 + (*price - 1.0) * keep);
        }
        if knob!("TRACE", 0.0) > 0.0 && batches.is_multiple_of(knob!("TRACE", 0.0) as u64) {
            let t = &search.timetable;
            eprintln!("{} waiting {} broken {} crowd {} clash {} maxprice {} {}", worker.steps(), t.waiting.members().len(), t.days.broken.members().len(), t.totals.crowding, t.hard_clashes(), t.waiting_prices.values().iter().copied().fold(0.0, f32::max), t.days.prices.values().iter().copied().fold(0.0, f32::max));
        }
        search.timetable.days.tidy();
        keeper.watch(&search.timetable, worker);
    }
    keeper.flush(&search.timetable, worker);
}

impl Search<'_> {
    /// Finding the troubled requests takes about as long as a step for every few of them.
    pub(super) fn batches_between_reviews(&self) -> u64 {
        1 + self.timetable.problem.enrolment.choices.len() as u64 / BATCH
    }

    fn placing_step(&mut self) {
        let timetable = &self.timetable;
        let has_faults = timetable.troubles() > timetable.waiting.members().len();
        if has_faults && !self.troubled.is_empty() {
            self.section_step();
        }
        let (waiting, broken) = (self.timetable.waiting.members().len(), self.timetable.days.broken.members().len());
        let allowance = self.allowance();
        if self.timetable.problem.event_count() == 0 { return }
        if waiting + broken == 0 || !self.chance(knob!("P_FOCUS", 0.9)) {
            let event = self.any_event();
            self.move_event(event, allowance);
            return;
        }
        let pick = self.random.below(waiting + broken);
        let growth = knob!("P_GROWTH", 0.1);
        if let Some(&event) = self.timetable.waiting.members().get(pick) {
            self.timetable.waiting_prices[event] += knob!("P_WGROWTH", 0.2);
            self.move_near(event, allowance);
        } else {
            let gauge = self.timetable.days.broken.members()[pick - waiting];
            self.timetable.days.prices[gauge] += growth;
            let info = &self.timetable.rules.gauges.all[gauge];
            let events = match info.owner {
                Owner::Attendee(attendee) => self.timetable.attended(attendee),
                _ => &info.fixed,
            };
            if let Some(&event) = events.get(self.random.below(events.len())) {
                self.move_near(event, allowance);
            }
        }
    }

    /// Moves an event, or now and then one that is tied to it.
    fn move_near(&mut self, event: Event, allowance: f32) {
        let ties = &self.timetable.rules.ties.hard[event];
        let is_near = !ties.is_empty() && self.chance(knob!("P_NEAR", 0.0));
        let event = if is_near { self.random.choose(ties).other } else { event };
        self.move_event(event, allowance);
    }

    fn section_step(&mut self) {
        let choices = &self.timetable.problem.enrolment.choices;
        let request = self.random.choose(&self.troubled);
        let allowance = self.allowance();
        self.transfer_step(request, allowance);
        if self.chance(knob!("P_ANY", 0.3)) {
            let (request, allowance) = (self.random.choose(choices), self.allowance());
            self.transfer_step(request, allowance);
        }
        let events = &self.timetable.way(request).events;
        if let Some(&event) = events.get(self.random.below(events.len())) && self.timetable.meetings[event].is_placed() {
            if self.chance(0.5) {
                self.joint_step(event);
            } else {
                let allowance = self.allowance();
                self.move_event(event, allowance);
            }
        }
    }

    fn move_event(&mut self, event: Event, allowance: f32) {
        if !self.timetable.problem.is_placeable(event) {
            return;
        }
        let is_whole = if !self.timetable.meetings[event].is_placed() {
            self.chain(event, Opening::Either, allowance, 1.0)
        } else if self.chance(knob!("P_DAYSWAP", 0.2)) {
            self.swap_days(event, allowance)
        } else {
            let opening = if self.chance(knob!("P_FORCED", 0.8)) { Opening::Forced } else { Opening::Either };
            self.chain(event, opening, allowance, 1.0)
        };
        self.timetable.settle(is_whole, allowance);
    }
}
