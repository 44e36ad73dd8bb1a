//! The main step. An event takes a place, and each event that it ejects takes a free place, or waits,
//! or ejects others in its turn.

use super::Search;
use super::knob::knob;
use super::places::Force;
use crate::ids::Event;
use crate::timetable::Place;

/// An event that a chain has yet to put back.
#[derive(Clone, Copy, Debug)]
pub struct Lifted {
    event: Event,
    /// What is set aside for putting it back. It is negative if the gap that it left has a cost.
    reserve: f32,
    /// The one time that it is to take, if any.
    target: Option<u32>,
}

/// How a chain begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// In a free place, or not at all.
    Free,
    /// By force.
    Forced,
    /// In a free place if there is a cheap one, and otherwise by force.
    Either,
}

impl Search<'_> {
    /// Makes a chain as a trial, and says whether it came to an end within the allowance. Clashes
    /// that students might escape count at `heed` times their price.
    pub(super) fn chain(&mut self, first: Event, opening: Opening, allowance: f32, heed: f32) -> bool {
        self.chain.clear();
        if self.timetable.meetings[first].is_placed() {
            self.eject(first);
        } else {
            self.chain.push(Lifted { event: first, reserve: 0.0, target: None });
        }
        self.put_back(opening, allowance, heed)
    }

    /// Like `chain`, but it begins by giving each of some placed events a certain time.
    pub(super) fn chain_to(&mut self, targets: &[(Event, usize)], allowance: f32, heed: f32) -> bool {
        self.chain.clear();
        for &(event, time) in targets {
            self.eject(event);
            self.chain.last_mut().expect("it was just added").target = Some(time as u32);
        }
        let refund = (1.0 - heed) * self.timetable.clash_price * self.timetable.more_clashes();
        self.put_back(Opening::Either, allowance + refund, heed)
    }

    /// Like `chain`, but it begins by exchanging two days of one of an event's gauges. A day with
    /// limits on its gaps or its fewest hours may not survive being moved an event at a time.
    pub(super) fn swap_days(&mut self, event: Event, allowance: f32) -> bool {
        let (problem, gauges) = (self.timetable.problem, &self.timetable.rules.gauges);
        let Some(gauge) = self.timetable.days.any_gauge(event, &mut self.random) else { return false };
        let time = self.random.choose(&problem.times[event]).time;
        let days = [self.timetable.meetings[event].time.days, time.days];
        if days[0] == days[1] {
            return false;
        }
        self.chain.clear();
        for &each in &gauges.all[gauge].fixed {
            let now = self.timetable.meetings[each].time;
            if let Some(side) = days.iter().position(|&days| days == now.days) {
                let then = crate::time::Time::from((days[1 - side], now.weeks(), now.start, now.end));
                let target = problem.times[each].iter().position(|choice| choice.time == then);
                self.eject(each);
                self.chain.last_mut().expect("it was just added").target = target.map(|time| time as u32);
            }
        }
        self.chain.sort_by_key(|lifted| lifted.target.is_none());
        self.put_back(Opening::Either, allowance, 1.0)
    }

    fn put_back(&mut self, opening: Opening, allowance: f32, heed: f32) -> bool {
        self.timetable.kernel.run(
            #[inline(always)]
            || self.put_back_inlined(opening, allowance, heed),
        )
    }

    #[inline(always)]
    fn put_back_inlined(&mut self, opening: Opening, mut allowance: f32, heed: f32) -> bool {
        let Some(first) = self.chain.first() else { return false };
        let origin = self.timetable.origin(first.event).unwrap_or(Place::NOWHERE);
        let was_waiting = origin == Place::NOWHERE;
        let longest = self.chain.len() + if was_waiting { knob!("W_CHAIN", 9.0) } else { knob!("CHAIN", 5.0) } as usize;
        let mut next = 0;
        while let Some(&Lifted { event, target, .. }) = self.chain.get(next) {
            next += 1;
            let later = &self.chain[next..];
            // Those still to come will be paid their waiting prices if they are put back.
            let price = self.timetable.waiting_prices[event];
            let reserved: f32 = later.iter().map(|lifted| lifted.reserve - self.timetable.waiting_prices[lifted.event]).sum();
            let budget = allowance - self.timetable.change() - reserved + price;
            let may_force = self.chain.len() < longest && (next > 1 || opening != Opening::Free);
            let may_wait = next > 1 && price <= budget;
            let force = self.force(next == 1, was_waiting, price);
            let most_blocks = if may_force { force.most as f32 } else { 0.0 };
            self.timetable.survey(event, most_blocks, heed, &mut self.survey);
            if let Some(target) = target {
                self.survey.open.retain(|&time| time == target);
            }

            let mut place = None;
            if next > 1 || opening != Opening::Forced {
                let shunned = if next == 1 { origin } else { Place::NOWHERE };
                place = self.free_place(event, budget.min(price * knob!("FREE_CAP", 1.0) + self.chain[next - 1].reserve.max(0.0) + allowance), shunned);
            }
            if place.is_none() && may_wait && !(may_force && self.chance(knob!("DEEPER", 0.0))) {
                continue;
            }
            if place.is_none() && may_force {
                let reach = if next == 1 { knob!("REACH1", 5.0) } else { knob!("REACH", 1.0) };
                let bound = budget.max(0.0) * reach + budget.min(0.0) + knob!("SPARE", 3.0) * self.temperature;
                place = self.forced_place(event, bound, force);
                if place.is_some() {
                    for index in 0..self.ejected.len() {
                        self.eject(self.ejected[index]);
                    }
                }
            }
            let Some(place) = place else {
                if may_wait { continue }
                return false;
            };
            let (clashes, touched) = (self.timetable.more_clashes(), self.timetable.days.touched().len());
            self.timetable.put(event, place);
            allowance += (1.0 - heed) * self.timetable.clash_price * (self.timetable.more_clashes() - clashes);
            if may_force {
                self.relieve(touched, longest);
            }
        }
        self.timetable.change() <= allowance
    }

    #[inline(always)]
    fn force(&self, is_first: bool, was_waiting: bool, price: f32) -> Force {
        let heat = self.temperature;
        if was_waiting {
            let (tries, rooms) = (knob!("W_TRIES", 3.0) as usize, knob!("W_ROOMS", 2.0) as usize);
            return Force { most: 30, toll: knob!("W_TOLL", 0.5) * price, by_price: true, noise: heat.max(knob!("W_NOISE", 0.3) * price), tries, rooms };
        }
        let most = knob!("MOST", 2.0) as usize;
        if is_first {
            Force { most, toll: knob!("TOLL1", 2.0) * heat, by_price: false, noise: knob!("NOISE1", 4.0) * heat, tries: 1, rooms: 1 }
        } else {
            Force { most, toll: knob!("TOLL", 3.0) * heat, by_price: false, noise: knob!("NOISE", 1.0) * heat, tries: knob!("TRIES", 2.0) as usize, rooms: knob!("ROOMS", 2.0) as usize }
        }
    }

    #[inline(always)]
    fn eject(&mut self, event: Event) {
        let before = self.timetable.change();
        self.timetable.lift(event);
        let saved = before - self.timetable.change() + self.timetable.waiting_prices[event];
        let reserve = if saved > 0.0 { knob!("RESERVE", 0.15) * saved } else { saved };
        self.chain.push(Lifted { event, reserve, target: None });
    }

    /// Ejects an event of each hard limit that is now broken, among those touched since `from`.
    fn relieve(&mut self, from: usize, longest: usize) {
        for index in from..self.timetable.days.touched().len() {
            let gauge = self.timetable.days.touched()[index];
            let info = &self.timetable.rules.gauges.all[gauge];
            if self.timetable.days.excess(gauge) == 0 || self.chain.len() >= longest || !self.chance(knob!("RELIEVE", 1.0)) {
                continue;
            }
            if let Some(event) = self.timetable.relief(gauge, self.random.below(info.fixed.len())) {
                self.eject(event);
            }
        }
    }
}
