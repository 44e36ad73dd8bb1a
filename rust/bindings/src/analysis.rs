//! Proofs, re-planning and the choice of rooms.

#![expect(clippy::needless_pass_by_value, reason = "PyO3 passes arrays and lists by value")]

use pyo3::prelude::*;
use pythonize::depythonize;
use slotwise_core::ids::Event;
use slotwise_core::proofs::Obstacle;
use slotwise_core::rooms::{self, Wishes};

use crate::problem::{OwnedPlaces, Places, Problem, assignment, places};
use crate::run::Worker;

fn numbers(events: &[Event]) -> Vec<u32> {
    events.iter().map(|event| event.0).collect()
}

/// Each obstacle's kind, events, block length, and the blocks needed and offered.
#[pyfunction]
pub fn obstacles(
    py: Python,
    problem: &Problem,
    clique_work: i64,
) -> Vec<(String, Vec<u32>, u32, u32, u32)> {
    let found = py.detach(|| problem.0.obstacles(clique_work));
    let plain = |Obstacle { kind, events, block, needed, offered }| {
        (format!("{kind:?}").to_lowercase(), numbers(&events), block, needed, offered)
    };
    found.into_iter().map(plain).collect()
}

#[pyfunction]
pub fn replan(
    problem: &Problem,
    worker: &Worker,
    old: Places,
    start: Places,
    settings: &Bound<PyAny>,
) -> PyResult<()> {
    let (py, settings) = (settings.py(), depythonize(settings)?);
    let (old, start) = (assignment(&old), assignment(&start));
    py.detach(|| problem.0.replan(&old, &start, settings, &mut worker.join()));
    Ok(())
}

/// The same times in better rooms. `rooms` holds each one's seats and number of features.
#[pyfunction]
pub fn choose_rooms<'py>(
    py: Python<'py>,
    problem: &Problem,
    timetable: Places,
    old: Places,
    rooms: Vec<(u32, u32)>,
    courses: Vec<u32>,
    work: i64,
) -> OwnedPlaces<'py> {
    let (capacities, feature_counts): (Vec<u32>, Vec<u32>) = rooms.into_iter().unzip();
    let wishes = Wishes {
        capacities: capacities.into(),
        feature_counts: feature_counts.into(),
        courses: courses.into(),
        old: assignment(&old),
    };
    let (spec, timetable) = (problem.0.spec(), assignment(&timetable));
    places(py, &py.detach(|| rooms::choose(spec, &wishes, timetable, work)))
}
