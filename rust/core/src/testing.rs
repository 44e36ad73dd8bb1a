//! Random problems, and a slow recount of every rule to hold the incremental state to.

use crate::ids::{Event, Grid, Id, Lists, Per, Room, Slot};
use crate::problem::{Spec, Weights};
use crate::random::Random;
use crate::timetable::Assignment;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub days: usize,
    pub periods: usize,
    pub rooms: usize,
    pub events: usize,
    pub students: usize,
    /// Whether to go beyond the benchmarks' rules: long events, closures, weights and the rest.
    pub every_rule: bool,
}

pub const fn shape(
    days: usize,
    periods: usize,
    rooms: usize,
    events: usize,
    students: usize,
    every_rule: bool,
) -> Shape {
    Shape { days, periods, rooms, events, students, every_rule }
}

pub fn random_spec(shape: Shape, seed: u64) -> Spec {
    let Shape { days, periods, rooms, events, students, every_rule } = shape;
    let (random, slots) = (&mut Random::new(seed), days * periods);
    let extra = |chance: f64| if every_rule { chance } else { 0.0 };
    let flags = |random: &mut Random, count: usize, missing: f64| {
        (0..count).map(|_| random.uniform() >= missing).collect::<Vec<bool>>()
    };
    let people = |random: &mut Random, count: usize, events_each: f64| -> Lists<u32> {
        let mut attends = || random.uniform() < events_each / events as f64;
        (0..events).map(|_| (0..count as u32).filter(|_| attends()).collect::<Vec<_>>()).collect()
    };
    let weight =
        |random: &mut Random, plain| if every_rule { random.below(4) as i64 } else { plain };
    // With many students, keep the clash graph sparse enough for moves to be possible.
    let events_each = (0.8 * events as f64 / (students as f64).sqrt()).min(slots as f64 / 3.0);
    let enrolled = people(random, students, events_each);
    let any_event = |random: &mut Random| Event::new(random.below(events));
    Spec {
        days,
        periods,
        rooms,
        weights: Weights {
            last_period: weight(random, 1),
            three_in_a_row: weight(random, 1),
            single_class: weight(random, 1),
            idle_gap: weight(random, 0),
        },
        open_slots: flags(random, slots, extra(0.1)),
        room_open: Grid::new(flags(random, rooms * slots, extra(0.1)), slots),
        seats: Per::from_fn(events, |event| enrolled[event].len() as u32),
        students: enrolled,
        teachers: people(random, 3, extra(2.0)),
        lengths: Per::from_fn(events, |_| {
            if random.uniform() < extra(0.3) { 2 + random.below(2) as u32 } else { 1 }
        }),
        series: Per::from_fn(events, |_| {
            (random.uniform() < extra(0.3)).then(|| random.below(events / 4 + 1) as u32)
        }),
        precedence: (0..events / 4).map(|_| (any_event(random), any_event(random))).collect(),
        suitable: Grid::new(flags(random, events * rooms, 1.0 - 2.0 / (rooms as f64 + 1.0)), rooms),
        starts: Grid::new(flags(random, events * slots, 0.15), slots),
        slot_costs: every_rule.then(|| {
            Grid::new((0..events * slots).map(|_| random.below(3) as i64).collect(), slots)
        }),
    }
}

fn fills(spec: &Spec, slots: &Per<Event, Slot>, event: Event, slot: Slot) -> bool {
    slots[event].is_some() && slots[event].span(spec.lengths[event]).any(|own| own == slot)
}

/// Whether the times keep every rule that does not concern rooms.
pub fn times_are_valid(spec: &Spec, slots: &Per<Event, Slot>) -> bool {
    let placed: Vec<Event> = Event::all(spec.events()).filter(|&e| slots[e].is_some()).collect();
    let day = |slot: u32| slot as usize / spec.periods;
    let end = |event: Event| slots[event].0 + spec.lengths[event];
    let share =
        |lists: &Lists<u32>, a: Event, b: Event| lists[a].iter().any(|x| lists[b].contains(x));
    let alone_is_valid = |&e: &Event| {
        spec.starts[(e, slots[e])]
            && day(slots[e].0) == day(end(e) - 1)
            && (slots[e].0..end(e)).all(|slot| spec.open_slots[slot as usize])
    };
    let pair_is_valid = |a: Event, b: Event| {
        let overlap = slots[a].0 < end(b) && slots[b].0 < end(a);
        let same_series = spec.series[a].is_some() && spec.series[a] == spec.series[b];
        !(overlap && (share(&spec.students, a, b) || share(&spec.teachers, a, b))
            || same_series && day(slots[a].0) == day(slots[b].0))
    };
    placed.iter().all(alone_is_valid)
        && placed.iter().all(|&a| placed.iter().all(|&b| a >= b || pair_is_valid(a, b)))
        && (spec.precedence.iter())
            .all(|&(a, b)| !slots[a].is_some() || !slots[b].is_some() || end(a) <= slots[b].0)
}

/// Whether the event could have this room, given the rooms of the events before it.
pub fn room_is_valid(spec: &Spec, assignment: &Assignment, event: Event) -> bool {
    let (slots, room) = (&assignment.slots, assignment.rooms[event]);
    let is_free = |slot: Slot| {
        spec.room_open[(room, slot)]
            && Event::all(event.index())
                .all(|e| assignment.rooms[e] != room || !fills(spec, slots, e, slot))
    };
    if !slots[event].is_some() {
        return !room.is_some();
    }
    spec.suitable[(event, room)] && slots[event].span(spec.lengths[event]).all(is_free)
}

pub fn is_valid(spec: &Spec, assignment: &Assignment) -> bool {
    times_are_valid(spec, &assignment.slots)
        && Event::all(spec.events()).all(|event| room_is_valid(spec, assignment, event))
}

/// Whether any choice of rooms suits these times, by trying them all.
pub fn rooms_exist(spec: &Spec, slots: &Per<Event, Slot>) -> bool {
    fn extend(spec: &Spec, assignment: &mut Assignment, event: Event) -> bool {
        if event.index() == spec.events() {
            return true;
        }
        if !assignment.slots[event].is_some() {
            return extend(spec, assignment, Event(event.0 + 1));
        }
        Room::all(spec.rooms).any(|room| {
            assignment.rooms[event] = room;
            room_is_valid(spec, assignment, event) && extend(spec, assignment, Event(event.0 + 1))
        })
    }
    let rooms = Per::filled(spec.events(), Room::NONE);
    extend(spec, &mut Assignment { slots: slots.clone(), rooms }, Event(0))
}

pub fn soft_cost(spec: &Spec, slots: &Per<Event, Slot>) -> i64 {
    let (mut cost, weights) = (0, spec.weights);
    for events in spec.students.by_person() {
        let mut week = vec![false; spec.slots()];
        for &event in events.iter().filter(|&&event| slots[event].is_some()) {
            slots[event].span(spec.lengths[event]).for_each(|slot| week[slot.index()] = true);
        }
        for (busy, open) in week.chunks(spec.periods).zip(spec.open_slots.chunks(spec.periods)) {
            let is_idle = |&p: &usize| {
                open[p] && !busy[p] && busy[..p].contains(&true) && busy[p..].contains(&true)
            };
            let last = open.iter().rposition(|&open| open).is_some_and(|period| busy[period]);
            cost += weights.last_period * i64::from(last)
                + weights.three_in_a_row
                    * busy.windows(3).filter(|run| *run == [true; 3]).count() as i64
                + weights.single_class * i64::from(busy.iter().filter(|&&busy| busy).count() == 1)
                + weights.idle_gap * (0..spec.periods).filter(is_idle).count() as i64;
        }
    }
    let placed = Event::all(spec.events()).filter(|&event| slots[event].is_some());
    cost + spec.slot_costs.as_ref().map_or(0, |costs| placed.map(|e| costs[(e, slots[e])]).sum())
}
