//! A phase of a solve, as Python starts, watches and stops it.

use std::collections::BTreeMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use slotwise_core::kernels::Supported;
use slotwise_core::run::{self, Budget, Goal, Score};

use crate::problem::{OwnedPlaces, places};

/// Unplaced events, distance, and the soft cost if the search keeps it.
type Figures = (usize, u64, Option<i64>);

fn figures(score: Score) -> Figures {
    (score.unplaced, score.distance, (score.soft != Score::UNKNOWN).then_some(score.soft))
}

#[pyclass(frozen, module = "slotwise._core")]
pub struct Run(run::Run);

#[pymethods]
impl Run {
    /// The goal is at most `unplaced` events left out, at a cost of at most `soft` if given.
    #[new]
    #[pyo3(signature = (*, seconds, steps, unplaced, soft))]
    fn new(seconds: Option<f64>, steps: Option<u64>, unplaced: usize, soft: Option<i64>) -> Self {
        let goal = Goal { unplaced, soft: soft.unwrap_or(Score::UNKNOWN) };
        Self(run::Run::new(Budget { seconds, steps }, goal))
    }

    fn stop(&self) {
        self.0.stop();
    }

    /// The steps of all workers so far.
    fn steps(&self) -> u64 {
        self.0.steps()
    }

    /// The best timetable's figures and places, and its finder's steps when it was found.
    fn best<'py>(&self, py: Python<'py>) -> Option<(Figures, OwnedPlaces<'py>, u64)> {
        let best = self.0.findings().best.clone()?;
        Some((figures(best.score), places(py, &best.assignment), best.step))
    }

    fn trace(&self) -> Vec<(f64, Figures)> {
        self.0.findings().trace.iter().map(|&(seconds, score)| (seconds, figures(score))).collect()
    }

    fn counts(&self) -> BTreeMap<String, u64> {
        self.0.findings().counts.clone()
    }
}

/// What one thread needs to take part in a run.
#[pyclass(frozen, module = "slotwise._core")]
pub struct Worker {
    run: Py<Run>,
    #[pyo3(get)]
    number: usize,
    seed: u64,
    pub kernel: Supported,
}

#[pymethods]
impl Worker {
    #[new]
    fn new(run: Py<Run>, number: usize, seed: u64, kernel: &str) -> PyResult<Self> {
        let kernel = (Supported::all().into_iter().find(|supported| supported.name() == kernel))
            .ok_or_else(|| PyValueError::new_err(format!("no kernel {kernel:?} here")))?;
        Ok(Self { run, number, seed, kernel })
    }
}

impl Worker {
    pub fn join(&self) -> run::Worker<'_> {
        run::Worker::new(&self.run.get().0, self.number, self.seed)
    }
}
