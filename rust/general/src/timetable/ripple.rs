//! Which of a neighbour's times one move frees or takes. Neighbours with the same times and zone are
//! affected alike, and only in a few of their times, so that is worked out once for them all.

use crate::ids::Event;
use crate::problem::{Meeting, Problem};
use crate::time::LANES;

/// For eight times, 1 where a clash begins and -1 where one ends.
pub type Change = (usize, [f32; LANES]);

#[derive(Clone, Copy, Debug, Default)]
struct Known {
    /// The move and the minutes of travel that it was worked out for.
    key: (u64, [i32; 2]),
    changes: (usize, usize),
}

pub struct Ripple {
    from: Meeting,
    to: Meeting,
    moves: u64,
    /// By list of times.
    known: Vec<Known>,
    changes: Vec<Change>,
}

impl Ripple {
    pub fn new(problem: &Problem) -> Self {
        let (nowhere, known) = (Meeting::default(), vec![Known::default(); problem.times.count()]);
        Self { from: nowhere, to: nowhere, moves: 0, known, changes: Vec::new() }
    }

    pub fn begin(&mut self, from: Meeting, to: Meeting) {
        (self.from, self.to, self.moves) = (from, to, self.moves + 1);
        self.changes.clear();
    }

    /// What the move changes for an event in a zone.
    #[inline(always)]
    pub fn changes(&mut self, problem: &Problem, event: Event, zone: u32) -> &[Change] {
        let travel = [problem.travel(zone, self.from.zone), problem.travel(zone, self.to.zone)];
        let known = &mut self.known[problem.times.number(event)];
        if known.key != (self.moves, travel) {
            let (lanes, first) = (problem.times.lanes(event), self.changes.len());
            self.changes.resize(first + lanes.len(), (0, [0.0; LANES]));
            let (from, to, mut last) = (self.from.time, self.to.time, first);
            for (chunk, times) in lanes.iter().enumerate() {
                let before = times.test(|time| time.is_within(from, travel[0]));
                let after = times.test(|time| time.is_within(to, travel[1]));
                self.changes[last] =
                    (chunk, std::array::from_fn(|lane| (before[lane] - after[lane]) as f32));
                last += usize::from(
                    (0..LANES).fold(0, |any, lane| any | (before[lane] ^ after[lane])) != 0,
                );
            }
            self.changes.truncate(last);
            *known = Known { key: (self.moves, travel), changes: (first, last) };
        }
        &self.changes[known.changes.0..known.changes.1]
    }
}
