//! Ejection chains: an event takes a place, those in its way take others, and so on. A chain that
//! ends no better is taken back, so the timetable never drifts from the old one.

use super::plan::{OUTSIDE, Place, Plan};
use crate::ids::{Event, Per, Room, Slot};
use crate::kernels::Portable;
use crate::moves::Change;
use crate::random::Random;
use crate::run::Worker;
use crate::set::{Rooms, Slots};
use crate::sort::sort_by_key;
use crate::timetable::SoftCost;

// Guesses, in changes of time, at what a choice will cost by the end of the chain. Each is the
// more avoided the higher it is; only their order and rough size matter.
const OTHER_ROOM: f32 = 0.05;
const EJECT_TO_FREE_ROOM: f32 = 0.1;
const EJECT_TO_TAKEN_ROOM: f32 = 0.3;
const EJECT_MOVED: f32 = 0.4;
const EJECT_UNMOVED: f32 = 1.1;
/// Added each time that a chain ejects the same event, which keeps it from going in circles.
const EJECT_AGAIN: f32 = 0.3;
/// `hardness += LEARNING_RATE * (min(cost to others, MAX_HARDNESS) - hardness)`. A higher rate
/// adapts sooner, and is noisier.
const LEARNING_RATE: f32 = 0.25;
const MAX_HARDNESS: f32 = 8.0;
/// Each chain draws one scale of noise: the low ones follow the guesses, the high one explores.
const NOISES: [f32; 3] = [0.02, 0.15, 0.5];
/// A chain with this many events in hand is given up. More finds rarer chains, and wastes more
/// steps on those that never end.
const MAX_IN_HAND: usize = 12;

pub struct Chains<'p, const W: usize> {
    pub plan: Plan<'p, W>,
    /// The events worth lifting: those that are new or out of place, or all if moves can pay.
    pub restless: Vec<Event>,
    is_restless: Per<Event, bool>,
    soft: SoftCost,
    in_hand: Vec<Event>,
    ejections: Per<Event, f32>,
    /// What finding the event another time has tended to cost others.
    hardness: Per<Event, f32>,
    blockers: Vec<Event>,
    change: Change,
}

impl<'p, const W: usize> Chains<'p, W> {
    pub fn new(plan: Plan<'p, W>) -> Self {
        let problem = plan.timetable.problem;
        let mut chains = Self {
            soft: SoftCost::new(&plan.timetable),
            plan,
            restless: Vec::new(),
            is_restless: Per::filled(problem.event_count(), false),
            in_hand: Vec::new(),
            ejections: Per::filled(problem.event_count(), 0.0),
            hardness: Per::filled(problem.event_count(), 0.0),
            blockers: Vec::new(),
            change: Change::default(),
        };
        problem.events().for_each(|event| chains.review(event));
        chains
    }

    pub fn offer(&self, worker: &mut Worker) {
        worker.offer(&self.plan.timetable, self.soft.total() + self.plan.penalty);
    }

    /// Tries one chain, and keeps it if it places more or costs at most `slack` more.
    /// False if the run is over.
    pub fn attempt(&mut self, slack: i64, worker: &mut Worker) -> bool {
        let timetable = &self.plan.timetable;
        let (unplaced, distance, penalty) =
            (timetable.unplaced(), timetable.distance(), self.plan.penalty);
        let (mut starts, links) = self.lift(&mut worker.random);
        let (noise, mut running) = (worker.random.choose(&NOISES), true);
        for _ in 0..links {
            running = worker.grant(1) > 0;
            if !running || self.in_hand.len() > MAX_IN_HAND {
                break;
            }
            let Some(event) = self.in_hand.pop() else { break };
            let starts = starts.take().unwrap_or(self.plan.timetable.problem.starts[event]);
            let place = self.cheapest_place(event, starts, noise, &mut worker.random);
            self.force(event, place);
        }
        self.in_hand.clear();
        self.plan.journal.iter().for_each(|&(event, _)| self.ejections[event] = 0.0);

        let timetable = &self.plan.timetable;
        let (problem, extra) = (timetable.problem, self.plan.penalty - penalty);
        let places_more = timetable.unplaced() < unplaced;
        let as_full = timetable.unplaced() == unplaced && timetable.distance() <= distance;
        if places_more || (as_full && (extra <= 0 || self.plan.settings.trades)) {
            self.sum_up_journal();
            let delta = self.soft.portable_delta(problem, &self.change);
            if places_more || delta + extra <= slack {
                self.soft.apply(problem, &self.change, delta);
                while let Some((event, _)) = self.plan.journal.pop() {
                    self.review(event);
                }
                self.offer(worker);
            }
        }
        self.plan.roll_back(0);
        running
    }

    /// Takes the chain's first events in hand. Returns the first one's starts, if they are
    /// restricted, and the most links that the chain may have.
    fn lift(&mut self, random: &mut Random) -> (Option<Slots<W>>, u32) {
        let (timetable, problem) = (&self.plan.timetable, self.plan.timetable.problem);
        if timetable.unplaced() > self.plan.settings.floor && random.below(4) > 0 {
            self.in_hand.push(random.choose(timetable.waiting()));
            // Chains twice as long are tried half as often.
            return (None, 4 << random.bits().trailing_zeros().min(12));
        }
        for _ in 0..=usize::from(random.below(4) == 0) {
            let event = random.choose(&self.restless);
            if !self.in_hand.contains(&event) {
                self.in_hand.push(event);
            }
        }
        let first = self.in_hand[self.in_hand.len() - 1];
        let (now, home) = (timetable.slot(first), self.plan.home(first).0);
        let starts = match random.below(3) {
            0 if now != home && self.plan.may_start(first, home) => Slots::only(home),
            1 | 2 if now.is_some() && now == home && !self.plan.settings.trades => Slots::EMPTY,
            _ if now.is_some() => problem.starts[first] - Slots::only(now),
            _ => Slots::EMPTY,
        };
        self.in_hand.iter().for_each(|&event| self.plan.set(event, OUTSIDE));
        ((!starts.is_empty()).then_some(starts), 3 << random.bits().trailing_zeros().min(8))
    }

    fn cheapest_place(
        &mut self,
        event: Event,
        starts: Slots<W>,
        noise: f32,
        random: &mut Random,
    ) -> Place {
        let home = self.plan.home(event).0;
        let (mut cheapest, mut lowest, mut to_others) = (OUTSIDE, f32::INFINITY, 0.0);
        for start in starts {
            let mut price = f32::from(home.is_some() && start != home);
            price -= noise * random.exponential();
            if price >= lowest {
                continue;
            }
            self.plan.find_blockers(event, start, &mut self.blockers);
            let blocked: f32 = self.blockers.iter().map(|&other| self.price_of_time(other)).sum();
            price += blocked;
            if price < lowest {
                let (room, extra) = self.cheapest_room(event, start, noise, random);
                if price + extra < lowest {
                    (cheapest, lowest, to_others) = ((start, room), price + extra, blocked + extra);
                }
            }
        }
        if cheapest.0 != home {
            let hardness = &mut self.hardness[event];
            *hardness += LEARNING_RATE * (to_others.min(MAX_HARDNESS) - *hardness);
        }
        cheapest
    }

    /// Given that `blockers` are leaving.
    fn cheapest_room(
        &self,
        event: Event,
        start: Slot,
        noise: f32,
        random: &mut Random,
    ) -> (Room, f32) {
        let (timetable, home) = (&self.plan.timetable, self.plan.home(event).1);
        let mut rooms = timetable.problem.rooms_for(event, start);
        let can_shuffle = timetable.matching().can_empty(start, rooms, Rooms::EMPTY).is_ok();
        if let Some(vacant) = self.vacant_rooms(event, start).pick(Portable, random.bits()) {
            rooms = [vacant, home]
                .into_iter()
                .filter(|&r| self.plan.allows(event, (start, r)))
                .collect();
        }
        let price_of_room = |other: Event| {
            let again = self.ejections[other];
            if self.blockers.contains(&other) {
                0.0
            } else if !self.vacant_rooms(other, timetable.slot(other)).is_empty() {
                EJECT_TO_FREE_ROOM + again
            } else if can_shuffle {
                EJECT_TO_TAKEN_ROOM + again
            } else {
                self.price_of_time(other)
            }
        };
        let priced = rooms.into_iter().map(|room| {
            let others: f32 = self.plan.occupants(event, (start, room)).map(price_of_room).sum();
            let own = OTHER_ROOM * f32::from(home.is_some() && room != home);
            (room, own + others + noise * random.uniform() as f32)
        });
        priced.min_by(|a, b| a.1.total_cmp(&b.1)).expect("every start has a room")
    }

    fn vacant_rooms(&self, event: Event, start: Slot) -> Rooms<W> {
        let (matching, problem) = (self.plan.timetable.matching(), self.plan.timetable.problem);
        problem.span(event, start).fold(problem.suitable[event], |all, s| all & matching.vacant(s))
    }

    fn price_of_time(&self, event: Event) -> f32 {
        let unmoved = self.plan.timetable.slot(event) == self.plan.home(event).0;
        let first = if unmoved { EJECT_UNMOVED } else { EJECT_MOVED };
        first + self.hardness[event] + self.ejections[event]
    }

    /// Puts the event there, and takes in hand whatever was in its way.
    fn force(&mut self, event: Event, place: Place) {
        self.plan.find_blockers(event, place.0, &mut self.blockers);
        self.blockers.extend(self.plan.occupants(event, place));
        for &other in &self.blockers {
            if self.plan.timetable.is_placed(other) {
                self.plan.set(other, OUTSIDE);
                self.ejections[other] += EJECT_AGAIN;
                self.in_hand.push(other);
            }
        }
        self.plan.set(event, place);
        self.ejections[event] += EJECT_AGAIN;
    }

    /// Makes `change` the chain's net effect on times.
    fn sum_up_journal(&mut self) {
        let mut firsts = self.plan.journal.clone();
        sort_by_key(&mut firsts, |(event, _)| [event.0.into(), 0]);
        firsts.dedup_by_key(|entry| entry.0);
        self.change.clear();
        for (event, (from, _)) in firsts {
            if from != self.plan.timetable.slot(event) {
                self.change.push(event, from, self.plan.timetable.slot(event));
            }
        }
    }

    fn review(&mut self, event: Event) {
        let (plan, place) = (&self.plan, self.plan.place(event));
        let restless = !plan.timetable.problem.starts[event].is_empty()
            && (plan.settings.trades || place == OUTSIDE || place != plan.home(event));
        match (std::mem::replace(&mut self.is_restless[event], restless), restless) {
            (false, true) => self.restless.push(event),
            (true, false) => self.restless.retain(|&other| other != event),
            _ => {}
        }
    }
}
