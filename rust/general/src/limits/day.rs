//! One day of a set of events, as a measure sees it.

use serde::Deserialize;

use crate::time::{Hours, Period};

/// Which minutes of one day count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
pub struct Ruler {
    /// In order, and disjoint.
    pub counted: Vec<Hours>,
    /// The first start and last end of the limit's `during`.
    pub window: Hours,
}

impl Ruler {
    /// The counted minutes before a time of day.
    pub fn before(&self, clock: i32) -> i32 {
        self.counted.iter().map(|&(start, end)| clock.clamp(start, end) - start).sum()
    }

    pub fn visit(&self, (start, end): Hours, site: u32) -> Visit {
        Visit { start, end, counted: (self.before(start), self.before(end)), site }
    }
}

/// An event on one of its days.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub start: i32,
    pub end: i32,
    /// The counted minutes before its start and before its end.
    pub counted: (i32, i32),
    /// Its building or room, from 1; 0 if it has none.
    pub site: u32,
}

impl Visit {
    pub fn counted_minutes(&self) -> i32 {
        self.counted.1 - self.counted.0
    }
}

#[derive(Clone, Copy)]
pub struct Day<'a> {
    /// In order of start, then end.
    pub visits: &'a [Visit],
    pub amount: i32,
    pub pause: i32,
    pub window: Hours,
    pub periods: &'a [Period],
}

impl Day<'_> {
    /// The counted minutes with at least one event.
    pub fn busy(&self) -> i32 {
        let mut reached = 0;
        let fresh = |&Visit { counted: (from, to), .. }| {
            let minutes = (to - from.max(reached)).max(0);
            reached = reached.max(to);
            minutes
        };
        self.visits.iter().map(fresh).sum()
    }

    /// The minutes on the clock from the first start to the last end.
    pub fn span(&self) -> i32 {
        self.visits.iter().map(|visit| visit.end).max().unwrap_or(0) - self.visits[0].start
    }

    /// Each run of events with no more than `pause` between them, as a day of its own.
    pub fn blocks(&self) -> impl Iterator<Item = Self> {
        let mut left = self.visits;
        std::iter::from_fn(move || {
            let mut end = left.first()?.end;
            let joins = |visit: &&Visit| {
                let joins = visit.start <= end + self.pause;
                end = end.max(visit.end);
                joins
            };
            let visits;
            (visits, left) = left.split_at(left.iter().take_while(joins).count());
            Some(Self { visits, ..*self })
        })
    }
}
