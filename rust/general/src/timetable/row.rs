//! Bringing one event's quotes into line with a neighbour's move.

use super::quotes::Quote;
use crate::ids::{Event, Lists, Per};
use crate::links::Test;
use crate::problem::{Meeting, Part, Problem, Tie};
use crate::time::{Eight, LANES};

/// Some of one event's times with their quotes.
pub struct Row<'a> {
    pub problem: &'a Problem,
    pub times: &'a [Eight],
    pub zone: u32,
    pub quotes: &'a mut [Quote],
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn of(
        problem: &'a Problem,
        table: &'a mut Lists<Quote>,
        zones: &Per<Event, u32>,
        event: Event,
    ) -> Self {
        Self {
            problem,
            times: problem.times.lanes(event),
            zone: zones[event],
            quotes: &mut table[event],
        }
    }

    /// Follows the move of a tied event. `leads` says whether this row's event is listed first.
    #[inline(always)]
    pub fn follow(&mut self, tie: &Tie, leads: bool, from: &Meeting, to: &Meeting) {
        if let Some(zone) = tie.apart_from(self.zone) {
            return self.keep_apart(zone, (tie.part, tie.amount), from, to);
        }
        let link = self.problem.links[tie.link as usize];
        let Test::Times { failing, .. } = link.test else { return };
        for (other, amount) in [(from, -tie.amount), (to, tie.amount)] {
            if other.is_placed() {
                for (times, quote) in self.times.iter().zip(&mut *self.quotes) {
                    let fails = failing(times, leads, other.time, self.problem.terms(link));
                    add(&mut quote[tie.part], fails, -amount);
                }
            }
        }
    }

    /// Follows the move of a mate that shares some heads.
    #[inline(always)]
    pub fn follow_mate(&mut self, heads: f32, from: &Meeting, to: &Meeting) {
        self.keep_apart(self.zone, (Part::Clashes, heads), from, to);
    }

    #[inline(always)]
    fn keep_apart(&mut self, zone: u32, (part, amount): (Part, f32), from: &Meeting, to: &Meeting) {
        let travel = [self.problem.travel(zone, from.zone), self.problem.travel(zone, to.zone)];
        let (from, to) = (from.time, to.time);
        for (times, quote) in self.times.iter().zip(&mut *self.quotes) {
            let mut change = times.test(|time| time.is_within(from, travel[0]));
            let after = times.test(|time| time.is_within(to, travel[1]));
            (0..LANES).for_each(|lane| change[lane] -= after[lane]);
            add(&mut quote[part], change, amount);
        }
    }
}

#[inline(always)]
fn add(sums: &mut [f32; LANES], factors: [i32; LANES], amount: f32) {
    (0..LANES).for_each(|lane| sums[lane] += factors[lane] as f32 * amount);
}
