//! Algorithm 1: each event, the most confined first, takes the first resource that suits it.

use crate::ids::{Event, Grid, Per, Room, Slot};
use crate::problem::Problem;
use crate::published::adjacency::has;
use crate::published::matrix::{Cell, barred_for_other};
use crate::published::pace::Pace;
use crate::random::Random;
use crate::run::{Score, Worker};
use crate::set::Slots;
use crate::timetable::{Assignment, Timetable};

/// Completes `start` as far as it can, `starts` times over, and offers the best.
pub fn sequential_heuristic<const W: usize>(
    problem: &Problem<W>,
    start: &Assignment,
    starts: u64,
    worker: &mut Worker,
) {
    let timetable = Timetable::from_assignment(problem, start);
    worker.offer(&timetable, Score::UNKNOWN);
    let mut events = timetable.waiting().to_vec();
    events
        .sort_by_key(|&event| (problem.starts[event].len(), problem.suitable[event].len(), event));
    let vacant = |slot| timetable.seating().vacant(slot).into_iter().map(move |room| (slot, room));
    let resources: Vec<Cell> = problem.slots().flat_map(vacant).collect();
    let (blank, mut made) = (Draft::new(&timetable), 0);
    let pace = &mut Pace::new(worker, 64);
    while made < starts && !events.is_empty() && !pace.is_spent() && !pace.worker.reached_goal() {
        made += 1;
        let mut draft = blank.clone();
        draft.draw_order(&resources, pace.random());
        let placed = events.iter().filter(|&&event| pace.step() && draft.place(event)).count();
        if timetable.unplaced() - placed < pace.worker.best().unplaced {
            pace.worker.offer(&Timetable::from_assignment(problem, &draft.places), Score::UNKNOWN);
        }
    }
    worker.count("starts", made);
}

/// A timetable that only grows, so that a bit can stand for any number of clashes.
#[derive(Clone)]
struct Draft<'p, const W: usize> {
    problem: &'p Problem<W>,
    places: Assignment,
    /// The paper's list ρ, split by room: each vacant slot, after its position in the whole.
    resources: Per<Room, Vec<(u32, Slot)>>,
    /// Per slot, a bit for each event that clashes with one there.
    clashing: Grid<Slot, u64>,
    domains: Per<Event, Slots<W>>,
}

impl<'p, const W: usize> Draft<'p, W> {
    fn new(timetable: &Timetable<'p, W>) -> Self {
        let problem = timetable.problem;
        let mut draft = Self {
            problem,
            places: timetable.assignment(),
            resources: Per::filled(problem.spec.rooms, Vec::new()),
            clashing: Grid::filled(problem.week.slots(), problem.event_count().div_ceil(64), 0),
            domains: problem.starts.clone(),
        };
        for event in problem.events().filter(|&event| timetable.is_placed(event)) {
            draft.occupy(event, timetable.slot(event));
        }
        draft
    }

    fn draw_order(&mut self, resources: &[Cell], random: &mut Random) {
        let mut order = resources.to_vec();
        random.shuffle(&mut order);
        let slots = self.problem.week.slots();
        self.resources.values_mut().iter_mut().for_each(|list| list.reserve(slots));
        for (position, (slot, room)) in (0..).zip(order) {
            self.resources[room].push((position, slot));
        }
    }

    fn place(&mut self, event: Event) -> bool {
        let domain = self.domains[event];
        let suits = |slot| domain.contains(slot) & !has(self.clashing.row(slot), event);
        let (mut first, mut found) = (u32::MAX, None);
        for room in self.problem.suitable[event] {
            let list = &self.resources[room];
            if let Some(index) = list.iter().position(|&(at, slot)| (at > first) | suits(slot))
                && list[index].0 < first
            {
                (first, found) = (list[index].0, Some((room, index)));
            }
        }
        let Some((room, index)) = found else { return false };
        let (_, slot) = self.resources[room].remove(index);
        (self.places.slots[event], self.places.rooms[event]) = (slot, room);
        self.occupy(event, slot);
        true
    }

    fn occupy(&mut self, event: Event, slot: Slot) {
        let row = self.clashing.row_mut(slot);
        self.problem.conflicts.words[event].iter().for_each(|word| row[word.index] |= word.bits);
        for &relation in &self.problem.relations[event] {
            self.domains[relation.other] -= barred_for_other(self.problem, event, relation, slot);
        }
    }
}
