use super::{PAPER, with_matrix};
use crate::ids::{Event, Slot};
use crate::problem::Problem;
use crate::published::competition_hybrid::anneal::{Schedule, mean_variation};
use crate::published::competition_hybrid::descent::{self, Scan};
use crate::published::competition_hybrid::hard;
use crate::published::pace::Pace;
use crate::published::sketch::{digits, paced, places, problem, slots, spec};
use crate::published::walk::Rooming::{Fixed, Matched};
use crate::published::walk::Walk;
use crate::random::Random;

#[test]
fn n1_moves_an_event_out_of_a_clash() {
    with_matrix(&problem((1, 2), 2, "a a"), &[(0, 0), (0, 1)], |mut matrix| {
        assert!(hard::move_or_swap(&mut matrix, Event(0), 1));
        assert_eq!((digits(2, |event| matrix.slot(event)).as_str(), matrix.broken()), ("10", 0));
    });
}

#[test]
fn n2_swaps_events_out_of_unsuitable_rooms() {
    with_matrix(&problem((1, 1), 2, "a1 b0"), &[(0, 0), (0, 1)], |mut matrix| {
        assert_eq!(matrix.broken(), 2);
        paced(1, |pace| hard::local_search(&mut matrix, pace));
        assert_eq!(matrix.broken(), 0);
    });
}

#[test]
fn the_tabu_search_crosses_a_plateau() {
    // The first two clash, and each meets another clash in the other slot, which must make way.
    with_matrix(
        &problem((1, 2), 3, "ab ac b cd"),
        &[(0, 0), (0, 1), (1, 0), (1, 1)],
        |mut matrix| {
            assert_eq!(matrix.broken(), 1);
            paced(100, |pace| hard::tabu_search(&mut matrix, &PAPER, pace));
            assert_eq!(matrix.broken(), 0);
        },
    );
}

#[test]
fn every_swap_costs_what_it_is_said_to() {
    let mut spec = spec((2, 2), 2, "a0 a b1 bc c d");
    spec.precedence = vec![(Event(0), Event(2)), (Event(5), Event(1)), (Event(2), Event(3))];
    spec.series = vec![None, None, Some(0), Some(0), None, Some(0)].into();
    spec.starts[(Event(4), Slot(1))] = false;
    let problem = Problem::new(spec).unwrap();
    with_matrix(&problem, &[(3, 0), (0, 0), (0, 1), (1, 0), (1, 1), (2, 1)], |mut matrix| {
        for event in problem.events() {
            for other in problem.events().filter(|&other| other != event) {
                let expected = matrix.broken() + matrix.swap_cost(event, other);
                matrix.swap(event, other);
                assert_eq!(matrix.broken(), expected);
            }
        }
    });
}

fn after(
    problem: &Problem<1>,
    start: &str,
    search: impl FnOnce(&mut Walk<1>, &mut Pace),
) -> String {
    let mut walk = Walk::new(problem, &places(start));
    paced(1000, |pace| search(&mut walk, pace));
    slots(&walk.timetable)
}

/// Where the first event's first improving move leads.
fn scanned(problem: &Problem<1>, start: &str, mut scan: Scan) -> String {
    after(problem, start, |walk, pace| {
        scan.visit(walk, Event(0), pace.random(), |delta, _| delta < 0);
    })
}

#[test]
fn a_move_leaves_the_last_period() {
    assert_eq!(scanned(&problem((1, 2), 1, "a"), "1", Scan::moves(Fixed)), "0");
}

#[test]
fn only_matching_lets_a_move_take_a_held_room() {
    let problem = problem((1, 2), 2, "a0 b");
    assert_eq!(scanned(&problem, "10", Scan::moves(Fixed)), "10");
    assert_eq!(scanned(&problem, "10", Scan::moves(Matched)), "00");
}

#[test]
fn a_swap_leaves_the_smaller_class_in_the_last_period() {
    let problem = problem((1, 2), 1, "ab c");
    assert_eq!(scanned(&problem, "10", Scan::moves(Matched)), "10");
    assert_eq!(scanned(&problem, "10", Scan::swaps(Fixed)), "01");
    assert_eq!(scanned(&problem, "10", Scan::both(Fixed)), "01");
}

#[test]
fn only_matching_lets_a_swap_change_rooms() {
    let problem = problem((1, 2), 2, "ab0 a1");
    assert_eq!(scanned(&problem, "10", Scan::both(Fixed)), "10");
    assert_eq!(scanned(&problem, "10", Scan::both(Matched)), "01");
}

#[test]
fn n3_exchanges_whole_slots_and_n4_leaves_that_to_it() {
    let (problem, pair) = (problem((1, 2), 2, "ac bd ab"), [Slot(0), Slot(1)]);
    assert_eq!(
        after(&problem, "110", |walk, pace| descent::exchange_slots(walk, pair, pace)),
        "001"
    );
    let chains =
        |walk: &mut Walk<1>, pace: &mut Pace| descent::interchange_chains(walk, pair, pace);
    assert_eq!(after(&problem, "110", chains), "110");
}

#[test]
fn n4_interchanges_a_chain() {
    let (problem, pair) = (problem((1, 2), 3, "ac bd ab z"), [Slot(0), Slot(1)]);
    let chains =
        |walk: &mut Walk<1>, pace: &mut Pace| descent::interchange_chains(walk, pair, pace);
    assert_eq!(after(&problem, "1100", chains), "0010");
}

#[test]
fn the_descent_goes_where_the_look_ahead_cannot() {
    let problem = problem((1, 2), 2, "ac bd ab");
    assert_eq!(after(&problem, "110", descent::look_ahead), "110");
    assert_eq!(after(&problem, "110", descent::descend), "001");
}

#[test]
fn the_temperature_falls_each_length_and_rises_after_five_without_gain() {
    let mut schedule = Schedule::new(100.0, 10.0, &PAPER);
    let temperatures = [9, 8, 8, 8, 8, 8, 8].map(|cost| {
        schedule.advance(10.0, cost);
        schedule.temperature.round() as i64
    });
    assert_eq!(temperatures, [95, 90, 86, 81, 77, 74, 170]);
}

#[test]
fn n3_and_n4_take_the_pairs_of_slots_in_any_order() {
    let orders = (0..200).map(|seed| descent::shuffled_pairs(4, &mut Random::new(seed)));
    let mut openings = std::collections::BTreeSet::new();
    for mut order in orders {
        openings.insert((order[0], order[1]));
        order.sort();
        order.dedup();
        assert_eq!(order.len(), 6);
    }
    assert_eq!(openings.len(), 6 * 5);
}

#[test]
fn the_first_temperature_follows_a_mean_change_below_one_but_is_never_zero() {
    let variation = |events| {
        let problem = problem((1, 9), 1, events);
        mean_variation(&mut Walk::new(&problem, &places("0")), &mut Random::new(1))
    };
    // One move in eight goes to the last period, and costs 1 for each student.
    assert!((0.05..0.25).contains(&variation("a")));
    assert!((variation(".") - 1.0).abs() < f64::EPSILON);
}
