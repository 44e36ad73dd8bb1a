//! The default solver's two searches. Both keep a valid partial timetable, and put a price on
//! each event that waits outside it.

mod anneal;
mod place;

pub use anneal::{Anneal, Annealing};
pub use place::{Place, Placing};

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

use crate::kernels::Supported;
use crate::problem::Problem;
use crate::run::{Score, Worker};
use crate::timetable::{Assignment, SoftCost, Timetable};

pub fn place<const W: usize>(
    kernel: Supported,
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Placing,
    worker: &mut Worker,
) {
    worker.offer(&Timetable::from_assignment(problem, start), Score::UNKNOWN);
    let problem = problem.narrowed();
    kernel.run(Place {
        timetable: Timetable::from_assignment(&problem, start),
        settings: *settings,
        worker,
    });
}

pub fn anneal<const W: usize>(
    kernel: Supported,
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Annealing,
    worker: &mut Worker,
) {
    let timetable = Timetable::from_assignment(problem, start);
    worker.offer(&timetable, SoftCost::new(&timetable).total());
    let problem = problem.narrowed();
    kernel.run(Anneal {
        timetable: Timetable::from_assignment(&problem, start),
        settings: *settings,
        worker,
    });
}
