//! The state of a search: a partial timetable that keeps its hard ties and its rooms.
//!
//! Hard limits, sections' limits and hard clashes in sections are *faults*: they are priced, since
//! some can only be mended by going on. All changes are made in a *trial*, which is then committed
//! or undone.

mod bookings;
mod days;
mod id_set;
mod patterns;
mod quotes;
mod ripple;
mod sections;
mod survey;
#[cfg(test)]
mod tests;

pub use survey::Survey;

use bookings::Bookings;
use days::{Days, Passage, Shift};
use id_set::IdSet;
use quotes::{Moved, Parts, Quote, Quotes};
use sections::Sections;

use crate::assignment::{Audit, NONE};
use crate::ids::{Event, Gauge, Id, Per, Room};
use crate::kernel::Kernel;
use crate::problem::{Meeting, Part, Problem, Rules, Tie};
use crate::time::LANES;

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

/// Where everything is: enough to judge a timetable, or to set it up again.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub places: Per<Event, Place>,
    pub ways: Vec<u32>,
}

impl Snapshot {
    pub fn audit<'p>(&self, problem: &'p Problem) -> Audit<'p> {
        let numbers = |event| {
            let place = self.places[event];
            let time = problem.times[event].get(place.time as usize).map_or(NONE, |time| time.number);
            (time, problem.rooms(event).get(place.room as usize).map_or(NONE, |room| room.room.0))
        };
        let (times, rooms): (Vec<_>, Vec<_>) = problem.events().map(numbers).unzip();
        Audit::new(problem, times, &rooms, self.ways.clone())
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

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { places: self.places.clone(), ways: self.sections.ways.values().to_vec() }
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

    /// Takes a placed event out, in the trial.
    pub fn lift(&mut self, event: Event) {
        self.note(event);
        self.account(event, self.places[event], false);
        self.set(event, Place::NOWHERE);
    }

    /// Puts a waiting event in a place that has no blockers, in the trial.
    pub fn put(&mut self, event: Event, place: Place) {
        self.note(event);
        self.account(event, place, true);
        self.set(event, place);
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
        for Moved { event, .. } in self.moves.drain(..) {
            self.waiting.set(event, !self.meetings[event].is_placed());
        }
        self.origins.clear();
        self.days.commit();
        self.totals.strain = 0.0;
        self.committed = self.totals;
    }

    pub fn undo(&mut self) {
        self.undo_enrolments();
        while let Some((moved, origin)) = self.moves.pop().zip(self.origins.pop()) {
            self.set(moved.event, origin);
        }
        self.days.undo((0, 0));
        self.totals = self.committed;
    }

    /// Adds the events in the way of a place to `found`, some perhaps twice; and says whether the
    /// room is open then. `blocks` is what the time was quoted, which cuts the search short.
    #[inline(always)]
    pub fn blockers(&self, event: Event, place: Place, blocks: f32, found: &mut Vec<Event>) -> bool {
        let (own, ties) = (self.meeting(event, place), &self.rules.ties);
        if !self.bookings.holders(own.room, own.time, found) {
            return false;
        }
        let most = if own.zone == self.quotes.assumed_zone(event) { blocks as usize } else { usize::MAX };
        let fails = |tie: &&Tie| self.problem.fails(tie, &own, &self.meetings[tie.other]);
        found.extend(ties.hard[event].iter().filter(fails).take(most).map(|tie| tie.other));
        let on_rooms = ties.on_rooms[event].iter().filter(|tie| tie.part == Part::Blocks);
        let failing = on_rooms.filter(fails);
        found.extend(failing.map(|tie| tie.other));
        true
    }

    /// What a placed event costs in its ties and its own choices, as last committed.
    #[inline(always)]
    pub fn own_cost(&self, event: Event) -> f32 {
        let place = self.places[event];
        let (parts, rooms) = (self.quotes.committed(event, place.time as usize), self.problem.rooms(event));
        parts[Part::Cost] + self.clash_price * parts[Part::Clashes]
            + self.time_cost(event, place.time as usize)
            + f32::from(self.rules.has_costs) * (rooms[place.room as usize].cost - rooms[0].cost)
    }

    /// An event that has not moved in the trial, whose leaving would lessen a gauge's excess. The
    /// gauge's events are tried from a position on.
    pub fn relief(&mut self, gauge: Gauge, from: usize) -> Option<Event> {
        let (before, after) = self.rules.gauges.all[gauge].fixed.split_at(from);
        after.iter().chain(before).copied().find(|&event| {
            self.meetings[event].is_placed() && self.origin(event).is_none() && {
                let (hours, mark) = (self.hours(event, self.places[event].time as usize), self.days.mark());
                let passage = Passage { meeting: &self.meetings[event], hours, arrives: false };
                let mut shift = Shift::default();
                self.days.pass_gauge(gauge, passage, &mut shift);
                self.days.undo(mark);
                shift.strain < 0.0
            }
        })
    }

    #[inline(always)]
    fn note(&mut self, event: Event) {
        if self.origin(event).is_none() {
            self.moves.push(Moved { event, from: self.meetings[event] });
            self.origins.push(self.places[event]);
        }
    }

    #[inline(always)]
    fn set(&mut self, event: Event, place: Place) {
        let spec = &self.problem.spec;
        let meeting = if place == Place::NOWHERE { Meeting::default() } else { self.meeting(event, place) };
        self.bookings.release(spec, event, self.meetings[event].room);
        self.bookings.book(spec, event, meeting.room, meeting.time);
        (self.places[event], self.meetings[event]) = (place, meeting);
    }

    /// Adds an event's share of the totals as it arrives at a place, or takes it off as it leaves.
    fn account(&mut self, event: Event, place: Place, arrives: bool) {
        let (meeting, time) = (self.meeting(event, place), place.time as usize);
        let mut parts = self.quote(event, time);
        self.add_room_parts(event, place, &meeting, &mut parts);
        debug_assert!(parts[Part::Blocks] == 0.0, "{event:?} is blocked at {place:?}");
        let sign = if arrives { 1.0 } else { -1.0 };
        self.totals.cost += sign * f64::from(parts[Part::Cost] + self.time_cost(event, time));
        self.totals.clashes += sign * f64::from(parts[Part::Clashes]);
        self.totals.crowding += sign as i64 * i64::from(self.heads_past(event, meeting.room));
        self.totals.strain -= sign * f64::from(self.waiting_prices[event]);
        let passage = Passage { meeting: &meeting, hours: self.hours(event, time), arrives };
        self.totals.add(self.days.pass(event, passage));
    }

    #[inline(always)]
    fn quote(&self, event: Event, time: usize) -> Parts {
        let (chunk, mut quote) = (time / LANES, [Quote::default()]);
        self.quotes.quote(event, chunk..chunk + 1, (&self.moves, &self.meetings), &mut quote);
        quote[0].lane(time % LANES)
    }

    /// Adds all that the room changes in the parts of a time.
    #[inline(always)]
    fn add_room_parts(&self, event: Event, place: Place, meeting: &Meeting, parts: &mut Parts) {
        self.quotes.add_travel(event, meeting, &self.meetings, parts);
        for tie in &self.rules.ties.on_rooms[event] {
            if self.problem.fails(tie, meeting, &self.meetings[tie.other]) {
                parts[tie.part] += tie.amount;
            }
        }
        if self.rules.has_costs {
            parts[Part::Cost] += self.problem.rooms(event)[place.room as usize].cost
                + self.problem.charge(meeting.room, meeting.time) as f32;
        }
    }

    #[inline(always)]
    fn time_cost(&self, event: Event, time: usize) -> f32 {
        if self.rules.has_costs { self.problem.times[event][time].cost } else { 0.0 }
    }

    /// The heads of an event's section that a room cannot seat.
    #[inline(always)]
    fn heads_past(&self, event: Event, room: Room) -> u32 {
        let heads = self.sections.heads.values().get(self.problem.enrolment.section_of[event].index());
        heads.map_or(0, |heads| heads.saturating_sub(self.problem.spare_seats(event, room)))
    }

    #[inline(always)]
    fn hours(&self, event: Event, time: usize) -> u32 {
        self.rules.gauges.hours_of_time[self.problem.times[event][time].number as usize]
    }
}
