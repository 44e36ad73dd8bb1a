use slotwise_common::run::{Budget, Goal, Run};

use super::deck::Deck;
use super::kicks::Kicker;
use super::team::{Lap, Team};
use super::{Search, Worker, place};
use crate::assignment::Assignment;
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::testing::random_spec;
use crate::timetable::Timetable;

fn run(steps: u64) -> Run<Assignment> {
    Run::new(Budget { seconds: None, steps: Some(steps) }, Goal { unplaced: 0, soft: -1 })
}

#[test]
fn a_kick_never_leaves_the_timetable_worse_and_says_when_it_is_better() {
    let mut gains = 0;
    for seed in 0..8 {
        let problem = Problem::new(random_spec(seed, false)).unwrap();
        let (placing, kicking) = (run(300), run(2_000));
        let mut worker = Worker::new(&placing, 0, seed);
        let nothing = Assignment { times: vec![], rooms: vec![], sections: vec![] };
        place(Kernel::widest(), &problem, &nothing, &mut worker);
        let mut timetable = Timetable::new(&problem, &problem.all_rules, Kernel::widest());
        timetable.load(worker.best_assignment());
        let (deck, mut kicker) = (Deck::new(&mut timetable, 1.0), Kicker::new(&timetable));
        timetable.price_faults(1e4);
        let (mut search, mut worker) =
            (Search::new(timetable, seed), Worker::new(&kicking, 0, seed));
        let recount = |timetable: &Timetable| {
            (timetable.troubles(), timetable.snapshot().audit(&problem).cost())
        };
        // The last kick is cut short by the budget.
        while worker.grant(1) > 0 {
            let before = recount(&search.timetable);
            let is_better = kicker.kick(&mut search, &deck, &mut worker);
            let after = recount(&search.timetable);
            assert!(if is_better { after < before } else { after == before }, "seed {seed}");
            gains += usize::from(is_better);
        }
    }
    assert!(gains > 8, "{gains}");
}

#[test]
fn the_lead_goes_to_the_best_of_the_latest_lap() {
    let problem = Problem::new(random_spec(0, false)).unwrap();
    let timetable = Timetable::new(&problem, &problem.all_rules, Kernel::widest());
    let team = Team::default();
    let leader_after = |number, worker, rank| {
        team.finish(Lap { number, worker, rank }, &timetable);
        (0..3).find(|&worker| team.ahead_of(worker).is_none())
    };
    assert_eq!(leader_after(0, 1, (0, 90.0)), Some(1));
    assert_eq!(leader_after(0, 2, (0, 80.0)), Some(2));
    assert_eq!(leader_after(0, 0, (1, 10.0)), Some(2), "troubles come first");
    assert_eq!(leader_after(1, 1, (0, 85.0)), Some(1));
    assert_eq!(leader_after(0, 0, (0, 10.0)), Some(1), "it is a lap behind");
}

#[test]
fn workers_share_a_team_unless_the_run_must_be_repeatable() {
    let timed = Run::new(Budget { seconds: Some(1.0), steps: None }, Goal { unplaced: 0, soft: 0 });
    let team = |run, number| Worker::new(run, number, 1).shared::<Team>().map(std::ptr::from_ref);
    assert!(team(&timed, 0).is_some() && team(&timed, 0) == team(&timed, 1));
    let repeatable = run(10);
    assert!(team(&repeatable, 0).is_none());
}
