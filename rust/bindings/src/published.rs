//! The published methods' searches. Each blocks its thread, without the GIL, until it ends.

use pyo3::prelude::*;
use pythonize::depythonize;
use slotwise_core::ids::Event;
use slotwise_core::published::Phase;

use crate::problem::{Places, Problem, assignment};
use crate::run::Worker;

/// Defines a function of a problem, a worker, a start and settings of plain Python values.
macro_rules! search {
    ($name:ident, $phase:expr) => {
        #[pyfunction]
        pub fn $name(
            problem: &Problem,
            worker: &Worker,
            start: Places,
            settings: &Bound<PyAny>,
        ) -> PyResult<()> {
            let (start, phase) = (assignment(&start), depythonize(settings).map($phase)?);
            settings.py().detach(|| problem.0.run_published(&phase, &start, &mut worker.join()));
            Ok(())
        }
    };
}

search!(sequential_heuristic, |starts| Phase::SequentialHeuristic { starts });
search!(insertion_heuristic, Phase::InsertionHeuristic);
search!(neighbourhood_search, |events: Vec<u32>| {
    Phase::NeighbourhoodSearch(events.into_iter().map(Event).collect())
});
search!(relaxed_annealing, Phase::RelaxedAnnealing);
search!(composite_improvement, Phase::CompositeImprovement);
search!(competition_construction, |(heuristics, traits, settings)| {
    Phase::CompetitionConstruction(heuristics, traits, settings)
});
search!(competition_descent, |()| Phase::CompetitionDescent);
search!(competition_annealing, Phase::CompetitionAnnealing);
