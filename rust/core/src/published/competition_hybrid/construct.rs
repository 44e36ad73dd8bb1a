//! The sequential construction of section 4.4, which may break hard rules.

use super::rules::{EventRule, PlaceRule, Rules, Traits};
use crate::ids::{Event, Per};
use crate::problem::Problem;
use crate::published::matrix::{Cell, Matrix};
use crate::published::pace::Pace;
use crate::published::weeks::runs_through;
use crate::set::Slots;

pub struct Builder<'p, const W: usize>(Rules<'p, W>);

impl<'p, const W: usize> Builder<'p, W> {
    pub fn new(problem: &'p Problem<W>, traits: &'p Traits) -> Self {
        Self(Rules::new(problem, traits))
    }

    /// Gives each event that is outside a cell, for as long as there are any.
    pub fn build(
        &self,
        matrix: &mut Matrix<W>,
        event_rule: EventRule,
        place_rule: PlaceRule,
        pace: &mut Pace,
    ) {
        let problem = matrix.problem;
        let mut uses = Per::filled(problem.spec.rooms, 0);
        problem.slots().flat_map(|slot| matrix.occupied(slot)).for_each(|room| uses[room] += 1);
        for event in self.0.order(event_rule) {
            if matrix.slot(event).is_some() || problem.starts[event].is_empty() || !pace.step() {
                continue;
            }
            let cells = self.cheapest_cells(matrix, event).into_iter();
            let rank = |&cell: &Cell| self.0.rank(place_rule, matrix, &uses, cell);
            if let Some(cell) = cells.min_by_key(rank) {
                matrix.put(event, cell);
                uses[cell.1] += 1;
            }
        }
    }

    /// Steps 3 and 4: the cells that break fewest hard rules, and of those, fewest soft ones.
    pub fn cheapest_cells(&self, matrix: &Matrix<W>, event: Event) -> Vec<Cell> {
        let problem = matrix.problem;
        let week_of = |&student: &u32| -> Slots<W> {
            let slots = self.0.enrolments[student as usize].iter().map(|&own| matrix.slot(own));
            slots.filter(|slot| slot.is_some()).collect()
        };
        let weeks: Vec<_> = problem.spec.students[event].iter().map(week_of).collect();
        let (mut cells, mut lowest) = (Vec::new(), (i64::MAX, 0));
        for slot in problem.slots() {
            let suitable = matrix.vacant(slot) & problem.suitable[event];
            let hard = matrix.violations(event, slot) + i64::from(suitable.is_empty());
            let rooms = if suitable.is_empty() { matrix.vacant(slot) } else { suitable };
            if rooms.is_empty() || hard > lowest.0 {
                continue;
            }
            // Single classes can be judged only in a finished timetable (section 2.1).
            let runs: i64 = weeks.iter().map(|busy| runs_through(&problem.week, busy, slot)).sum();
            let soft = problem.start_cost(event, slot) + problem.spec.weights.three_in_a_row * runs;
            if (hard, soft) < lowest {
                lowest = (hard, soft);
                cells.clear();
            }
            if (hard, soft) == lowest {
                cells.extend(rooms.into_iter().map(|room| (slot, room)));
            }
        }
        cells
    }
}
