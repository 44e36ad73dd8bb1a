//! A tighter copy of a problem, which spares a search from dead ends.
//!
//! A timetable of a narrowed problem is valid for the original, and costs the same.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Problem;
use crate::ids::{Event, Id, Per, Room, Slot};
use crate::set::{Rooms, Slots};
use crate::sort::sort_by_key;

impl<const W: usize> Problem<W> {
    /// A copy that keeps every complete timetable. Events lose the starts that collide with a
    /// pinned event and the rooms that others must fill all week, and those confined to one same
    /// room clash.
    pub fn narrowed(&self) -> Self {
        let mut narrowed = self.clone();
        narrowed.make_way_for_pins();
        narrowed.reserve_rooms();
        narrowed.link_room_mates();
        narrowed
    }

    fn make_way_for_pins(&mut self) {
        let pins: Vec<(Event, Slot)> = (self.events())
            .filter(|&event| self.starts[event].len() == 1)
            .filter_map(|event| Some((event, self.starts[event].first()?)))
            .collect();
        for (pinned, start) in pins {
            for &other in &self.clashes.neighbours[pinned] {
                let first = (start.0 + 1).saturating_sub(self.length(other));
                let left = self.starts[other] - Slots::range(first..start.0 + self.length(pinned));
                // With nothing left there is no complete timetable, and either may be left out.
                if !left.is_empty() {
                    self.starts[other] = left;
                }
            }
        }
    }

    /// Removes the rooms that no sharing of the week's room-hours gives to an event. Changes
    /// nothing if there are too few hours.
    fn reserve_rooms(&mut self) {
        let mut hours = RoomHours::new(self);
        let mut events: Vec<Event> =
            self.events().filter(|&event| !self.starts[event].is_empty()).collect();
        sort_by_key(&mut events, |&event| [self.suitable[event].len() as i64, 0]);
        if events.iter().all(|&event| (0..self.length(event)).all(|_| hours.book(event))) {
            self.suitable = hours.usable_rooms();
            self.drop_roomless_starts();
        }
    }

    pub(crate) fn link_room_mates(&mut self) {
        let mut mates = vec![Vec::new(); self.spec.rooms];
        for event in self.events().filter(|&event| self.suitable[event].len() == 1) {
            self.suitable[event].into_iter().for_each(|room| mates[room.index()].push(event));
        }
        // An overbooked room is left to the matching, or its pairs would be without bound.
        mates.retain(|events| (2..=self.week.slots()).contains(&events.len()));
        if !mates.is_empty() {
            self.clashes = Arc::new(self.clashes.extended(self.event_count(), &mates));
        }
    }
}

/// A flow of the events' periods into the rooms' open hours, ignoring when they fall.
struct RoomHours<'p, const W: usize> {
    suitable: &'p Per<Event, Rooms<W>>,
    booked: Per<Room, Vec<Event>>,
    spare: Per<Room, usize>,
}

impl<'p, const W: usize> RoomHours<'p, W> {
    fn new(problem: &'p Problem<W>) -> Self {
        let open_hours =
            |room| problem.slots().filter(|&slot| problem.open_rooms[slot].contains(room)).count();
        Self {
            suitable: &problem.suitable,
            booked: Per::filled(problem.spec.rooms, Vec::new()),
            spare: Per::from_fn(problem.spec.rooms, open_hours),
        }
    }

    /// Books one hour for the event, by the shortest chain of rebookings.
    fn book(&mut self, event: Event) -> bool {
        let own = self.suitable[event];
        if let Some(room) = own.into_iter().max_by_key(|&room| self.spare[room])
            && self.spare[room] > 0
        {
            self.spare[room] -= 1;
            self.booked[room].push(event);
            return true;
        }
        // For each room reached, the booking that would move into it.
        let mut source = Per::filled(self.spare.values().len(), None::<(Room, usize)>);
        let (mut seen, mut queue) = (own, own.into_iter().collect::<VecDeque<Room>>());
        let mut room = loop {
            let Some(room) = queue.pop_front() else { return false };
            if self.spare[room] > 0 {
                break room;
            }
            for (position, &other) in self.booked[room].iter().enumerate() {
                for next in self.suitable[other] - seen {
                    seen.insert(next);
                    source[next] = Some((room, position));
                    queue.push_back(next);
                }
            }
        };
        self.spare[room] -= 1;
        while let Some((from, position)) = source[room] {
            let moved = self.booked[from].swap_remove(position);
            self.booked[room].push(moved);
            room = from;
        }
        self.booked[room].push(event);
        true
    }

    /// An event can use another room if rebookings lead from there to a spare hour or back to
    /// its own room (the Dulmage-Mendelsohn decomposition).
    fn usable_rooms(&self) -> Per<Event, Rooms<W>> {
        let rooms = self.spare.values().len();
        let mut reach = Per::from_fn(rooms, |room: Room| {
            self.booked[room].iter().fold(Rooms::only(room), |all, &e| all | self.suitable[e])
        });
        for via in Room::all(rooms) {
            let onward = reach[via];
            reach.values_mut().iter_mut().filter(|r| r.contains(via)).for_each(|r| *r |= onward);
        }
        let spare: Rooms<W> = Room::all(rooms).filter(|&room| self.spare[room] > 0).collect();
        let mut usable = self.suitable.clone();
        self.booked.values().iter().flatten().for_each(|&event| usable[event] = Rooms::EMPTY);
        for own in Room::all(rooms) {
            let ends = spare | Rooms::only(own);
            let open: Rooms<W> =
                Room::all(rooms).filter(|&r| !(reach[r] & ends).is_empty()).collect();
            self.booked[own].iter().for_each(|&event| usable[event] |= self.suitable[event] & open);
        }
        usable
    }
}
