//! The six rules that order events and the ten that choose a place, as section 4.4 lists them.

use serde::Deserialize;

use super::with_room_mates;
use crate::ids::{Event, Id, Per, Room};
use crate::problem::Problem;
use crate::published::matrix::{Cell, Matrix};
use crate::sort::sort_by_key;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum EventRule {
    Degree,
    WeightedDegree,
    Students,
    Rooms,
    Features,
    RoomDemand,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PlaceRule {
    SmallestRoom,
    LeastUsedRoom,
    LatestSlot,
    RareRoomLate,
    RareRoomEarly,
    EarlyAndParallel,
    AlternatePeriods,
    EveryThirdPeriod,
    Halving,
    FirstListed,
}

/// What these rules ask about, and no other search does.
#[derive(Clone, Debug, Deserialize)]
pub struct Traits {
    /// Per event, the number of features that it requires.
    pub features: Vec<i64>,
    /// Per room.
    pub capacities: Vec<i64>,
}

pub struct Rules<'p, const W: usize> {
    problem: &'p Problem<W>,
    traits: &'p Traits,
    /// Per student, their events.
    pub enrolments: Vec<Vec<Event>>,
    /// Per room, the number of events that it suits.
    suits: Per<Room, i64>,
    degrees: Per<Event, i64>,
}

impl<'p, const W: usize> Rules<'p, W> {
    pub fn new(problem: &'p Problem<W>, traits: &'p Traits) -> Self {
        let mut suits = Per::filled(problem.spec.rooms, 0);
        problem.suitable.values().iter().copied().flatten().for_each(|room| suits[room] += 1);
        let neighbours = &with_room_mates(problem).clashes.neighbours;
        let degrees = Per::from_fn(problem.event_count(), |event| neighbours[event].len() as i64);
        Self { problem, traits, enrolments: problem.spec.students.by_person(), suits, degrees }
    }

    /// All the events, in the order in which the rule takes them.
    pub fn order(&self, rule: EventRule) -> Vec<Event> {
        let problem = self.problem;
        let mut events: Vec<Event> = problem.events().collect();
        sort_by_key(&mut events, |&event| {
            let (students, rooms) = (&problem.spec.students[event], problem.suitable[event]);
            let degree = self.degrees[event];
            let other_events = |&student: &u32| self.enrolments[student as usize].len() as i64 - 1;
            let key = match rule {
                EventRule::Degree => [degree, 0],
                EventRule::WeightedDegree => [students.iter().map(other_events).sum(), 0],
                EventRule::Students => [students.len() as i64, degree],
                EventRule::Rooms => [rooms.len() as i64, degree],
                EventRule::Features => [self.traits.features[event.index()], degree],
                EventRule::RoomDemand => {
                    [rooms.into_iter().map(|room| self.suits[room] - 1).sum(), degree]
                }
            };
            key.map(|part| -part)
        });
        events
    }

    /// The rule takes the cell of lowest rank, and of those the first in the matrix.
    pub fn rank(
        &self,
        rule: PlaceRule,
        matrix: &Matrix<W>,
        uses: &Per<Room, i64>,
        (slot, room): Cell,
    ) -> [i64; 2] {
        let (label, period) = (i64::from(slot.0), self.problem.week.period(slot) as i64);
        let parallel = matrix.occupied(slot).len() as i64;
        match rule {
            PlaceRule::SmallestRoom => [self.traits.capacities[room.index()], -parallel],
            PlaceRule::LeastUsedRoom => [uses[room], label],
            PlaceRule::LatestSlot => [-label, self.suits[room]],
            PlaceRule::RareRoomLate => [self.suits[room], -label],
            PlaceRule::RareRoomEarly => [self.suits[room], label],
            PlaceRule::EarlyAndParallel => [period, -parallel],
            PlaceRule::AlternatePeriods => [period % 2, period],
            PlaceRule::EveryThirdPeriod => [period % 3, label],
            PlaceRule::Halving => [i64::from(slot.0.reverse_bits()), 0],
            PlaceRule::FirstListed => [0, 0],
        }
    }
}
