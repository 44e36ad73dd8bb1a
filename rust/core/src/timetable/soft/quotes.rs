//! What each period costs each event's students, busy against free.
//!
//! A move between days then has its delta from two cells, however large the class. A kept move pays
//! for that, by visiting the other events of its students.

use super::day_rules::{DayRules, MAX_TABULATED_PERIODS};
use super::peers::{PeerSet, Peers};
use crate::ids::{Event, Id, Lists};
use crate::problem::Spec;

/// If students have more events than this on average, kept moves cost more than the quotes save.
const MOST_ATTENDED: usize = 12;

/// A cost for each period of a day.
type Row = [i32; MAX_TABULATED_PERIODS];

#[derive(Clone, Debug)]
pub struct Quotes {
    attended: Lists<Event, PeerSet>,
    days: Vec<Day>,
}

#[derive(Clone, Debug)]
struct Day {
    /// One student's row for each pattern of busy periods, and the sum of its students' for each event.
    of_pattern: Vec<Row>,
    of_event: Vec<Row>,
}

impl Quotes {
    /// For empty days and events of one period, given each set of peers' events and size. `None` if
    /// they would not pay, or a row could not hold their costs.
    pub fn new(spec: &Spec, rules: &[DayRules], peers: &[(&[Event], u32)]) -> Option<Self> {
        let attended: Lists<_, _> =
            peers.iter().map(|(events, _)| events.iter().copied()).collect();
        let periods = spec.periods;
        if periods > MAX_TABULATED_PERIODS || attended.items().len() > MOST_ATTENDED * peers.len() {
            return None;
        }
        let sizes: Vec<usize> = spec.students.iter().map(<[_]>::len).collect();
        let largest = sizes.iter().copied().max()? as i64;
        let day = |rules: &DayRules| {
            let row = |busy: u64| -> Row {
                let having = |bit: u64| (rules.cost(busy | bit) - rules.cost(busy & !bit)) as i32;
                std::array::from_fn(|period| if period < periods { having(1 << period) } else { 0 })
            };
            let fits = |busy| i32::try_from(2 * largest * rules.cost(busy)).is_ok();
            (0..1 << periods).all(fits).then(|| Day {
                of_pattern: (0..1 << periods).map(row).collect(),
                of_event: sizes.iter().map(|&size| row(0).map(|cost| cost * size as i32)).collect(),
            })
        };
        Some(Self { attended, days: rules.iter().map(day).collect::<Option<_>>()? })
    }

    #[inline(always)]
    pub fn get(&self, event: Event, day: usize, period: usize) -> i64 {
        self.days[day].of_event[event.index()][period].into()
    }

    /// Follows a change in one day of some peers.
    #[inline(always)]
    pub fn follow(&mut self, peers: Peers, day: usize, [before, after]: [u64; 2]) {
        let Day { of_pattern, of_event } = &mut self.days[day];
        let (before, after) = (&of_pattern[before as usize], &of_pattern[after as usize]);
        let more: Row = std::array::from_fn(|at| peers.size as i32 * (after[at] - before[at]));
        for event in &self.attended[peers.set] {
            let row = &mut of_event[event.index()];
            *row = std::array::from_fn(|at| row[at] + more[at]);
        }
    }
}
