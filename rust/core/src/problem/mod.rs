//! The immutable, preprocessed input.

mod clashes;
mod kinship;
mod limits;
mod narrow;
mod relations;
mod spec;
mod week;

use std::sync::{Arc, OnceLock};

pub use clashes::{ClashGraph, Word};
pub use kinship::Kinship;
pub use relations::{Relation, Rule};
pub use spec::{Spec, Weights};
pub use week::Week;

use crate::ids::{Event, Id, Lists, Per, Room, Slot};
use crate::set::{Rooms, Slots};

/// Cheap to clone: the large tables are shared.
#[derive(Clone, Debug)]
pub struct Problem<const W: usize> {
    pub spec: Arc<Spec>,
    pub week: Week,
    pub clashes: Arc<ClashGraph>,
    pub relations: Arc<Lists<Relation>>,
    pub suitable: Per<Event, Rooms<W>>,
    /// Where each event may start, with some suitable room open throughout.
    pub starts: Per<Event, Slots<W>>,
    pub open_rooms: Per<Slot, Rooms<W>>,
    /// How sought after each room is: the sum over the events that it suits of one over their
    /// number of rooms.
    pub demand: Per<Room, f32>,
    pub lengths: Per<Event, u32>,
    pub has_long_events: bool,
    /// The slots in which starting may have a cost of its own.
    pub costly_starts: Slots<W>,
    /// What each event costs if it reaches into a day's last period.
    last_period_costs: Per<Event, i64>,
    kinship: Arc<OnceLock<Option<Arc<Kinship>>>>,
}

impl<const W: usize> Problem<W> {
    /// Fails only if the problem is past a size limit.
    pub fn new(spec: Spec) -> Result<Self, String> {
        assert!(spec.slots().max(spec.rooms) <= 64 * W && (1..=64).contains(&spec.periods));
        let events = spec.events();
        let relations = relations::relations(&spec)?;
        let mut cliques = spec.students.by_person();
        cliques.extend(spec.teachers.by_person());
        for event in Event::all(events) {
            let later = relations[event].iter().filter(|relation| relation.other > event);
            cliques.extend(later.map(|relation| vec![event, relation.other]));
        }
        let open_rooms = |slot: Slot| {
            let is_open =
                |&room: &Room| spec.open_slots[slot.index()] && spec.room_open[(room, slot)];
            Room::all(spec.rooms).filter(is_open).collect()
        };
        let mut problem = Self {
            week: Week::new(&spec),
            clashes: Arc::new(ClashGraph::new(events, &cliques)?),
            relations: Arc::new(relations),
            suitable: Per::from_fn(events, |event| Rooms::from_flags(spec.suitable.row(event))),
            starts: Per::from_fn(events, |event| Slots::from_flags(spec.starts.row(event))),
            open_rooms: Per::from_fn(spec.slots(), open_rooms),
            demand: Per::filled(spec.rooms, 0.0),
            lengths: spec.lengths.clone(),
            has_long_events: spec.lengths.values().iter().any(|&length| length > 1),
            costly_starts: Slots::EMPTY,
            last_period_costs: Per::from_fn(events, |event| {
                spec.weights.last_period * spec.students[event].len() as i64
            }),
            kinship: Arc::default(),
            spec: Arc::new(spec),
        };
        for &(earlier, later) in &problem.spec.precedence {
            if earlier == later {
                problem.starts[earlier] = Slots::EMPTY;
            }
        }
        problem.drop_roomless_starts();
        let costs = |&at: &Slot| {
            problem
                .events()
                .any(|e| problem.starts[e].contains(at) && problem.start_cost(e, at) != 0)
        };
        problem.costly_starts = problem.slots().filter(costs).collect();
        for rooms in problem.suitable.values() {
            let share = 1.0 / rooms.len() as f32;
            rooms.into_iter().for_each(|room| problem.demand[room] += share);
        }
        Ok(problem)
    }

    /// The same problem in sets of `V` words, which must be enough.
    pub fn resized<const V: usize>(&self) -> Problem<V> {
        Problem {
            spec: self.spec.clone(),
            week: self.week.clone(),
            clashes: self.clashes.clone(),
            relations: self.relations.clone(),
            suitable: Per::from_fn(self.event_count(), |event| self.suitable[event].resized()),
            starts: Per::from_fn(self.event_count(), |event| self.starts[event].resized()),
            open_rooms: Per::from_fn(self.week.slots(), |slot| self.open_rooms[slot].resized()),
            demand: self.demand.clone(),
            lengths: self.lengths.clone(),
            has_long_events: self.has_long_events,
            costly_starts: self.costly_starts.resized(),
            last_period_costs: self.last_period_costs.clone(),
            kinship: self.kinship.clone(),
        }
    }

    #[inline(always)]
    pub fn event_count(&self) -> usize {
        self.lengths.values().len()
    }

    #[inline(always)]
    pub fn events(&self) -> impl DoubleEndedIterator<Item = Event> + Clone + use<W> {
        Event::all(self.event_count())
    }

    #[inline(always)]
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = Slot> + Clone + use<W> {
        Slot::all(self.week.slots())
    }

    #[inline(always)]
    pub fn length(&self, event: Event) -> u32 {
        if self.has_long_events { self.lengths[event] } else { 1 }
    }

    /// The slots that the event fills if it starts at `start`.
    #[inline(always)]
    pub fn span(&self, event: Event, start: Slot) -> impl Iterator<Item = Slot> + Clone + use<W> {
        start.span(self.length(event))
    }

    /// The suitable rooms that are open throughout the event, if it starts at `start`.
    #[inline(always)]
    pub fn rooms_for(&self, event: Event, start: Slot) -> Rooms<W> {
        self.span(event, start)
            .fold(self.suitable[event], |rooms, slot| rooms & self.open_rooms[slot])
    }

    /// The part of the soft cost that depends on this event's start alone; 0 for `Slot::NONE`.
    #[inline(always)]
    pub fn start_cost(&self, event: Event, start: Slot) -> i64 {
        if !start.is_some() {
            return 0;
        }
        let reaches_last = self.week.is_last(Slot(start.0 + self.length(event) - 1));
        let preference = self.spec.slot_costs.as_ref().map_or(0, |costs| costs[(event, start)]);
        preference + i64::from(reaches_last) * self.last_period_costs[event]
    }

    /// The starts of `event` that break `relation` while its other event starts at `start`.
    #[inline(always)]
    pub fn barred_by(&self, event: Event, relation: Relation, start: Slot) -> Slots<W> {
        Slots::range(match relation.rule {
            Rule::Earlier => 0..start.0 + self.length(relation.other),
            Rule::Later => (start.0 + 1).saturating_sub(self.length(event))..u32::MAX,
            Rule::AnotherDay => self.week.slots_of(self.week.day(start)),
        })
    }

    /// `None` if the problem is too large. It is worked out once, for this problem and its copies.
    pub fn kinship(&self) -> Option<Arc<Kinship>> {
        let new = || Kinship::new(&self.clashes, &self.spec.students, self.event_count());
        self.kinship.get_or_init(|| new().map(Arc::new)).clone()
    }

    /// The number of events that have nowhere to go even in an empty timetable.
    pub fn unplaceable(&self) -> usize {
        self.starts.values().iter().filter(|starts| starts.is_empty()).count()
    }

    fn drop_roomless_starts(&mut self) {
        for event in self.events() {
            let usable = |&start: &Slot| {
                self.week.period(start) + self.length(event) as usize <= self.week.periods
                    && !self.rooms_for(event, start).is_empty()
            };
            self.starts[event] = self.starts[event].into_iter().filter(usable).collect();
        }
    }
}
