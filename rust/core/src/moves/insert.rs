//! Moves across the edge of the timetable: an event goes in, and whatever is in its way goes out.

use super::Change;
use crate::ids::{Event, Room, Slot};
use crate::set::Rooms;
use crate::timetable::Timetable;

#[inline(always)]
pub fn eject<const W: usize>(timetable: &Timetable<W>, event: Event, change: &mut Change) {
    change.begin(event, timetable.slot(event), Slot::NONE);
}

/// Plans to put a waiting event at `start`, one of its starts. Where any of several events could
/// give up a room, the one of lowest `price` does. Applying the plan always succeeds.
#[inline(always)]
pub fn insert<const W: usize>(
    timetable: &Timetable<W>,
    event: Event,
    start: Slot,
    price: impl FnMut(Event) -> f32,
    change: &mut Change,
) {
    eject_blockers(timetable, event, start, change);
    free_a_room(timetable, price, change);
}

/// The first half of an insertion: ejects the events that clash or would be out of order.
#[inline(always)]
pub fn eject_blockers<const W: usize>(
    timetable: &Timetable<W>,
    event: Event,
    start: Slot,
    change: &mut Change,
) {
    let problem = timetable.problem;
    change.begin(event, Slot::NONE, start);
    for slot in problem.span(event, start) {
        for other in timetable.blockers(event, slot) {
            if slot == start || timetable.slot(other) == slot {
                change.push(other, timetable.slot(other), Slot::NONE);
            }
        }
    }
    if !timetable.domain(event).contains(start) {
        for &relation in &problem.relations[event] {
            let (other, at) = (relation.other, timetable.slot(relation.other));
            if at.is_some()
                && problem.barred_by(event, relation, at).contains(start)
                && !change.contains(other)
            {
                change.push(other, at, Slot::NONE);
            }
        }
    }
}

/// The second half of an insertion: ejects more, if the event still lacks a room.
#[inline(always)]
fn free_a_room<const W: usize>(
    timetable: &Timetable<W>,
    mut price: impl FnMut(Event) -> f32,
    change: &mut Change,
) {
    let (event, start) = (change.shifts()[0].event, change.shifts()[0].to);
    if timetable.problem.length(event) > 1 {
        return free_a_room_throughout(timetable, &mut price, change);
    }
    let (matching, wanted) = (timetable.matching(), timetable.problem.suitable[event]);
    if let Err(rooms) = matching.can_empty(start, wanted, freed_rooms(timetable, change, start)) {
        let (mut victim, mut lowest) = (Event::NONE, f32::INFINITY);
        for occupant in rooms.into_iter().map(|room| matching.occupant(start, room)) {
            let price = price(occupant);
            if price <= lowest {
                (victim, lowest) = (occupant, price);
            }
        }
        change.push(victim, timetable.slot(victim), Slot::NONE);
    }
}

/// A long event needs the same room in each period, so rooms are compared by all that they hold.
fn free_a_room_throughout<const W: usize>(
    timetable: &Timetable<W>,
    price: &mut dyn FnMut(Event) -> f32,
    change: &mut Change,
) {
    let (problem, matching) = (timetable.problem, timetable.matching());
    let (event, start) = (change.shifts()[0].event, change.shifts()[0].to);
    let victim = |change: &Change, slot: Slot, room: Room| {
        let occupant = matching.occupant(slot, room);
        let met_already = slot != start && occupant.is_some() && timetable.slot(occupant) != slot;
        let stuck =
            !met_already && !matching.can_clear(slot, room, freed_rooms(timetable, change, slot));
        stuck.then_some(occupant)
    };
    let (mut cheapest, mut lowest) = (Room::NONE, f32::INFINITY);
    for room in problem.rooms_for(event, start) {
        let mut victims =
            problem.span(event, start).filter_map(|slot| victim(change, slot, room)).peekable();
        if victims.peek().is_none() {
            return;
        }
        let total: f32 = victims.map(&mut *price).sum();
        if total <= lowest {
            (cheapest, lowest) = (room, total);
        }
    }
    for slot in problem.span(event, start) {
        if let Some(occupant) = victim(change, slot, cheapest) {
            change.push(occupant, timetable.slot(occupant), Slot::NONE);
        }
    }
}

/// The rooms that the events ejected so far leave empty in `slot`.
#[inline(always)]
fn freed_rooms<const W: usize>(timetable: &Timetable<W>, change: &Change, slot: Slot) -> Rooms<W> {
    let mut freed = Rooms::EMPTY;
    for shift in &change.shifts()[1..] {
        if slot.0.wrapping_sub(shift.from.0) < timetable.problem.length(shift.event) {
            freed.insert(timetable.room(shift.event));
        }
    }
    freed
}
