//! Large sets of events that all clash with each other, found greedily.

use crate::ids::{Event, Id};
use crate::problem::Problem;

/// Grows a clique from `seed` among its neighbours that are `eligible`. Each step adds the one
/// that keeps the most candidates.
pub fn grow<const W: usize>(
    problem: &Problem<W>,
    seed: Event,
    eligible: impl Fn(Event) -> bool,
    work: &mut i64,
) -> Vec<Event> {
    let clashes = &problem.clashes;
    let mut candidates = clashes.neighbours[seed].to_vec();
    *work -= candidates.len() as i64;
    candidates.retain(|&event| eligible(event));
    let (mut clique, mut bits) = (vec![seed], vec![0u64; problem.event_count().div_ceil(64)]);
    while *work >= 0 {
        bits.fill(0);
        for &event in &candidates {
            bits[event.index() / 64] |= 1 << (event.index() % 64);
            *work -= 8 + clashes.words[event].len() as i64;
        }
        let kept = |&event: &Event| {
            let words = clashes.words[event].iter();
            let others: u32 = words.map(|word| (word.bits & bits[word.index]).count_ones()).sum();
            (others, problem.length(event))
        };
        let Some(next) = candidates.iter().copied().max_by_key(kept) else { break };
        clique.push(next);
        candidates.retain(|&event| clashes.clash(next, event));
    }
    clique
}
