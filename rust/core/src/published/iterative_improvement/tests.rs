use super::neighbourhoods::Neighbourhood::{self, N1, N2, N3, N4, N5, N6, N7, N8, N9, N10, N11};
use super::neighbourhoods::{Proposer, rotate_slots};
use super::penalties::Penalties;
use crate::ids::{Event, Slot};
use crate::problem::Problem;
use crate::published::sketch::{places, problem, slots, spec};
use crate::published::walk::Walk;
use crate::random::Random;

/// Every timetable that the neighbourhood leads to, in order.
fn neighbours(neighbourhood: Neighbourhood, problem: &Problem<1>, start: &str) -> String {
    let neighbour = |seed| {
        let mut proposer = Proposer::new(Walk::new(problem, &places(start)), 20);
        proposer.propose(neighbourhood, &mut Random::new(seed)).then(|| {
            let delta = proposer.walk.delta();
            proposer.commit(delta);
            slots(&proposer.walk.timetable)
        })
    };
    let mut found: Vec<String> = (0..200).filter_map(neighbour).collect();
    found.sort();
    found.dedup();
    found.join(" ")
}

#[test]
fn n1_swaps_two_events() {
    assert_eq!(neighbours(N1, &problem((1, 2), 2, "a a b"), "010"), "100");
}

#[test]
fn n2_moves_any_event_to_any_feasible_slot() {
    assert_eq!(neighbours(N2, &problem((1, 4), 2, "a a"), "03"), "01 02 13 23");
}

#[test]
fn n5_and_n6_move_only_an_event_with_a_penalty() {
    for neighbourhood in [N5, N6] {
        assert_eq!(neighbours(neighbourhood, &problem((1, 4), 2, "a a"), "03"), "01 02");
    }
}

#[test]
fn n3_exchanges_two_slots() {
    assert_eq!(neighbours(N3, &problem((1, 3), 2, "a b c"), "001"), "002 110 221");
}

#[test]
fn n4_sends_a_slot_later_and_closes_the_gap() {
    assert_eq!(neighbours(N4, &problem((1, 3), 1, "a b c"), "012"), "021 102 201");
}

#[test]
fn n4_keeps_precedence_between_events_that_both_move() {
    let mut spec = spec((1, 3), 1, "a b c");
    spec.precedence.push((Event(1), Event(2)));
    let problem = Problem::<1>::new(spec).unwrap();
    let mut walk = Walk::new(&problem, &places("012"));
    assert!(rotate_slots(&mut walk, Slot(0), Slot(2)));
    assert!(!rotate_slots(&mut walk, Slot(1), Slot(2)));
}

#[test]
fn n7_and_n8_move_an_event_to_its_cheapest_slot() {
    // Either class joins the other's day, but not in its last period.
    for neighbourhood in [N7, N8] {
        assert_eq!(neighbours(neighbourhood, &problem((2, 3), 1, "a a"), "03"), "01 43");
    }
}

#[test]
fn n9_n10_and_n11_move_a_kempe_chain() {
    for neighbourhood in [N9, N10, N11] {
        let found = neighbours(neighbourhood, &problem((1, 2), 3, "a b ab c"), "0010");
        assert_eq!(found, "0011 1100");
    }
}

#[test]
fn a_penalty_counts_the_violations_that_an_event_is_part_of() {
    // Student a has four in a row, the last in the last period; b and c have a single class.
    let problem = problem((1, 4), 1, "a abc a a");
    let mut proposer = Proposer::new(Walk::new(&problem, &places("0123")), 1);
    let timetable = &proposer.walk.timetable;
    let mut penalties = Penalties::new(timetable);
    assert_eq!([0, 1, 2, 3].map(|event| penalties.of(timetable, Event(event))), [1, 4, 2, 2]);
    assert_eq!(proposer.worst_of_sample(100, &mut Random::new(1)), Some(Event(1)));
}

#[test]
fn samples_are_a_share_of_the_events() {
    // Only the first of 100 events has a penalty, so it is chosen whenever it is in the sample.
    let mut spec = spec((50, 2), 1, &format!("a{}", " .".repeat(99)));
    spec.weights.last_period = 0;
    let problem = Problem::<2>::new(spec).unwrap();
    let mut start = places(&"0".repeat(100));
    start.slots = (0..100).map(Slot).collect::<Vec<_>>().into();
    let mut proposer = Proposer::new(Walk::new(&problem, &start), 1);
    let random = &mut Random::new(1);
    for (neighbourhood, percent) in [(N5, 10), (N6, 20), (N7, 10), (N8, 20), (N10, 5), (N11, 20)] {
        let size = neighbourhood.sample().unwrap();
        let mut chosen = |_: &u32| proposer.worst_of_sample(size, random) == Some(Event(0));
        let hits = (0..4000).filter(&mut chosen).count();
        assert!(hits.abs_diff(40 * percent) < 80, "{neighbourhood:?}: {hits}");
    }
}
