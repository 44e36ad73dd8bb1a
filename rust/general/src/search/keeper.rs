//! Holding on to the best timetable. Judging one exactly is dear, so that is done only now and then.

use slotwise_common::run::Score;

use super::Worker;
use crate::timetable::{Snapshot, Timetable};

/// Steps between judgings, for each event, request and gauge. Fewer would slow the search; more would
/// lose more to an interruption.
const STEPS_PER_ITEM: u64 = 20;

pub struct Keeper {
    /// The troubles and cost of the best so far.
    best: (usize, f64),
    unjudged: Option<Snapshot>,
    next_judging: u64,
}

impl Keeper {
    pub fn new() -> Self {
        Self { best: (usize::MAX, f64::INFINITY), unjudged: None, next_judging: 0 }
    }

    pub fn watch(&mut self, timetable: &Timetable, worker: &mut Worker) {
        let rank = (timetable.troubles(), timetable.cost());
        if rank < self.best {
            self.best = rank;
            self.unjudged = Some(timetable.snapshot());
        }
        let may_be_goal = rank.0 == 0 && rank.1 < worker.goal().soft as f64 + 0.5;
        if may_be_goal || worker.steps() >= self.next_judging {
            self.flush(timetable, worker);
        }
    }

    /// Offers the best so far to the run.
    pub fn flush(&mut self, timetable: &Timetable, worker: &mut Worker) {
        let (Some(snapshot), problem) = (self.unjudged.take(), timetable.problem) else { return };
        let mut audit = snapshot.audit(problem);
        audit.mend();
        if Score::of(&audit, 0) < worker.best() {
            worker.offer(&audit, audit.cost());
        }
        let items = problem.event_count() + snapshot.ways.len() + timetable.rules.gauges.count();
        self.next_judging = worker.steps() + STEPS_PER_ITEM * items as u64;
    }
}
