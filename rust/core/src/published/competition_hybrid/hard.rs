//! The hard constraint solver of section 4.6: local search, and then tabu search by turns with it.

use super::Settings;
use crate::ids::{Event, Grid, Id, Slot};
use crate::kernels::Portable;
use crate::published::matrix::{Cell, Matrix};
use crate::published::pace::Pace;

/// Figure 4. Returns whether the matrix now breaks no rule.
pub fn solve<const W: usize>(matrix: &mut Matrix<W>, settings: &Settings, pace: &mut Pace) -> bool {
    let mut loops = 0;
    offer_if_needed(matrix, pace);
    while matrix.broken() > 0 && !pace.is_spent() {
        local_search(matrix, pace);
        if loops > settings.loops_before_tabu {
            tabu_search(matrix, settings, pace);
        }
        loops += 1;
    }
    !pace.is_spent()
}

/// Passes over the events, until a pass mends nothing. Each move involves one that breaks a rule.
pub fn local_search<const W: usize>(matrix: &mut Matrix<W>, pace: &mut Pace) {
    let mut events: Vec<Event> =
        matrix.problem.events().filter(|&event| matrix.slot(event).is_some()).collect();
    let mut culprits = Vec::new();
    loop {
        let before = matrix.broken();
        pace.random().shuffle(&mut events);
        find_culprits(matrix, &mut culprits);
        for &event in &events {
            if culprits.is_empty() || !pace.step() {
                break;
            }
            let first = pace.random().below(matrix.width());
            let moved = if breaks_a_rule(matrix, event) {
                move_or_swap(matrix, event, first)
            } else {
                swap_with_culprit(matrix, event, &culprits, first)
            };
            if moved {
                find_culprits(matrix, &mut culprits);
            }
        }
        if matrix.broken() == before {
            return;
        }
        offer_if_needed(matrix, pace);
    }
}

/// Makes the event's first move in N1 or N2 that is no worse, going round the week from `first`.
pub fn move_or_swap<const W: usize>(matrix: &mut Matrix<W>, event: Event, first: usize) -> bool {
    let cost = matrix.cost(event, matrix.cell(event));
    for slot in (first..matrix.width()).chain(0..first).map(Slot::new) {
        let mut vacant = matrix.vacant(slot).into_iter().map(|room| (slot, room));
        if let Some(cell) = vacant.find(|&cell| matrix.cost(event, cell) <= cost) {
            matrix.shift(&[(event, cell)]);
            return true;
        }
        let others = matrix.occupied(slot).into_iter().map(|room| matrix.occupant((slot, room)));
        let mut others = others.filter(|&other| other != event);
        if let Some(other) = others.find(|&other| matrix.swap_cost(event, other) <= 0) {
            matrix.swap(event, other);
            return true;
        }
    }
    false
}

/// The same for an event that breaks no rule, whose only moves are swaps with those that do.
fn swap_with_culprit<const W: usize>(
    matrix: &mut Matrix<W>,
    event: Event,
    culprits: &[Event],
    first: usize,
) -> bool {
    let no_worse = culprits.iter().filter(|&&other| matrix.swap_cost(event, other) <= 0);
    let nearest = no_worse.min_by_key(|&&other| matrix.slot(other).index().wrapping_sub(first));
    nearest.map(|&other| matrix.swap(event, other)).is_some()
}

/// Makes the best move in N1 that is not tabu, again and again, and ends on the best matrix met.
pub fn tabu_search<const W: usize>(matrix: &mut Matrix<W>, settings: &Settings, pace: &mut Pace) {
    let problem = matrix.problem;
    let size = matrix.width() * problem.event_count() * problem.spec.rooms;
    let patience = (settings.tabu_patience * size as f64) as u64;
    let mut tabu_until = Grid::filled(problem.event_count(), matrix.width(), 0);
    let (mut best, mut best_at, mut now) = (matrix.clone(), 0, 0);
    let mut culprits = Vec::new();
    while matrix.broken() > 0 && now - best_at < patience && !pace.is_spent() {
        now += 1;
        find_culprits(matrix, &mut culprits);
        let aspiration = best.broken() - matrix.broken();
        let is_allowed =
            |event, slot: Slot, delta| tabu_until[(event, slot)] < now || delta < aspiration;
        let Some((event, cell)) = best_move(matrix, &culprits, is_allowed, pace) else { continue };
        let tenure = pace.random().below(11) as f64 + settings.tabu_delta * culprits.len() as f64;
        tabu_until[(event, matrix.slot(event))] = now.saturating_add(tenure as u64);
        matrix.shift(&[(event, cell)]);
        if matrix.broken() < best.broken() {
            (best, best_at) = (matrix.clone(), now);
            offer_if_needed(matrix, pace);
        }
    }
    *matrix = best;
}

/// Ties go by lot.
fn best_move<const W: usize>(
    matrix: &Matrix<W>,
    culprits: &[Event],
    is_allowed: impl Fn(Event, Slot, i64) -> bool,
    pace: &mut Pace,
) -> Option<(Event, Cell)> {
    let (mut best, mut lowest) = (None, (i64::MAX, 0));
    for &event in culprits {
        if !pace.step() {
            return None;
        }
        let cost = matrix.cost(event, matrix.cell(event));
        for slot in Slot::all(matrix.width()).filter(|&slot| !matrix.vacant(slot).is_empty()) {
            let suitable = matrix.vacant(slot) & matrix.problem.suitable[event];
            let delta = matrix.violations(event, slot) + i64::from(suitable.is_empty()) - cost;
            if delta <= lowest.0 && is_allowed(event, slot, delta) {
                let rank = (delta, pace.random().bits());
                let rooms = if suitable.is_empty() { matrix.vacant(slot) } else { suitable };
                if rank < lowest {
                    (best, lowest) = (Some((event, slot, rooms)), rank);
                }
            }
        }
    }
    let (event, slot, rooms) = best?;
    Some((event, (slot, rooms.pick(Portable, pace.random().bits())?)))
}

fn find_culprits<const W: usize>(matrix: &Matrix<W>, culprits: &mut Vec<Event>) {
    culprits.clear();
    culprits.extend(matrix.problem.events().filter(|&event| breaks_a_rule(matrix, event)));
}

fn breaks_a_rule<const W: usize>(matrix: &Matrix<W>, event: Event) -> bool {
    matrix.slot(event).is_some() && matrix.cost(event, matrix.cell(event)) > 0
}

/// Until some construction has become feasible, the valid part of this one may be the best.
fn offer_if_needed<const W: usize>(matrix: &Matrix<W>, pace: &mut Pace) {
    if pace.worker.best().unplaced > matrix.problem.unplaceable() {
        matrix.offer(pace.worker);
    }
}
