//! The choice of rooms once times are settled.
//!
//! The events that start in one slot are matched to rooms at least cost. Long events and courses
//! tie slots together, so that alternates with trades between two rooms. Every step keeps the
//! timetable valid, and the work can stop anywhere.

mod assignment;

use crate::ids::{Event, Grid, Id, Per, Room, Slot};
use crate::problem::Spec;
use crate::timetable::Assignment;

// What a room costs an event. Only their ratios matter: each says which wish yields to which.
/// Times the squared logarithm of seats offered over seats needed: twice too large costs 480.
const LOOSE_FIT: f32 = 1000.0;
/// Per feature of the room, which keeps plain classes out of laboratories.
const FEATURE: i64 = 300;
/// Per pair of a course's sessions in different rooms.
const SCATTERED: i64 = 1000;
/// For leaving the old room; twice this if the time is the same, and nothing else would change.
const UPROOTED: i64 = 1 << 32;
const FORBIDDEN: i64 = 1 << 48;
/// More passes gather more courses into one room, and take time from the search.
const PASSES: usize = 3;
/// How many rooms a course is offered in one pass. More finds a few more trades, at that cost in time.
const ROOMS_TRIED: usize = 16;
/// The work of costing one event in one room, in steps of the matching.
const LOOK: i64 = 8;

pub struct Wishes {
    pub capacities: Per<Room, u32>,
    pub feature_counts: Per<Room, u32>,
    /// Per event, a number below the count of events, shared by those that would share a room.
    pub courses: Per<Event, u32>,
    /// An earlier timetable, whose rooms come before all else.
    pub old: Assignment,
}

/// Improves the rooms of a valid timetable, within about `work` steps.
pub fn choose(spec: &Spec, wishes: &Wishes, places: Assignment, work: i64) -> Assignment {
    let mut chooser = Chooser::new(spec, wishes, places, work);
    let mut starting = Per::<Slot, _>::filled(spec.slots(), Vec::new());
    for &event in chooser.courses.iter().flatten() {
        starting[chooser.places.slots[event]].push(event);
    }
    let mut tied = chooser.courses.clone();
    tied.retain(|events| events.len() > 1 || events.iter().any(|&event| spec.lengths[event] > 1));
    for _ in 0..if tied.is_empty() { 1 } else { PASSES } {
        let before = chooser.places.rooms.clone();
        for events in starting.values() {
            chooser.rematch(events);
        }
        for events in &tied {
            chooser.gather(events);
        }
        if chooser.places.rooms == before {
            break;
        }
    }
    chooser.places
}

struct Chooser<'a> {
    spec: &'a Spec,
    wishes: &'a Wishes,
    places: Assignment,
    occupants: Grid<Slot, Event>,
    /// The placed events of each course.
    courses: Vec<Vec<Event>>,
    /// Whether the event's room was chosen here, and so is worth joining.
    settled: Per<Event, bool>,
    log_seats: Per<Event, f32>,
    log_capacities: Per<Room, f32>,
    work: i64,
}

impl<'a> Chooser<'a> {
    fn new(spec: &'a Spec, wishes: &'a Wishes, places: Assignment, work: i64) -> Self {
        let log = |seats: u32| (seats.max(1) as f32).ln();
        let mut chooser = Self {
            spec,
            wishes,
            places,
            occupants: Grid::filled(spec.slots(), spec.rooms, Event::NONE),
            courses: vec![Vec::new(); spec.events()],
            settled: Per::filled(spec.events(), false),
            log_seats: Per::from_fn(spec.events(), |event| log(spec.seats[event])),
            log_capacities: Per::from_fn(spec.rooms, |room| log(wishes.capacities[room])),
            work,
        };
        for event in Event::all(spec.events()) {
            if chooser.places.slots[event].is_some() {
                chooser.courses[wishes.courses[event] as usize].push(event);
                chooser.mark(event, event);
            }
        }
        chooser
    }

    /// Matches events that start together to the rooms that no other event holds.
    fn rematch(&mut self, events: &[Event]) {
        if events.is_empty() || self.work < 0 {
            return;
        }
        let (start, width) = (self.places.slots[events[0]], self.spec.rooms);
        let mut costs = Vec::with_capacity(events.len() * width);
        for &event in events {
            let is_free = |room| {
                let mut occupants = self.span(event).map(|slot| self.occupants[(slot, room)]);
                occupants.all(|other| !other.is_some() || self.places.slots[other] == start)
            };
            let row = costs.len();
            costs.extend(Room::all(width).map(|room| {
                let usable = self.allows(event, room) && is_free(room);
                if usable { self.fit(event, room) } else { FORBIDDEN }
            }));
            self.course_rooms(event).for_each(|room| costs[row + room.index()] -= SCATTERED);
            self.work -= LOOK * (width + self.course(event).len()) as i64;
        }
        if let Some(columns) = assignment::cheapest(&costs, width, &mut self.work) {
            let moves: Vec<_> =
                events.iter().copied().zip(columns.into_iter().map(Room::new)).collect();
            self.reassign(&moves);
            for &event in events {
                self.settled[event] = true;
            }
        }
    }

    /// Brings a course's events into one better room, if that is worth what others lose.
    fn gather(&mut self, events: &[Event]) {
        let pairs = (events.len() * events.len()) as i64;
        self.work -= pairs + LOOK * (self.spec.rooms * events.len()) as i64;
        if self.work < 0 {
            return;
        }
        let rooms = &self.places.rooms;
        let scattered = |&e: &Event| events.iter().filter(|&&o| rooms[o] != rooms[e]).count();
        let to_beat = events.iter().map(|&event| self.fit(event, rooms[event])).sum::<i64>()
            + SCATTERED * events.iter().map(scattered).sum::<usize>() as i64 / 2;
        // Rooms that already hold some of the events disturb others least.
        let promise = |room| {
            let fit: i64 = events.iter().map(|&event| self.fit(event, room)).sum();
            let there = events.iter().filter(|&&event| rooms[event] == room).count();
            (fit < to_beat).then_some((fit - SCATTERED * there as i64, room))
        };
        let mut candidates: Vec<(i64, Room)> = Room::all(self.spec.rooms)
            .filter(|&room| events.iter().all(|&event| self.allows(event, room)))
            .filter_map(promise)
            .collect();
        candidates.sort_unstable();
        for (_, room) in candidates.into_iter().take(ROOMS_TRIED) {
            self.work -= 8 * LOOK * pairs;
            let (mut undo, mut total) = (Vec::new(), 0);
            for &event in events {
                let Some(moves) = self.trade(event, room) else { break };
                undo.push(moves.iter().map(|&(e, _)| (e, self.places.rooms[e])).collect());
                total += self.reassign(&moves);
            }
            if total < 0 {
                return;
            }
            for moves in undo.iter().rev().map(Vec::as_slice) {
                self.reassign(moves);
            }
        }
    }

    /// The moves by which the event's room and `there` swap all that they hold while it lasts,
    /// and for as long before and after as a long event makes necessary.
    fn trade(&self, event: Event, there: Room) -> Option<Vec<(Event, Room)>> {
        let here = self.places.rooms[event];
        let (mut moves, mut next) = (vec![(event, there)], 0);
        while let Some(&(mover, room)) = moves.get(next) {
            next += 1;
            if !self.allows(mover, room) {
                return None;
            }
            for other in self.span(mover).map(|slot| self.occupants[(slot, room)]) {
                if other.is_some() && moves.iter().all(|&(moved, _)| moved != other) {
                    moves.push((other, if room == there { here } else { there }));
                }
            }
        }
        Some(moves)
    }

    /// Makes the moves, and returns what they add to the cost.
    fn reassign(&mut self, moves: &[(Event, Room)]) -> i64 {
        for &(event, _) in moves {
            self.mark(event, Event::NONE);
        }
        let mut delta = 0;
        for &(event, room) in moves {
            delta += self.cost(event, room) - self.cost(event, self.places.rooms[event]);
            self.places.rooms[event] = room;
            self.mark(event, event);
        }
        delta
    }

    fn cost(&self, event: Event, room: Room) -> i64 {
        let company = self.course_rooms(event).filter(|&other| other == room).count();
        self.fit(event, room) - SCATTERED * company as i64
    }

    /// The part of the cost that no other event's room affects.
    fn fit(&self, event: Event, room: Room) -> i64 {
        let old = &self.wishes.old;
        let uprooted = i64::from(old.rooms[event].is_some() && old.rooms[event] != room)
            * (1 + i64::from(old.slots[event] == self.places.slots[event]));
        (LOOSE_FIT * (self.log_capacities[room] - self.log_seats[event]).powi(2)) as i64
            + FEATURE * i64::from(self.wishes.feature_counts[room])
            + UPROOTED * uprooted
    }

    fn course(&self, event: Event) -> &[Event] {
        &self.courses[self.wishes.courses[event] as usize]
    }

    /// The rooms of the other events of its course.
    fn course_rooms(&self, event: Event) -> impl Iterator<Item = Room> {
        let others = self.course(event).iter().filter(move |&&e| e != event && self.settled[e]);
        others.map(|&other| self.places.rooms[other])
    }

    fn allows(&self, event: Event, room: Room) -> bool {
        self.spec.suitable[(event, room)]
            && self.span(event).all(|slot| self.spec.room_open[(room, slot)])
    }

    fn span(&self, event: Event) -> impl Iterator<Item = Slot> + use<> {
        self.places.slots[event].span(self.spec.lengths[event])
    }

    fn mark(&mut self, event: Event, occupant: Event) {
        for slot in self.span(event) {
            self.occupants[(slot, self.places.rooms[event])] = occupant;
        }
    }
}
