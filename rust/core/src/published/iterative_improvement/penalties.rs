//! Each event's penalty: the soft violations that it takes part in.

use crate::ids::{Event, Per};
use crate::moves::{Change, Shift};
use crate::problem::Problem;
use crate::published::weeks::{is_alone, runs_through};
use crate::set::Slots;
use crate::timetable::Timetable;

pub struct Penalties<const W: usize> {
    /// Per student.
    weeks: Vec<Slots<W>>,
    /// Those worked out since the timetable last changed.
    known: Per<Event, Option<i64>>,
}

impl<const W: usize> Penalties<W> {
    pub fn new(timetable: &Timetable<W>) -> Self {
        let week_of = |events: Vec<Event>| {
            events.into_iter().map(|event| timetable.slot(event)).filter(|s| s.is_some()).collect()
        };
        Self {
            weeks: timetable.problem.spec.students.by_person().into_iter().map(week_of).collect(),
            known: Per::filled(timetable.problem.event_count(), None),
        }
    }

    /// Idle gaps belong to no one event, and are not counted.
    pub fn of(&mut self, timetable: &Timetable<W>, event: Event) -> i64 {
        let (problem, slot) = (timetable.problem, timetable.slot(event));
        let (week, weights) = (&problem.week, problem.spec.weights);
        let for_student = |&student: &u32| {
            let busy = &self.weeks[student as usize];
            weights.three_in_a_row * runs_through(week, busy, slot)
                + weights.single_class * i64::from(is_alone(week, busy, slot))
        };
        *self.known[event].get_or_insert_with(|| {
            let days: i64 = problem.spec.students[event].iter().map(for_student).sum();
            days + problem.start_cost(event, slot)
        })
    }

    pub fn apply(&mut self, problem: &Problem<W>, change: &Change) {
        let students = |shift: &Shift| problem.spec.students[shift.event].iter();
        for shift in change.shifts() {
            students(shift).for_each(|&student| self.weeks[student as usize].remove(shift.from));
        }
        for shift in change.shifts() {
            students(shift).for_each(|&student| self.weeks[student as usize].insert(shift.to));
        }
        self.known.values_mut().fill(None);
    }
}
