//! The relaxed problem, whose cost is the students in artificial slots, and its two small moves.

use super::construct::random_resource;
use crate::ids::{Event, Id, Per, Slot};
use crate::published::matrix::{Cell, Matrix};
use crate::random::Random;
use crate::run::Worker;

pub struct Relaxed<'p, const W: usize> {
    pub matrix: Matrix<'p, W>,
    /// The events that could be placed in an empty timetable.
    pub events: Vec<Event>,
    sizes: Per<Event, i64>,
    cost: i64,
    /// The number of `events` that are not in real slots.
    left_out: usize,
}

impl<'p, const W: usize> Relaxed<'p, W> {
    pub fn new(matrix: Matrix<'p, W>) -> Self {
        let problem = matrix.problem;
        let mut relaxed = Self {
            matrix,
            events: problem.events().filter(|&event| !problem.starts[event].is_empty()).collect(),
            sizes: Per::from_fn(problem.event_count(), |event| problem.spec.seats[event].into()),
            cost: 0,
            left_out: 0,
        };
        relaxed.recount();
        relaxed.price_empty_events_last();
        relaxed
    }

    pub fn cost(&self) -> i64 {
        self.cost
    }

    pub fn is_solved(&self) -> bool {
        self.left_out == 0
    }

    /// About what a worsening move costs.
    pub fn mean_size(&self) -> f64 {
        let total: i64 = self.events.iter().map(|&event| self.sizes[event]).sum();
        (total as f64 / self.events.len() as f64).max(1.0)
    }

    /// Tries a simple move of a random event or, if it has no resource, a swap.
    pub fn try_move(&mut self, temperature: f64, worker: &mut Worker) {
        let event = worker.random.choose(&self.events);
        if let Some(cell) = random_resource(&self.matrix, event, &mut worker.random) {
            self.consider(&[(event, cell)], temperature, worker);
        } else if let Some(other) = self.partner(event, &mut worker.random) {
            let moves = [(event, self.matrix.cell(other)), (other, self.matrix.cell(event))];
            self.consider(&moves, temperature, worker);
        }
    }

    fn consider(&mut self, moves: &[(Event, Cell)], temperature: f64, worker: &mut Worker) {
        let delta = self.delta(moves);
        if delta <= 0 || worker.random.uniform() < (-delta as f64 / temperature).exp() {
            self.apply(moves, worker);
        }
    }

    /// An event with which this one can trade cells, from the first such slot
    /// after a random one.
    pub fn partner(&self, event: Event, random: &mut Random) -> Option<Event> {
        let (matrix, suitable) = (&self.matrix, &self.matrix.problem.suitable);
        let (_, room) = Some(matrix.cell(event)).filter(|cell| cell.0.is_some())?;
        let first = random.below(matrix.width());
        let slots = (first..matrix.width()).chain(0..first).map(Slot::new);
        slots.filter(|&slot| matrix.violations(event, slot) <= 1).find_map(|slot| {
            let rooms = (matrix.occupied(slot) & suitable[event]).into_iter();
            let fits = |&other: &Event| {
                other != event
                    && suitable[other].contains(room)
                    && matrix.swap_cost(event, other) == 0
            };
            rooms
                .map(|room| matrix.occupant((slot, room)))
                .filter(fits)
                .min_by_key(|_| random.bits())
        })
    }

    pub fn delta(&self, moves: &[(Event, Cell)]) -> i64 {
        moves.iter().map(|&(event, (to, _))| self.sizes[event] * self.crossing(event, to)).sum()
    }

    /// Makes moves that break no rule.
    pub fn apply(&mut self, moves: &[(Event, Cell)], worker: &mut Worker) {
        let crossings: i64 = moves.iter().map(|&(event, (to, _))| self.crossing(event, to)).sum();
        self.cost += self.delta(moves);
        self.left_out = self.left_out.wrapping_add_signed(crossings as isize);
        self.matrix.shift(moves);
        if crossings < 0 && self.left_out + self.unplaceable() < worker.best().unplaced {
            self.matrix.offer(worker);
        }
        self.price_empty_events_last();
    }

    fn unplaceable(&self) -> usize {
        self.matrix.problem.event_count() - self.events.len()
    }

    /// 1 if the move takes the event out of the week, -1 if it brings it in.
    fn crossing(&self, event: Event, to: Slot) -> i64 {
        i64::from(self.matrix.is_real(self.matrix.slot(event))) - i64::from(self.matrix.is_real(to))
    }

    /// Events without students cost nothing until they alone are left out.
    fn price_empty_events_last(&mut self) {
        if self.cost == 0 && !self.is_solved() {
            let price = self.mean_size() as i64;
            self.sizes.values_mut().iter_mut().filter(|size| **size == 0).for_each(|s| *s = price);
            self.recount();
        }
    }

    fn recount(&mut self) {
        let out = self.events.iter().filter(|&&e| !self.matrix.is_real(self.matrix.slot(e)));
        self.left_out = out.clone().count();
        self.cost = out.map(|&event| self.sizes[event]).sum();
    }
}
