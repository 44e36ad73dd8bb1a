//! Hall violators: sets of events that together claim more cells of a grid than they can reach.

use std::collections::BTreeMap;

use crate::ids::{Event, Grid, Id, Per, Room, Slot};
use crate::set::{Rooms, Slots};

/// An event's need for `amount` cells to itself, among its `rows` times its `columns`.
#[derive(Clone, Copy)]
pub struct Claim<const W: usize> {
    pub event: Event,
    pub amount: u32,
    pub rows: Slots<W>,
    pub columns: Rooms<W>,
}

#[derive(Default)]
pub struct Shortage {
    pub events: Vec<Event>,
    pub needed: u32,
    pub offered: u32,
}

/// The violators that a maximum flow exposes; they share no event and no cell. `open` holds each
/// row's cells. If `work` runs out some are missed, but those returned are true.
pub fn shortages<const W: usize>(
    claims: &[Claim<W>],
    open: &Per<Slot, Rooms<W>>,
    work: &mut i64,
) -> Vec<Shortage> {
    let mut flow = Flow {
        claims,
        free: open.clone(),
        live: open.clone(),
        holders: Grid::filled(open.values().len(), 64 * W, 0),
        sources: vec![None; claims.len()],
        stuck: Vec::new(),
    };
    let mut unmet = vec![0; claims.len()];
    for (index, claim) in claims.iter().enumerate() {
        if *work >= 0 {
            let met = (0..claim.amount).take_while(|_| flow.augment(index, work)).count();
            unmet[index] = claim.amount - met as u32;
        }
    }
    let mut shortages = BTreeMap::<usize, Shortage>::new();
    for (&index, part) in flow.stuck.iter().zip(parts(claims, &flow.stuck, open)) {
        let shortage = shortages.entry(part).or_default();
        shortage.events.push(claims[index].event);
        shortage.needed += claims[index].amount;
        shortage.offered += claims[index].amount - unmet[index];
    }
    shortages.into_values().collect()
}

type Cell = (Slot, Room);

struct Flow<'a, const W: usize> {
    claims: &'a [Claim<W>],
    free: Per<Slot, Rooms<W>>,
    /// The cells that no failed search has reached. No later path can use the others.
    live: Per<Slot, Rooms<W>>,
    holders: Grid<Slot, u32>,
    /// For each claim that a search has reached, who would take which of its cells.
    sources: Vec<Option<(usize, Cell)>>,
    /// The claims that failed searches reached.
    stuck: Vec<usize>,
}

impl<const W: usize> Flow<'_, W> {
    /// Finds one more cell for `root`, by the shortest chain of claims that can shift.
    fn augment(&mut self, root: usize, work: &mut i64) -> bool {
        if self.take_free_cell(root) {
            return true;
        }
        let (mut queue, mut next, mut unseen) = (vec![root], 0, self.live.clone());
        while let Some(&index) = queue.get(next) {
            next += 1;
            let claim = &self.claims[index];
            for row in claim.rows {
                let fresh = claim.columns & unseen[row];
                unseen[row] -= fresh;
                *work -= (W + fresh.len()) as i64;
                for column in fresh {
                    let holder = self.holders[(row, column)] as usize;
                    if holder == root || self.sources[holder].is_some() {
                        continue;
                    }
                    self.sources[holder] = Some((index, (row, column)));
                    queue.push(holder);
                    *work -= (W * self.free.values().len()) as i64;
                    if self.take_free_cell(holder) {
                        for &reached in &queue {
                            self.sources[reached] = None;
                        }
                        return true;
                    }
                }
            }
        }
        self.live = unseen;
        self.stuck.extend(queue);
        false
    }

    /// If the claim reaches a free cell, takes it and hands cells back along the search's path.
    fn take_free_cell(&mut self, mut index: usize) -> bool {
        let claim = &self.claims[index];
        let free_in = |row| (claim.columns & self.free[row]).first().map(|column| (row, column));
        let Some((row, column)) = claim.rows.into_iter().find_map(free_in) else { return false };
        self.free[row].remove(column);
        self.holders[(row, column)] = index as u32;
        while let Some((taker, cell)) = self.sources[index] {
            self.holders[cell] = taker as u32;
            index = taker;
        }
        true
    }
}

/// For each of the `stuck` claims, a number that it shares with those it competes with.
fn parts<const W: usize>(
    claims: &[Claim<W>],
    stuck: &[usize],
    open: &Per<Slot, Rooms<W>>,
) -> Vec<usize> {
    let mut parents: Vec<usize> = (0..stuck.len()).collect();
    for row in Slot::all(open.values().len()) {
        let mut groups: Vec<(Rooms<W>, usize)> = Vec::new();
        for (member, &index) in stuck.iter().enumerate() {
            let mut cells = claims[index].columns & open[row];
            if !claims[index].rows.contains(row) || cells.is_empty() {
                continue;
            }
            groups.retain(|&(theirs, other)| {
                let apart = (cells & theirs).is_empty();
                if !apart {
                    cells |= theirs;
                    let (ours, other) = (root(&mut parents, member), root(&mut parents, other));
                    parents[ours] = other;
                }
                apart
            });
            groups.push((cells, member));
        }
    }
    (0..stuck.len()).map(|member| root(&mut parents, member)).collect()
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}
