//! The semi-random construction that section 5.2.1 sets beside the sixty heuristics.

use crate::ids::{Event, Slot};
use crate::kernels::Portable;
use crate::published::matrix::Matrix;
use crate::published::pace::Pace;
use crate::timetable::RoomMatching;

/// Gives each event that is outside a random slot, and matches rooms. Those left without a room
/// then take, in order, the vacant cell that breaks fewest rules, a suitable one if there is any.
pub fn build<const W: usize>(matrix: &mut Matrix<W>, pace: &mut Pace) {
    let problem = matrix.problem;
    let (mut matching, mut roomless) = (RoomMatching::new(problem), Vec::new());
    let (inside, outside): (Vec<Event>, Vec<Event>) =
        problem.events().partition(|&event| matrix.slot(event).is_some());
    for event in inside {
        matching.assign(event, matrix.slot(event));
        matrix.lift(event);
    }
    for event in outside {
        if let Some(slot) = problem.starts[event].pick(Portable, pace.random().bits())
            && pace.step()
            && !matching.assign(event, slot)
        {
            roomless.push(event);
        }
    }
    for slot in problem.slots() {
        for room in matching.occupied(slot) {
            matrix.put(matching.occupant(slot, room), (slot, room));
        }
    }
    for event in roomless {
        let vacant = |slot: Slot| matrix.vacant(slot).into_iter().map(move |room| (slot, room));
        let best = problem.slots().flat_map(vacant).min_by_key(|&(slot, room)| {
            (!problem.suitable[event].contains(room), matrix.violations(event, slot))
        });
        if let Some(cell) = best {
            matrix.put(event, cell);
        }
    }
}
