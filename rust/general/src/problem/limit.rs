//! A limit with its kind and its sets.

use crate::ids::{Attendee, Event, Id};
use crate::limits::{Bound, Day, Kind, Ruler, Scope, Visit};
use crate::spec::{LimitSpec, Spec};
use crate::time::{Hours, Period};

/// Whose events a set is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Teacher(usize),
    Attendee(Attendee),
    /// The limit's own list.
    Nobody,
}

#[derive(Debug)]
pub struct Limit {
    pub kind: Kind,
    pub amount: i32,
    pause: i32,
    pub weight: Option<i64>,
    unit: i64,
    pub factor: i64,
    pub weeks: u64,
    /// If given, only these events count. In order.
    pub events: Option<Vec<Event>>,
    /// Each set's owner and position in `Spec::rulers`.
    pub sets: Vec<(Owner, usize)>,
}

impl Limit {
    pub fn new(spec: &LimitSpec) -> Result<Self, String> {
        let teachers = spec.teachers.iter().map(|&(who, ruler)| (Owner::Teacher(who), ruler));
        let attendees =
            spec.attendees.iter().map(|&(who, ruler)| (Owner::Attendee(Attendee::new(who)), ruler));
        let sorted = |events: &Vec<u32>| {
            let mut events: Vec<_> = events.iter().map(|&event| Event(event)).collect();
            events.sort_unstable();
            events
        };
        let mut kind = *Kind::named(&spec.kind)?;
        // To allow none in a week is to allow none on any date, which is cheaper to follow.
        if (kind.scope, kind.bound, spec.amount) == (Scope::Week, Bound::AtMost, 0) {
            kind.scope = Scope::Date;
        }
        Ok(Self {
            kind,
            amount: spec.amount,
            pause: spec.pause,
            weight: spec.weight,
            unit: spec.unit,
            factor: spec.factor,
            weeks: spec.weeks,
            events: spec.events.as_ref().map(sorted),
            sets: teachers.chain(attendees).chain(spec.list.map(|r| (Owner::Nobody, r))).collect(),
        })
    }

    pub fn counts(&self, event: Event) -> bool {
        self.events.as_ref().is_none_or(|events| events.binary_search(&event).is_ok())
    }

    /// What the weighted excess is divided by.
    pub fn divisor(&self, spec: &Spec) -> i64 {
        let weeks = match self.kind.scope {
            Scope::Date | Scope::Week => spec.weeks.iter().sum::<u32>().into(),
            Scope::AnyWeek | Scope::Term => 1,
        };
        weeks * if self.kind.in_minutes { self.unit } else { 1 }
    }

    /// Adds an event's hours and site to a day's visits, unless the limit does not see it.
    pub fn visit(&self, ruler: &Ruler, hours: Hours, site: u32, visits: &mut Vec<Visit>) {
        let visit = ruler.visit(hours, site);
        if self.kind.sees_uncounted || visit.counted_minutes() > 0 {
            visits.push(visit);
        }
    }

    /// A day's excess if the scope is a date, and otherwise its measure.
    pub fn value(&self, ruler: &Ruler, periods: &[Period], visits: &[Visit]) -> i32 {
        if visits.is_empty() {
            return 0;
        }
        let Self { amount, pause, kind, .. } = *self;
        let measure = (kind.measure)(&Day { visits, amount, pause, window: ruler.window, periods });
        if kind.scope == Scope::Date { kind.bound.excess(measure, amount) } else { measure }
    }
}
