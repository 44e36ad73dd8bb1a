//! Proofs that no complete timetable exists. Each names events that cannot all be placed.

mod cliques;
mod hall;
mod order;

use std::collections::{BTreeMap, BTreeSet};

use hall::{Claim, Shortage};

use crate::ids::{Event, Id, Per, Slot};
use crate::problem::Problem;
use crate::set::{Rooms, Slots};
use crate::sort::sort_by_key;

/// Bounds the flows, to about a second.
const FLOW_WORK: i64 = 2_000_000_000;
/// Bounds the proofs kept when many students each have too many events. More could raise the
/// proved number left out, but takes longer.
const MAX_CROWDS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One event has no place even in an empty timetable.
    Alone,
    /// Each event comes before the next, and the last before the first.
    Cycle,
    /// Each event comes before the next, and the last is left with no start.
    Chain,
    /// Events of a series need more days than are open to them.
    Days,
    /// Events that all clash need more periods than are open to them.
    Times,
    /// Events need more periods in rooms than are open to them.
    Rooms,
}

#[derive(Clone, Debug)]
pub struct Obstacle {
    pub kind: Kind,
    pub events: Vec<Event>,
    /// What is counted in `needed` and `offered`: blocks of this many periods in a row.
    pub block: u32,
    pub needed: u32,
    pub offered: u32,
}

impl Obstacle {
    fn among(kind: Kind, events: Vec<Event>) -> Self {
        Self { kind, block: 1, needed: 1, offered: 0, events }
    }

    fn short_of(
        kind: Kind,
        block: u32,
        Shortage { mut events, needed, offered }: Shortage,
    ) -> Self {
        events.sort_unstable();
        Self { kind, events, block, needed, offered }
    }
}

/// Every obstacle found. `clique_work` bounds the search for cliques that are no one person's.
pub fn obstacles<const W: usize>(problem: &Problem<W>, clique_work: i64) -> Vec<Obstacle> {
    let (alone, placeable): (Vec<Event>, _) =
        problem.events().partition(|&event| problem.starts[event].is_empty());
    let mut prover = Prover::new(problem, &placeable);
    prover.found.extend(alone.into_iter().map(|event| Obstacle::among(Kind::Alone, vec![event])));
    prover.found.extend(order::obstacles(problem));
    prover.count_days(&placeable);
    prover.count_rooms(&placeable);
    for people in [&problem.spec.teachers, &problem.spec.students] {
        people.by_person().iter().for_each(|events| prover.count_times(events));
    }
    prover.search_cliques(placeable, clique_work);
    prover.found
}

struct Prover<'p, const W: usize> {
    problem: &'p Problem<W>,
    /// The slots that each event could fill.
    reach: Per<Event, Slots<W>>,
    /// For each length of event, every slot that ends a block of that length, counting from the
    /// start of each run of open periods. An event covers one per whole block that it holds.
    block_ends: Vec<(u32, Slots<W>)>,
    crowds: BTreeSet<(u32, Vec<Event>)>,
    found: Vec<Obstacle>,
    work: i64,
}

impl<'p, const W: usize> Prover<'p, W> {
    fn new(problem: &'p Problem<W>, placeable: &[Event]) -> Self {
        let is_length = |length| placeable.iter().any(|&event| problem.length(event) == length);
        let blocks = (1..=problem.week.periods as u32).filter(|&n| n == 1 || is_length(n));
        let ends = |block: u32| {
            let is_end = |&slot: &Slot| {
                let open = problem.week.open_periods[problem.week.day(slot)];
                let run = (open << (63 - problem.week.period(slot))).leading_ones();
                run > 0 && run.is_multiple_of(block)
            };
            (block, problem.slots().filter(is_end).collect())
        };
        let reach = |event| {
            let starts = problem.starts[event].into_iter();
            starts.flat_map(|start| problem.span(event, start)).collect()
        };
        Self {
            problem,
            reach: Per::from_fn(problem.event_count(), reach),
            block_ends: blocks.map(ends).collect(),
            crowds: BTreeSet::new(),
            found: Vec::new(),
            work: FLOW_WORK,
        }
    }

    fn count_days(&mut self, events: &[Event]) {
        let problem = self.problem;
        let mut series = BTreeMap::<u32, Vec<_>>::new();
        for &event in events {
            if let Some(number) = problem.spec.series[event] {
                let days = problem.starts[event].into_iter().map(|start| problem.week.day(start));
                series.entry(number).or_default().push((event, 1, days.map(Slot::new).collect()));
            }
        }
        for sessions in series.into_values() {
            for shortage in shortages_in_a_row::<W>(sessions, &mut self.work) {
                self.found.push(Obstacle::short_of(Kind::Days, 1, shortage));
            }
        }
    }

    fn count_rooms(&mut self, events: &[Event]) {
        let problem = self.problem;
        for &(block, ends) in &self.block_ends {
            let claim = |&event: &Event| Claim {
                event,
                amount: problem.length(event) / block,
                rows: self.reach[event] & ends,
                columns: problem.suitable[event],
            };
            let mut claims: Vec<_> = events.iter().map(claim).filter(|c| c.amount > 0).collect();
            sort_by_key(&mut claims, |claim| [(claim.rows.len() * claim.columns.len()) as i64, 0]);
            for shortage in hall::shortages(&claims, &problem.open_rooms, &mut self.work) {
                self.found.push(Obstacle::short_of(Kind::Rooms, block, shortage));
            }
        }
    }

    /// Looks for a shortage of time among events that all clash.
    fn count_times(&mut self, clique: &[Event]) {
        for &(block, ends) in &self.block_ends {
            if self.crowds.len() >= MAX_CROWDS {
                return;
            }
            let needs = (clique.iter())
                .map(|&event| (event, self.problem.length(event) / block, self.reach[event] & ends))
                .filter(|(_, amount, slots)| *amount > 0 && !slots.is_empty());
            for shortage in shortages_in_a_row(needs.collect(), &mut self.work) {
                let obstacle = Obstacle::short_of(Kind::Times, block, shortage);
                if self.crowds.insert((block, obstacle.events.clone())) {
                    self.found.push(obstacle);
                }
            }
        }
    }

    /// Grows cliques around the events with the most clashes for their time: first among those
    /// confined to the same slots, then among all. Events already in a crowd are passed over.
    fn search_cliques(&mut self, mut seeds: Vec<Event>, mut work: i64) {
        let problem = self.problem;
        let mut spent = Per::from_fn(problem.event_count(), |event| self.reach[event].is_empty());
        self.crowds.iter().flat_map(|crowd| &crowd.1).for_each(|&event| spent[event] = true);
        let anywhere = self.reach.values().iter().fold(Slots::EMPTY, |all, &slots| all | slots);
        sort_by_key(&mut seeds, |&event| {
            let clashes = 1 + problem.clashes.neighbours[event].len();
            [((self.reach[event].len() << 20) / clashes) as i64, 0]
        });
        for seed in seeds {
            let wider = (self.reach[seed] != anywhere).then_some(anywhere);
            for within in [self.reach[seed]].into_iter().chain(wider) {
                if spent[seed] || work < 0 {
                    break;
                }
                let eligible = |event| !spent[event] && (self.reach[event] - within).is_empty();
                let (clique, known) =
                    (cliques::grow(problem, seed, eligible, &mut work), self.found.len());
                self.count_times(&clique);
                let crowded = self.found[known..].iter().flat_map(|obstacle| &obstacle.events);
                crowded.for_each(|&event| spent[event] = true);
            }
        }
    }
}

/// Shortages among events that each need some of their own slots, and cannot share any.
fn shortages_in_a_row<const W: usize>(
    mut needs: Vec<(Event, u32, Slots<W>)>,
    work: &mut i64,
) -> Vec<Shortage> {
    // Nearly always, taking the first free slots shows that there is none.
    let first_fit = |needs: &[(Event, u32, Slots<W>)]| {
        let mut taken = Slots::EMPTY;
        needs.iter().all(|&(_, amount, slots)| {
            (0..amount).all(|_| (slots - taken).first().map(|slot| taken.insert(slot)).is_some())
        })
    };
    if first_fit(&needs) {
        return Vec::new();
    }
    sort_by_key(&mut needs, |need| [need.2.len() as i64, 0]);
    if first_fit(&needs) {
        return Vec::new();
    }
    let claim = |&(event, amount, slots): &(Event, u32, Slots<W>)| Claim {
        event,
        amount,
        rows: Slots::only(Slot(0)),
        columns: Rooms::from_words(|word| slots.0[word]),
    };
    let claims: Vec<Claim<W>> = needs.iter().map(claim).collect();
    hall::shortages(&claims, &Per::filled(1, Rooms::from_words(|_| u64::MAX)), work)
}
