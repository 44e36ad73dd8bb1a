//! Which events may not overlap.

use crate::ids::{Event, Id, Lists};
use crate::set::Bits;

/// Bounds the memory of the graph, to about 1 GB.
const MAX_CLASHING_PAIRS: usize = 50_000_000;
/// Bounds the time to build it, to a few seconds.
const MAX_SHARED_ATTENDANCES: usize = 1_000_000_000;

/// Those of the events `64 * index..64 * (index + 1)` whose bits are set.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub index: usize,
    pub bits: u64,
}

impl Word {
    #[inline(always)]
    pub fn events(self) -> impl Iterator<Item = Event> {
        Bits(self.bits).map(move |bit| Event::new(64 * self.index + bit))
    }
}

/// The conflict graph, in two forms whose sizes both follow an event's own clashes.
#[derive(Clone, Debug, Default)]
pub struct Conflicts {
    /// Each event's neighbours, in rising order.
    pub neighbours: Lists<Event>,
    /// The non-zero words of each event's row of the adjacency matrix.
    pub words: Lists<Word>,
}

impl Conflicts {
    /// The graph in which any two events of one clique clash.
    pub fn new(events: usize, cliques: &[Vec<Event>]) -> Result<Self, String> {
        let shared: usize = cliques.iter().map(|clique| clique.len().pow(2) / 2).sum();
        if shared > MAX_SHARED_ATTENDANCES {
            return Err(format!(
                "too many shared attendances (pairs of one person's events): {shared}; \
                 the limit is {MAX_SHARED_ATTENDANCES}"
            ));
        }
        let mut graph = Self::default();
        let mut row = vec![0; events.div_ceil(64)];
        for (event, own) in Event::all(events).zip(memberships(events, cliques)) {
            mark(&mut row, cliques, &own);
            graph.push_row(event, &mut row);
            if graph.neighbours.items().len() > 2 * MAX_CLASHING_PAIRS {
                return Err(format!(
                    "too many pairs of clashing events; the limit is {MAX_CLASHING_PAIRS}"
                ));
            }
        }
        Ok(graph)
    }

    /// This graph with more cliques.
    pub fn extended(&self, events: usize, cliques: &[Vec<Event>]) -> Self {
        let mut graph = Self::default();
        let mut row = vec![0; events.div_ceil(64)];
        for (event, own) in Event::all(events).zip(memberships(events, cliques)) {
            self.words[event].iter().for_each(|word| row[word.index] = word.bits);
            mark(&mut row, cliques, &own);
            graph.push_row(event, &mut row);
        }
        graph
    }

    pub fn clash(&self, event: Event, other: Event) -> bool {
        self.neighbours[event].binary_search(&other).is_ok()
    }

    /// Takes the next event's row, leaving `row` clear.
    fn push_row(&mut self, event: Event, row: &mut [u64]) {
        row[event.index() / 64] &= !(1 << (event.index() % 64));
        let words = row.iter().enumerate().map(|(index, &bits)| Word { index, bits });
        self.words.push(words.filter(|word| word.bits != 0));
        self.neighbours.push(self.words[event].iter().flat_map(|word| word.events()));
        row.fill(0);
    }
}

fn memberships(events: usize, cliques: &[Vec<Event>]) -> Vec<Vec<u32>> {
    let mut memberships = vec![Vec::new(); events];
    for (index, clique) in cliques.iter().enumerate() {
        for event in clique {
            memberships[event.index()].push(index as u32);
        }
    }
    memberships
}

/// Sets the bits of the events in the `chosen` cliques.
fn mark(row: &mut [u64], cliques: &[Vec<Event>], chosen: &[u32]) {
    for event in chosen.iter().flat_map(|&clique| &cliques[clique as usize]) {
        row[event.index() / 64] |= 1 << (event.index() % 64);
    }
}
