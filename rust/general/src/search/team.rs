//! What workers share. They follow one plan, and race the long round in laps: after each, all go on
//! from the timetable of the one that did best.

use std::cmp::Reverse;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::plan::Plan;
use crate::timetable::{Snapshot, Timetable};

/// A worker's result in a lap.
#[derive(Clone, Copy, Debug)]
pub struct Lap {
    pub number: usize,
    pub worker: usize,
    /// Its troubles at the end, and its mean cost. A last cost would be mostly heat.
    pub rank: (usize, f64),
}

#[derive(Default)]
pub struct Team {
    plan: OnceLock<Plan>,
    leader: Mutex<Option<(Lap, Snapshot)>>,
}

impl Team {
    /// The first plan that any worker made. Costs can only be compared at one temperature.
    pub fn agree(&self, plan: Plan) -> Plan {
        self.plan.get_or_init(|| plan).clone()
    }

    /// Takes the lead, unless another is further on or has done better.
    pub fn finish(&self, lap: Lap, timetable: &Timetable) {
        let mut leader = self.leader();
        let order = |lap: &Lap| (Reverse(lap.number), lap.rank);
        if leader.as_ref().is_none_or(|(best, _)| order(&lap) < order(best)) {
            *leader = Some((lap, timetable.snapshot()));
        }
    }

    /// The timetable of another worker, if that leads.
    pub fn ahead_of(&self, worker: usize) -> Option<Snapshot> {
        self.leader().as_ref().filter(|(lap, _)| lap.worker != worker).map(|(_, own)| own.clone())
    }

    fn leader(&self) -> MutexGuard<'_, Option<(Lap, Snapshot)>> {
        self.leader.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
