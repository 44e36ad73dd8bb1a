//! The size limits that show only while a problem is prepared. Python checks the others.

/// Bounds the memory of the clash graph, to about 1 GB.
pub const MAX_CLASHING_PAIRS: usize = 50_000_000;
/// Bounds the time to build it, to a few seconds.
pub const MAX_SHARED_ATTENDANCES: usize = 1_000_000_000;
/// Bounds the relations that large series would make.
pub const MAX_SERIES_PAIRS: usize = 5_000_000;

pub fn pairs(items: usize) -> usize {
    items * items.saturating_sub(1) / 2
}

pub fn require_within(count: usize, limit: usize, what: &str) -> Result<(), String> {
    if count <= limit {
        return Ok(());
    }
    Err(format!("too many {what}: {}; the limit is {}", with_commas(count), with_commas(limit)))
}

fn with_commas(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use crate::ids::{Event, Id};
    use crate::problem::ClashGraph;

    #[test]
    fn a_refusal_gives_the_count_and_the_limit() {
        let refusal = ClashGraph::new(50_000, &[Event::all(50_000).collect()]).unwrap_err();
        assert_eq!(
            refusal,
            "too many pairs of one person's events: 1,249,975,000; the limit is 1,000,000,000"
        );
    }
}
