//! The kinds of link. Each says whether a pair passes; the search knows none of them by name.

mod days;
mod gaps;
mod hours;
mod order;
mod rooms;
mod sequence;
mod weeks;

use crate::ids::Room;
use crate::time::{Eight, Mask, Period, Time};

const KINDS: &[&[Kind]] = &[
    days::KINDS,
    gaps::KINDS,
    hours::KINDS,
    order::KINDS,
    rooms::KINDS,
    sequence::KINDS,
    weeks::KINDS,
];

/// What a test may depend on, beside the pair.
#[derive(Clone, Copy)]
pub struct Terms<'p> {
    pub amount: i32,
    /// Each day's periods.
    pub periods: &'p [Vec<Period>],
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// One person could attend both. The engine keeps this beside the clashes of people.
    Attendees,
    /// The same, with no travel. It is as common, and takes the same quick path.
    NoOverlap,
    Times {
        passes: fn(Time, Time, Terms) -> bool,
        /// Which of eight times fail with another, given whether they are listed before it.
        failing: fn(&Eight, bool, Time, Terms) -> Mask,
    },
    Rooms {
        passes: fn((Time, Room), (Time, Room), Terms) -> bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub name: &'static str,
    pub test: Test,
    /// Whether only neighbours in the list are tested, and not every pair.
    pub neighbours_only: bool,
}

impl Kind {
    const fn new(name: &'static str, test: Test) -> Self {
        Self { name, test, neighbours_only: false }
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        KINDS.iter().copied().flatten()
    }

    pub fn named(name: &str) -> Result<&'static Self, String> {
        Self::all().find(|kind| kind.name == name).ok_or_else(|| format!("no link {name:?}"))
    }

    /// The pairs that it tests among some items.
    pub fn pairs<T: Copy>(&self, items: &[T]) -> impl Iterator<Item = (T, T)> {
        let reach = if self.neighbours_only { 1 } else { usize::MAX };
        items.iter().enumerate().flat_map(move |(index, &first)| {
            items[index + 1..].iter().take(reach).map(move |&second| (first, second))
        })
    }
}

/// A kind that tests times alone, from its name and whether a pair passes.
macro_rules! on_times {
    ($name:literal, $passes:expr) => {{
        const PASSES: fn($crate::time::Time, $crate::time::Time, $crate::links::Terms) -> bool =
            $passes;
        let test = $crate::links::Test::Times {
            passes: PASSES,
            failing: |times, leads, other, terms| {
                if leads {
                    times.test(|time| !PASSES(time, other, terms))
                } else {
                    times.test(|time| !PASSES(other, time, terms))
                }
            },
        };
        $crate::links::Kind::new($name, test)
    }};
}
use on_times;

/// Whether one set of bits contains the other.
#[inline(always)]
fn nested(first: u64, second: u64) -> bool {
    (first & !second == 0) | (second & !first == 0)
}
