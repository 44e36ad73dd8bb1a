//! Choosing a room at a given time. Rooms are positions in the event's own list.

use super::{NOISES, Search};
use crate::ids::Event;
use crate::timetable::Place;

/// This far down the list, a free room ends the search though its ties or travel make it dear.
const PATIENCE: usize = 12;
/// The noise on a room's cost, in temperatures.
const NOISE: f32 = 0.5;
/// How often an event that stays at its time looks no further down the list than its own room. More
/// keeps large rooms for large events, and stirs rooms less.
const SNUGNESS: f32 = 0.8;
/// How often force takes one of the first few rooms, and about how many those are. Their holders are
/// most like the event, and so likeliest to fit the place that it leaves.
const ALIKE: f32 = 0.7;
const FEW: f32 = 1.2;
/// How many tied events' rooms are tried, and how often a forced event asks for its last room.
const TIED: usize = 2;
const OWN_ROOM: f32 = 0.25;

impl Search<'_> {
    /// A cheap free room that adds at most `budget` to a surveyed time, with what it adds.
    #[inline(always)]
    pub(super) fn free_room(
        &mut self,
        event: Event,
        time: usize,
        budget: f32,
        shunned: Place,
    ) -> Option<(usize, f32)> {
        let (problem, tied) = (self.timetable.problem, &self.timetable.rules.ties.on_rooms[event]);
        let (rooms, when) = (problem.rooms(event), problem.times[event][time].time);
        let (mut best, mut lowest, mut is_content) = (None, f32::INFINITY, false);
        let (favourites, from) = (tied.len().min(TIED), self.random.below(NOISES));
        // The rooms of tied events come first, since they may stand far down a long list.
        for rank in 0..favourites + rooms.len() {
            let room = rank.checked_sub(favourites).or_else(|| {
                let theirs = self.timetable.meetings[tied[(from + rank) % tied.len()].other].room;
                rooms.iter().position(|choice| choice.room == theirs)
            });
            let Some(room) = room else { continue };
            let (place, listed) =
                (Place::new(time, room), self.timetable.listed_room_cost(event, room));
            let is_too_dear = listed > budget.min(lowest + 2.0 * self.temperature);
            if rank >= favourites && (is_too_dear || is_content) {
                break;
            }
            if place == shunned && tied.is_empty() && self.chance(SNUGNESS) {
                break;
            }
            if place == shunned || !self.timetable.bookings.is_free(rooms[room].room, when) {
                continue;
            }
            let noise = NOISE * self.temperature * self.noises[(from + rank) % NOISES];
            if listed + noise >= lowest {
                is_content = true;
            } else if let Some(cost) = self.timetable.room_cost(event, place, &self.survey) {
                is_content |= cost <= listed || rank > PATIENCE;
                if cost <= budget && cost + noise < lowest {
                    (best, lowest) = (Some((room, cost)), cost + noise);
                }
            }
        }
        best
    }

    /// The first room within `budget` that nobody has at a time. One that is tied by its room keeps it
    /// if it can.
    #[inline(always)]
    pub(super) fn vacant_room(
        &self,
        event: Event,
        time: usize,
        budget: f32,
        origin: Place,
    ) -> Option<usize> {
        let timetable = &self.timetable;
        let (rooms, when) =
            (timetable.problem.rooms(event), timetable.problem.times[event][time].time);
        let is_tied = !timetable.rules.ties.on_rooms[event].is_empty();
        if is_tied
            && origin != Place::NOWHERE
            && timetable.bookings.is_free(rooms[origin.room as usize].room, when)
        {
            return Some(origin.room as usize);
        }
        for (room, choice) in rooms[..self.affordable(event, budget)].iter().enumerate() {
            if timetable.bookings.is_free(choice.room, when) {
                return Some(room);
            }
        }
        None
    }

    /// The event's last room, or one within `budget`: the cheaper the likelier.
    #[inline(always)]
    pub(super) fn any_room(&mut self, event: Event, budget: f32, origin: Place) -> usize {
        if origin != Place::NOWHERE && self.chance(OWN_ROOM) {
            return origin.room as usize;
        }
        let count = self.affordable(event, budget);
        if self.timetable.rules.has_costs && self.chance(ALIKE) {
            return (FEW * self.random.exponential()) as usize % count;
        }
        self.random.below(count).min(self.random.below(count))
    }

    /// How many of an event's rooms are within `budget`; one at least.
    #[inline(always)]
    fn affordable(&self, event: Event, budget: f32) -> usize {
        let (rooms, is_free) =
            (self.timetable.problem.rooms(event), !self.timetable.rules.has_costs);
        rooms.partition_point(|room| is_free || room.cost <= budget).max(1)
    }
}
