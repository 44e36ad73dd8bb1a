//! Students' days as a bit per period, visited only for an event's own students.

use std::collections::HashMap;

use super::day_rules::DayRules;
use super::peers::{PeerSet, Peers};
use super::quotes::Quotes;
use crate::ids::{Event, Id, Lists, Slot};
use crate::moves::{Change, Trade};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct ByStudent {
    attendees: Lists<Peers>,
    /// Per day and set of peers, their busy periods.
    busy: Vec<Vec<u64>>,
    rules: Vec<DayRules>,
    quotes: Option<Quotes>,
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
                attendees[event.index()].push(Peers { set: PeerSet(index), size });
            }
        }
        let rules = |&open| DayRules::new(problem.spec.weights, open, week.periods);
        let rules: Vec<_> = week.open_periods.iter().map(rules).collect();
        Self {
            quotes: (!problem.has_long_events)
                .then(|| Quotes::new(&problem.spec, &rules, &sizes))
                .flatten(),
            attendees: attendees.into_iter().collect(),
            busy: vec![vec![0; sizes.len()]; week.days],
            rules,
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
            // Flipping twice undoes it.
            for shift in change.shifts() {
                self.flip::<W, false>(problem, shift.event, shift.from);
                self.flip::<W, false>(problem, shift.event, shift.to);
            }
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
                    let rest = busy[peers.set.index()] & !(left | taken);
                    let both = busy[peers.set.index()] & taken != 0;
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

    #[inline(always)]
    pub fn apply<const W: usize>(&mut self, problem: &Problem<W>, change: &Change) {
        for shift in change.shifts() {
            for start in [shift.from, shift.to] {
                if let Some((day, periods)) = locate(problem, shift.event, start) {
                    self.commit_flip(shift.event, day, periods);
                }
            }
        }
    }

    /// Flips the periods for the event's students, and brings the quotes up to date.
    #[inline(always)]
    fn commit_flip(&mut self, event: Event, day: usize, periods: u64) {
        let busy = &mut self.busy[day][..];
        for &peers in &self.attendees[event] {
            let before = busy[peers.set.index()];
            busy[peers.set.index()] ^= periods;
            if let Some(quotes) = &mut self.quotes {
                quotes.follow(peers, day, [before, before ^ periods]);
            }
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
        if let Some(quotes) = &self.quotes {
            return quotes.get(event, day, periods.trailing_zeros() as usize);
        }
        let (busy, rules) = (&self.busy[day][..], &self.rules[day]);
        let mut cost = 0;
        for peers in &self.attendees[event] {
            let pattern = busy[peers.set.index()];
            cost += i64::from(peers.size)
                * (rules.cost(pattern | periods) - rules.cost(pattern & !periods));
        }
        cost
    }

    /// Flips them only to see the cost, which it returns if `WITH_DELTA`.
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
            let pattern = &mut busy[peers.set.index()];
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
