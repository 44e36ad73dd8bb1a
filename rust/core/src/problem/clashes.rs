//! Which events may not overlap.

use super::limits::{MAX_CLASHING_PAIRS, MAX_SHARED_ATTENDANCES, pairs, require_within};
use crate::ids::{Event, Id, Lists};
use crate::set::Bits;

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

/// The clash graph, in two forms whose sizes both follow an event's own clashes.
#[derive(Clone, Debug, Default)]
pub struct ClashGraph {
    /// Each event's neighbours, in rising order.
    pub neighbours: Lists<Event>,
    /// The non-zero words of each event's row of the adjacency matrix.
    pub words: Lists<Word>,
}

impl ClashGraph {
    /// The graph in which any two events of one clique clash.
    pub fn new(events: usize, cliques: &[Vec<Event>]) -> Result<Self, String> {
        let shared: usize = cliques.iter().map(|clique| pairs(clique.len())).sum();
        require_within(shared, MAX_SHARED_ATTENDANCES, "pairs of one person's events")?;
        let (memberships, mut row) = (memberships(events, cliques), vec![0; events.div_ceil(64)]);
        if shared > MAX_CLASHING_PAIRS {
            // Count first, so that a refusal takes no memory.
            let mut ends = 0;
            for own in memberships.iter().filter(|own| !own.is_empty()) {
                mark(&mut row, cliques, own);
                ends += row.iter().map(|word| word.count_ones() as usize).sum::<usize>() - 1;
                row.fill(0);
            }
            require_within(ends / 2, MAX_CLASHING_PAIRS, "pairs of events that clash")?;
        }
        let mut graph = Self::default();
        for (event, own) in Event::all(events).zip(&memberships) {
            mark(&mut row, cliques, own);
            graph.push_row(event, &mut row);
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
