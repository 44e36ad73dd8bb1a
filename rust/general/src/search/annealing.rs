//! The search for a low soft cost.

use serde::Deserialize;

use super::chain::Opening;
use super::keeper::Keeper;
use super::knob::knob;
use super::{BATCH, Search, Worker};
use crate::assignment::Assignment;
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::timetable::Timetable;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Cooling {
    pub hot: f32,
    pub cold: f32,
}

pub fn anneal(kernel: Kernel, problem: &Problem, start: &Assignment, cooling: Cooling, worker: &mut Worker) {
    let mut timetable = Timetable::new(problem, &problem.all_rules, kernel);
    timetable.load(start);
    let mut search = Search::new(timetable, worker.random.bits().into());
    let stakes = search.stakes();
    let cold = knob!("COLD", 1.0) * cooling.cold * problem.least_weight();
    let hot = if knob!("HOT", 0.0) > 0.0 { knob!("HOT", 0.0) } else { (knob!("HOTX", 1.0) * cooling.hot * stakes[stakes.len() * 3 / 4]).max(8.0 * cold) };
    if knob!("TRACE", 0.0) > 0.0 { eprintln!("hot {hot} cold {cold} stakes {:?} mean {}", [25, 50, 75, 90, 99].map(|p| stakes[stakes.len() * p / 100]), stakes.iter().sum::<f32>() / stakes.len() as f32); }
    search.timetable.price_faults(knob!("PRICE", 100.0) * hot.max(stakes[stakes.len() - 1]));
    let mut keeper = Keeper::new();
    keeper.watch(&search.timetable, worker);
    let mut batches = 0u64;
    let mut stats = [[0u64; 3]; 6];
    let mut rates = vec![0.2f32; problem.event_count()];
    let mut shown = 0.0;
    let choices = &problem.enrolment.choices;
    while problem.event_count() > 0 && let granted @ 1.. = worker.grant(BATCH) {
        search.temperature = hot * (cold / hot).powf(worker.progress() as f32);
        if batches.is_multiple_of(search.batches_between_reviews()) {
            search.find_troubled();
        }
        if knob!("WAIT", 0.0) > 0.0 && batches.is_multiple_of(8) {
            let open = worker.progress() < knob!("WAIT_UNTIL", 0.6) as f64;
            for event in problem.events() {
                let t = &mut search.timetable;
                if t.meetings[event].is_placed() {
                    let base = if open { t.own_cost(event) + problem.rooms(event)[0].cost + knob!("WAIT", 0.0) * search.temperature } else { 100.0 * hot };
                    let price = &mut t.waiting_prices[event];
                    *price = if batches == 0 { base } else { base.max(*price * 0.9) };
                }
            }
        }
        batches += 1;
        for _ in 0..granted {
            let joint = !choices.is_empty() && search.chance(knob!("JOINT", 0.3));
            let mut event = search.any_event();
            let focus = search.chance(knob!("EFOCUS", 0.0));
            for _ in 0..20 {
                event = search.any_event();
                if joint {
                    let request = search.random.choose(if focus && !search.troubled.is_empty() { &search.troubled } else { choices });
                    let events = &search.timetable.way(request).events;
                    event = events.get(search.random.below(events.len())).copied().unwrap_or(event);
                }
                if !search.timetable.meetings[event].is_placed() { break }
                if problem.times[event].len() * problem.rooms(event).len() == 1 { continue }
                let rate = rates[event.0 as usize];
                let mut weight = ((rate + 0.01) / knob!("A_LOW", 0.01)).min(1.0) * (knob!("A_HIGH", 1.0) / rate).min(1.0);
                if focus && !joint { weight *= (search.timetable.own_cost(event) / (knob!("EFOCUS_T", 2.0) * search.temperature)).min(1.0); }
                if search.chance(weight) { break }
            }
            let waiting = search.timetable.waiting.members();
            if !waiting.is_empty() && search.random.below(10) < waiting.len().min(5) {
                event = search.random.choose(waiting);
                search.timetable.waiting_prices[event] += knob!("WAIT_GROWTH", 0.1) * search.temperature.max(0.05 * search.timetable.waiting_prices[event]);
            }
            if !problem.is_placeable(event) { continue; }
            let allowance = search.allowance();
            let before = search.timetable.cost();
            let (kind, kept) = if !search.timetable.meetings[event].is_placed() {
                let is_whole = search.chain(event, Opening::Either, allowance, 1.0);
                (0, search.timetable.settle(is_whole, allowance))
            } else if joint {
                (3, search.joint_step(event))
            } else if search.chance(knob!("EXCHANGE", 0.1)) {
                let is_whole = search.exchange(event, allowance);
                (2, search.timetable.settle(is_whole, allowance))
            } else {
                let forced = search.chance(knob!("FORCED", 0.6));
                let is_whole = search.chain(event, if forced { Opening::Forced } else { Opening::Free }, allowance, 1.0);
                (usize::from(forced), search.timetable.settle(is_whole, allowance))
            };
            if kind != 2 { rates[event.0 as usize] += (f32::from(kept) - rates[event.0 as usize]) / 16.0; }
            stats[kind][0] += 1;
            stats[kind][1] += u64::from(kept);
            stats[kind][2] += u64::from(kept && search.timetable.cost() != before);
            if !choices.is_empty() {
                for _ in 0..knob!("STUDENTS", 1.0) as usize {
                    let focused = !search.troubled.is_empty() && search.chance(knob!("FOCUS", 0.5));
                    let request = search.random.choose(if focused { &search.troubled } else { choices });
                    let weight = problem.spec.clash_cost.map_or(cold * 4.0, |cost| cost as f32);
                    let heat = search.temperature.min(knob!("WARMEST", 0.3) * weight);
                    let allowance = heat * search.random.exponential() - knob!("STICK", 0.9) * weight;
                    let kept = search.transfer_step(request, allowance);
                    stats[4][0] += 1;
                    stats[4][1] += u64::from(kept);
                }
            }
        }
        if knob!("TRACE", 0.0) > 0.0 && worker.progress() >= shown + 0.05 {
            shown += 0.05;
            eprint!("T {:8.2} cost {:9.0} clashes {:6} troubles {}", search.temperature, search.timetable.cost(), search.timetable.totals.clashes, search.timetable.troubles());
            for s in &stats[..5] { eprint!(" | {:7} {:5.1}% {:5.2}%", s[0], 100.0 * s[1] as f32 / s[0].max(1) as f32, 100.0 * s[2] as f32 / s[0].max(1) as f32); }
            eprintln!();
            stats = Default::default();
        }
        search.timetable.days.tidy();
        keeper.watch(&search.timetable, worker);
    }
    keeper.flush(&search.timetable, worker);
}

impl Search<'_> {
    /// For each event that has a choice, how much its cost varies from time to time. In order.
    fn stakes(&mut self) -> Vec<f32> {
        let mut stakes = vec![0.0];
        self.timetable.price_faults(0.0);
        for event in self.timetable.problem.events() {
            if self.timetable.meetings[event].is_placed() {
                self.timetable.lift(event);
            }
            self.timetable.survey(event, f32::INFINITY, 1.0, &mut self.survey);
            let costs = &self.survey.costs[..self.survey.open.len()];
            let least = costs.iter().copied().fold(f32::INFINITY, f32::min);
            let mean = costs.iter().map(|cost| cost - least).sum::<f32>() / costs.len() as f32;
            stakes.extend((mean > 0.0).then_some(mean));
            self.timetable.undo();
        }
        stakes.sort_by(f32::total_cmp);
        stakes
    }
}
