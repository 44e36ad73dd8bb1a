//! The local searches on the soft cost (sections 4.5 and 4.7), none of which breaks a hard rule.

use crate::ids::{Event, Id, Slot};
use crate::moves;
use crate::published::pace::Pace;
use crate::published::walk::{Rooming, Walk};
use crate::random::Random;
use crate::set::Slots;

/// One event's look through the slots, in N'1, N'2 or their union.
pub struct Scan {
    moves: bool,
    swaps: bool,
    rooming: Rooming,
    partners: Vec<Event>,
}

impl Scan {
    pub fn moves(rooming: Rooming) -> Self {
        Self { swaps: false, ..Self::both(rooming) }
    }

    pub fn swaps(rooming: Rooming) -> Self {
        Self { moves: false, ..Self::both(rooming) }
    }

    pub fn both(rooming: Rooming) -> Self {
        Self { moves: true, swaps: true, rooming, partners: Vec::new() }
    }

    /// Goes round the week from a random slot, trying in each a move and then the swaps, and
    /// makes the first whose delta is accepted. Returns the number of slots that it came to.
    pub fn visit<const W: usize>(
        &mut self,
        walk: &mut Walk<W>,
        event: Event,
        random: &mut Random,
        mut accepts: impl FnMut(i64, &mut Random) -> bool,
    ) -> usize {
        let slots = walk.timetable.problem.week.slots();
        let first = random.below(slots);
        let options = walk.options(event, u32::from(self.swaps));
        let before_first = options & Slots::range(0..first as u32);
        let mut takes = |walk: &mut Walk<W>| {
            let delta = walk.delta();
            accepts(delta, random) && walk.commit(delta)
        };
        let chosen = (options - before_first).into_iter().chain(before_first).find(|&to| {
            if self.moves && walk.can_move(event, to, self.rooming) {
                walk.plan_move(event, to);
                if takes(walk) {
                    return true;
                }
            }
            if self.swaps {
                walk.partners(event, to, self.rooming, &mut self.partners);
            }
            self.partners.iter().any(|&other| {
                walk.plan_swap(event, other);
                takes(walk)
            })
        });
        chosen.map_or(slots, |to| (to.0 as usize + slots - first) % slots + 1)
    }
}

/// A quick measure of a construction's promise.
pub fn look_ahead<const W: usize>(walk: &mut Walk<W>, pace: &mut Pace) {
    search_events(walk, Scan::moves(Rooming::Fixed), pace);
    search_events(walk, Scan::swaps(Rooming::Fixed), pace);
}

/// The six searches in turn, until none of them gains anything.
pub fn descend<const W: usize>(walk: &mut Walk<W>, pace: &mut Pace) {
    while_improving(walk, pace, |walk, pace| {
        for rooming in [Rooming::Fixed, Rooming::Matched] {
            search_events(walk, Scan::moves(rooming), pace);
            search_events(walk, Scan::both(rooming), pace);
        }
        search_pairs(walk, exchange_slots, pace);
        search_pairs(walk, interchange_chains, pace);
    });
}

/// Passes over the events in random order. Side walk moves are made, but are no improvement.
pub fn search_events<const W: usize>(walk: &mut Walk<W>, mut scan: Scan, pace: &mut Pace) {
    while_improving(walk, pace, |walk, pace| {
        pace.random().shuffle(&mut walk.events);
        for position in 0..walk.events.len() {
            if pace.step() {
                scan.visit(walk, walk.events[position], pace.random(), |delta, _| delta <= 0);
            }
        }
    });
}

type PairSearch<const W: usize> = fn(&mut Walk<W>, [Slot; 2], &mut Pace);

/// Passes over the pairs of slots in random order.
fn search_pairs<const W: usize>(walk: &mut Walk<W>, search: PairSearch<W>, pace: &mut Pace) {
    let slots = walk.timetable.problem.week.slots();
    while_improving(walk, pace, |walk, pace| {
        for pair in shuffled_pairs(slots, pace.random()) {
            if pace.is_spent() {
                return;
            }
            search(walk, pair, pace);
        }
    });
}

pub fn shuffled_pairs(slots: usize, random: &mut Random) -> Vec<[Slot; 2]> {
    let with_earlier = |later: Slot| Slot::all(later.index()).map(move |earlier| [later, earlier]);
    let mut pairs: Vec<_> = Slot::all(slots).flat_map(with_earlier).collect();
    random.shuffle(&mut pairs);
    pairs
}

/// N3.
pub fn exchange_slots<const W: usize>(walk: &mut Walk<W>, [a, b]: [Slot; 2], pace: &mut Pace) {
    if pace.step() && moves::exchange_slots(&walk.timetable, a, b, &mut walk.change) {
        take_if_better(walk);
    }
}

/// N4: the first chain that improves, but for one that holds both slots whole.
pub fn interchange_chains<const W: usize>(walk: &mut Walk<W>, [a, b]: [Slot; 2], pace: &mut Pace) {
    let occupied = [a, b].map(|slot| walk.timetable.matching().occupied(slot));
    let most = (occupied[0].len() + occupied[1].len()).saturating_sub(1);
    for (rooms, from, to) in [(occupied[0], a, b), (occupied[1], b, a)] {
        for room in rooms {
            let event = walk.timetable.matching().occupant(from, room);
            if pace.step()
                && moves::kempe_chain(&walk.timetable, event, to, most, &mut walk.change)
                && take_if_better(walk)
            {
                return;
            }
        }
    }
}

fn take_if_better<const W: usize>(walk: &mut Walk<W>) -> bool {
    let delta = walk.delta();
    delta < 0 && walk.commit(delta)
}

fn while_improving<const W: usize>(
    walk: &mut Walk<W>,
    pace: &mut Pace,
    mut pass: impl FnMut(&mut Walk<W>, &mut Pace),
) {
    while !pace.is_spent() {
        let before = walk.cost();
        pass(walk, pace);
        if walk.cost() == before {
            return;
        }
        walk.offer(pace.worker);
    }
}
