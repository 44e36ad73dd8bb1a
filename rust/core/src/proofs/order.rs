//! Required orders that cannot hold: cycles, and chains that run out of week.

use super::{Kind, Obstacle};
use crate::ids::{Event, Per, Slot};
use crate::problem::{Problem, Rule};
use crate::set::Slots;

/// Gives each event its earliest start, predecessors first. An event that has none ends a chain,
/// and is then set aside, as are the events of a cycle.
pub fn obstacles<const W: usize>(problem: &Problem<W>) -> Vec<Obstacle> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        OnPath,
        Done,
    }
    let count = problem.event_count();
    let mut states = Per::filled(count, State::New);
    let (mut earliest, mut held_by) = (Per::filled(count, Slot::NONE), Per::filled(count, None));
    let mut found = Vec::new();
    // Each event of the path, with how many of its relations have been followed.
    let mut path: Vec<(Event, usize)> = Vec::new();
    for last in problem.events() {
        path.push((last, 0));
        while let Some((event, followed)) = path.pop() {
            if states[event] == State::Done || problem.starts[event].is_empty() {
                continue;
            }
            states[event] = State::OnPath;
            let Some(relation) = problem.relations[event].get(followed) else {
                states[event] = State::Done;
                (earliest[event], held_by[event]) = earliest_start(problem, event, &earliest);
                if !earliest[event].is_some() {
                    let mut chain: Vec<_> =
                        std::iter::successors(Some(event), |&later| held_by[later]).collect();
                    chain.reverse();
                    found.push(Obstacle::among(Kind::Chain, chain));
                }
                continue;
            };
            path.push((event, followed + 1));
            if relation.rule != Rule::Earlier {
                continue;
            }
            if states[relation.other] == State::OnPath {
                let from = path.iter().rposition(|step| step.0 == relation.other).unwrap_or(0);
                let cycle: Vec<Event> = path.drain(from..).rev().map(|step| step.0).collect();
                for &member in &cycle {
                    states[member] = State::Done;
                }
                found.push(Obstacle::among(Kind::Cycle, cycle));
            } else {
                path.push((relation.other, 0));
            }
        }
    }
    found
}

/// The event's first start after all its predecessors, and the one that holds it back, if any.
fn earliest_start<const W: usize>(
    problem: &Problem<W>,
    event: Event,
    earliest: &Per<Event, Slot>,
) -> (Slot, Option<Event>) {
    let (series, week) = (&problem.spec.series, &problem.week);
    let free_from = |other: Event| {
        if series[event].is_some() && series[event] == series[other] {
            week.slots_of(week.day(earliest[other])).end
        } else {
            earliest[other].0 + problem.length(other)
        }
    };
    let latest = (problem.relations[event].iter())
        .filter(|relation| relation.rule == Rule::Earlier && earliest[relation.other].is_some())
        .map(|relation| relation.other)
        .max_by_key(|&other| free_from(other));
    let starts = problem.starts[event];
    let first = (starts - Slots::range(0..latest.map_or(0, free_from))).first();
    (first.unwrap_or(Slot::NONE), latest.filter(|_| first != starts.first()))
}
