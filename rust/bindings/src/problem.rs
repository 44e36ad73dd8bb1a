//! Problems and assignments, copied out of numpy arrays.

use numpy::{Element, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArrayDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use slotwise_core::Engine;
use slotwise_core::ids::{Event, Grid, Lists, Room, Slot};
use slotwise_core::problem::{Spec, Weights};
use slotwise_core::timetable::Assignment;

/// Slots and rooms per event, -1 where unplaced.
pub type Places<'py> = (PyReadonlyArray1<'py, i32>, PyReadonlyArray1<'py, i32>);
pub type OwnedPlaces<'py> = (Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<i32>>);

#[pyclass(frozen, module = "slotwise._core")]
pub struct Problem(pub Engine);

#[pymethods]
impl Problem {
    /// From a `slotwise.model.arrays.Arrays`. Raises `ValueError` past a size limit.
    #[new]
    fn new(arrays: &Bound<PyAny>) -> PyResult<Self> {
        let spec = spec(arrays)?;
        arrays.py().detach(|| Engine::new(spec)).map(Self).map_err(PyValueError::new_err)
    }

    #[getter]
    fn unplaceable(&self) -> usize {
        self.0.unplaceable()
    }

    /// Events by slots: it can start there, with a suitable room open throughout.
    fn usable_starts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<bool>>> {
        let spec = self.0.spec();
        PyArray1::from_vec(py, self.0.usable_starts()).reshape([spec.events(), spec.slots()])
    }
}

/// Copies an assignment; -1 becomes `NONE`.
pub fn assignment((slots, rooms): &Places) -> Assignment {
    let slots: Vec<Slot> = slots.as_array().iter().map(|&slot| Slot(slot as u32)).collect();
    let rooms: Vec<Room> = rooms.as_array().iter().map(|&room| Room(room as u32)).collect();
    Assignment { slots: slots.into(), rooms: rooms.into() }
}

pub fn places<'py>(py: Python<'py>, assignment: &Assignment) -> OwnedPlaces<'py> {
    (
        PyArray1::from_iter(py, assignment.slots.values().iter().map(|slot| slot.0 as i32)),
        PyArray1::from_iter(py, assignment.rooms.values().iter().map(|room| room.0 as i32)),
    )
}

fn spec(arrays: &Bound<PyAny>) -> PyResult<Spec> {
    let (days, periods): (usize, usize) =
        (arrays.getattr("days")?.extract()?, arrays.getattr("periods")?.extract()?);
    let slots = days * periods;
    let weight = |name: &str| arrays.getattr("weights")?.getattr(name)?.extract::<i64>();
    let lists = |name: &str| -> PyResult<Lists<u32>> {
        let lists = arrays.getattr(name)?;
        Ok(Lists::new(cells(&lists, "bounds")?, cells(&lists, "items")?))
    };
    let room_open = cells(arrays, "room_open")?;
    let rooms = room_open.len() / slots;
    let series = cells::<i32>(arrays, "series")?.into_iter().map(|number| number.try_into().ok());
    let pairs = cells(arrays, "precedence")?;
    let slot_costs = cells(arrays, "slot_costs")?;
    Ok(Spec {
        days,
        periods,
        rooms,
        weights: Weights {
            last_period: weight("last_period")?,
            three_in_a_row: weight("three_in_a_row")?,
            single_class: weight("single_class")?,
            idle_gap: weight("idle_gap")?,
        },
        open_slots: cells(arrays, "open_slots")?,
        room_open: Grid::new(room_open, slots),
        students: lists("students")?,
        teachers: lists("teachers")?,
        seats: cells(arrays, "seats")?.into(),
        lengths: cells(arrays, "lengths")?.into(),
        series: series.collect::<Vec<_>>().into(),
        precedence: pairs.as_chunks().0.iter().map(|&[a, b]| (Event(a), Event(b))).collect(),
        suitable: Grid::new(cells(arrays, "suitable")?, rooms),
        starts: Grid::new(cells(arrays, "starts")?, slots),
        slot_costs: slot_costs.iter().any(|&cost| cost != 0).then(|| Grid::new(slot_costs, slots)),
    })
}

/// An array attribute's cells in row order, whatever its strides.
fn cells<T: Element + Copy>(owner: &Bound<PyAny>, name: &str) -> PyResult<Vec<T>> {
    let attribute = owner.getattr(name)?;
    let array: PyReadonlyArrayDyn<T> = attribute.extract()?;
    let array = array.as_array();
    Ok(array.as_slice().map_or_else(|| array.iter().copied().collect(), <[T]>::to_vec))
}
