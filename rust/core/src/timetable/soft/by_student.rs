//! Students' days as a bit per period, visited only for an event's own students.
//!
//! Students with the same events are peers, who are counted once and weighted.

use std::collections::HashMap;

use crate::ids::{Event, Id, Lists, Slot};
use crate::moves::{Change, Trade};
use crate::problem::{Problem, Weights};

/// Days of up to this many periods have the cost of every pattern in a table. One more
/// doubles it, and it must stay in the first-level cache.
const MAX_TABULATED_PERIODS: usize = 12;

#[derive(Clone, Copy, Debug)]
struct Peers {
    index: u32,
    size: u32,
}

#[derive(Clone, Debug)]
pub struct ByStudent {
    attendees: Lists<Peers>,
    /// Per day and set of peers, their busy periods.
    busy: Vec<Vec<u64>>,
    rules: Vec<DayRules>,
}

impl ByStudent {
    pub fn new<const W: usize>(problem: &Problem<W>) -> Self {
        let (students, week) = (problem.spec.students.by_person(), &problem.week);
        let mut sizes = HashMap::<&[Event], u32>::new();
        for events in &students {
            *sizes.entry(events).or_default() += 1;
        }
        // Sorted, those who share events sit close in memory, and the order is repeatable.
        let mut sizes: Vec<_> = sizes.into_iter().collect();
        sizes.sort_unstable();
        let mut attendees = vec![Vec::new(); problem.event_count()];
        for (index, &(events, size)) in (0..).zip(&sizes) {
            for event in events {
                attendees[event.index()].push(Peers { index, size });
            }
        }
        let rules = |&open| DayRules::new(problem.spec.weights, open, week.periods);
        Self {
            attendees: attendees.into_iter().collect(),
            busy: vec![vec![0; sizes.len()]; week.days],
            rules: week.open_periods.iter().map(rules).collect(),
        }
    }

    #[inline(always)]
    pub fn delta<const W: usize>(&mut self, problem: &Problem<W>, change: &Change) -> i64 {
        let mut delta = 0;
        if is_additive(problem, change) {
            for shift in change.shifts() {
                delta += self.cost_of_having(problem, shift.event, shift.to);
                delta -= self.cost_of_having(problem, shift.event, shift.from);
            }
        } else {
            for shift in change.shifts() {
                delta += self.flip::<W, true>(problem, shift.event, shift.from);
                delta += self.flip::<W, true>(problem, shift.event, shift.to);
            }
            self.apply(problem, change);
        }
        delta
    }

    #[inline(always)]
    pub fn trade_delta<const W: usize>(&self, problem: &Problem<W>, trade: Trade) -> i64 {
        let Trade { event, from, to, other } = trade;
        let there = self.cost_of_moving(problem, event, from, to);
        if other.is_some() { there + self.cost_of_moving(problem, other, to, from) } else { there }
    }

    /// Exact for each event of a trade: a student of both sees two terms that cancel.
    #[inline(always)]
    fn cost_of_moving<const W: usize>(
        &self,
        problem: &Problem<W>,
        event: Event,
        from: Slot,
        to: Slot,
    ) -> i64 {
        match (locate(problem, event, from), locate(problem, event, to)) {
            (Some((day, left)), Some((same_day, taken))) if day == same_day => {
                let (busy, rules) = (&self.busy[day][..], &self.rules[day]);
                let mut cost = 0;
                for peers in &self.attendees[event] {
                    let rest = busy[peers.index as usize] & !(left | taken);
                    let both = busy[peers.index as usize] & taken != 0;
                    cost += i64::from(peers.size * u32::from(!both))
                        * (rules.cost(rest | taken) - rules.cost(rest | left));
                }
                cost
            }
            _ => {
                self.cost_of_having(problem, event, to) - self.cost_of_having(problem, event, from)
            }
        }
    }

    /// Applying a change twice undoes it.
    #[inline(always)]
    pub fn apply<const W: usize>(&mut self, problem: &Problem<W>, change: &Change) {
        for shift in change.shifts() {
            self.flip::<W, false>(problem, shift.event, shift.from);
            self.flip::<W, false>(problem, shift.event, shift.to);
        }
    }

    /// How much more the day costs the event's students with those periods busy than free.
    #[inline(always)]
    fn cost_of_having<const W: usize>(
        &self,
        problem: &Problem<W>,
        event: Event,
        start: Slot,
    ) -> i64 {
        let Some((day, periods)) = locate(problem, event, start) else { return 0 };
        let (busy, rules) = (&self.busy[day][..], &self.rules[day]);
        let mut cost = 0;
        for peers in &self.attendees[event] {
            let pattern = busy[peers.index as usize];
            cost += i64::from(peers.size)
                * (rules.cost(pattern | periods) - rules.cost(pattern & !periods));
        }
        cost
    }

    /// Flips the periods for the event's students, and returns what that costs if `WITH_DELTA`.
    #[inline(always)]
    fn flip<const W: usize, const WITH_DELTA: bool>(
        &mut self,
        problem: &Problem<W>,
        event: Event,
        start: Slot,
    ) -> i64 {
        let Some((day, periods)) = locate(problem, event, start) else { return 0 };
        let (busy, rules) = (&mut self.busy[day][..], &self.rules[day]);
        let mut cost = 0;
        for peers in &self.attendees[event] {
            let pattern = &mut busy[peers.index as usize];
            if WITH_DELTA {
                cost +=
                    i64::from(peers.size) * (rules.cost(*pattern ^ periods) - rules.cost(*pattern));
            }
            *pattern ^= periods;
        }
        cost
    }
}

/// Whether each event has a delta apart from the others': on any one day, all touch the very
/// same periods, so a student who swaps one for another sees two terms that cancel.
#[inline(always)]
fn is_additive<const W: usize>(problem: &Problem<W>, change: &Change) -> bool {
    change.ends().is_some_and(|(from, to)| {
        let length = problem.length(change.shifts()[0].event);
        (!from.is_some() || !to.is_some() || problem.week.day(from) != problem.week.day(to))
            && change.shifts().iter().all(|shift| problem.length(shift.event) == length)
    })
}

/// The day and the periods that the event fills from `start`, if that is a slot.
#[inline(always)]
fn locate<const W: usize>(problem: &Problem<W>, event: Event, start: Slot) -> Option<(usize, u64)> {
    let periods = || u64::MAX >> (64 - problem.length(event)) << problem.week.period(start);
    start.is_some().then(|| (problem.week.day(start), periods()))
}

/// What a pattern of busy periods costs one student on one day.
#[derive(Clone, Debug)]
struct DayRules {
    weights: Weights,
    open: u64,
    table: Vec<i32>,
}

impl DayRules {
    fn new(weights: Weights, open: u64, periods: usize) -> Self {
        let mut rules = Self { weights, open, table: Vec::new() };
        if periods <= MAX_TABULATED_PERIODS {
            rules.table = (0..1 << periods).map(|busy| rules.cost(busy) as i32).collect();
        }
        rules
    }

    #[inline(always)]
    fn cost(&self, busy: u64) -> i64 {
        if let Some(&cost) = self.table.get(busy as usize) {
            return i64::from(cost);
        }
        let on_campus = u64::MAX.unbounded_shr(busy.leading_zeros()) & busy.wrapping_neg();
        self.weights.three_in_a_row * i64::from((busy & busy >> 1 & busy >> 2).count_ones())
            + self.weights.single_class * i64::from(busy.is_power_of_two())
            + self.weights.idle_gap * i64::from((on_campus & !busy & self.open).count_ones())
    }
}
