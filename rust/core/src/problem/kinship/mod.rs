//! Kinship: how much two events gain by sharing a slot.
//!
//! Two events that clash with the same others but not with each other, such as two options of one
//! programme, close one slot to those others if they share it, and two if they do not. With z the
//! standard deviations by which a pair's [`similarity`] is above the mean:
//!
//! ```text
//! kinship(a, b) = UNIT × scale × max(0, z(a, b) - threshold)
//! ```
//!
//! In a large problem the threshold rises and the scale falls below 1, so that an average event has
//! a bounded number of kin and a bounded total.

mod similarity;

use similarity::Similarity;

use super::ClashGraph;
use crate::ids::{Event, Grid, Id, Lists};

/// Up to this many events there is a table with a byte for each pair.
const MAX_TABULATED: usize = 2_048;
/// Problems of more events, or more paths of two clashes, go without: it would take seconds.
const MAX_EVENTS: usize = 20_000;
const MAX_PATHS: usize = 2_000_000_000;
/// The events from whose rows the threshold and the scale are set. More is slower and steadier.
const SAMPLE: usize = 256;
/// Lower makes more pairs kin by chance; higher leaves the searches less to follow.
const LEAST_THRESHOLD: f32 = 0.6;
/// The most kin of an average event in a large problem. More guides better, and slows each move.
const MOST_KIN: f32 = 50.0;
/// The most units of kinship of such an event. More freezes the timetable even when it is hot.
const MOST_UNITS: f32 = 70.0;

#[derive(Debug)]
pub struct Kinship {
    kin: Lists<(Event, u8)>,
    /// Each row has zeros up to a whole number of vectors.
    table: Option<Grid<Event, u8>>,
}

impl Kinship {
    /// The kinship of a pair that is one standard deviation past the threshold, at a scale of 1.
    pub const UNIT: f32 = 16.0;

    /// `None` if the problem is too large.
    pub fn new(clashes: &ClashGraph, students: &Lists<u32>, events: usize) -> Option<Self> {
        let paths: usize = Event::all(events).map(|e| clashes.neighbours[e].len().pow(2)).sum();
        let is_small = Self::is_small(events);
        if !is_small && (events > MAX_EVENTS || paths > MAX_PATHS) {
            return None;
        }
        let similarity = Similarity::new(clashes, students, events);
        let (least, factor) = calibrate(&similarity, events);
        let mut table = is_small.then(|| Grid::filled(events, events.next_multiple_of(32), 0));
        let (mut kin, mut row) = (Lists::default(), vec![0.0; events]);
        for event in Event::all(events) {
            similarity.row(event, &mut row);
            // NaN becomes 0.
            let each = row.iter().map(|value| (factor * (value - least)) as u8);
            kin.push(Event::all(events).zip(each).filter(|&(_, kinship)| kinship > 0));
            if let Some(table) = &mut table {
                kin[event].iter().for_each(|&(other, kinship)| table[(event, other)] = kinship);
            }
        }
        Some(Self { kin, table })
    }

    /// Whether a problem of so many events has a table, without which `between` is slow.
    pub fn is_small(events: usize) -> bool {
        events <= MAX_TABULATED
    }

    /// The event's kin, in rising order, each with its kinship.
    #[inline(always)]
    pub fn kin(&self, event: Event) -> &[(Event, u8)] {
        &self.kin[event]
    }

    /// The event's kinship with every other, if there is a table.
    #[inline(always)]
    pub fn row(&self, event: Event) -> Option<&[u8]> {
        self.table.as_ref().map(|table| table.row(event))
    }

    #[inline(always)]
    pub fn between(&self, event: Event, other: Event) -> u8 {
        match &self.table {
            Some(table) => table[(event, other)],
            None => self.search(event, other),
        }
    }

    #[cold]
    fn search(&self, event: Event, other: Event) -> u8 {
        self.kin[event].iter().find(|kin| kin.0 == other).map_or(0, |kin| kin.1)
    }
}

/// The similarity at which kinship begins, and the kinship for each unit of similarity past it.
fn calibrate(similarity: &Similarity, events: usize) -> (f32, f32) {
    let (rows, mut row, mut values) = (events.min(SAMPLE), vec![0.0; events], Vec::new());
    for number in 0..rows {
        similarity.row(Event::new(number * events / rows), &mut row);
        values.extend(row.iter().filter(|value| !value.is_nan()));
    }
    let mean_of = |term: &dyn Fn(f32) -> f32, count: usize| {
        (values.iter().map(|&value| f64::from(term(value))).sum::<f64>() / count.max(1) as f64)
            as f32
    };
    let mean = mean_of(&|value| value, values.len());
    let deviation = mean_of(&|value| (value - mean).powi(2), values.len()).sqrt().max(f32::EPSILON);
    let mut least = mean + LEAST_THRESHOLD * deviation;
    if Kinship::is_small(events) {
        return (least, Kinship::UNIT / deviation);
    }
    while mean_of(&|value| f32::from(value > least), rows) > MOST_KIN {
        least += deviation / 8.0;
    }
    let units = mean_of(&|value| (value - least).max(0.0), rows) / deviation;
    (least, Kinship::UNIT / deviation * (MOST_UNITS / units).min(1.0))
}

#[cfg(test)]
mod tests {
    use super::{Event, Id, MOST_KIN};
    use crate::problem::Problem;
    use crate::testing::{random_spec, shape};

    #[test]
    fn only_alternatives_are_kin() {
        // Two students take events 2 to 4, one with event 0 and one with event 1. Nobody takes 5.
        let mut spec = random_spec(shape(1, 9, 2, 6, 2, false), 1);
        spec.students =
            [vec![0], vec![1], vec![0, 1], vec![0, 1], vec![0, 1], vec![]].into_iter().collect();
        let kinship = Problem::<1>::new(spec).unwrap().kinship().unwrap();
        let kin_of = |event| kinship.kin(event).iter().map(|kin| kin.0.0).collect();
        let kin: Vec<Vec<u32>> = Event::all(6).map(kin_of).collect();
        assert_eq!(kin, [vec![1], vec![0], vec![], vec![], vec![], vec![]]);
    }

    #[test]
    fn a_large_problem_has_few_kin_and_they_are_mutual() {
        let mut spec = random_spec(shape(1, 9, 2, 2_100, 0, false), 1);
        let students = |event: u32| [event / 7, 300 + event % 301, 700 + event * event % 293];
        spec.students = (0..2_100).map(students).collect();
        let kinship = Problem::<1>::new(spec).unwrap().kinship().unwrap();
        let count: usize = Event::all(2_100).map(|event| kinship.kin(event).len()).sum();
        assert!((1.0..1.1 * MOST_KIN).contains(&(count as f32 / 2_100.0)), "{count}");
        for event in Event::all(100) {
            for &(other, value) in kinship.kin(event) {
                assert_eq!(kinship.between(other, event), value);
            }
        }
    }
}
