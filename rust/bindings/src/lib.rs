//! The private extension `slotwise._core`: convert, release the GIL, call the core.

mod analysis;
mod general;
mod problem;
mod published;
mod published_workloads;
mod run;
mod search;

use numpy::PyArray1;
use pyo3::prelude::*;
use slotwise_core::kernels::Supported;

/// Whitespace-separated integers, and the offset of the first bad token or -1.
#[pyfunction]
fn parse_integers<'py>(py: Python<'py>, data: &[u8]) -> (Bound<'py, PyArray1<i32>>, isize) {
    let (numbers, fault) = py.detach(|| slotwise_core::text::parse_integers(data));
    (PyArray1::from_vec(py, numbers), fault.map_or(-1, |offset| offset as isize))
}

/// The kernels that this processor supports, the widest first.
#[pyfunction]
fn kernels() -> Vec<&'static str> {
    Supported::all().into_iter().map(Supported::name).collect()
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::analysis::{choose_rooms, obstacles, replan};
    #[pymodule_export]
    use super::general::GeneralProblem;
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::published::{
        competition_annealing, competition_construction, competition_descent,
        composite_improvement, insertion_heuristic, neighbourhood_search, relaxed_annealing,
        sequential_heuristic,
    };
    #[pymodule_export]
    use super::published_workloads::{
        annealing_passes, kempe_moves, match_rooms, random_words, soft_deltas,
    };
    #[pymodule_export]
    use super::run::{Run, Worker};
    #[pymodule_export]
    use super::search::{anneal, place};
    #[pymodule_export]
    use super::{kernels, parse_integers};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
