//! Mühlenthaler and Wanka, *A Novel Event Insertion Heuristic for Creating Feasible Course
//! Timetables*. A step is one event of a sequential start, one search begun, or one slot tried.

mod draft;
mod search;
mod sequential;
#[cfg(test)]
mod tests;

use serde::Deserialize;

use search::Search;
pub use sequential::sequential_heuristic;

use super::pace::Pace;
use crate::ids::{Event, Slot};
use crate::kernels::Portable;
use crate::moves::{self, Change};
use crate::problem::Problem;
use crate::random::Random;
use crate::run::{Score, Worker};
use crate::timetable::{Assignment, Timetable};

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Settings {
    /// The paper's k, or d.
    pub exploration: usize,
    pub round_length: RoundLength,
    pub forced_slot: ForcedSlot,
}

/// Whether a round has the larger or the smaller of k searches and one per waiting event.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RoundLength {
    Max,
    Min,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ForcedSlot {
    Random,
    FewestEjected,
}

/// Algorithm 2: rounds of searches, and a forced insertion after each that places at most one.
pub fn insertion_heuristic<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    settings: &Settings,
    worker: &mut Worker,
) {
    let mut search = Search::new(Timetable::from_assignment(problem, start));
    worker.offer(&search.timetable, Score::UNKNOWN);
    let pace = &mut Pace::new(worker, 1);
    let (mut inserted, mut forced) = (0, 0);
    while !search.timetable.waiting().is_empty() && !pace.is_spent() {
        let waiting = search.timetable.waiting().len();
        let searches = match settings.round_length {
            RoundLength::Max => settings.exploration.max(waiting),
            RoundLength::Min => settings.exploration.min(waiting),
        };
        let mut successes = 0;
        for _ in 0..searches {
            if search.timetable.waiting().is_empty() || !pace.step() {
                break;
            }
            let event = pace.random().choose(search.timetable.waiting());
            if search.insert(event, pace) {
                successes += 1;
                pace.worker.offer(&search.timetable, Score::UNKNOWN);
            }
        }
        inserted += successes;
        if successes <= 1 && !search.timetable.waiting().is_empty() && pace.step() {
            let event = pace.random().choose(search.timetable.waiting());
            force(&mut search.timetable, event, settings.forced_slot, pace.random());
            pace.worker.offer(&search.timetable, Score::UNKNOWN);
            forced += 1;
        }
    }
    worker.count("insertions", inserted);
    worker.count("forced insertions", forced);
}

/// Algorithm 3 for each of `events` that waits. The timetable is offered as the searches leave it.
pub fn neighbourhood_search<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    events: &[Event],
    worker: &mut Worker,
) {
    let mut search = Search::new(Timetable::from_assignment(problem, start));
    let pace = &mut Pace::new(worker, 1);
    for &event in events {
        if !search.timetable.is_placed(event) {
            search.insert(event, pace);
        }
    }
    worker.offer(&search.timetable, Score::UNKNOWN);
}

/// Inserts a waiting event, ejecting what clashes with it and, if need be, a room's occupant.
fn force<const W: usize>(
    timetable: &mut Timetable<W>,
    event: Event,
    choice: ForcedSlot,
    random: &mut Random,
) {
    let (starts, mut change) = (timetable.problem.starts[event], Change::default());
    let slot = match choice {
        ForcedSlot::Random => starts.pick(Portable, random.bits()),
        ForcedSlot::FewestEjected => starts.into_iter().min_by_key(|&slot: &Slot| {
            moves::insert(timetable, event, slot, |_| 0.0, &mut change);
            (change.shifts().len(), random.bits())
        }),
    };
    if let Some(slot) = slot {
        moves::insert(timetable, event, slot, |_| random.bits() as f32, &mut change);
        timetable.apply(&change);
    }
}
