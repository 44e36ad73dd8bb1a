//! Holds the incremental state to a recount, for trials that are committed and trials that are undone.

use slotwise_common::random::Random;
use slotwise_common::run::Candidate;

use super::{Place, Survey, Timetable};
use crate::ids::{Event, Id, Request};
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::testing::random_spec;

fn enrolled(problem: &Problem) -> Timetable<'_> {
    let mut timetable = Timetable::new(problem, &problem.all_rules, Kernel::widest());
    for request in Request::all(problem.enrolment.requests.values().len()) {
        timetable.enrol(request, 0);
    }
    timetable.commit();
    timetable
}

fn any_place(problem: &Problem, random: &mut Random) -> Option<(Event, Place)> {
    let event = Event::new(random.below(problem.event_count()));
    let (times, rooms) = (problem.times[event].len(), problem.rooms(event).len());
    (times > 0).then(|| (event, Place::new(random.below(times), random.below(rooms))))
}

/// Lifts an event and all that is in the way of a place, and says whether its room is open.
fn clear(timetable: &mut Timetable, event: Event, place: Place) -> bool {
    let mut blockers = Vec::new();
    let is_open = timetable.blockers(event, place, f32::INFINITY, &mut blockers);
    for blocker in blockers.into_iter().chain([event]) {
        if timetable.meetings[blocker].is_placed() {
            timetable.lift(blocker);
        }
    }
    is_open
}

/// Moves an event as a chain does, with its blockers leaving after it has come.
fn force(timetable: &mut Timetable, event: Event, place: Place) {
    let mut blockers = Vec::new();
    if timetable.meetings[event].is_placed() {
        timetable.lift(event);
    }
    if timetable.blockers(event, place, f32::INFINITY, &mut blockers) {
        timetable.claim(event, place);
        for blocker in blockers {
            timetable.lift(blocker);
        }
        timetable.move_in(event);
    }
}

fn random_trial(timetable: &mut Timetable, random: &mut Random) {
    let problem = timetable.problem;
    for _ in 0..random.below(4) {
        let Some((event, place)) = any_place(problem, random) else { continue };
        if random.below(2) == 0 {
            force(timetable, event, place);
        } else if clear(timetable, event, place) {
            timetable.put(event, place);
        }
    }
    for _ in 0..random.below(3).min(problem.enrolment.choices.len()) {
        let request = random.choose(&problem.enrolment.choices);
        timetable.enrol(request, random.below(problem.enrolment.ways(request).len()) as u32);
    }
}

fn assert_recounted(timetable: &Timetable, seed: u64) {
    let recounted = timetable.snapshot().audit(timetable.problem).cost();
    assert_eq!(timetable.cost().round() as i64, recounted, "seed {seed}");
}

/// The same timetable, built from nothing.
fn rebuilt<'p>(timetable: &Timetable<'p>) -> Timetable<'p> {
    let mut fresh = enrolled(timetable.problem);
    for &request in &timetable.problem.enrolment.choices {
        fresh.enrol(request, timetable.sections.ways[request]);
    }
    fresh.commit();
    for event in timetable.problem.events().filter(|&event| timetable.meetings[event].is_placed()) {
        fresh.put(event, timetable.places[event]);
    }
    fresh.commit();
    fresh
}

#[test]
fn every_trial_costs_what_a_recount_says() {
    for seed in 0..30 {
        let (problem, mut random) =
            (Problem::new(random_spec(seed, false)).unwrap(), Random::new(seed));
        let mut timetable = enrolled(&problem);
        for trial in 0..60 {
            random_trial(&mut timetable, &mut random);
            assert_recounted(&timetable, seed);
            if random.below(3) == 0 {
                timetable.undo();
                assert_recounted(&timetable, seed);
            } else {
                timetable.commit();
            }
            if trial % 20 == 19 {
                timetable.days.forget();
                assert_eq!(timetable.troubles(), rebuilt(&timetable).troubles(), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_timetable_with_no_fault_needs_no_mending_and_one_with_a_clash_or_a_crowd_does() {
    let mut seen = [0, 0];
    for seed in 0..60 {
        let (problem, mut random) =
            (Problem::new(random_spec(seed, false)).unwrap(), Random::new(seed));
        let mut timetable = enrolled(&problem);
        for _ in 0..20 {
            random_trial(&mut timetable, &mut random);
            timetable.commit();
            let mut audit = timetable.snapshot().audit(&problem);
            let before = audit.shortfall();
            audit.mend();
            let is_sound = timetable.troubles() == timetable.waiting.members().len();
            if is_sound || timetable.hard_clashes() > 0 || timetable.totals.crowding > 0 {
                let is_too_big = |request| {
                    let limits = &problem.enrolment.limits;
                    timetable
                        .way(request)
                        .sections
                        .iter()
                        .any(|&s| timetable.sections.heads[s] > limits[s])
                };
                // A section is crowded by its largest room even while its event waits.
                let mut requests = Request::all(problem.enrolment.requests.values().len());
                if !requests.any(is_too_big) {
                    assert_eq!(audit.shortfall() == before, is_sound, "seed {seed}");
                    seen[usize::from(is_sound)] += 1;
                }
            }
        }
    }
    assert!(seen[0] > 20 && seen[1] > 20, "{seen:?}");
}

#[test]
fn a_survey_foretells_what_putting_an_event_adds() {
    let mut survey = Survey::default();
    for seed in 0..30 {
        let mut spec = random_spec(seed, true);
        spec.limits.retain(|limit| limit.weight.is_some());
        let (problem, mut random) = (Problem::new(spec).unwrap(), Random::new(seed));
        let mut timetable = enrolled(&problem);
        timetable.waiting_prices.values_mut().fill(0.0);
        for _ in 0..60 {
            let Some((event, place)) = any_place(&problem, &mut random) else { continue };
            if clear(&mut timetable, event, place) {
                timetable.survey(event, f32::INFINITY, 1.0, &mut survey);
                let in_room =
                    timetable.room_cost(event, place, &survey).expect("nothing blocks it");
                let foretold = timetable.change() + survey.cost(place.time as usize) + in_room;
                timetable.put(event, place);
                assert!((timetable.change() - foretold).abs() < 0.1, "seed {seed}");
            }
            timetable.commit();
        }
    }
}

#[test]
fn restoring_a_snapshot_or_rewinding_gives_back_its_places_ways_and_costs() {
    for seed in 0..30 {
        let (problem, mut random) =
            (Problem::new(random_spec(seed, false)).unwrap(), Random::new(seed));
        let mut timetable = enrolled(&problem);
        let mut wander = |timetable: &mut Timetable| {
            for _ in 0..15 {
                random_trial(timetable, &mut random);
                timetable.commit();
            }
        };
        wander(&mut timetable);
        let (snapshot, troubles) = (timetable.snapshot(), timetable.troubles());
        timetable.trail.mark();
        wander(&mut timetable);
        if seed % 2 == 0 {
            timetable.restore(&snapshot);
        } else {
            timetable.rewind();
        }
        assert_eq!(timetable.places, snapshot.places);
        assert_eq!(timetable.sections.ways.values(), snapshot.ways);
        assert_eq!(timetable.troubles(), troubles, "seed {seed}");
        assert_recounted(&timetable, seed);
    }
}

#[test]
fn stress_only_adds_to_the_cost_and_leaves_no_trace() {
    let mut raised = 0;
    for seed in 0..30 {
        let mut spec = random_spec(seed, false);
        spec.clash_cost = Some(3);
        // Some times are made daily, so that their events are long.
        spec.times.iter_mut().step_by(5).for_each(|time| time.days = (1 << spec.periods.len()) - 1);
        let (problem, mut random) = (Problem::new(spec).unwrap(), Random::new(seed));
        let mut timetable = enrolled(&problem);
        timetable.stress();
        for _ in 0..40 {
            random_trial(&mut timetable, &mut random);
            timetable.settle(random.below(3) > 0, f32::INFINITY);
        }
        let stressed = timetable.cost();
        timetable.relax();
        assert_recounted(&timetable, seed);
        assert!(stressed >= timetable.cost(), "seed {seed}");
        raised += usize::from(stressed > timetable.cost());
    }
    assert!(raised > 2, "{raised}");
}

#[test]
fn leaving_like_students_adds_scatter_and_going_back_takes_it_off() {
    let mut added = 0.0;
    for seed in 0..30 {
        let problem = Problem::new(random_spec(seed, false)).unwrap();
        // All begin in their first ways, and so together.
        let mut timetable = enrolled(&problem);
        for &request in &problem.enrolment.choices {
            let more = timetable.more_scatter(request, 1);
            timetable.enrol(request, 1);
            timetable.commit();
            assert!((more + timetable.more_scatter(request, 0)).abs() < 1e-3, "seed {seed}");
            timetable.enrol(request, 0);
            timetable.commit();
            added += more;
        }
    }
    assert!(added > 0.0);
}
