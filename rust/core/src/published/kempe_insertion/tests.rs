use super::search::Search;
use super::{ForcedSlot, force, sequential_heuristic};
use crate::ids::{Event, Slot};
use crate::problem::Problem;
use crate::published::sketch::{paced, places, problem, slots, spec};
use crate::random::Random;
use crate::timetable::Timetable;

/// A search for the first event.
fn search<'p>(problem: &'p Problem<1>, start: &str) -> Search<'p, 1> {
    let mut search = Search::new(Timetable::from_assignment(problem, &places(start)));
    search.aim_at(Event(0));
    search
}

#[test]
fn the_sequential_heuristic_places_the_most_confined_first() {
    // In the given order, the first two events would often take the one room of the last two.
    let problem = problem((1, 2), 2, "a b c0 d0");
    let best = paced(4, |pace| {
        sequential_heuristic(&problem, &places("----"), 1, pace.worker);
        pace.worker.best()
    });
    assert_eq!(best.unplaced, 0);
}

#[test]
fn a_blocker_leaves_by_a_kempe_chain() {
    let problem = problem((1, 2), 2, "a ab b");
    let mut search = search(&problem, "-01");
    assert!(search.clear(Slot(0)));
    assert_eq!(slots(&search.timetable), "-10");
}

#[test]
fn a_chain_may_not_bring_another_blocker_in() {
    let problem = problem((1, 2), 2, "ac ab bc");
    let mut search = search(&problem, "-01");
    assert!(!search.clear(Slot(0)));
    assert_eq!(slots(&search.timetable), "-01");
}

#[test]
fn a_chain_is_inadmissible_without_rooms() {
    let problem = problem((1, 2), 2, "a a0 b0");
    assert!(!search(&problem, "-01").clear(Slot(0)));
}

#[test]
fn a_chain_keeps_precedence() {
    let mut spec = spec((1, 2), 2, "a a b");
    spec.precedence.push((Event(1), Event(2)));
    assert!(!search(&Problem::new(spec).unwrap(), "-01").clear(Slot(0)));
}

#[test]
fn gathering_draws_blockers_only_from_untried_slots() {
    let problem = problem((1, 3), 3, "abc a b c");
    let mut search = search(&problem, "-012");
    assert!(search.gather(Slot(1), 2));
    assert_eq!(slots(&search.timetable), "-011");
    assert!(!search.gather(Slot(1), 2));
}

#[test]
fn a_full_slot_trades_two_events_for_one() {
    let problem = problem((1, 2), 2, "z a b ab");
    let mut search = search(&problem, "-001");
    assert!(search.thin_out(Slot(0)));
    assert_eq!(slots(&search.timetable), "-110");
}

#[test]
fn a_search_inserts_an_event_that_is_blocked_everywhere() {
    let problem = problem((1, 2), 2, "ab a b");
    let mut search = search(&problem, "-01");
    assert!(paced(2, |pace| search.insert(Event(0), pace)));
    assert!(["011", "100"].contains(&slots(&search.timetable).as_str()));
}

#[test]
fn a_forced_insertion_ejects_as_few_as_it_can() {
    let problem = problem((1, 2), 2, "abc a b c");
    let mut timetable = Timetable::from_assignment(&problem, &places("-001"));
    force(&mut timetable, Event(0), ForcedSlot::FewestEjected, &mut Random::new(1));
    assert_eq!(slots(&timetable), "100-");
}

#[test]
fn a_forced_insertion_frees_a_room_too() {
    let problem = problem((1, 1), 3, "a0 a1 b0 c2");
    let mut timetable = Timetable::from_assignment(&problem, &places("-000"));
    force(&mut timetable, Event(0), ForcedSlot::Random, &mut Random::new(1));
    assert_eq!(slots(&timetable), "0--0");
}
