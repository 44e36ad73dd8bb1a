//! The published methods' searches. Each blocks its thread, without the GIL, until it ends.

use pyo3::prelude::*;
use pythonize::depythonize;
use slotwise_core::ids::Event;
use slotwise_core::published::competition_hybrid::{self, EventRule, PlaceRule};
use slotwise_core::published::{hybrid_annealing, iterative_improvement, kempe_insertion};
use slotwise_core::with_problem;

use crate::problem::{Places, Problem, assignment};
use crate::run::Worker;

/// Defines a function of a problem, a worker, a start and settings of plain Python values.
macro_rules! search {
    ($name:ident, |$problem:ident, $start:ident, $settings:ident: $kind:ty, $worker:ident| $call:expr) => {
        #[pyfunction]
        pub fn $name(
            problem: &Problem,
            worker: &Worker,
            start: Places,
            settings: &Bound<PyAny>,
        ) -> PyResult<()> {
            let (py, $start) = (settings.py(), &assignment(&start));
            let $settings: $kind = depythonize(settings)?;
            py.detach(|| {
                let $worker = &mut worker.join();
                with_problem!(&problem.0, |$problem| $call);
            });
            Ok(())
        }
    };
}

search!(sequential_heuristic, |problem, start, starts: u64, worker| {
    kempe_insertion::sequential_heuristic(problem, start, starts, worker);
});
search!(insertion_heuristic, |problem, start, settings: kempe_insertion::Settings, worker| {
    kempe_insertion::insertion_heuristic(problem, start, &settings, worker);
});
search!(neighbourhood_search, |problem, start, events: Vec<u32>, worker| {
    let events: Vec<Event> = events.into_iter().map(Event).collect();
    kempe_insertion::neighbourhood_search(problem, start, &events, worker);
});

search!(relaxed_annealing, |problem, start, settings: hybrid_annealing::Settings, worker| {
    hybrid_annealing::anneal(problem, start, &settings, worker);
});

search!(composite_improvement, |problem, start, given: iterative_improvement::Settings, worker| {
    iterative_improvement::improve(problem, start, &given, worker);
});

type Constructions =
    (Vec<(EventRule, PlaceRule)>, competition_hybrid::Traits, competition_hybrid::Settings);

search!(competition_construction, |problem, start, given: Constructions, worker| {
    competition_hybrid::construct(problem, start, (&given.0, &given.1), &given.2, worker);
});
search!(competition_descent, |problem, start, _none: (), worker| {
    competition_hybrid::descend(problem, start, worker);
});
search!(competition_annealing, |problem, start, settings: competition_hybrid::Settings, worker| {
    competition_hybrid::anneal(problem, start, &settings, worker);
});
