//! How alike two events' clashes are. With n(a, c) the students that two clashing events share:
//!
//! ```text
//! w(a, c)          = ln(1 + max(n(a, c), 1)), or 0 if they do not clash
//! similarity(a, b) = Σ w(a, c) w(b, c) / ((1 + Σ w(a, c)²) (1 + Σ w(b, c)²))^NORM_POWER
//! ```

use super::Kinship;
use crate::ids::{Event, Grid, Id, Lists, Per};
use crate::problem::ClashGraph;

/// At 0 the events with most clashes are like all others; at 0.5 it is a cosine, and events with
/// few clashes are alike by chance.
const NORM_POWER: f32 = 0.4;
/// A large problem keeps few kin, and those of events with many clashes are the surest.
const LARGE_NORM_POWER: f32 = 0.25;

pub struct Similarity {
    weights: Lists<(Event, f32)>,
    /// The same as a full table, where it is small: adding a whole row is then quicker.
    table: Option<Grid<Event, f32>>,
    scales: Per<Event, f32>,
}

impl Similarity {
    pub fn new(clashes: &ClashGraph, students: &Lists<u32>, events: usize) -> Self {
        let is_small = Kinship::is_small(events);
        let power = if is_small { NORM_POWER } else { LARGE_NORM_POWER };
        let (enrolments, mut shared) = (students.by_person(), Per::filled(events, 0u32));
        let mut table = is_small.then(|| Grid::filled(events, events, 0.0));
        let (mut weights, mut scales) = (Lists::default(), Vec::new());
        for event in Event::all(events) {
            for &other in students[event].iter().flat_map(|&one| &enrolments[one as usize]) {
                shared[other] += 1;
            }
            weights.push(clashes.neighbours[event].iter().map(|&other| {
                (other, (1.0 + std::mem::take(&mut shared[other]).max(1) as f32).ln())
            }));
            shared[event] = 0;
            let mut norm = 1.0;
            for &(other, weight) in &weights[event] {
                norm += weight * weight;
                if let Some(table) = &mut table {
                    table[(event, other)] = weight;
                }
            }
            scales.push(f32::powf(norm, -power));
        }
        Self { weights, table, scales: scales.into() }
    }

    /// Writes the event's similarity with each event; NaN with itself and those it clashes with.
    pub fn row(&self, event: Event, row: &mut [f32]) {
        row.fill(0.0);
        for &(between, weight) in &self.weights[event] {
            if let Some(table) = &self.table {
                row.iter_mut().zip(table.row(between)).for_each(|(sum, w)| *sum += weight * w);
            } else {
                self.weights[between].iter().for_each(|(end, w)| row[end.index()] += weight * w);
            }
        }
        let own = self.scales[event];
        row.iter_mut().zip(self.scales.values()).for_each(|(sum, theirs)| *sum *= own * theirs);
        self.weights[event].iter().for_each(|(other, _)| row[other.index()] = f32::NAN);
        row[event.index()] = f32::NAN;
    }
}
