//! The first timetable: least saturation degree first, then largest degree.

use crate::ids::{Event, Id, Per, Slot};
use crate::published::matrix::{Cell, Matrix};
use crate::published::pace::Pace;
use crate::random::Random;
use crate::sort::sort_by_key;

/// Bounds the memory that a hopeless problem takes. Events past it wait outside the matrix.
const MAX_ARTIFICIAL_SLOTS: usize = 256;
/// What the search for fewer artificial slots may take of a small budget. More finds fewer
/// such slots, and leaves less for annealing.
const TRIALS_SHARE: f64 = 0.1;

/// A construction with as few artificial slots as the trials find enough, or else one that
/// passes over its dead ends.
pub fn initial_solution<'p, const W: usize>(
    blank: &Matrix<'p, W>,
    fixed: Option<usize>,
    trials: u64,
    pace: &mut Pace,
) -> Matrix<'p, W> {
    let trial = |artificial: usize, pace: &mut Pace| {
        let mut matrix = blank.clone();
        (0..artificial).for_each(|_| matrix.add_artificial_slot());
        let complete = by_saturation(&mut matrix, DeadEnd::Stop, pace);
        matrix.offer(pace.worker);
        (matrix, complete)
    };
    // The number doubles until it is enough, and then falls by one after each success.
    let mut artificial = fixed.unwrap_or(0);
    let (mut best, mut complete) = trial(artificial, pace);
    let automatic = fixed.is_none();
    for _ in 1..trials {
        if pace.is_spent() || complete && (!automatic || artificial == 0) {
            break;
        }
        if !complete {
            if automatic {
                artificial = (2 * artificial).clamp(1, MAX_ARTIFICIAL_SLOTS);
            }
            (best, complete) = trial(artificial, pace);
        } else if let (matrix, true) = trial(artificial - 1, pace) {
            (best, artificial) = (matrix, artificial - 1);
        }
        let still_growing = automatic && !complete && artificial < MAX_ARTIFICIAL_SLOTS;
        if !still_growing && pace.worker.progress() > TRIALS_SHARE {
            break;
        }
    }
    if !complete {
        by_saturation(&mut best, DeadEnd::Skip, pace);
        best.offer(pace.worker);
    }
    best
}

/// What to do at an event that has no resource left. Figure 1 stops, and begins another trial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DeadEnd {
    Stop,
    Skip,
}

/// Gives each event that is outside a random resource, the event with the fewest left going
/// first. Returns whether all found one.
pub fn by_saturation<const W: usize>(
    matrix: &mut Matrix<W>,
    dead_end: DeadEnd,
    pace: &mut Pace,
) -> bool {
    let problem = matrix.problem;
    let mut waiting = outside(matrix);
    let mut left = Per::from_fn(problem.event_count(), |event| resources(matrix, event));
    let mut to_place = waiting.len();
    while let Some(next) = (0..waiting.len()).min_by_key(|&position| left[waiting[position]])
        && pace.step()
    {
        let event = waiting.remove(next);
        let Some((slot, room)) = random_resource(matrix, event, pace.random()) else {
            if dead_end == DeadEnd::Stop {
                break;
            }
            continue;
        };
        for &other in &waiting {
            let rooms = matrix.free_rooms(other, slot);
            let clashes = matrix.adjacency.clash(event, other);
            left[other] -= if clashes { rooms.len() } else { usize::from(rooms.contains(room)) };
        }
        matrix.put(event, (slot, room));
        for relation in &problem.relations[event] {
            left[relation.other] = resources(matrix, relation.other);
        }
        to_place -= 1;
    }
    to_place == 0
}

/// The events that are outside but could be placed, the largest degree first.
fn outside<const W: usize>(matrix: &Matrix<W>) -> Vec<Event> {
    let problem = matrix.problem;
    let waits = |&event: &Event| !matrix.slot(event).is_some() && !problem.starts[event].is_empty();
    let mut events: Vec<Event> = problem.events().filter(waits).collect();
    sort_by_key(&mut events, |&event| [-(problem.clashes.neighbours[event].len() as i64), 0]);
    events
}

/// The number of vacant cells that the event could take without breaking a rule.
fn resources<const W: usize>(matrix: &Matrix<W>, event: Event) -> usize {
    Slot::all(matrix.width()).map(|slot| matrix.free_rooms(event, slot).len()).sum()
}

/// One of those cells, drawn evenly.
pub fn random_resource<const W: usize>(
    matrix: &Matrix<W>,
    event: Event,
    random: &mut Random,
) -> Option<Cell> {
    let (mut chosen, mut seen) = (None, 0);
    for slot in Slot::all(matrix.width()) {
        let rooms = matrix.free_rooms(event, slot);
        if !rooms.is_empty() {
            seen += rooms.len();
            chosen = rooms.into_iter().nth(random.below(seen)).map(|room| (slot, room)).or(chosen);
        }
    }
    chosen
}
