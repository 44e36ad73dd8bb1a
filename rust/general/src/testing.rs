//! Random problems that have every kind of rule.

use slotwise_common::random::Random;

use crate::limits::{self, Ruler};
use crate::links;
use crate::spec::{
    AttendeeSpec, Choices, EventSpec, LimitSpec, LinkSpec, RoomSpec, SectionSpec, Spec,
};
use crate::time::{Period, Time};

const DAYS: usize = 3;
const PERIODS: i32 = 6;
const EVENTS: usize = 18;
const ROOMS: usize = 4;
const ATTENDEES: usize = 7;
/// The events of the sections come first, one to a section.
const SECTIONS: usize = 9;

/// Weights are multiples of what they are divided by, so that no cost is rounded. With `is_plain`,
/// every time has one day and all weeks.
pub fn random_spec(seed: u64, is_plain: bool) -> Spec {
    let mut dice = Dice { random: Random::new(seed), is_plain };
    let period = |number| Period { start: 60 * number, end: 60 * number + 50, open: number != 3 };
    let times: Vec<Time> = (0..40).map(|_| dice.time()).collect();
    Spec {
        periods: vec![(0..PERIODS).map(period).collect(); DAYS],
        weeks: vec![1, 2],
        time_lists: (0..EVENTS).map(|_| dice.choices(0..times.len() as i32, 12)).collect(),
        room_lists: (0..EVENTS).map(|_| dice.choices(-1..ROOMS as i32, 3)).collect(),
        absences: (0..3).map(|_| vec![dice.time()]).collect(),
        rooms: (0..ROOMS as u32).map(|room| dice.room(room)).collect(),
        travel: vec![vec![0, 0, 0], vec![0, 0, 20], vec![0, 20, 0]],
        events: (0..EVENTS).map(|event| dice.event(event)).collect(),
        teachers: (0..3).map(|_| dice.some(0..EVENTS as u32, 3)).collect(),
        attendees: (0..ATTENDEES).map(|_| dice.attendee()).collect(),
        sections: (0..SECTIONS as u32).map(|section| dice.section(section)).collect(),
        // Two activities tied by parents and one that is not; then two configurations.
        courses: vec![
            vec![vec![vec![0, 1], vec![2, 3], vec![4, 5]]],
            vec![vec![vec![6]], vec![vec![7, 8]]],
        ],
        clash_cost: dice.one_in(2).then_some(3),
        links: links::Kind::all().map(|kind| dice.link(kind)).collect(),
        limits: limits::Kind::all().map(|kind| dice.limit(kind)).collect(),
        rulers: (0..3).map(|_| (0..DAYS).map(|_| dice.ruler()).collect()).collect(),
        times,
    }
}

struct Dice {
    random: Random,
    is_plain: bool,
}

impl Dice {
    fn below(&mut self, count: i32) -> i32 {
        self.random.below(count as usize) as i32
    }

    fn one_in(&mut self, count: i32) -> bool {
        self.below(count) == 0
    }

    fn some<T>(&mut self, items: impl Iterator<Item = T>, count: usize) -> Vec<T> {
        let mut items: Vec<T> = items.collect();
        self.random.shuffle(&mut items);
        items.truncate(count);
        items
    }

    fn time(&mut self) -> Time {
        let is_plain = self.is_plain || self.one_in(2);
        let days = if is_plain { 1 << self.below(3) } else { 1 + self.below(7) };
        let weeks = if is_plain { 3 } else { 1 + self.below(3) };
        let start = 60 * self.below(PERIODS);
        (days as u32, weeks as u64, start, start + self.random.choose(&[50, 60, 110])).into()
    }

    fn choices(&mut self, items: impl Iterator<Item = i32>, most: usize) -> Choices {
        let count = 1 + self.random.below(most);
        let items = self.some(items, count);
        let mut costs: Vec<i64> = items.iter().map(|_| self.below(4).into()).collect();
        costs.sort_unstable();
        Choices { items, costs }
    }

    /// Room 0 is made of rooms 1 and 2.
    fn room(&mut self, room: u32) -> RoomSpec {
        RoomSpec {
            capacity: 4 + self.below(12) as u32,
            closed: if room == 3 { vec![self.time()] } else { Vec::new() },
            charges: vec![(self.time(), 2)],
            overlapping: [vec![0, 1, 2], vec![0, 1], vec![0, 2], vec![3]][room as usize].clone(),
            building: self.below(3) as u32,
            zone: self.below(3) as u32,
        }
    }

    fn event(&mut self, event: usize) -> EventSpec {
        EventSpec {
            times: event,
            rooms: event,
            absences: if self.one_in(4) { vec![0] } else { Vec::new() },
            dislikes: vec![(1 + self.random.below(2), 5)],
            seats: self.below(9) as u64,
            own_heads: self.one_in(2).then_some(1),
            basket: self.one_in(6).then_some(0),
        }
    }

    fn attendee(&mut self) -> AttendeeSpec {
        let count = self.random.below(3);
        AttendeeSpec {
            heads: 1 + self.below(3) as u32,
            events: self.some(SECTIONS as u32 - 1..EVENTS as u32, 2),
            courses: self.some(0..2, count),
            given: if self.one_in(5) { vec![4] } else { Vec::new() },
        }
    }

    fn section(&mut self, section: u32) -> SectionSpec {
        SectionSpec {
            events: vec![section],
            limit: self.one_in(2).then(|| 3 + self.below(8) as u32),
            parent: (section == 2).then_some(1),
        }
    }

    fn link(&mut self, kind: &links::Kind) -> LinkSpec {
        let is_hard = self.one_in(8);
        LinkSpec {
            kind: kind.name.into(),
            events: self.some(0..EVENTS as u32, if is_hard { 2 } else { 3 }),
            amount: self.random.choose(&[1, 10, 70, 200]),
            weight: (!is_hard).then(|| 1 + i64::from(self.below(5))),
        }
    }

    fn limit(&mut self, kind: &limits::Kind) -> LimitSpec {
        let (is_hard, is_list) = (self.one_in(10), self.one_in(3));
        let mut sets = |count| -> Vec<(usize, usize)> {
            let people = self.some(0..count, if is_list { 0 } else { 2 });
            people.into_iter().map(|who| (who, self.random.below(3))).collect()
        };
        let (teachers, attendees) = (sets(3), sets(ATTENDEES));
        let is_long = kind.in_minutes || self.one_in(3);
        LimitSpec {
            kind: kind.name.into(),
            amount: self.below(3) * if is_long { 55 } else { 1 },
            pause: self.random.choose(&[0, 10]),
            weight: (!is_hard).then(|| 30 * (1 + i64::from(self.below(3)))),
            unit: 10,
            factor: 1 + i64::from(self.below(2)),
            weeks: 3,
            events: (is_list || self.one_in(4)).then(|| self.some(0..EVENTS as u32, 6)),
            teachers,
            attendees,
            list: is_list.then_some(0),
        }
    }

    fn ruler(&mut self) -> Ruler {
        let counted = (0..PERIODS).filter(|_| !self.one_in(5));
        Ruler { counted: counted.map(|at| (60 * at, 60 * at + 50)).collect(), window: (60, 240) }
    }
}
