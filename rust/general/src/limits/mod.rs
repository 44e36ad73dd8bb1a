//! The kinds of limit. Each measures one day; the search knows none of them by name.

mod blocks;
mod buildings;
mod classes;
mod day;
mod gaps;
mod hours;
mod lunch;
mod periods;
mod rooms;

pub use day::{Day, Ruler, Visit};

const KINDS: &[&[Kind]] = &[
    blocks::KINDS,
    buildings::KINDS,
    classes::KINDS,
    gaps::KINDS,
    hours::KINDS,
    lunch::KINDS,
    periods::KINDS,
    rooms::KINDS,
];

/// What the measure is taken over, before it is held to the amount.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// Each date that has an event.
    Date,
    /// The sum of each week's dates.
    Week,
    /// The sum of the days of the week, with all weeks laid over one another.
    AnyWeek,
    /// All events as if on one day.
    Term,
}

/// How a measure gives the excess.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtMost,
    AtLeast,
    /// The measure is the excess.
    Itself,
}

impl Bound {
    /// The excess is `max(0, slope * measure + offset)`.
    pub fn line(self, amount: i32) -> (i32, i32) {
        match self {
            Self::AtMost => (1, -amount),
            Self::AtLeast => (-1, amount),
            Self::Itself => (1, 0),
        }
    }

    pub fn excess(self, measure: i32, amount: i32) -> i32 {
        let (slope, offset) = self.line(amount);
        (slope * measure + offset).max(0)
    }
}

/// What a measure reads as a visit's `site`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    Nothing,
    Building,
    Room,
}

#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub name: &'static str,
    /// It is never given an empty day, whose measure is 0.
    pub measure: fn(&Day) -> i32,
    pub scope: Scope,
    pub bound: Bound,
    pub site: Site,
    pub in_minutes: bool,
    /// Whether placing another event can mend an excess.
    pub mendable: bool,
    /// Whether it sees events that have no counted minute.
    pub sees_uncounted: bool,
}

impl Kind {
    const fn new(name: &'static str, scope: Scope, bound: Bound, measure: fn(&Day) -> i32) -> Self {
        Self {
            name,
            measure,
            scope,
            bound,
            site: Site::Nothing,
            in_minutes: false,
            mendable: matches!(bound, Bound::AtLeast),
            sees_uncounted: false,
        }
    }

    const fn in_minutes(self) -> Self {
        Self { in_minutes: true, ..self }
    }

    const fn mendable(self) -> Self {
        Self { mendable: true, ..self }
    }

    const fn seeing_uncounted(self) -> Self {
        Self { sees_uncounted: true, ..self }
    }

    const fn by(self, site: Site) -> Self {
        Self { site, ..self }
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        KINDS.iter().copied().flatten()
    }

    pub fn named(name: &str) -> Result<&'static Self, String> {
        Self::all().find(|kind| kind.name == name).ok_or_else(|| format!("no limit {name:?}"))
    }
}
