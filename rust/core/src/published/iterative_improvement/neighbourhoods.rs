//! The eleven neighbourhoods of section 4.1. Each plans one random move that breaks no rule.

use serde::Deserialize;

use Neighbourhood::{N1, N2, N3, N4, N5, N6, N7, N8, N9, N10, N11};

use super::penalties::Penalties;
use crate::ids::{Event, Id, Slot};
use crate::kernels::Portable;
use crate::moves;
use crate::published::walk::{Rooming, Walk};
use crate::random::Random;
use crate::set::Slots;

#[derive(Clone, Copy, Debug, Deserialize)]
pub enum Neighbourhood {
    N1,
    N2,
    N3,
    N4,
    N5,
    N6,
    N7,
    N8,
    N9,
    N10,
    N11,
}

impl Neighbourhood {
    /// For those that move the worst event of a sample, the percentage of events in it.
    pub fn sample(self) -> Option<usize> {
        match self {
            N10 => Some(5),
            N5 | N7 => Some(10),
            N6 | N8 | N11 => Some(20),
            N1 | N2 | N3 | N4 | N9 => None,
        }
    }
}

pub struct Proposer<'p, const W: usize> {
    pub walk: Walk<'p, W>,
    /// How many moves a neighbourhood may draw in search of a feasible one.
    draws: u64,
    penalties: Penalties<W>,
}

impl<'p, const W: usize> Proposer<'p, W> {
    pub fn new(walk: Walk<'p, W>, draws: u64) -> Self {
        let penalties = Penalties::new(&walk.timetable);
        Self { walk, draws, penalties }
    }

    /// Plans a move in `walk.change`, if the neighbourhood finds one.
    pub fn propose(&mut self, neighbourhood: Neighbourhood, random: &mut Random) -> bool {
        let worst = neighbourhood.sample().and_then(|size| self.worst_of_sample(size, random));
        let (walk, mut draws) = (&mut self.walk, 0..self.draws);
        let slots = walk.timetable.problem.week.slots();
        let slot = |random: &mut Random| Slot::new(random.below(slots));
        match neighbourhood {
            N1 => {
                draws.any(|_| swap(walk, random.choose(&walk.events), random.choose(&walk.events)))
            }
            N2 => draws.any(|_| move_anywhere(walk, random.choose(&walk.events), random)),
            N3 => draws.any(|_| exchange_slots(walk, slot(random), slot(random))),
            N4 => draws.any(|_| rotate_slots(walk, slot(random), slot(random))),
            N5 | N6 => worst.is_some_and(|event| move_anywhere(walk, event, random)),
            N7 | N8 => worst.is_some_and(|event| move_to_cheapest(walk, event, random)),
            N9 => draws.any(|_| kempe_chain(walk, random.choose(&walk.events), slot(random))),
            N10 | N11 => {
                worst.is_some_and(|event| draws.any(|_| kempe_chain(walk, event, slot(random))))
            }
        }
    }

    pub fn commit(&mut self, delta: i64) {
        self.walk.commit(delta);
        self.penalties.apply(self.walk.timetable.problem, &self.walk.change);
    }

    /// The event of highest penalty in a random sample, if any there has a penalty.
    pub fn worst_of_sample(&mut self, percent: usize, random: &mut Random) -> Option<Event> {
        let (count, walk) = (self.walk.events.len(), &mut self.walk);
        let (mut worst, mut highest) = (None, 0);
        for position in 0..(count * percent).div_ceil(100) {
            walk.events.swap(position, position + random.below(count - position));
            let penalty = self.penalties.of(&walk.timetable, walk.events[position]);
            if penalty > highest {
                (worst, highest) = (Some(walk.events[position]), penalty);
            }
        }
        worst
    }
}

pub fn swap<const W: usize>(walk: &mut Walk<W>, event: Event, other: Event) -> bool {
    walk.can_swap(event, other, Rooming::Matched).then(|| walk.plan_swap(event, other)).is_some()
}

fn feasible_slots<const W: usize>(walk: &Walk<W>, event: Event) -> Slots<W> {
    let clash_free = walk.options(event, 0).into_iter();
    clash_free.filter(|&to| walk.can_move(event, to, Rooming::Matched)).collect()
}

pub fn move_anywhere<const W: usize>(
    walk: &mut Walk<W>,
    event: Event,
    random: &mut Random,
) -> bool {
    let to = feasible_slots(walk, event).pick(Portable, random.bits());
    to.map(|to| walk.plan_move(event, to)).is_some()
}

pub fn move_to_cheapest<const W: usize>(
    walk: &mut Walk<W>,
    event: Event,
    random: &mut Random,
) -> bool {
    let cheapest = feasible_slots(walk, event).into_iter().min_by_key(|&to| {
        walk.plan_move(event, to);
        (walk.delta(), random.bits())
    });
    cheapest.map(|to| walk.plan_move(event, to)).is_some()
}

pub fn exchange_slots<const W: usize>(walk: &mut Walk<W>, first: Slot, second: Slot) -> bool {
    first != second
        && moves::exchange_slots(&walk.timetable, first, second, &mut walk.change)
        && walk.rooms_allow()
}

/// The earlier slot's events go to the later slot, and all after them up to there come one closer.
pub fn rotate_slots<const W: usize>(walk: &mut Walk<W>, one: Slot, another: Slot) -> bool {
    let (first, last) = (one.min(another), one.max(another));
    let rotated = |slot: Slot| match slot {
        _ if slot == first => last,
        _ if first < slot && slot <= last => Slot(slot.0 - 1),
        _ => slot,
    };
    let (timetable, problem) = (&walk.timetable, walk.timetable.problem);
    walk.change.clear();
    for from in first.span(last.0 - first.0 + 1) {
        let to = rotated(from);
        for event in timetable.events_in(from) {
            let keeps_relations = problem.relations[event].iter().all(|&relation| {
                let theirs = rotated(timetable.slot(relation.other));
                !theirs.is_some() || !problem.barred_by(event, relation, theirs).contains(to)
            });
            if from == to || !problem.starts[event].contains(to) || !keeps_relations {
                return false;
            }
            walk.change.push(event, from, to);
        }
    }
    let same_rooms = |slot| problem.open_rooms[slot] == problem.open_rooms[first];
    !walk.change.shifts().is_empty()
        && (first.span(last.0 - first.0 + 1).all(same_rooms) || walk.rooms_allow())
}

pub fn kempe_chain<const W: usize>(walk: &mut Walk<W>, event: Event, to: Slot) -> bool {
    to != walk.timetable.slot(event)
        && moves::kempe_chain(&walk.timetable, event, to, usize::MAX, &mut walk.change)
        && walk.rooms_allow()
}
