//! Algorithm 1: each event, the most confined first, takes the first resource that suits it.

use super::draft::Draft;
use crate::problem::Problem;
use crate::published::matrix::Cell;
use crate::published::pace::Pace;
use crate::run::{Score, Worker};
use crate::sort::sort_by_key;
use crate::timetable::{Assignment, Timetable};

/// Completes `start` as far as it can, `starts` times over, and offers the best.
pub fn sequential_heuristic<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    starts: u64,
    worker: &mut Worker,
) {
    let timetable = Timetable::from_assignment(problem, start);
    worker.offer(&timetable, Score::UNKNOWN);
    let mut events = timetable.waiting().to_vec();
    sort_by_key(&mut events, |&event| {
        let (starts, rooms) = (problem.starts[event].len(), problem.suitable[event].len());
        [(starts << 16 | rooms) as i64, event.0.into()]
    });
    let vacant = |slot| timetable.matching().vacant(slot).into_iter().map(move |room| (slot, room));
    let resources: Vec<Cell> = problem.slots().flat_map(vacant).collect();
    let (blank, mut made) = (Draft::new(&timetable), 0);
    let (mut draft, mut order) = (blank.clone(), Vec::new());
    let pace = &mut Pace::new(worker, 64);
    while made < starts && !events.is_empty() && !pace.is_spent() && !pace.worker.reached_goal() {
        made += 1;
        order.clone_from(&resources);
        pace.random().shuffle(&mut order);
        draft.reset(&blank, &order);
        let placed = events.iter().filter(|&&event| pace.step() && draft.place(event)).count();
        if timetable.unplaced() - placed < pace.worker.best().unplaced {
            pace.worker.offer(&Timetable::from_assignment(problem, &draft.places), Score::UNKNOWN);
        }
    }
    worker.count("starts", made);
}
