//! Limits on classes in a row.

use super::Bound::{AtMost, Itself};
use super::Scope::Date;
use super::{Day, Kind};

pub const KINDS: &[Kind] = &[
    Kind::new("max_run", Date, Itself, overrun).in_minutes(),
    Kind::new("max_block", Date, Itself, long_blocks),
    Kind::new("max_breaks", Date, AtMost, breaks).mendable(),
];

fn overrun(day: &Day) -> i32 {
    day.blocks().map(|block| (block.busy() - day.amount).max(0)).sum()
}

fn long_blocks(day: &Day) -> i32 {
    day.blocks().filter(|block| block.visits.len() > 1 && block.span() > day.amount).count() as i32
}

fn breaks(day: &Day) -> i32 {
    day.blocks().count() as i32 - 1
}
