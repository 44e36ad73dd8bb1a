//! The clash graph as a full matrix of bits, for methods that mostly ask about pairs.

use crate::ids::{Event, Grid, Id, Room};
use crate::problem::Problem;
use crate::set::Rooms;

pub struct Adjacency(Grid<Event, u64>);

/// Whether the event's bit is set in a row of bits.
#[inline]
fn has(row: &[u64], event: Event) -> bool {
    row[event.index() / 64] >> (event.index() % 64) & 1 == 1
}

/// The events of two slots, each known by its side (0 or 1) and its room.
pub struct Sides<F, const W: usize> {
    pub occupant: F,
    pub occupied: [Rooms<W>; 2],
    /// Whether the two events of one room are linked as if they clashed.
    pub links_rooms: bool,
}

impl Adjacency {
    pub fn new<const W: usize>(problem: &Problem<W>) -> Self {
        let events = problem.event_count();
        let mut rows = Grid::filled(events, events.div_ceil(64), 0);
        for event in problem.events() {
            for word in &problem.clashes.words[event] {
                rows.row_mut(event)[word.index] = word.bits;
            }
        }
        Self(rows)
    }

    #[inline]
    fn row(&self, event: Event) -> &[u64] {
        self.0.row(event)
    }

    #[inline]
    pub fn clash(&self, event: Event, other: Event) -> bool {
        has(self.row(event), other)
    }

    /// Those of `rooms` whose occupants clash with `event`.
    #[inline]
    pub fn clashing<const W: usize>(
        &self,
        event: Event,
        rooms: Rooms<W>,
        occupant: impl Fn(Room) -> Event,
    ) -> Rooms<W> {
        let (row, mut found) = (self.row(event), Rooms::EMPTY);
        for room in rooms {
            found.0[room.index() / 64 % W] |= u64::from(has(row, occupant(room))) << (room.0 % 64);
        }
        found
    }

    /// Each side's part of the Kempe chain that `trigger` starts on side 0, or `None` as soon as
    /// it reaches one of the `barred` on side 1.
    #[inline]
    pub fn chain<const W: usize>(
        &self,
        sides: &Sides<impl Fn(usize, Room) -> Event, W>,
        trigger: Room,
        barred: Rooms<W>,
    ) -> Option<[Rooms<W>; 2]> {
        let mut chain = [Rooms::only(trigger), Rooms::EMPTY];
        let (mut frontier, mut side) = (chain[0], 0);
        while !frontier.is_empty() {
            let across = 1 - side;
            let outside = sides.occupied[across] - chain[across];
            let mut reached = if sides.links_rooms { frontier & outside } else { Rooms::EMPTY };
            for room in frontier {
                let event = (sides.occupant)(side, room);
                reached |= self.clashing(event, outside - reached, |r| (sides.occupant)(across, r));
                if across == 1 && !(reached & barred).is_empty() {
                    return None;
                }
                if reached == outside {
                    break;
                }
            }
            chain[across] |= reached;
            (frontier, side) = (reached, across);
        }
        Some(chain)
    }
}
