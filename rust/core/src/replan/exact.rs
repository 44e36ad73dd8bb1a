//! Branch and bound for the complete timetable of least penalty.
//!
//! It begins with all that still stands of the old timetable. A waiting event tries each place and
//! is fixed there, and whatever it ejects waits in turn. Following any complete timetable's choices
//! leads to one that differs from the old in no more, so nothing is missed.

use super::plan::{OUTSIDE, Plan};
use crate::ids::{Event, Per};
use crate::run::Worker;
use crate::timetable::Assignment;

/// Places to try before giving up: some hundredths of a second.
const WORK: i64 = 1_000_000;
/// Far beyond what could be finished; it bounds the stack.
const MAX_DEPTH: usize = 100;

pub struct Outcome {
    pub better: Option<Assignment>,
    /// Whether the search ran to its end, so that there is nothing better still.
    pub proved: bool,
}

/// Looks for a penalty below `to_beat`, counting only whole multiples of `unit`.
pub fn search<const W: usize>(
    plan: &mut Plan<W>,
    to_beat: i64,
    unit: i64,
    worker: &mut Worker,
) -> Outcome {
    let (problem, settings) = (plan.timetable.problem, plan.settings);
    let floors = Per::from_fn(problem.event_count(), |event| match plan.home(event) {
        home if home == OUTSIDE || plan.allows(event, home) => 0,
        _ if problem.starts[event].is_empty() => settings.both,
        (start, _) if plan.may_start(event, start) => settings.room,
        (_, room) if problem.slots().any(|s| plan.allows(event, (s, room))) => settings.time,
        _ => settings.both,
    });
    let least = floors.values().iter().sum();
    let mut tree = Tree {
        fixed: Per::filled(problem.event_count(), false),
        floors,
        bound: to_beat - to_beat % unit,
        unit,
        better: None,
        work: WORK,
        plan,
        worker,
    };
    let proved = least >= tree.bound || tree.branch(least, 0);
    Outcome { better: tree.better, proved }
}

struct Tree<'a, 'p, 'r, const W: usize> {
    plan: &'a mut Plan<'p, W>,
    worker: &'a mut Worker<'r>,
    fixed: Per<Event, bool>,
    /// The least that each waiting event will cost.
    floors: Per<Event, i64>,
    bound: i64,
    unit: i64,
    better: Option<Assignment>,
    work: i64,
}

impl<const W: usize> Tree<'_, '_, '_, W> {
    /// `least` is the cost of the fixed events plus the floors of the others. False if cut short.
    fn branch(&mut self, least: i64, depth: usize) -> bool {
        let (timetable, settings) = (&self.plan.timetable, self.plan.settings);
        let problem = timetable.problem;
        if depth + timetable.waiting().len() > MAX_DEPTH || self.worker.grant(1) == 0 {
            return false;
        }
        // One that could cost nothing has the fewest places within the bound.
        let urgency = |&event: &Event| {
            let is_new = self.plan.home(event) == OUTSIDE;
            (is_new, self.floors[event], problem.starts[event].len())
        };
        let Some(event) = timetable.waiting().iter().copied().min_by_key(urgency) else {
            self.bound = self.plan.penalty - self.plan.penalty % self.unit;
            self.better = Some(timetable.assignment());
            return true;
        };
        let (least, mark) = (least - self.floors[event], self.plan.journal.len());
        let (mut ejected, mut finished) = (Vec::new(), true);
        self.fixed[event] = true;
        'starts: for start in problem.starts[event] {
            self.work -= 4;
            self.plan.find_blockers(event, start, &mut ejected);
            let blockers = ejected.len();
            let least = least + settings.time * blockers as i64;
            if least >= self.bound || ejected.iter().any(|&other| self.fixed[other]) {
                continue;
            }
            for room in problem.rooms_for(event, start) {
                self.work -= 1;
                ejected.truncate(blockers);
                for other in self.plan.occupants(event, (start, room)) {
                    if !ejected.contains(&other) {
                        ejected.push(other);
                    }
                }
                let least = least
                    + self.plan.cost(event, (start, room))
                    + settings.room * (ejected.len() - blockers) as i64;
                if least >= self.bound || ejected.iter().any(|&other| self.fixed[other]) {
                    continue;
                }
                for (rank, &other) in ejected.iter().enumerate() {
                    self.floors[other] =
                        if rank < blockers { settings.time } else { settings.room };
                    self.plan.set(other, OUTSIDE);
                }
                self.plan.set(event, (start, room));
                finished = self.work > 0 && self.branch(least, depth + 1);
                self.plan.roll_back(mark);
                if !finished {
                    break 'starts;
                }
            }
        }
        self.fixed[event] = false;
        finished
    }
}
