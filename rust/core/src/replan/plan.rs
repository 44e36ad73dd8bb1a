//! A timetable, how far it is from the old one, and a journal to take changes back.

use super::Replanning;
use crate::ids::{Event, Id, Room, Slot};
use crate::moves::{self, Change};
use crate::problem::Problem;
use crate::timetable::{Assignment, Timetable};

pub type Place = (Slot, Room);
pub const OUTSIDE: Place = (Slot::NONE, Room::NONE);

pub struct Plan<'p, const W: usize> {
    pub timetable: Timetable<'p, W>,
    pub settings: Replanning,
    /// The sum of `cost` over all events.
    pub penalty: i64,
    /// Each event that has been set, with where it was before.
    pub journal: Vec<(Event, Place)>,
    old: &'p Assignment,
    change: Change,
}

impl<'p, const W: usize> Plan<'p, W> {
    /// Follows `start` wherever it breaks no rule. The other events wait.
    pub fn new(
        problem: &'p Problem<W>,
        old: &'p Assignment,
        start: &Assignment,
        settings: Replanning,
    ) -> Self {
        let (timetable, change) = (Timetable::new(problem), Change::default());
        let mut plan = Self { timetable, settings, penalty: 0, journal: Vec::new(), old, change };
        plan.penalty = problem.events().map(|event| plan.cost(event, OUTSIDE)).sum();
        for event in problem.events() {
            let place = (start.slots[event], start.rooms[event]);
            if plan.allows(event, place)
                && plan.timetable.is_free(event, place.0)
                && plan.occupants(event, place).next().is_none()
            {
                plan.set(event, place);
            }
        }
        plan.journal.clear();
        plan
    }

    pub fn place(&self, event: Event) -> Place {
        (self.timetable.slot(event), self.timetable.room(event))
    }

    /// Where it used to be: `OUTSIDE` for a new event, and past the last slot or room for one
    /// that is no more.
    pub fn home(&self, event: Event) -> Place {
        (self.old.slots[event], self.old.rooms[event])
    }

    pub fn cost(&self, event: Event, (start, room): Place) -> i64 {
        let (old_start, old_room) = self.home(event);
        match (start == old_start, room == old_room) {
            _ if !old_start.is_some() => 0,
            (true, true) => 0,
            (true, false) => self.settings.room,
            (false, true) => self.settings.time,
            (false, false) => self.settings.both,
        }
    }

    /// Whether the event could be there in an empty timetable.
    pub fn allows(&self, event: Event, (start, room): Place) -> bool {
        let problem = self.timetable.problem;
        self.may_start(event, start)
            && room.index() < problem.spec.rooms
            && problem.rooms_for(event, start).contains(room)
    }

    pub fn may_start(&self, event: Event, start: Slot) -> bool {
        let problem = self.timetable.problem;
        start.index() < problem.week.slots() && problem.starts[event].contains(start)
    }

    /// Lists the events that must leave their times if a waiting event takes `start`.
    pub fn find_blockers(&mut self, event: Event, start: Slot, blockers: &mut Vec<Event>) {
        moves::eject_blockers(&self.timetable, event, start, &mut self.change);
        blockers.clear();
        blockers.extend(self.change.shifts()[1..].iter().map(|shift| shift.event));
    }

    /// The events that hold the room while this one would, each once.
    pub fn occupants(&self, event: Event, (start, room): Place) -> impl Iterator<Item = Event> {
        self.timetable.problem.span(event, start).filter_map(move |slot| {
            let other = self.timetable.matching().occupant(slot, room);
            (other.is_some() && (slot == start || self.timetable.slot(other) == slot))
                .then_some(other)
        })
    }

    pub fn set(&mut self, event: Event, place: Place) {
        self.journal.push((event, self.place(event)));
        self.write(event, place);
    }

    /// Undoes all but the first `length` entries of the journal.
    pub fn roll_back(&mut self, length: usize) {
        while self.journal.len() > length
            && let Some((event, place)) = self.journal.pop()
        {
            self.write(event, place);
        }
    }

    fn write(&mut self, event: Event, place: Place) {
        self.penalty += self.cost(event, place) - self.cost(event, self.place(event));
        self.timetable.relocate(event, place.0, place.1);
    }
}
