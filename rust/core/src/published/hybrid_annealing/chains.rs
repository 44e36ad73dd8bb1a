//! Figure 4: Kempe chains between several pairs of slots at once, each event keeping its room.

use super::Settings;
use super::relaxed::Relaxed;
use crate::ids::{Event, Id, Room, Slot};
use crate::kernels::Portable;
use crate::published::adjacency::Sides;
use crate::published::matrix::{Cell, Matrix};
use crate::published::pace::Pace;
use crate::set::Rooms;

/// Makes random k-pair moves that do not raise the cost, until they have long ceased to lower it.
pub fn kempe_chain_heuristic<const W: usize>(
    relaxed: &mut Relaxed<W>,
    settings: &Settings,
    pace: &mut Pace,
) {
    let mut slots: Vec<Slot> = Slot::all(relaxed.matrix.width()).collect();
    let (mut moves, mut stale) = (Vec::new(), 0);
    for _ in 0..settings.kempe_iterations {
        if stale == settings.kempe_patience || relaxed.is_solved() || !pace.step() {
            return;
        }
        let random = pace.random();
        let pairs = (1 + random.below(settings.kempe_pairs)).min(slots.len() / 2);
        for position in 0..2 * pairs {
            let drawn = position + random.below(slots.len() - position);
            slots.swap(position, drawn);
        }
        moves.clear();
        for &pair in slots[..2 * pairs].as_chunks().0 {
            if let Some(trigger) = relaxed.matrix.occupied(pair[0]).pick(Portable, random.bits()) {
                add_chain(&relaxed.matrix, pair, trigger, &mut moves);
            }
        }
        let delta = relaxed.delta(&moves);
        if delta <= 0 {
            relaxed.apply(&moves, pace.worker);
        }
        stale = if delta < 0 { 0 } else { stale + 1 };
    }
}

/// Adds the chain that the event in room `trigger` of the first slot starts, if it is allowed.
pub fn add_chain<const W: usize>(
    matrix: &Matrix<W>,
    slots: [Slot; 2],
    trigger: Room,
    moves: &mut Vec<(Event, Cell)>,
) {
    let sides = Sides {
        occupant: |side: usize, room| matrix.occupant((slots[side], room)),
        occupied: slots.map(|slot| matrix.occupied(slot)),
        links_rooms: true,
    };
    let Some(chain) = matrix.adjacency.chain(&sides, trigger, Rooms::EMPTY) else { return };
    // Trading two slots whole, on the same side of the week's end, would only rename them.
    if chain == sides.occupied && matrix.is_real(slots[0]) == matrix.is_real(slots[1]) {
        return;
    }
    let before = moves.len();
    for side in 0..2 {
        for room in chain[side] {
            let (event, cell) = ((sides.occupant)(side, room), (slots[1 - side], room));
            if !is_allowed(matrix, event, cell, moves) {
                return moves.truncate(before);
            }
            moves.push((event, cell));
        }
    }
}

/// Whether the event may have the cell, clashes aside, once `moves` are made.
fn is_allowed<const W: usize>(
    matrix: &Matrix<W>,
    event: Event,
    (slot, room): Cell,
    moves: &[(Event, Cell)],
) -> bool {
    let problem = matrix.problem;
    let keeps_relations = || {
        problem.relations[event].iter().all(|&relation| {
            let planned = moves.iter().find(|(other, _)| *other == relation.other);
            let theirs = planned.map_or(matrix.slot(relation.other), |&(_, (slot, _))| slot);
            !matrix.is_real(theirs) || !problem.barred_by(event, relation, theirs).contains(slot)
        })
    };
    !matrix.is_real(slot)
        || problem.starts[event].contains(slot)
            && problem.open_rooms[slot].contains(room)
            && keeps_relations()
}
