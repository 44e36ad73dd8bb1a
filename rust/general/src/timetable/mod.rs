//! The state of a search: a partial timetable that keeps its hard ties and its rooms.
//!
//! Hard limits, sections' limits and hard clashes in sections are *faults*: they are priced, since
//! some can only be mended by going on. All changes are made in a *trial*, which is then committed
//! or undone.

mod blockers;
mod bookings;
mod costs;
mod days;
mod id_set;
mod quotes;
mod ripple;
mod row;
mod sections;
mod snapshot;
mod stress;
mod survey;
#[cfg(test)]
mod tests;
mod trail;

pub use id_set::IdSet;
pub use snapshot::Snapshot;
pub use survey::{Prices, Survey};

use bookings::Bookings;
use days::{Days, Shift};
use quotes::{Moved, Quotes};
use sections::Sections;
use trail::Trail;

use crate::assignment::NONE;
use crate::ids::{Event, Per};
use crate::kernel::Kernel;
use crate::problem::{Meeting, Problem, Rules};

/// Positions in an event's own times and rooms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub time: u32,
    pub room: u32,
}

impl Place {
    pub const NOWHERE: Self = Self { time: NONE, room: NONE };

    pub fn new(time: usize, room: usize) -> Self {
        Self { time: time as u32, room: room as u32 }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// The soft cost, but for `clashes` and for rounding.
    pub cost: f64,
    /// Clashes in sections that could change: in heads if they are soft, and otherwise a count.
    pub clashes: f64,
    /// Heads past the limits of sections and past their rooms.
    pub crowding: i64,
    /// The prices of waiting events and broken limits. Prices change, so only differences count.
    strain: f64,
}

impl Totals {
    #[inline(always)]
    fn add(&mut self, shift: Shift) {
        self.cost += f64::from(shift.cost);
        self.strain += f64::from(shift.strain);
    }
}

pub struct Timetable<'p> {
    pub problem: &'p Problem,
    pub rules: &'p Rules,
    pub kernel: Kernel,
    pub places: Per<Event, Place>,
    pub meetings: Per<Event, Meeting>,
    /// The events that could be placed and are not, as last committed.
    pub waiting: IdSet<Event>,
    pub bookings: Bookings,
    pub quotes: Quotes<'p>,
    pub days: Days<'p>,
    pub sections: Sections,
    pub trail: Trail,
    pub totals: Totals,
    committed: Totals,
    /// The trial's events, and their committed places.
    moves: Vec<Moved>,
    origins: Vec<Place>,
    /// What it costs to leave each event out, for a unit of `clashes`, and for a head of crowding.
    pub waiting_prices: Per<Event, f32>,
    pub clash_price: f32,
    pub crowding_price: f32,
}

impl<'p> Timetable<'p> {
    /// With nothing placed, nobody enrolled, and each fault priced at 1.
    pub fn new(problem: &'p Problem, rules: &'p Rules, kernel: Kernel) -> Self {
        let count = problem.event_count();
        let mut waiting = IdSet::new(count);
        problem.events().for_each(|event| waiting.set(event, problem.is_placeable(event)));
        let (days, cost) = Days::new(problem, &rules.gauges);
        let totals = Totals { cost, ..Totals::default() };
        Self {
            problem,
            rules,
            kernel,
            places: Per::filled(count, Place::NOWHERE),
            meetings: Per::filled(count, Meeting::default()),
            waiting,
            bookings: Bookings::new(&problem.spec),
            quotes: Quotes::new(problem, rules),
            days,
            sections: Sections::new(problem),
            trail: Trail::new(problem),
            totals,
            committed: totals,
            moves: Vec::new(),
            origins: Vec::new(),
            waiting_prices: Per::filled(count, 1.0),
            clash_price: problem.spec.clash_cost.map_or(1.0, |cost| cost as f32),
            crowding_price: 1.0,
        }
    }

    /// Prices every fault, and every waiting event, alike.
    pub fn price_faults(&mut self, price: f32) {
        self.waiting_prices.values_mut().fill(price);
        self.days.prices.values_mut().fill(price);
        self.crowding_price = price;
        if self.problem.spec.clash_cost.is_none() {
            self.clash_price = price;
        }
    }

    /// What the trial has added to the soft cost and the prices.
    #[inline(always)]
    pub fn change(&self) -> f32 {
        let (now, before) = (&self.totals, &self.committed);
        (now.cost - before.cost + (now.strain - before.strain)) as f32
            + self.clash_price * (now.clashes - before.clashes) as f32
            + self.crowding_price * (now.crowding - before.crowding) as f32
    }

    /// What the trial has added to `Totals::clashes`.
    #[inline(always)]
    pub fn more_clashes(&self) -> f32 {
        (self.totals.clashes - self.committed.clashes) as f32
    }

    /// The soft cost, but for rounding.
    pub fn cost(&self) -> f64 {
        self.totals.cost + self.problem.spec.clash_cost.unwrap_or(0) as f64 * self.totals.clashes
    }

    pub fn hard_clashes(&self) -> usize {
        if self.problem.spec.clash_cost.is_none() { self.totals.clashes as usize } else { 0 }
    }

    /// The waiting events and the faults, between trials.
    pub fn troubles(&self) -> usize {
        self.waiting.members().len()
            + self.days.broken.members().len()
            + self.totals.crowding as usize
            + self.hard_clashes()
    }

    /// The events that share a rule or a student with an event, some perhaps twice.
    pub fn neighbours(&self, event: Event) -> impl Iterator<Item = Event> {
        let ties = self.rules.ties.on_times[event].iter().chain(&self.rules.ties.on_rooms[event]);
        ties.map(|tie| tie.other).chain(self.quotes.mates(event))
    }

    #[inline(always)]
    pub fn meeting(&self, event: Event, place: Place) -> Meeting {
        let room = self.problem.rooms(event)[place.room as usize];
        let time = self.problem.times[event][place.time as usize].time;
        Meeting { time, room: room.room, zone: room.zone }
    }

    /// The trial's events.
    pub fn moved(&self) -> impl Iterator<Item = Event> {
        self.moves.iter().map(|moved| moved.event)
    }

    /// Where an event was committed, if it has moved in the trial.
    #[inline(always)]
    pub fn origin(&self, event: Event) -> Option<Place> {
        self.moves.iter().position(|moved| moved.event == event).map(|index| self.origins[index])
    }

    /// Takes a placed event out, in the trial, and gives what that saves but for its waiting price.
    pub fn lift(&mut self, event: Event) -> f32 {
        let (before, meeting) = (self.change(), self.meetings[event]);
        self.note(event);
        self.account(event, self.places[event], &meeting, -1.0);
        self.pass_gauges(event, false);
        self.set(event, Place::NOWHERE, Meeting::default());
        before - self.change() + self.waiting_prices[event]
    }

    /// Puts a waiting event in a place that has no blockers, in the trial.
    pub fn put(&mut self, event: Event, place: Place) {
        self.claim(event, place);
        self.move_in(event);
    }

    /// The first half of `put`, after which the place's blockers must be lifted. In this order
    /// each event's row is corrected once.
    pub fn claim(&mut self, event: Event, place: Place) {
        let meeting = self.meeting(event, place);
        self.note(event);
        self.account(event, place, &meeting, 1.0);
        self.set(event, place, meeting);
    }

    /// The second half. Waiting for the blockers to go spares the gauges days with overlaps.
    pub fn move_in(&mut self, event: Event) {
        self.pass_gauges(event, true);
    }

    /// Commits the trial if it is whole and adds at most `allowance`, or else undoes it. Says which.
    #[inline(always)]
    pub fn settle(&mut self, is_whole: bool, allowance: f32) -> bool {
        let is_kept = is_whole && self.change() <= allowance;
        if is_kept {
            self.commit();
        } else {
            self.undo();
        }
        is_kept
    }

    pub fn commit(&mut self) {
        self.kernel.run(
            #[inline(always)]
            || {
                self.quotes.commit(&self.moves, &self.meetings);
                self.commit_enrolments();
            },
        );
        for (Moved { event, .. }, origin) in self.moves.drain(..).zip(self.origins.drain(..)) {
            self.trail.note_move(event, origin);
            self.waiting.set(event, !self.meetings[event].is_placed());
        }
        self.days.commit();
        self.totals.strain = 0.0;
        self.committed = self.totals;
    }

    pub fn undo(&mut self) {
        self.undo_enrolments();
        while let Some((moved, origin)) = self.moves.pop().zip(self.origins.pop()) {
            self.set(moved.event, origin, moved.from);
        }
        self.days.undo((0, 0));
        self.totals = self.committed;
    }

    #[inline(always)]
    fn note(&mut self, event: Event) {
        if self.origin(event).is_none() {
            self.moves.push(Moved { event, from: self.meetings[event] });
            self.origins.push(self.places[event]);
        }
    }

    #[inline(always)]
    fn set(&mut self, event: Event, place: Place, meeting: Meeting) {
        let spec = &self.problem.spec;
        self.quotes.outdate(event);
        self.bookings.release(spec, event, self.meetings[event].room);
        self.bookings.book(spec, event, meeting.room, meeting.time);
        (self.places[event], self.meetings[event]) = (place, meeting);
    }
}
