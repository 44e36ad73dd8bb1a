mod constructions;
mod searches;

use super::Settings;
use crate::ids::{Event, Room, Slot};
use crate::problem::Problem;
use crate::published::adjacency::Adjacency;
use crate::published::matrix::Matrix;
use crate::published::sketch::places;

const PAPER: Settings = Settings {
    semi_random: false,
    construction_share: 1.0,
    loops_before_tabu: 5,
    tabu_delta: 0.6,
    tabu_patience: 0.4,
    kappa: 0.15,
    rho: 10.0,
    alpha: 0.95,
    eta: 5.0,
};

/// A matrix whose first events have these slots and rooms, whatever rules that breaks.
fn with_matrix<T>(
    problem: &Problem<1>,
    cells: &[(u32, u32)],
    test: impl FnOnce(Matrix<1>) -> T,
) -> T {
    let adjacency = Adjacency::new(problem);
    let mut matrix = Matrix::new(problem, &adjacency, &places(&"-".repeat(problem.event_count())));
    for (event, &(slot, room)) in (0..).zip(cells) {
        matrix.put(Event(event), (Slot(slot), Room(room)));
    }
    test(matrix)
}
