//! What each event would pay for its ties at each of its times.
//!
//! The table changes only when a trial is committed. During one, a quote is the table's row with a
//! correction for each event that has moved, so a refused step never walks an event's neighbours.

use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxHashMap;

use super::ripple::{Change, Ripple};
use super::row::Row;
use crate::ids::{Event, Lists, Per};
use crate::problem::{Meeting, Part, Problem, Rules, Tie};
use crate::time::LANES;

/// An amount of each `Part`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parts<T = f32>([T; 3]);

impl<T> Index<Part> for Parts<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, part: Part) -> &T {
        &self.0[part as usize]
    }
}

impl<T> IndexMut<Part> for Parts<T> {
    #[inline(always)]
    fn index_mut(&mut self, part: Part) -> &mut T {
        &mut self.0[part as usize]
    }
}

/// The parts of eight times.
pub type Quote = Parts<[f32; LANES]>;

impl Quote {
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Parts {
        Parts([self.0[0][lane], self.0[1][lane], self.0[2][lane]])
    }
}

/// An event that has moved in the trial, with where it was committed.
#[derive(Clone, Copy, Debug)]
pub struct Moved {
    pub event: Event,
    pub from: Meeting,
}

pub struct Quotes<'p> {
    problem: &'p Problem,
    rules: &'p Rules,
    table: Lists<Quote>,
    /// The zone that each event's row assumes: its own, or the last that it had.
    zones: Per<Event, u32>,
    /// For each event, the heads that it shares with others through sections that could change.
    mates: Per<Event, FxHashMap<Event, f32>>,
    ripple: Ripple,
}

impl<'p> Quotes<'p> {
    /// For a timetable with nothing placed and nobody enrolled.
    pub fn new(problem: &'p Problem, rules: &'p Rules) -> Self {
        let blank = |event| vec![Quote::default(); problem.times.lanes(event).len()];
        let first_zone = |event| problem.rooms(event).first().map_or(0, |choice| choice.zone);
        Self {
            problem,
            rules,
            table: problem.events().map(blank).collect(),
            zones: Per::from_fn(problem.event_count(), first_zone),
            mates: Per::filled(problem.event_count(), FxHashMap::default()),
            ripple: Ripple::new(problem),
        }
    }

    #[inline(always)]
    pub fn assumed_zone(&self, event: Event) -> u32 {
        self.zones[event]
    }

    /// The committed parts of one of an event's times.
    #[inline(always)]
    pub fn committed(&self, event: Event, time: usize) -> Parts {
        self.table[event][time / LANES].lane(time % LANES)
    }

    /// Fills `quotes` with some of an event's row, as it stands in the trial.
    #[inline(always)]
    pub fn quote(
        &self,
        event: Event,
        chunks: Range<usize>,
        trial: (&[Moved], &Per<Event, Meeting>),
        quotes: &mut [Quote],
    ) {
        let (moves, meetings) = trial;
        quotes.copy_from_slice(&self.table[event][chunks.clone()]);
        let times = &self.problem.times.lanes(event)[chunks];
        let mut row = Row { problem: self.problem, times, zone: self.zones[event], quotes };
        for Moved { event: other, from } in moves.iter().filter(|moved| moved.event != event) {
            for tie in self.rules.ties.between(event, *other) {
                row.follow(tie, tie.leads, from, &meetings[*other]);
            }
            if let Some(&heads) = self.mates[event].get(other) {
                row.follow_mate(heads, from, &meetings[*other]);
            }
        }
    }

    /// What the parts of a quote gain if the event is not in the zone that its row assumes.
    #[inline(always)]
    pub fn add_travel(
        &self,
        event: Event,
        own: &Meeting,
        meetings: &Per<Event, Meeting>,
        parts: &mut Parts,
    ) {
        let (problem, assumed) = (self.problem, self.zones[event]);
        if own.zone == assumed {
            return;
        }
        let mut add = |other: Event, part: Part, amount: f32| {
            let Meeting { time, zone, .. } = meetings[other];
            let gap = own.time.gap(time);
            if ((gap as u32) < problem.longest_travel as u32) & own.time.meets(time) {
                let is_short = |from| f32::from(gap < problem.travel(from, zone));
                parts[part] += amount * (is_short(own.zone) - is_short(assumed));
            }
        };
        for tie in self.rules.ties.on_times[event].iter().filter(|tie| tie.link == Tie::ATTENDEES) {
            add(tie.other, tie.part, tie.amount);
        }
        for (&other, &heads) in &self.mates[event] {
            add(other, Part::Clashes, heads);
        }
    }

    /// Brings the table up to date with a trial's moves.
    #[inline(always)]
    pub fn commit(&mut self, moves: &[Moved], meetings: &Per<Event, Meeting>) {
        let Self { problem, rules, table, zones, mates, ripple } = self;
        for Moved { event, from } in moves {
            let to = &meetings[*event];
            if (from.time, from.zone) != (to.time, to.zone) {
                ripple.begin(*from, *to);
                for tie in &rules.ties.on_times[*event] {
                    if let Some(zone) = tie.apart_from(zones[tie.other]) {
                        let changes = ripple.changes(problem, tie.other, zone);
                        spread(&mut table[tie.other], changes, tie.part, tie.amount);
                    } else {
                        Row::of(problem, table, zones, tie.other).follow(tie, !tie.leads, from, to);
                    }
                }
                for (&other, &heads) in &mates[*event] {
                    let changes = ripple.changes(problem, other, zones[other]);
                    spread(&mut table[other], changes, Part::Clashes, heads);
                }
            }
        }
        for &Moved { event, .. } in moves {
            if meetings[event].is_placed() && meetings[event].zone != zones[event] {
                zones[event] = meetings[event].zone;
                let (mut row, nowhere) =
                    (Row::of(problem, table, zones, event), Meeting::default());
                row.quotes.fill(Quote::default());
                for tie in &rules.ties.on_times[event] {
                    row.follow(tie, tie.leads, &nowhere, &meetings[tie.other]);
                }
                for (&other, &heads) in &mates[event] {
                    row.follow_mate(heads, &nowhere, &meetings[other]);
                }
            }
        }
    }

    /// Changes the heads that two events share. Their moves must be committed.
    #[inline(always)]
    pub fn share(&mut self, pair: (Event, Event), heads: f32, meetings: &Per<Event, Meeting>) {
        for (event, other) in [pair, (pair.1, pair.0)] {
            let shared = self.mates[event].entry(other).or_default();
            *shared += heads;
            if *shared == 0.0 {
                self.mates[event].remove(&other);
            }
            let mut row = Row::of(self.problem, &mut self.table, &self.zones, event);
            row.follow_mate(heads, &Meeting::default(), &meetings[other]);
        }
    }
}

#[inline(always)]
fn spread(quotes: &mut [Quote], changes: &[Change], part: Part, amount: f32) {
    for (chunk, change) in changes {
        let sums = &mut quotes[*chunk][part];
        *sums = std::array::from_fn(|lane| sums[lane] + change[lane] * amount);
    }
}
