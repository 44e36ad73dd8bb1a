//! Random walks that hold every move, made or not, to a recount.

use super::{Change, Trade, counted_kempe_chain, eject, exchange_slots, insert, kempe_chain};
use crate::ids::{Event, Id, Per, Slot};
use crate::kernels::{Job, Kernel, Supported};
use crate::problem::{Kinship, Problem};
use crate::random::Random;
use crate::set::Slots;
use crate::testing::{
    Shape, is_valid, random_spec, rooms_exist, shape, soft_cost, times_are_valid,
};
use crate::timetable::{BlockerCounts, BlockerPrices, KinshipSums, SoftCost, Timetable};

const STEPS: usize = 800;
const KINDS: usize = 5;

/// Returns how many moves of each kind were made.
struct Walk<'p, const W: usize>(&'p Problem<W>, u64);

impl<const W: usize> Job for Walk<'_, W> {
    type Output = [usize; KINDS];

    fn run(self, kernel: impl Kernel) -> [usize; KINDS] {
        let (problem, mut random) = (self.0, Random::new(self.1));
        let prices = Per::from_fn(problem.event_count(), |event: Event| 1 + 97 * event.0 as u16);
        let mut timetable = Timetable::new(problem);
        let (mut soft, mut blocker_counts) =
            (SoftCost::new(&timetable), BlockerCounts::new(&timetable));
        let mut blocker_prices = BlockerPrices::new(kernel, &timetable, prices.clone());
        let (kinship, mut kinship_sums) =
            (problem.kinship().unwrap(), KinshipSums::new(&timetable).unwrap());
        let (mut change, mut made) = (Change::default(), [0; KINDS]);
        for _ in 0..STEPS {
            let Some(kind) =
                plan(kernel, &timetable, &blocker_counts, &soft, &mut random, &mut change)
            else {
                continue;
            };
            let (before, after) = (timetable.assignment(), times_after(&timetable, &change));
            let delta = soft.delta(kernel, problem, &change);
            assert!(times_are_valid(&problem.spec, &after), "{change:?}");
            assert_eq!(soft.total() + delta, soft_cost(&problem.spec, &after), "{change:?}");
            let lost = kinship_within(&kinship, &before.slots) - kinship_within(&kinship, &after);
            assert_eq!(kinship_sums.loss(&change), lost, "{change:?}");
            if let (4, [first, rest @ ..]) = (kind, change.shifts()) {
                let other = rest.first().map_or(Event::NONE, |shift| shift.event);
                let trade = Trade { event: first.event, from: first.from, to: first.to, other };
                assert_eq!(kinship_sums.trade_loss(trade), lost, "{trade:?}");
            }
            if timetable.apply(&change) {
                soft.apply(problem, &change, delta);
                blocker_counts.apply(problem, &change);
                blocker_prices.apply(kernel, problem, &change);
                kinship_sums.apply(&change);
                assert_eq!(timetable.assignment().slots, after);
                assert!(is_valid(&problem.spec, &timetable.assignment()));
                made[kind] += 1;
            } else {
                assert!(kind > 1, "insertions and ejections always find rooms");
                assert_eq!(timetable.assignment(), before);
                assert!(problem.has_long_events || !rooms_exist_at_ends(problem, &after, &change));
            }
        }
        let fresh = Timetable::from_assignment(problem, &timetable.assignment());
        assert_eq!(fresh.assignment(), timetable.assignment());
        assert_eq!(
            (fresh.unplaced(), fresh.distance()),
            (timetable.unplaced(), timetable.distance())
        );
        assert!(problem.events().all(|event| fresh.domain(event) == timetable.domain(event)));
        assert_eq!(blocker_counts, BlockerCounts::new(&fresh));
        assert_eq!(blocker_prices, BlockerPrices::new(kernel, &fresh, prices));
        made
    }
}

fn plan<const W: usize>(
    kernel: impl Kernel,
    timetable: &Timetable<W>,
    blocker_counts: &BlockerCounts,
    soft: &SoftCost,
    random: &mut Random,
    change: &mut Change,
) -> Option<usize> {
    let problem = timetable.problem;
    let event = Event::new(random.below(problem.event_count()));
    let (from, to) = (timetable.slot(event), problem.starts[event].pick(kernel, random.bits())?);
    let few: Slots<W> = blocker_counts.at_most(kernel, 1, event);
    assert_eq!(few.contains(to), timetable.blockers(event, to).count() <= 1);
    let kind = if from.is_some() { 1 + random.below(4) } else { 4 * random.below(2) };
    let planned = match kind {
        _ if from == to => false,
        0 => {
            insert(timetable, event, to, |_| random.bits() as f32, change);
            true
        }
        1 => {
            eject(timetable, event, change);
            random.below(4) == 0
        }
        2 => {
            let mut counted = Change::default();
            let planned = kempe_chain(timetable, event, to, 20, change);
            assert_eq!(
                planned,
                counted_kempe_chain(timetable, blocker_counts, (event, to), 20, &mut counted)
            );
            assert!(!planned || counted.shifts() == change.shifts());
            planned
        }
        3 => exchange_slots(timetable, from, to, change),
        _ => {
            let other = match blocker_counts.count(event, to) {
                1 => blocker_counts.lone_blocker(event, to),
                _ => timetable.events_in(to).nth(random.below(2)).unwrap_or(Event::NONE),
            };
            let trade = Trade { event, from, to, other };
            let mut after = timetable.assignment().slots;
            after[event] = to;
            if other.is_some() {
                after[other] = from;
            }
            let is_short = |event: Event| !event.is_some() || problem.length(event) == 1;
            let keeps_rules =
                is_short(event) && is_short(other) && times_are_valid(&problem.spec, &after);
            if keeps_rules {
                let delta = soft.trade_delta(kernel, problem, trade);
                assert_eq!(soft.total() + delta, soft_cost(&problem.spec, &after), "{trade:?}");
            }
            keeps_rules && trade.plan(timetable, change)
        }
    };
    planned.then_some(kind)
}

fn kinship_within(kinship: &Kinship, slots: &Per<Event, Slot>) -> i32 {
    let mut total = 0;
    for event in Event::all(slots.values().len()).filter(|&event| slots[event].is_some()) {
        for other in Event::all(event.index()).filter(|&other| slots[other] == slots[event]) {
            total += i32::from(kinship.between(event, other));
        }
    }
    total
}

fn times_after<const W: usize>(timetable: &Timetable<W>, change: &Change) -> Per<Event, Slot> {
    let mut slots = timetable.assignment().slots;
    for shift in change.shifts() {
        assert_eq!(slots[shift.event], shift.from);
        slots[shift.event] = shift.to;
    }
    slots
}

fn rooms_exist_at_ends<const W: usize>(
    problem: &Problem<W>,
    slots: &Per<Event, Slot>,
    change: &Change,
) -> bool {
    change.shifts().iter().filter(|shift| shift.to.is_some()).all(|shift| {
        let only_here = |event| if slots[event] == shift.to { shift.to } else { Slot::NONE };
        rooms_exist(&problem.spec, &Per::from_fn(problem.event_count(), only_here))
    })
}

fn walk<const W: usize>(shapes: &[Shape]) {
    let mut total = [0; KINDS];
    for (seed, &shape) in (0..).zip(shapes.iter().cycle().take(3 * shapes.len())) {
        let problem = Problem::<W>::new(random_spec(shape, seed)).unwrap();
        let made: Vec<_> =
            Supported::all().iter().map(|kernel| kernel.run(Walk(&problem, seed))).collect();
        assert!(made.iter().all(|each| *each == made[0]));
        total = std::array::from_fn(|kind| total[kind] + made[0][kind]);
    }
    assert!(total.iter().all(|&made| made >= 20), "some kind of move was hardly made: {total:?}");
}

#[test]
fn with_the_benchmarks_rules() {
    walk::<1>(&[
        shape(5, 9, 3, 90, 40, false),
        shape(2, 5, 4, 36, 12, false),
        shape(3, 7, 2, 40, 600, false),
    ]);
}

#[test]
fn with_every_rule() {
    walk::<1>(&[
        shape(5, 9, 3, 70, 30, true),
        shape(2, 6, 4, 30, 12, true),
        shape(3, 20, 2, 50, 20, true),
    ]);
}

#[test]
fn with_idle_gaps_and_so_few_events_to_a_student_that_they_are_quoted() {
    for seed in 0..3 {
        let mut spec = random_spec(shape(5, 9, 3, 70, 60, true), seed);
        spec.lengths.values_mut().fill(1);
        spec.weights.idle_gap = 2;
        let problem = Problem::<1>::new(spec).unwrap();
        let made = Supported::all()[0].run(Walk(&problem, seed));
        assert!(made.iter().all(|&made| made > 0), "{made:?}");
    }
}

#[test]
fn in_odd_weeks() {
    let shapes = [(1, 64), (64, 1), (7, 2), (1, 3), (1, 1)];
    for every_rule in [false, true] {
        walk::<1>(&shapes.map(|(days, periods)| shape(days, periods, 3, 30, 10, every_rule)));
    }
}

#[test]
fn in_sets_of_several_words() {
    walk::<8>(&[
        shape(7, 28, 2, 70, 20, true),
        shape(70, 3, 2, 70, 20, false),
        shape(2, 4, 70, 70, 8, true),
    ]);
}
