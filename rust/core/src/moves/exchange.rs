//! Moves that trade events between two times, and leave the same events placed.
//!
//! Each returns whether its plan keeps every rule but the rooms, which `Timetable::apply` settles.

use super::{Change, Shift};
use crate::ids::{Event, Slot};
use crate::timetable::{BlockerCounts, Timetable};

/// Moves an event to `to`; what clashes with it there comes back, and so on, up to `most` events.
/// A long event trades its whole span, and the chain must lie within the two spans.
#[inline(always)]
pub fn kempe_chain<const W: usize>(
    timetable: &Timetable<W>,
    event: Event,
    to: Slot,
    most: usize,
    change: &mut Change,
) -> bool {
    grow_chain(timetable, (event, to), most, |_, _| false, change)
}

/// The same chain as [`kempe_chain`], found sooner: most events clash only with the one that
/// drew them into the chain, and the count shows it.
#[inline(always)]
pub fn counted_kempe_chain<const W: usize>(
    timetable: &Timetable<W>,
    blocker_counts: &BlockerCounts,
    (event, to): (Event, Slot),
    most: usize,
    change: &mut Change,
) -> bool {
    let counts_suffice = timetable.problem.length(event) == 1;
    let is_end = |link, slot| {
        counts_suffice & (blocker_counts.count(link, slot) == u32::from(link != event))
    };
    grow_chain(timetable, (event, to), most, is_end, change)
}

#[inline(always)]
fn grow_chain<const W: usize>(
    timetable: &Timetable<W>,
    (event, to): (Event, Slot),
    most: usize,
    is_end: impl Fn(Event, Slot) -> bool,
    change: &mut Change,
) -> bool {
    let (problem, from) = (timetable.problem, timetable.slot(event));
    if !timetable.domain(event).contains(to) {
        return false;
    }
    let spans = Spans { first: from, second: to, length: problem.length(event) };
    change.begin(event, from, to);
    let mut next = 0;
    while let Some(&shift) = change.shifts().get(next) {
        next += 1;
        if is_end(shift.event, shift.to) {
            continue;
        }
        for slot in problem.span(shift.event, shift.to) {
            for other in timetable.blockers(shift.event, slot) {
                let is_new = !change.contains(other);
                if is_new && (change.shifts().len() >= most || !spans.add(timetable, other, change))
                {
                    return false;
                }
            }
        }
    }
    spans.keeps_relations(timetable, change)
}

/// Trades everything in one slot for everything in another.
#[inline(always)]
pub fn exchange_slots<const W: usize>(
    timetable: &Timetable<W>,
    first: Slot,
    second: Slot,
    change: &mut Change,
) -> bool {
    let spans = Spans { first, second, length: 1 };
    change.clear();
    let mut events = timetable.events_in(first).chain(timetable.events_in(second));
    events.all(|event| spans.add(timetable, event, change)) && !change.shifts().is_empty()
}

/// Two runs of slots of equal length, between which events keep their offsets.
#[derive(Clone, Copy)]
struct Spans {
    first: Slot,
    second: Slot,
    length: u32,
}

impl Spans {
    /// Sends the event across, if it lies within one span and may start in the other.
    #[inline(always)]
    fn add<const W: usize>(
        self,
        timetable: &Timetable<W>,
        event: Event,
        change: &mut Change,
    ) -> bool {
        let from = timetable.slot(event);
        let in_first = from.0.wrapping_sub(self.first.0) < self.length;
        let (here, there) =
            if in_first { (self.first, self.second) } else { (self.second, self.first) };
        let offset = from.0.wrapping_sub(here.0);
        let to = Slot(there.0.wrapping_add(offset));
        let crosses = self.first.0.abs_diff(self.second.0) >= self.length
            && offset < self.length
            && offset + timetable.problem.length(event) <= self.length
            && timetable.domain(event).contains(to);
        if crosses {
            change.push(event, from, to);
        }
        crosses
    }

    /// Domains assume that the other event of a relation stays put. In single slots they are
    /// safe all the same, but in longer spans two related events can pass each other.
    #[inline(always)]
    fn keeps_relations<const W: usize>(self, timetable: &Timetable<W>, change: &Change) -> bool {
        let problem = timetable.problem;
        let keeps = |shift: &Shift| {
            problem.relations[shift.event].iter().all(|&relation| {
                let moved = change.shifts().iter().find(|other| other.event == relation.other);
                moved.is_none_or(|other| {
                    !problem.barred_by(shift.event, relation, other.to).contains(shift.to)
                })
            })
        };
        self.length == 1 || change.shifts().iter().all(keeps)
    }
}
