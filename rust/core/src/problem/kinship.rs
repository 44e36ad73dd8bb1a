//! Kinship: how much two events gain by sharing a slot.
//!
//! Two events that clash with the same others but not with each other, such as two options of one
//! programme, close one slot to those others if they share it, and two if they do not. With N(a)
//! the events that clash with a, and for a pair that does not clash:
//!
//! ```text
//! shared(a, b)  = |N(a) ∩ N(b)| / ((|N(a)| + 1) (|N(b)| + 1))^DEGREE_POWER
//! kinship(a, b) = UNIT max(0, z(shared(a, b)) - THRESHOLD)
//! ```
//!
//! where z counts standard deviations above the mean of all such pairs.

use super::Problem;
use crate::ids::{Event, Grid, Id};

/// The table has a byte for each pair of events, so larger problems go without.
const MAX_EVENTS: usize = 2_048;
/// At 0 the events with most clashes are kin to all; at 0.5 their numbers of clashes do not matter.
const DEGREE_POWER: f32 = 0.4;
/// Lower makes more pairs kin, by chance too; higher leaves the searches with less to follow.
const THRESHOLD: f32 = 0.6;

#[derive(Clone, Debug)]
pub struct Kinship(Grid<Event, u8>);

impl Kinship {
    /// The kinship of a pair that is one standard deviation past the threshold.
    pub const UNIT: f32 = 16.0;

    /// `None` if the problem is too large.
    #[inline(always)]
    pub fn new<const W: usize>(problem: &Problem<W>) -> Option<Self> {
        let events = problem.event_count();
        if events > MAX_EVENTS {
            return None;
        }
        let shared_clashes = shared_clashes(problem);
        let count = shared_clashes.len().max(1) as f64;
        let mean = shared_clashes.iter().map(|pair| f64::from(pair.2)).sum::<f64>() / count;
        let variance =
            shared_clashes.iter().map(|pair| (f64::from(pair.2) - mean).powi(2)).sum::<f64>()
                / count;
        let mut table = Grid::filled(events, events.next_multiple_of(32), 0);
        for (event, other, value) in shared_clashes {
            let deviations = (value - mean as f32) / (variance.sqrt() as f32).max(f32::EPSILON);
            let kinship = (Self::UNIT * (deviations - THRESHOLD)) as u8;
            table[(event, other)] = kinship;
            table[(other, event)] = kinship;
        }
        Some(Self(table))
    }

    /// The event's kinship with each other, and zeros up to a whole number of vectors.
    #[inline(always)]
    pub fn of(&self, event: Event) -> &[u8] {
        self.0.row(event)
    }
}

/// For each pair of events that do not clash, the formula's `shared`.
#[inline(always)]
fn shared_clashes<const W: usize>(problem: &Problem<W>) -> Vec<(Event, Event, f32)> {
    let (clashes, events) = (&problem.clashes, problem.event_count());
    let mut rows = Grid::<Event, u64>::filled(events, events.div_ceil(64), 0);
    let mut scales = Vec::new();
    for event in problem.events() {
        clashes.words[event].iter().for_each(|word| rows.row_mut(event)[word.index] = word.bits);
        scales.push(((clashes.neighbours[event].len() + 1) as f32).powf(-DEGREE_POWER));
    }
    let mut pairs = Vec::new();
    for event in problem.events() {
        let row = rows.row(event);
        for other in Event::all(event.index()) {
            if row[other.index() / 64] >> (other.index() % 64) & 1 == 0 {
                let mut shared = 0;
                for (ours, theirs) in row.iter().zip(rows.row(other)) {
                    shared += (ours & theirs).count_ones();
                }
                let scale = scales[event.index()] * scales[other.index()];
                pairs.push((event, other, shared as f32 * scale));
            }
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::{Event, Kinship, Problem};
    use crate::testing::{random_spec, shape};

    #[test]
    fn only_alternatives_are_kin() {
        // Two students take events 2 to 4, one with event 0 and one with event 1. Nobody takes 5.
        let mut spec = random_spec(shape(1, 9, 2, 6, 2, false), 1);
        spec.students =
            [vec![0], vec![1], vec![0, 1], vec![0, 1], vec![0, 1], vec![]].into_iter().collect();
        let kinship = Kinship::new(&Problem::<1>::new(spec).unwrap()).unwrap();
        let kin_of = |event| (0..6).filter(|&other| kinship.of(Event(event))[other] > 0).collect();
        let kin: Vec<Vec<usize>> = (0..6).map(kin_of).collect();
        assert_eq!(kin, [vec![1], vec![0], vec![], vec![], vec![], vec![]]);
    }
}
