//! The default method's searches. Each blocks its thread, without the GIL, until its run ends.

use pyo3::prelude::*;
use pythonize::depythonize;

use crate::problem::{Places, Problem, assignment};
use crate::run::Worker;

#[pyfunction]
#[expect(clippy::needless_pass_by_value, reason = "PyO3 passes arrays by value")]
pub fn place(
    problem: &Problem,
    worker: &Worker,
    start: Places,
    settings: &Bound<PyAny>,
) -> PyResult<()> {
    let (py, start, settings) = (settings.py(), assignment(&start), depythonize(settings)?);
    py.detach(|| problem.0.place(worker.kernel, &start, &settings, &mut worker.join()));
    Ok(())
}

#[pyfunction]
#[expect(clippy::needless_pass_by_value, reason = "PyO3 passes arrays by value")]
pub fn anneal(
    problem: &Problem,
    worker: &Worker,
    start: Places,
    placing: &Bound<PyAny>,
    annealing: &Bound<PyAny>,
    melt: bool,
) -> PyResult<()> {
    let (py, start) = (placing.py(), assignment(&start));
    let (placing, annealing) = (depythonize(placing)?, depythonize(annealing)?);
    let settings = (&placing, &annealing);
    py.detach(|| problem.0.anneal(worker.kernel, &start, settings, melt, &mut worker.join()));
    Ok(())
}
