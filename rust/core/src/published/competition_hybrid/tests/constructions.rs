use super::with_matrix;
use crate::ids::{Event, Per, Room, Slot};
use crate::published::competition_hybrid::construct::Builder;
use crate::published::competition_hybrid::rules::{EventRule, PlaceRule, Rules, Traits};
use crate::published::competition_hybrid::semi_random;
use crate::published::sketch::{digits, paced, problem};

fn traits() -> Traits {
    Traits { features: vec![0, 0, 2, 2, 1], capacities: vec![30, 10, 20] }
}

#[test]
fn each_event_rule_has_its_order() {
    // Degrees 2 1 1 3 1; shared students 3 3 1 2 1; the rooms suit 3, 2 and 2 events.
    let (problem, traits) = (problem((1, 3), 3, "abc0 abcz1 x02 xy0 y12"), traits());
    let rules = Rules::new(&problem, &traits);
    for (rule, order) in [
        (EventRule::Degree, [3, 0, 1, 2, 4]),
        (EventRule::WeightedDegree, [0, 1, 3, 2, 4]),
        (EventRule::Students, [1, 0, 3, 2, 4]),
        (EventRule::Rooms, [2, 4, 3, 0, 1]),
        (EventRule::Features, [3, 2, 4, 0, 1]),
        (EventRule::RoomDemand, [2, 3, 0, 4, 1]),
    ] {
        assert_eq!(rules.order(rule), order.map(Event), "{rule:?}");
    }
}

#[test]
fn each_place_rule_has_its_cell() {
    // Two days of four periods. Room 2 suits fewest events and is unused; slot 5 is the busiest.
    let (problem, traits) = (problem((2, 4), 3, "a01 b01 c"), traits());
    let (rules, uses) = (Rules::new(&problem, &traits), Per::from(vec![1, 1, 0]));
    let any = [(1, 0), (1, 1), (2, 2), (3, 0), (4, 2), (5, 1), (6, 0), (6, 1)];
    with_matrix(&problem, &[(5, 0), (0, 1)], |matrix| {
        for (rule, among, chosen) in [
            (PlaceRule::SmallestRoom, &any[..], (5, 1)),
            (PlaceRule::LeastUsedRoom, &any, (2, 2)),
            (PlaceRule::LatestSlot, &[(4, 2), (6, 0), (6, 2)], (6, 2)),
            (PlaceRule::RareRoomLate, &any, (4, 2)),
            (PlaceRule::RareRoomEarly, &any, (2, 2)),
            (PlaceRule::EarlyAndParallel, &[(1, 0), (2, 0), (5, 1), (5, 2)], (5, 1)),
            (PlaceRule::AlternatePeriods, &[(1, 0), (2, 0), (4, 0)], (4, 0)),
            (PlaceRule::EveryThirdPeriod, &any, (3, 0)),
            (PlaceRule::Halving, &[(1, 0), (3, 0), (6, 0), (6, 1)], (6, 0)),
            (PlaceRule::FirstListed, &any, (1, 0)),
        ] {
            let rank =
                |&&(slot, room): &&_| rules.rank(rule, &matrix, &uses, (Slot(slot), Room(room)));
            assert_eq!(among.iter().min_by_key(rank), Some(&chosen), "{rule:?}");
        }
    });
}

#[test]
fn places_are_sifted_by_hard_rules_and_then_soft_ones() {
    // Slots 0 and 1 clash, 2 would make three in a row, and 4 is the last period.
    let (problem, traits) = (problem((1, 5), 2, "a a a1"), traits());
    with_matrix(&problem, &[(0, 0), (1, 0)], |matrix| {
        let cells = Builder::new(&problem, &traits).cheapest_cells(&matrix, Event(2));
        assert_eq!(cells, [(Slot(3), Room(1))]);
    });
}

#[test]
fn a_construction_breaks_a_rule_rather_than_leave_an_event_out() {
    let (problem, traits) = (problem((1, 2), 2, "a a a"), traits());
    with_matrix(&problem, &[], |mut matrix| {
        let builder = Builder::new(&problem, &traits);
        paced(3, |pace| {
            builder.build(&mut matrix, EventRule::Degree, PlaceRule::FirstListed, pace);
        });
        assert_eq!((digits(3, |event| matrix.slot(event)).as_str(), matrix.broken()), ("010", 1));
    });
}

#[test]
fn room_mates_add_to_the_degree_but_not_to_the_hard_cost() {
    let (problem, traits) = (problem((1, 2), 2, "z a0 b0"), traits());
    assert_eq!(Rules::new(&problem, &traits).order(EventRule::Degree), [1, 2, 0].map(Event));
    with_matrix(&problem, &[(1, 0), (0, 0), (0, 1)], |matrix| {
        assert_eq!(matrix.broken(), 1);
    });
}

#[test]
fn the_semi_random_construction_finds_suitable_rooms_whatever_clashes() {
    // Each slot must hold one event of each room. The first stays where it is.
    let problem = problem((1, 3), 2, "a0 a0 a0 a1 a1 a1");
    with_matrix(&problem, &[(2, 0)], |mut matrix| {
        paced(5, |pace| semi_random::build(&mut matrix, pace));
        let rooms: Vec<u32> = problem.events().map(|event| matrix.cell(event).1.0).collect();
        assert_eq!((rooms, matrix.slot(Event(0))), (vec![0, 0, 0, 1, 1, 1], Slot(2)));
        assert_eq!(matrix.broken(), 3);
    });
}
