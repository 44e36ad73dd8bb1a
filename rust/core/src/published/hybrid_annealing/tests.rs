use super::chains::add_chain;
use super::construct::{DeadEnd, by_saturation, initial_solution, random_resource};
use super::relaxed::Relaxed;
use crate::ids::{Event, Room, Slot};
use crate::problem::Problem;
use crate::published::adjacency::Adjacency;
use crate::published::matrix::Matrix;
use crate::published::sketch::{digits, paced, places, problem, spec};
use crate::random::Random;

fn with_matrix<T>(problem: &Problem<1>, start: &str, test: impl FnOnce(Matrix<1>) -> T) -> T {
    test(Matrix::new(problem, &Adjacency::new(problem), &places(start)))
}

/// Which events are in after so many steps of the construction.
fn constructed(problem: &Problem<1>, start: &str, steps: u64) -> String {
    with_matrix(problem, start, |mut matrix| {
        paced(steps, |pace| by_saturation(&mut matrix, DeadEnd::Stop, pace));
        digits(start.len(), |event| Slot(matrix.slot(event).is_some().into()))
    })
}

#[test]
fn the_event_with_fewest_resources_goes_first_then_the_largest_degree() {
    let problem = problem((1, 3), 2, "z a ab b y0");
    assert_eq!(constructed(&problem, "-----", 1), "00001");
    assert_eq!(constructed(&problem, "-----", 2), "00101");
    // Its neighbours have now lost a slot each, and so go before the first event.
    assert_eq!(constructed(&problem, "-----", 4), "01111");
}

#[test]
fn a_trial_stops_at_its_first_dead_end() {
    // The second event has nowhere to go, which keeps the third out.
    assert_eq!(constructed(&problem((1, 1), 2, "a a z"), "0--", 100), "100");
}

#[test]
fn if_no_trial_succeeds_the_dead_ends_wait_outside_and_cost_their_students() {
    with_matrix(&problem((1, 1), 2, "a ab z"), "0--", |blank| {
        let matrix = paced(1000, |pace| initial_solution(&blank, Some(0), 3, pace));
        assert_eq!(digits(3, |event| matrix.slot(event)), "0-0");
        assert_eq!(Relaxed::new(matrix).cost(), 2);
    });
}

#[test]
fn two_events_of_one_artificial_slot_may_swap() {
    with_matrix(&problem((1, 1), 2, "a b"), "--", |mut matrix| {
        matrix.add_artificial_slot();
        matrix.put(Event(0), (Slot(1), Room(0)));
        matrix.put(Event(1), (Slot(1), Room(1)));
        assert_eq!(Relaxed::new(matrix).partner(Event(0), &mut Random::new(1)), Some(Event(1)));
    });
}

#[test]
fn artificial_slots_are_as_few_as_will_do_and_cost_their_students() {
    with_matrix(&problem((1, 1), 2, "a ab abc abcd"), "0---", |blank| {
        let matrix = paced(10_000, |pace| initial_solution(&blank, None, 10, pace));
        assert_eq!((matrix.width(), matrix.broken()), (1 + 3, 0));
        assert_eq!(Relaxed::new(matrix).cost(), 2 + 3 + 4);
    });
}

#[test]
fn only_empty_artificial_slots_past_the_least_are_dropped() {
    with_matrix(&problem((1, 1), 1, "a"), "-", |mut matrix| {
        (0..3).for_each(|_| matrix.add_artificial_slot());
        matrix.put(Event(0), (Slot(2), Room(0)));
        (0..3).for_each(|_| matrix.drop_spare_slot(1));
        assert_eq!(matrix.width(), 3);
        matrix.lift(Event(0));
        (0..3).for_each(|_| matrix.drop_spare_slot(1));
        assert_eq!(matrix.width(), 2);
    });
}

#[test]
fn empty_events_cost_nothing_until_they_alone_are_left() {
    let problem = problem((1, 1), 3, "ab cd .");
    assert_eq!(with_matrix(&problem, "0--", |matrix| Relaxed::new(matrix).cost()), 2);
    assert_eq!(with_matrix(&problem, "00-", |matrix| Relaxed::new(matrix).cost()), 1);
}

#[test]
fn a_simple_move_needs_a_vacant_suitable_room_and_no_clash() {
    with_matrix(&problem((1, 4), 2, "a0 a1 b0"), "012", |matrix| {
        let cell = random_resource(&matrix, Event(0), &mut Random::new(1));
        assert_eq!(cell, Some((Slot(3), Room(0))));
    });
}

#[test]
fn a_swap_trades_cells_that_suit_both() {
    // The second event could not come back, since it clashes with the last.
    with_matrix(&problem((1, 3), 2, "a0 b0 a0 b1"), "0120", |matrix| {
        assert_eq!(Relaxed::new(matrix).partner(Event(0), &mut Random::new(1)), Some(Event(2)));
    });
}

fn after_chain(problem: &Problem<1>, start: &str) -> String {
    with_matrix(problem, start, |mut matrix| {
        let mut moves = Vec::new();
        add_chain(&matrix, [Slot(0), Slot(1)], Room(0), &mut moves);
        matrix.shift(&moves);
        digits(start.len(), |event| matrix.slot(event))
    })
}

#[test]
fn a_chain_follows_both_clashes_and_shared_rooms() {
    let problem = problem((1, 2), 3, "a0 b1 c2 d0 a1 e2");
    assert_eq!(after_chain(&problem, "000111"), "110001");
}

#[test]
fn a_chain_keeps_availability() {
    let mut spec = spec((1, 2), 3, "a0 b1 c2 d0 a1 e2");
    spec.starts[(Event(4), Slot(0))] = false;
    assert_eq!(after_chain(&Problem::new(spec).unwrap(), "000111"), "000111");
}
