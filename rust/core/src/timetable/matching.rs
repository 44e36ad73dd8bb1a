//! Which event holds which room when: a bipartite matching per slot, kept on bit masks.
//!
//! A one-period event may be moved to another room to make way. A longer one keeps its room, and
//! the matching works around it. Changes are journalled, so that a failed move can be undone.

use crate::ids::{Event, Grid, Per, Room, Slot};
use crate::problem::Problem;
use crate::set::{Rooms, Slots};

#[derive(Clone, Debug)]
pub struct RoomMatching<'p, const W: usize> {
    problem: &'p Problem<W>,
    pub(super) slots: Per<Event, Slot>,
    pub(super) rooms: Per<Event, Room>,
    occupants: Grid<Slot, Event>,
    vacant: Per<Slot, Rooms<W>>,
    with_vacancy: Slots<W>,
    /// The rooms held by one-period events.
    movable: Per<Slot, Rooms<W>>,
    journal: Vec<(Event, Slot, Room)>,
}

impl<'p, const W: usize> RoomMatching<'p, W> {
    pub fn new(problem: &'p Problem<W>) -> Self {
        Self {
            problem,
            slots: Per::filled(problem.event_count(), Slot::NONE),
            rooms: Per::filled(problem.event_count(), Room::NONE),
            occupants: Grid::filled(problem.week.slots(), problem.spec.rooms, Event::NONE),
            vacant: problem.open_rooms.clone(),
            with_vacancy: problem
                .slots()
                .filter(|&slot| !problem.open_rooms[slot].is_empty())
                .collect(),
            movable: Per::filled(problem.week.slots(), Rooms::EMPTY),
            journal: Vec::new(),
        }
    }

    /// `Event::NONE` if the room is vacant or closed.
    #[inline(always)]
    pub fn occupant(&self, slot: Slot, room: Room) -> Event {
        self.occupants[(slot, room)]
    }

    #[inline(always)]
    pub fn vacant(&self, slot: Slot) -> Rooms<W> {
        self.vacant[slot]
    }

    /// The slots that have a vacant room.
    #[inline(always)]
    pub fn with_vacancy(&self) -> Slots<W> {
        self.with_vacancy
    }

    #[inline(always)]
    pub fn occupied(&self, slot: Slot) -> Rooms<W> {
        self.problem.open_rooms[slot] - self.vacant[slot]
    }

    /// Whether moving events between rooms can empty one of `wanted`, counting `freed` as empty.
    /// If not, the error holds exactly the rooms whose occupant's eviction would do it.
    #[inline(always)]
    pub fn can_empty(&self, slot: Slot, wanted: Rooms<W>, freed: Rooms<W>) -> Result<(), Rooms<W>> {
        let empty = self.vacant[slot] | freed;
        let (mut reached, mut unexplored) = (wanted, self.movable[slot]);
        while (reached & empty).is_empty() {
            let Some(room) = (reached & unexplored).first() else {
                return Err(reached & self.problem.open_rooms[slot]);
            };
            unexplored.remove(room);
            reached |= self.problem.suitable[self.occupant(slot, room)];
        }
        Ok(())
    }

    /// Whether `room` itself can be emptied for a long event, counting `freed` as empty.
    pub fn can_clear(&self, slot: Slot, room: Room, freed: Rooms<W>) -> bool {
        self.can_empty(slot, Rooms::only(room), freed).is_ok()
    }

    /// Gives an unassigned event a room from `start` on, moving others as needed, if that can be done.
    #[inline(always)]
    pub fn assign(&mut self, event: Event, start: Slot) -> bool {
        if self.problem.length(event) > 1 {
            return self.assign_long(event, start);
        }
        let wanted = self.problem.suitable[event];
        let room = match (wanted & self.vacant[start]).first() {
            None => self.empty_one(start, wanted, &mut { Rooms::EMPTY }),
            vacant => vacant,
        };
        room.map(|room| self.put(event, start, room)).is_some()
    }

    /// Takes the room in least demand, since a long event will not make way later.
    fn assign_long(&mut self, event: Event, start: Slot) -> bool {
        let (span, demand) = (self.problem.span(event, start), &self.problem.demand);
        let mut best = Room::NONE;
        for room in self.problem.rooms_for(event, start) {
            if (!best.is_some() || demand[room] < demand[best])
                && span.clone().all(|slot| self.can_clear(slot, room, Rooms::EMPTY))
            {
                best = room;
            }
        }
        best.is_some() && self.assign_to(event, start, best)
    }

    /// Gives an unassigned event this very room, moving others as needed, if that can be done.
    pub fn assign_to(&mut self, event: Event, start: Slot, room: Room) -> bool {
        let cleared = (self.problem.span(event, start))
            .all(|slot| self.empty_one(slot, Rooms::only(room), &mut { Rooms::EMPTY }).is_some());
        cleared.then(|| self.put(event, start, room)).is_some()
    }

    /// Empties one of `wanted` along an augmenting path.
    fn empty_one(&mut self, slot: Slot, wanted: Rooms<W>, seen: &mut Rooms<W>) -> Option<Room> {
        if let Some(room) = (wanted & self.vacant[slot]).first() {
            return Some(room);
        }
        let fresh = (wanted & self.movable[slot]) - *seen;
        *seen |= fresh;
        for room in fresh {
            let occupant = self.occupant(slot, room);
            if let Some(other) = self.empty_one(slot, self.problem.suitable[occupant], seen) {
                self.put(occupant, slot, other);
                return Some(room);
            }
        }
        None
    }

    #[inline(always)]
    pub fn unassign(&mut self, event: Event) {
        self.put(event, Slot::NONE, Room::NONE);
    }

    /// Makes the changes so far final.
    #[inline(always)]
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    /// Undoes the changes since the last commit.
    pub fn roll_back(&mut self) {
        while let Some((event, start, room)) = self.journal.pop() {
            self.write(event, start, room);
        }
    }

    #[inline(always)]
    fn put(&mut self, event: Event, start: Slot, room: Room) {
        self.journal.push((event, self.slots[event], self.rooms[event]));
        self.write(event, start, room);
    }

    #[inline(always)]
    fn write(&mut self, event: Event, start: Slot, room: Room) {
        let old_start = std::mem::replace(&mut self.slots[event], start);
        let old_room = std::mem::replace(&mut self.rooms[event], room);
        let length = self.problem.length(event);
        if old_start.is_some() {
            for slot in old_start.span(length) {
                self.occupants[(slot, old_room)] = Event::NONE;
                self.vacant[slot].insert(old_room);
                self.with_vacancy.insert(slot);
            }
            self.movable[old_start].remove(old_room);
        }
        if start.is_some() {
            for slot in start.span(length) {
                self.occupants[(slot, room)] = event;
                self.vacant[slot].remove(room);
                self.with_vacancy.remove_if(self.vacant[slot].is_empty(), slot);
            }
            if length == 1 {
                self.movable[start].insert(room);
            }
        }
    }
}
