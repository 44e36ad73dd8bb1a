//! Kicks: an event is pushed to a worse place and pinned there, while those that it hurts look for
//! others. The whole is undone unless it ends no worse.
//!
//! A costly event sets while its neighbours still move at random, so it never learns where they would
//! have made way for it. A kick asks them.

use super::Search;
use super::deck::Deck;
use super::places::Force;
use super::{Pin, Worker};
use crate::ids::{Event, Per};
use crate::timetable::{IdSet, Place, Timetable};

/// Steps between looks at who is hurt.
const STRIDE: u64 = 16;
/// A kick is given up after so many steps with no gain for each hurt event, counting so many at most.
/// More mends more kicks, and tries fewer.
const PATIENCE: usize = 30;
const MOST_HURT: usize = 12;
/// The share of steps for the hurt events. The rest let others use the places that have come free.
const HURT_SHARE: f32 = 0.85;
/// An event is kicked as if it cost this share of its stake more. It may be in a dearer one's way.
const STAKE_SHARE: f32 = 0.02;
/// The temperature at which its new time is drawn, as a share of that cost.
const NOISE: f32 = 0.7;
/// The same in a detour, where everything else moves too, so that present costs say less.
const DETOUR_NOISE: f32 = 3.0;
/// The share of steps that are joint, where there are students to move.
const JOINT: f32 = 0.15;
/// How many of a clashing event's students try another way at each of its steps.
const TRANSFERS: usize = 4;
/// Costs that differ by less are the same but for rounding.
const ROUNDING: f32 = 0.01;

pub struct Kicker {
    /// Each event's own cost before the kick.
    costs: Per<Event, f32>,
    /// How often each event has been kicked since it last moved for the better.
    failures: Per<Event, f32>,
    /// The events that have moved in this kick; those and their neighbours; and those of them that
    /// now cost more.
    moved: IdSet<Event>,
    nearby: IdSet<Event>,
    hurt: Vec<Event>,
}

impl Kicker {
    pub fn new(timetable: &Timetable) -> Self {
        let count = timetable.problem.event_count();
        Self {
            costs: Per::from_fn(count, |event| timetable.own_cost(event)),
            failures: Per::filled(count, 0.0),
            moved: IdSet::new(count),
            nearby: IdSet::new(count),
            hurt: Vec::new(),
        }
    }

    /// Takes the timetable as the one that kicks start from.
    pub fn rebase(&mut self, timetable: &Timetable) {
        self.costs = Per::from_fn(self.costs.values().len(), |event| timetable.own_cost(event));
    }

    /// Makes one kick, and says whether the timetable is now better.
    pub fn kick(&mut self, search: &mut Search, deck: &Deck, worker: &mut Worker) -> bool {
        let before = Standing::of(&search.timetable);
        let size = |event: Event| self.costs[event].max(0.0) + STAKE_SHARE * deck.stakes[event];
        let weights = deck.movable.iter().map(|&event| size(event) / (1.0 + self.failures[event]));
        let Some(event) = search.weighted(weights).map(|index| deck.movable[index]) else {
            return false;
        };
        search.timetable.trail.mark();
        let is_pushed = search.push(event, NOISE * size(event));
        self.failures[event] += 1.0;
        if !is_pushed {
            return false;
        }
        self.moved.clear();
        self.nearby.clear();
        self.note_chain(search);
        let after = self.mend(search, before, worker);
        search.pin = None;
        if before.beats(after) {
            search.timetable.rewind();
            return false;
        }
        self.rebase(&search.timetable);
        if after.beats(before) {
            self.moved.members().iter().for_each(|&moved| self.failures[moved] = 0.0);
        }
        after.beats(before)
    }

    /// Makes steps near the kick until it beats `before` or stalls, and says where that ends.
    fn mend(&mut self, search: &mut Search, before: Standing, worker: &mut Worker) -> Standing {
        let mut now = Standing::of(&search.timetable);
        let (mut lowest, mut idle) = (now, 0);
        while !now.beats(before) {
            let is_hurt =
                |&&event: &&Event| search.timetable.own_cost(event) > self.costs[event] + ROUNDING;
            self.hurt.clear();
            self.hurt.extend(self.nearby.members().iter().filter(is_hurt));
            let has_stalled = idle > PATIENCE * (1 + self.hurt.len().min(MOST_HURT));
            let steps @ 1.. = worker.grant(if has_stalled { 0 } else { STRIDE }) else { break };
            for _ in 0..steps {
                if self.step(search) {
                    self.note_chain(search);
                }
            }
            now = Standing::of(&search.timetable);
            (lowest, idle) =
                if now.beats(lowest) { (now, 0) } else { (lowest, idle + steps as usize) };
        }
        now
    }

    /// Says whether a chain was kept.
    fn step(&self, search: &mut Search) -> bool {
        if !search.timetable.waiting.members().is_empty() && search.chance(0.5) {
            return search.waiting_step();
        }
        let is_focused = !self.hurt.is_empty() && search.chance(HURT_SHARE);
        let event =
            search.random.choose(if is_focused { &self.hurt } else { self.nearby.members() });
        if !search.timetable.meetings[event].is_placed() {
            return false;
        }
        for _ in 0..TRANSFERS {
            if search.timetable.has_clashes(event)
                && let members @ [_, ..] = search.timetable.members(event)
            {
                let request = search.random.choose(members);
                search.transfer_step(request, -ROUNDING, 0.0);
            }
        }
        if search.pin.is_some_and(|pin| pin.event == event) && search.chance(HURT_SHARE) {
            false
        } else if !search.timetable.members(event).is_empty() && search.chance(JOINT) {
            search.joint_step(event)
        } else {
            search.event_step(event)
        }
    }

    fn note_chain(&mut self, search: &Search) {
        for event in search.chain.iter().map(|lifted| lifted.event) {
            if !self.moved.contains(event) {
                self.moved.set(event, true);
                for other in search.timetable.neighbours(event).chain([event]) {
                    self.nearby.set(other, true);
                }
            }
        }
    }
}

/// A timetable's troubles and cost.
#[derive(Clone, Copy)]
struct Standing(usize, f64);

impl Standing {
    fn of(timetable: &Timetable) -> Self {
        Self(timetable.troubles(), timetable.cost())
    }

    fn beats(self, other: Self) -> bool {
        (self.0, self.1 + f64::from(ROUNDING)) < (other.0, other.1)
    }
}

impl Search<'_> {
    /// Pushes one of the costliest events elsewhere and pins it there, for a detour.
    pub(super) fn displace(&mut self, deck: &Deck) {
        let cost = |&event: &Event| self.timetable.own_cost(event).max(0.0);
        let costs: Vec<f32> = deck.movable.iter().map(cost).collect();
        if let Some(index) = self.weighted(costs.iter().map(|cost| cost * cost)) {
            self.push(deck.movable[index], DETOUR_NOISE * costs[index]);
        }
    }

    /// Forces an event to another place and pins it there, if it can. Its blockers wait.
    fn push(&mut self, event: Event, noise: f32) -> bool {
        let (origin, force) = (self.timetable.places[event], Force::for_kick(noise));
        if origin == Place::NOWHERE {
            return false;
        }
        self.chain.clear();
        self.eject(event, None);
        self.timetable.plain_survey(event, force.most as f32, &mut self.survey);
        let place = self.forced_place(event, f32::INFINITY, force);
        if let Some(place) = place {
            self.take(event, place);
            let room = (place.time == origin.time).then_some(place.room);
            self.pin = Some(Pin { event, time: place.time, room });
        }
        self.timetable.settle(place.is_some(), f32::INFINITY)
    }

    /// A position, drawn in proportion to its weight.
    fn weighted(&mut self, mut weights: impl Iterator<Item = f32> + Clone) -> Option<usize> {
        let mut left = self.random.uniform() as f32 * weights.clone().sum::<f32>();
        weights.position(|weight| {
            left -= weight;
            left <= 0.0
        })
    }
}
