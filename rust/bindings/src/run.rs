//! A phase of a solve, as Python starts, watches and stops it.

use std::collections::BTreeMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use slotwise_common::run::{self, Budget, Goal, Score};
use slotwise_core::kernels::Supported;

use crate::{general, problem};

/// Unplaced events, distance, and the soft cost if the search keeps it.
pub type Figures = (usize, u64, Option<i64>);

pub fn figures(score: Score) -> Figures {
    (score.unplaced, score.distance, (score.soft != Score::UNKNOWN).then_some(score.soft))
}

enum EitherRun {
    Slot(slotwise_core::run::Run),
    General(run::Run<slotwise_general::Assignment>),
}

/// Does the same with either engine's run.
macro_rules! either {
    ($either:expr, $run:ident => $body:expr) => {
        match $either {
            EitherRun::Slot($run) => $body,
            EitherRun::General($run) => $body,
        }
    };
}

#[pyclass(frozen, module = "slotwise._core")]
pub struct Run(EitherRun);

#[pymethods]
impl Run {
    /// The goal is at most `unplaced` events left out, at a cost of at most `soft` if given.
    #[new]
    #[pyo3(signature = (*, seconds, steps, unplaced, soft, general = false))]
    fn new(
        seconds: Option<f64>,
        steps: Option<u64>,
        unplaced: usize,
        soft: Option<i64>,
        general: bool,
    ) -> Self {
        let goal = Goal { unplaced, soft: soft.unwrap_or(Score::UNKNOWN) };
        let budget = Budget { seconds, steps };
        Self(if general {
            EitherRun::General(run::Run::new(budget, goal))
        } else {
            EitherRun::Slot(run::Run::new(budget, goal))
        })
    }

    fn stop(&self) {
        either!(&self.0, run => run.stop());
    }

    /// The steps of all workers so far.
    fn steps(&self) -> u64 {
        either!(&self.0, run => run.steps())
    }

    /// The best timetable's figures and places, and its finder's steps when it was found.
    fn best<'py>(&self, py: Python<'py>) -> PyResult<Option<(Figures, Bound<'py, PyTuple>, u64)>> {
        let Some((score, step, places)) = (match &self.0 {
            EitherRun::Slot(run) => run.findings().best.clone().map(|best| {
                (best.score, best.step, problem::places(py, &best.assignment).into_pyobject(py))
            }),
            EitherRun::General(run) => run
                .findings()
                .best
                .clone()
                .map(|best| (best.score, best.step, general::places(py, &best.assignment))),
        }) else {
            return Ok(None);
        };
        Ok(Some((figures(score), places?, step)))
    }

    fn trace(&self) -> Vec<(f64, Figures)> {
        let trace = either!(&self.0, run => run.findings().trace.clone());
        trace.into_iter().map(|(seconds, score)| (seconds, figures(score))).collect()
    }

    fn counts(&self) -> BTreeMap<String, u64> {
        either!(&self.0, run => run.findings().counts.clone())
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
    pub fn join(&self) -> slotwise_core::run::Worker<'_> {
        let EitherRun::Slot(run) = &self.run.get().0 else { panic!("not the slot engine's run") };
        run::Worker::new(run, self.number, self.seed)
    }

    pub fn join_general(&self) -> slotwise_general::Worker<'_> {
        let EitherRun::General(run) = &self.run.get().0 else {
            panic!("not the general engine's run")
        };
        run::Worker::new(run, self.number, self.seed)
    }
}
