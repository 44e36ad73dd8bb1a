//! The searches against brute force, and against themselves on each kernel.

use super::{Annealing, Placing};
use crate::Engine;
use crate::ids::{Event, Id, Per, Room, Slot};
use crate::kernels::Supported;
use crate::problem::{Problem, Spec};
use crate::run::{Budget, Found, Goal, Run, Score, Worker};
use crate::testing::{is_valid, random_spec, rooms_exist, shape, soft_cost, times_are_valid};
use crate::timetable::{Assignment, Timetable};

const PLACING: Placing = Placing { hot: 0.5, cold: 0.2, kinship: true };
const ANNEALING: Annealing =
    Annealing { hot: 0.095, warm: 0.038, cold: 0.17, waiting: 0.1, attraction: 0.6 };

fn solve(kernel: Supported, spec: &Spec, steps: u64, seed: u64) -> Found {
    let engine = Engine::new(spec.clone()).unwrap();
    let run =
        |soft| Run::new(Budget { seconds: None, steps: Some(steps) }, Goal { unplaced: 0, soft });
    let (placing, annealing) = (run(Score::UNKNOWN), run(0));
    let empty = Assignment {
        slots: Per::filled(spec.events(), Slot::NONE),
        rooms: Per::filled(spec.events(), Room::NONE),
    };
    engine.place(kernel, &empty, &PLACING, &mut Worker::new(&placing, 0, seed));
    let placed = placing.findings().best.clone().unwrap();
    engine.anneal(
        kernel,
        &placed.assignment,
        (&PLACING, &ANNEALING),
        true,
        &mut Worker::new(&annealing, 0, seed),
    );
    let found = annealing.findings().best.clone().unwrap();
    assert!(is_valid(spec, &placed.assignment) && is_valid(spec, &found.assignment));
    assert_eq!(found.score.soft, soft_cost(spec, &found.assignment.slots));
    assert!(found.score <= placed.score);
    found
}

/// Calls `visit` on every valid choice of times for the events from `event` on.
fn each_timetable(
    spec: &Spec,
    slots: &mut Per<Event, Slot>,
    event: Event,
    visit: &mut impl FnMut(&Per<Event, Slot>),
) {
    if event.index() == spec.events() {
        return visit(slots);
    }
    for slot in Slot::all(spec.slots()).chain([Slot::NONE]) {
        slots[event] = slot;
        if times_are_valid(spec, slots) && rooms_exist(spec, slots) {
            each_timetable(spec, slots, Event(event.0 + 1), visit);
        }
    }
}

#[test]
fn tiny_problems_match_brute_force() {
    let mut complete = 0;
    for seed in 0..120 {
        let (days, periods) = [(2, 3), (1, 5), (2, 4)][seed % 3];
        let spec = random_spec(shape(days, periods, 2, 5, 4, seed % 2 == 0), seed as u64);
        let mut best = (usize::MAX, 0, 0);
        each_timetable(&spec, &mut Per::filled(5, Slot::NONE), Event(0), &mut |slots| {
            let out = Event::all(5).filter(|&event| !slots[event].is_some());
            let distance = out.clone().map(|event| u64::from(spec.seats[event])).sum();
            best = best.min((out.count(), distance, soft_cost(&spec, slots)));
        });
        // One round misses the optimum about once in 300 times; a solve makes several.
        let reaches = |round| {
            let score = solve(Supported::Portable, &spec, 30_000, round).score;
            assert!((score.unplaced, score.distance, score.soft) >= best, "seed {seed}");
            (score.unplaced, score.distance, score.soft) == best
        };
        assert!((1..=2).any(reaches), "seed {seed}");
        complete += usize::from(best.0 == 0);
    }
    assert!((20..100).contains(&complete), "both outcomes should be common: {complete}");
}

#[test]
fn narrowing_keeps_every_complete_timetable() {
    let mut narrowed_some = false;
    for seed in 0..300 {
        let spec = random_spec(shape(1, 2, 3, 5, 1, false), seed);
        let problem = Problem::<1>::new(spec.clone()).unwrap();
        let narrowed = problem.narrowed();
        let mut tighter = spec.clone();
        for event in problem.events() {
            let starts = tighter.starts.row_mut(event).iter_mut();
            starts
                .zip(Slot::all(2))
                .for_each(|(may, slot)| *may = narrowed.starts[event].contains(slot));
            let rooms = tighter.suitable.row_mut(event).iter_mut();
            rooms
                .zip(Room::all(3))
                .for_each(|(suits, room)| *suits = narrowed.suitable[event].contains(room));
        }
        each_timetable(&spec, &mut Per::filled(5, Slot::NONE), Event(0), &mut |slots| {
            if slots.values().iter().all(|slot| slot.is_some()) {
                narrowed_some |= narrowed.suitable != problem.suitable;
                assert!(
                    times_are_valid(&tighter, slots) && rooms_exist(&tighter, slots),
                    "seed {seed}"
                );
            }
        });
    }
    assert!(narrowed_some);
}

fn agrees_on_every_kernel(spec: &Spec) {
    let found: Vec<Found> =
        Supported::all().into_iter().map(|kernel| solve(kernel, spec, 10_000, 1)).collect();
    assert!(found.iter().all(|each| each.assignment == found[0].assignment));
}

#[test]
fn every_kernel_finds_the_same_timetable() {
    for every_rule in [false, true] {
        agrees_on_every_kernel(&random_spec(shape(5, 9, 4, 150, 300, every_rule), 1));
        agrees_on_every_kernel(&random_spec(shape(8, 8, 9, 70, 5, every_rule), 2));
        agrees_on_every_kernel(&random_spec(shape(7, 28, 3, 150, 40, every_rule), 3));
        agrees_on_every_kernel(&random_spec(shape(2, 4, 70, 200, 30, every_rule), 4));
    }
}

#[test]
fn workers_share_their_best_unless_steps_are_counted() {
    let problem = Problem::<1>::new(random_spec(shape(5, 9, 4, 20, 10, false), 1)).unwrap();
    let timetable = Timetable::new(&problem);
    for (steps, expected) in [(None, 3), (Some(100), 7)] {
        let run = Run::new(Budget { seconds: None, steps }, Goal { unplaced: 0, soft: 0 });
        Worker::new(&run, 0, 1).offer(&timetable, 3);
        let mut behind = Worker::new(&run, 1, 2);
        behind.offer(&timetable, 7);
        behind.adopt_best();
        assert_eq!(behind.best().soft, expected);
    }
}
