//! The shared building blocks in plain loops, for the microbenchmarks to time against Python.

use super::competition_hybrid::{Scan, metropolis};
use super::walk::{Rooming, Walk};
use crate::ids::{Event, Slot};
use crate::moves::{self, Change};
use crate::problem::Problem;
use crate::random::Random;
use crate::timetable::{Assignment, RoomMatching, Timetable};

/// For each group of `size` events, how many of them the first slot's rooms can hold.
pub fn match_rooms(problem: &Problem<1>, events: &[Event], size: usize) -> Vec<usize> {
    let mut matching = RoomMatching::new(problem);
    let assigned = |group: &[Event]| {
        let count = group.iter().filter(|&&event| matching.assign(event, Slot(0))).count();
        matching.roll_back();
        count
    };
    events.chunks(size).map(assigned).collect()
}

/// Makes each Kempe chain move that the rooms allow.
pub fn kempe_moves(
    problem: &Problem<1>,
    start: &Assignment,
    moves: &[(Event, Slot)],
) -> Assignment {
    let (mut timetable, mut change) =
        (Timetable::from_assignment(problem, start), Change::default());
    for &(event, to) in moves {
        if to != timetable.slot(event)
            && moves::kempe_chain(&timetable, event, to, usize::MAX, &mut change)
        {
            timetable.apply(&change);
        }
    }
    timetable.assignment()
}

/// What each move of an event to a slot free of clashes would add to the soft cost.
pub fn soft_deltas(problem: &Problem<1>, start: &Assignment, moves: &[(Event, Slot)]) -> Vec<i64> {
    let mut walk = Walk::new(problem, start);
    let delta = |&(event, to): &(Event, Slot)| {
        walk.plan_move(event, to);
        walk.delta()
    };
    moves.iter().map(delta).collect()
}

/// The competition hybrid's annealing at one temperature: where it ends, and at what cost.
pub fn anneal(
    problem: &Problem<1>,
    start: &Assignment,
    (temperature, passes): (f64, usize),
    random: &mut Random,
) -> (Assignment, i64) {
    let (mut walk, mut scan) = (Walk::new(problem, start), Scan::both(Rooming::Matched));
    let mut events = walk.events.clone();
    for _ in 0..passes {
        random.shuffle(&mut events);
        for &event in &events {
            scan.visit(&mut walk, event, random, metropolis(temperature));
        }
    }
    (walk.timetable.assignment(), walk.cost())
}
