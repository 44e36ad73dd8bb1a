//! Problems and timetables written so briefly that a test can be checked by eye.

use super::pace::Pace;
use crate::ids::{Event, Grid, Per, Room, Slot};
use crate::problem::{Problem, Spec, Weights};
use crate::run::{Budget, Goal, Run, Worker};
use crate::timetable::{Assignment, Timetable};

/// A word per event: a letter for each student, then a digit for each room if not all suit it.
pub fn spec((days, periods): (usize, usize), rooms: usize, events: &str) -> Spec {
    let words: Vec<&str> = events.split_whitespace().collect();
    let (count, slots) = (words.len(), days * periods);
    let students = |word: &&str| -> Vec<u32> {
        word.bytes().filter(u8::is_ascii_lowercase).map(|letter| (letter - b'a').into()).collect()
    };
    let suits = |word: &str, room: usize| {
        !word.contains(char::is_numeric) || word.contains(&room.to_string())
    };
    let suitable = words.iter().flat_map(|word| (0..rooms).map(|room| suits(word, room)));
    Spec {
        days,
        periods,
        rooms,
        weights: Weights { last_period: 1, three_in_a_row: 1, single_class: 1, idle_gap: 0 },
        open_slots: vec![true; slots],
        room_open: Grid::filled(rooms, slots, true),
        students: words.iter().map(students).collect(),
        teachers: words.iter().map(|_| None).collect(),
        seats: words.iter().map(|word| students(word).len() as u32).collect::<Vec<_>>().into(),
        lengths: Per::filled(count, 1),
        series: Per::filled(count, None),
        precedence: Vec::new(),
        suitable: Grid::new(suitable.collect(), rooms),
        starts: Grid::filled(count, slots, true),
        slot_costs: None,
    }
}

pub fn problem(week: (usize, usize), rooms: usize, events: &str) -> Problem<1> {
    Problem::new(spec(week, rooms, events)).unwrap()
}

/// A digit per event for its slot, or a dash. Each takes the first room that it can.
pub fn places(slots: &str) -> Assignment {
    let slot = |digit: char| digit.to_digit(10).map_or(Slot::NONE, Slot);
    Assignment {
        slots: slots.chars().map(slot).collect::<Vec<_>>().into(),
        rooms: Per::filled(slots.len(), Room::NONE),
    }
}

/// The reverse of [`places`].
pub fn digits(count: usize, slot: impl Fn(Event) -> Slot) -> String {
    (0..count as u32)
        .map(|event| char::from_digit(slot(Event(event)).0, 10).unwrap_or('-'))
        .collect()
}

pub fn slots(timetable: &Timetable<1>) -> String {
    digits(timetable.problem.event_count(), |event| timetable.slot(event))
}

/// Runs `work` on a budget of steps, with a goal that cannot be reached.
pub fn paced<T>(steps: u64, work: impl FnOnce(&mut Pace) -> T) -> T {
    let run =
        Run::new(Budget { seconds: None, steps: Some(steps) }, Goal { unplaced: 0, soft: -1 });
    work(&mut Pace::new(&mut Worker::new(&run, 0, 1), 1))
}
