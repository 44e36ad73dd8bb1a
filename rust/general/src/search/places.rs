//! Choosing a place for a waiting event, from a survey of its times.

use super::knob::knob;
use super::{NOISES, Search};
use crate::ids::Event;
use crate::timetable::Place;

impl Search<'_> {
    /// A free place that costs at most `budget`, drawn from the Boltzmann distribution. It is never
    /// `shunned`. The event must have been surveyed.
    #[inline(always)]
    pub(super) fn free_place(&mut self, event: Event, budget: f32, shunned: Place) -> Option<Place> {
        let floor = self.least_room_cost(event);
        self.rank_times(self.temperature, f32::INFINITY, budget - floor);
        let (mut best, mut lowest) = (None, f32::INFINITY);
        for _ in 0..knob!("TIME_LOOKS", 100.0) as usize {
            let Some((noisy, time)) = self.next_time(lowest - floor) else { break };
            let left = (budget - self.survey.costs[time]).min(lowest - noisy);
            if let Some((room, cost)) = self.free_room(event, time, left, shunned) {
                (best, lowest) = (Some(Place::new(time, room)), noisy + cost);
            }
        }
        best
    }

    /// A cheap free room that adds at most `budget` to a surveyed time, with what it adds.
    #[inline(always)]
    pub(super) fn free_room(
        &mut self,
        event: Event,
        time: usize,
        budget: f32,
        shunned: Place,
    ) -> Option<(usize, f32)> {
        let (problem, rules) = (self.timetable.problem, self.timetable.rules);
        let (rooms, when) = (problem.rooms(event), problem.times[event][time].time);
        let (mut best, mut lowest) = (None, f32::INFINITY);
        // The rooms of tied events come first, since they may stand far down a long list.
        let tied = &rules.ties.on_rooms[event];
        let mut looks = knob!("ROOM_LOOKS", 2.0) as usize;
        let mut from = self.random.below(NOISES);
        for rank in 0..tied.len().min(2) + rooms.len() {
            let room = if let Some(room) = rank.checked_sub(tied.len().min(2)) {
                room
            } else {
                let theirs = self.timetable.meetings[tied[(from + rank) % tied.len()].other].room;
                let Some(room) = rooms.iter().position(|choice| choice.room == theirs) else { continue };
                room
            };
            let listed = if rules.has_costs { rooms[room].cost } else { 0.0 };
            if rank >= tied.len().min(2) && (listed > budget || listed > lowest + 2.0 * self.temperature || looks == 0) {
                break;
            }
            let place = Place::new(time, room);
            if place == shunned || !self.timetable.bookings.is_free(rooms[room].room, when) {
                continue;
            }
            from += 1;
            let noise = knob!("ROOM_NOISE", 0.5) * self.temperature * self.noises[from % NOISES];
            if listed + noise >= lowest {
                looks -= looks.min(1);
                continue;
            }
            let Some(cost) = self.timetable.room_cost(event, place, &self.survey) else { continue };
            looks -= usize::from(looks > 0 && (cost <= listed || rank > knob!("DEAR_LOOKS", 12.0) as usize));
            if cost <= budget && cost + noise < lowest {
                (best, lowest) = (Some((room, cost)), cost + noise);
            }
        }
        best
    }

    /// A place to take by force, whose blockers are left in `ejected`. None of them has moved in the
    /// trial. The event must have been surveyed.
    #[inline(always)]
    pub(super) fn forced_place(&mut self, event: Event, budget: f32, force: Force) -> Option<Place> {
        let floor = self.least_room_cost(event);
        self.rank_times(force.noise, force.toll, budget - floor);
        let (mut best, mut lowest) = (None, f32::INFINITY);
        let origin = self.timetable.origin(event).unwrap_or(Place::NOWHERE);
        let mut tries = force.tries;
        for _ in 0..force.tries + 4 {
            let Some((noisy, time)) = self.next_time(f32::INFINITY) else { break };
            let ties_block = self.survey.blocks[time] > 0.0;
            let base = noisy - force.toll * self.survey.blocks[time];
            let left = budget - self.survey.costs[time];
            let free = if ties_block { self.vacant_room(event, time, left) } else { None };
            for _ in 0..if free.is_some() { 1 } else { force.rooms } {
                let room = free.unwrap_or_else(|| self.any_room(event, origin, left));
                let place = Place::new(time, room);
                self.blockers.clear();
                if place == origin || !self.timetable.blockers(event, place, self.survey.blocks[time], &mut self.blockers) {
                    continue;
                }
                self.blockers.sort_unstable();
                self.blockers.dedup();
                let timetable = &self.timetable;
                let is_pinned = |&other: &Event| timetable.origin(other).is_some();
                if self.blockers.len() > force.most || self.blockers.iter().any(is_pinned) {
                    continue;
                }
                let tolls = if force.by_price {
                    self.blockers.iter().map(|&other| timetable.waiting_prices[other]).sum()
                } else {
                    force.toll * self.blockers.len() as f32
                };
                let listed = if timetable.rules.has_costs { timetable.problem.rooms(event)[room].cost } else { 0.0 };
                if base + tolls + listed < lowest {
                    (best, lowest) = (Some(place), base + tolls + listed);
                    std::mem::swap(&mut self.blockers, &mut self.ejected);
                }
            }
            tries -= usize::from(best.is_some());
            if tries == 0 {
                break;
            }
        }
        best
    }

    /// Some room that nobody has at a time.
    #[inline(always)]
    fn vacant_room(&mut self, event: Event, time: usize, budget: f32) -> Option<usize> {
        let timetable = &self.timetable;
        let (rooms, when) = (timetable.problem.rooms(event), timetable.problem.times[event][time].time);
        let is_tied = !timetable.rules.ties.on_rooms[event].is_empty();
        let own = timetable.origin(event).map(|place| place.room as usize).filter(|&room| room < rooms.len());
        let affordable = (0..rooms.len()).take_while(|&room| rooms[room].cost <= budget);
        own.filter(|_| is_tied).into_iter().chain(affordable).find(|&room| timetable.bookings.is_free(rooms[room].room, when))
    }

    /// The event's last room, or one of those that it can afford, the cheaper the likelier.
    #[inline(always)]
    fn any_room(&mut self, event: Event, origin: Place, budget: f32) -> usize {
        if origin != Place::NOWHERE && self.chance(knob!("OWN_ROOM", 0.25)) {
            return origin.room as usize;
        }
        let rooms = self.timetable.problem.rooms(event);
        let affordable = if self.timetable.rules.has_costs { rooms.partition_point(|room| room.cost <= budget).max(1) } else { rooms.len() };
        self.random.below(affordable).min(self.random.below(affordable))
    }

    #[inline(always)]
    fn least_room_cost(&self, event: Event) -> f32 {
        if self.timetable.rules.has_costs { self.timetable.problem.rooms(event)[0].cost } else { 0.0 }
    }

    /// Lists the surveyed times that cost at most `budget`, with noise and a toll on each block.
    #[inline(always)]
    fn rank_times(&mut self, noise: f32, toll: f32, budget: f32) {
        let (survey, from) = (&self.survey, self.random.below(NOISES));
        self.ranked.resize(survey.open.len(), (0.0, 0));
        let mut count = 0;
        for &time in &survey.open {
            let (cost, blocks) = (survey.costs[time as usize], survey.blocks[time as usize]);
            let tolls = if blocks > 0.0 { toll * blocks } else { 0.0 };
            let noisy = cost + tolls + noise * self.noises[(from + time as usize) % NOISES];
            self.ranked[count] = (noisy, time);
            count += usize::from((cost <= budget) & (tolls < f32::INFINITY));
        }
        self.ranked.truncate(count);
    }

    /// Takes the least of the ranked times, if it is below `bound`.
    #[inline(always)]
    fn next_time(&mut self, bound: f32) -> Option<(f32, usize)> {
        let (mut least, mut position) = (bound, usize::MAX);
        for (index, &(noisy, _)) in self.ranked.iter().enumerate() {
            position = if noisy < least { index } else { position };
            least = if noisy < least { noisy } else { least };
        }
        (position != usize::MAX).then(|| (least, self.ranked.swap_remove(position).1 as usize))
    }
}

/// How a place is taken by force.
#[derive(Clone, Copy, Debug)]
pub struct Force {
    /// The most events that it may eject.
    pub most: usize,
    /// What each is taken to cost; or with `by_price`, that at first and then its waiting price.
    pub toll: f32,
    pub by_price: bool,
    /// The temperature at which times are drawn.
    pub noise: f32,
    /// How many times are compared, and how many rooms at each.
    pub tries: usize,
    pub rooms: usize,
}
