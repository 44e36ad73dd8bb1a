//! Students' days as a bitset of the busy students in each slot.
//!
//! Each slot also holds what flipping it would cost each student, from -3 to 3, as three planes
//! of bits. Any change to one slot is then priced by three population counts.

use crate::ids::{Event, Grid, Id, Slot};
use crate::kernels::{Block, Kernel};
use crate::moves::Change;
use crate::problem::{Problem, Week};

/// Past this many blocks of students, it is quicker to visit an event's own.
const MAX_BLOCKS: usize = 8;
/// Empty periods on both sides of each day, so that every period has two neighbours each way.
const MARGIN: usize = 2;

#[derive(Clone, Debug)]
pub struct BySlot {
    /// The weight of both three in a row and a single class.
    weight: i64,
    attends: Grid<Event, Block>,
    /// For each day and block of students, a run of its periods between margins.
    busy: Vec<Block>,
    run_length: usize,
    /// Per slot and block, the bits of the cost of a flip in two's complement: 1, 2 and -4.
    flip_costs: Grid<Slot, [Block; 3]>,
}

impl BySlot {
    /// `None` if the problem has many students, long events or weights that the planes cannot hold.
    pub fn new<const W: usize>(problem: &Problem<W>) -> Option<Self> {
        let (spec, week) = (&problem.spec, &problem.week);
        let blocks =
            spec.students.items().iter().max().map_or(0, |&last| last as usize / Block::BITS) + 1;
        let weights = spec.weights;
        let plain = weights.idle_gap == 0 && weights.three_in_a_row == weights.single_class;
        if !plain || problem.has_long_events || blocks > MAX_BLOCKS {
            return None;
        }
        let mut attends = Grid::filled(problem.event_count(), blocks, Block::ZERO);
        for event in problem.events() {
            for student in spec.students[event].iter().map(|&student| student as usize) {
                attends.row_mut(event)[student / Block::BITS].set(student % Block::BITS);
            }
        }
        let run_length = week.periods + 2 * MARGIN;
        let mut days = Self {
            weight: weights.single_class,
            attends,
            busy: vec![Block::ZERO; week.days * blocks * run_length],
            run_length,
            flip_costs: Grid::filled(week.slots(), blocks, [Block::ZERO; 3]),
        };
        (0..week.days).for_each(|day| days.refresh(week, day));
        Some(days)
    }

    #[inline(always)]
    pub fn delta(&mut self, kernel: impl Kernel, week: &Week, change: &Change) -> i64 {
        let violations = match change.ends() {
            Some((slot, Slot::NONE) | (Slot::NONE, slot)) => self.flip_cost(kernel, change, [slot]),
            Some((from, to)) if week.day(from) != week.day(to) => {
                self.flip_cost(kernel, change, [from, to])
            }
            Some((from, to)) => self.cost_within_day(kernel, week, change, from, to),
            None => self.recounted_delta(kernel, week, change),
        };
        self.weight * violations
    }

    #[inline(always)]
    pub fn apply(&mut self, week: &Week, change: &Change) {
        self.flip(week, change);
        for day in change.days(week) {
            self.refresh(week, day);
        }
    }

    /// The students of one block whose slots the change flips. Those who leave one event for
    /// another in the same slot cancel out.
    #[inline(always)]
    fn flipped(&self, change: &Change, block: usize) -> Block {
        let mut flipped = Block::ZERO;
        for shift in change.shifts() {
            flipped =
                flipped ^ self.attends.cells()[shift.event.index() * self.attends.width() + block];
        }
        flipped
    }

    #[inline(always)]
    fn flip_cost<const N: usize>(
        &self,
        kernel: impl Kernel,
        change: &Change,
        slots: [Slot; N],
    ) -> i64 {
        let [mut ones, mut twos, mut fours] = [Block::ZERO; 3];
        let blocks = self.attends.width();
        for block in 0..blocks {
            let flipped = self.flipped(change, block);
            for slot in slots {
                let [one, two, four] = self.flip_costs.cells()[slot.index() * blocks + block];
                ones = ones + kernel.count(flipped & one);
                twos = twos + kernel.count(flipped & two);
                fours = fours + kernel.count(flipped & four);
            }
        }
        // `!x + 1` is `-x` in each of the four words.
        let pairs = twos + !(fours + fours);
        (ones + pairs + pairs).sum() + 8
    }

    /// An exchange within a day leaves everyone's number of classes alone, so only runs count.
    #[inline(always)]
    fn cost_within_day(
        &mut self,
        kernel: impl Kernel,
        week: &Week,
        change: &Change,
        from: Slot,
        to: Slot,
    ) -> i64 {
        let mut total = Block::ZERO;
        for block in 0..self.attends.width() {
            let flipped = self.flipped(change, block);
            let (first, second) =
                (self.position(week, from, block), self.position(week, to, block));
            self.busy[first] = self.busy[first] ^ flipped;
            for position in [first, second] {
                let window = &self.busy[position - MARGIN..=position + MARGIN];
                // Who gains a class there. The first slot is flipped already and the second not.
                let gains = if position == first { window[MARGIN] } else { !window[MARGIN] };
                let [odd, many] = runs_through(window);
                let [one, two, four] = negated_where(!gains, [odd, many, Block::ZERO]);
                let (two, four) = (kernel.count(flipped & two), kernel.count(flipped & four));
                let pairs = two + !(four + four);
                total = total + kernel.count(flipped & one) + pairs + pairs;
            }
            self.busy[first] = self.busy[first] ^ flipped;
        }
        total.sum() + 16 * self.attends.width() as i64
    }

    #[inline(always)]
    fn recounted_delta(&mut self, kernel: impl Kernel, week: &Week, change: &Change) -> i64 {
        let mut delta = 0;
        for sign in [1, -1] {
            self.flip(week, change);
            for day in change.days(week) {
                delta += sign * self.day_cost(kernel, day);
            }
        }
        delta
    }

    #[inline(always)]
    fn day_cost(&self, kernel: impl Kernel, day: usize) -> i64 {
        let mut total = Block::ZERO;
        for block in 0..self.attends.width() {
            let run = &self.busy[(day * self.attends.width() + block) * self.run_length..]
                [..self.run_length];
            let [once, twice, _] = at_least(run);
            total = total + kernel.count(once & !twice);
            for three in run[MARGIN..run.len() - MARGIN].windows(3) {
                total = total + kernel.count(three[0] & three[1] & three[2]);
            }
        }
        total.sum()
    }

    #[inline(always)]
    fn position(&self, week: &Week, slot: Slot, block: usize) -> usize {
        (week.day(slot) * self.attends.width() + block) * self.run_length
            + MARGIN
            + week.period(slot)
    }

    #[inline(always)]
    fn flip(&mut self, week: &Week, change: &Change) {
        for shift in change.shifts() {
            for slot in [shift.from, shift.to].into_iter().filter(|slot| slot.is_some()) {
                let first = self.position(week, slot, 0);
                for (block, &students) in self.attends.row(shift.event).iter().enumerate() {
                    let busy = &mut self.busy[first + block * self.run_length];
                    *busy = *busy ^ students;
                }
            }
        }
    }

    #[inline(always)]
    fn refresh(&mut self, week: &Week, day: usize) {
        let blocks = self.attends.width();
        for block in 0..blocks {
            let run = &self.busy[(day * blocks + block) * self.run_length..][..self.run_length];
            let [once, twice, thrice] = at_least(run);
            for (slot, window) in week.slots_of(day).zip(run.windows(2 * MARGIN + 1)) {
                let busy = window[MARGIN];
                let one_other = (busy & twice) | (!busy & once);
                let two_others = (busy & thrice) | (!busy & twice);
                // A class here makes a single class, ends one (-1), or completes runs of three.
                let ends_single = one_other & !two_others;
                let [odd, many] = runs_through(window);
                let added = [odd | !two_others, many | ends_single, ends_single];
                self.flip_costs.cells_mut()[slot as usize * blocks + block] =
                    negated_where(busy, added);
            }
        }
    }
}

/// Who has at least one, two and three classes in a run of periods.
#[inline(always)]
fn at_least(run: &[Block]) -> [Block; 3] {
    let [mut once, mut twice, mut thrice] = [Block::ZERO; 3];
    for &busy in &run[MARGIN..run.len() - MARGIN] {
        thrice = thrice | (twice & busy);
        twice = twice | (once & busy);
        once = once | busy;
    }
    [once, twice, thrice]
}

/// The two bits of how many runs of three a class in the middle of five periods is part of.
#[inline(always)]
fn runs_through(window: &[Block]) -> [Block; 2] {
    let (before, around, after) =
        (window[0] & window[1], window[1] & window[3], window[3] & window[4]);
    [before ^ around ^ after, around & (before | after)]
}

/// Negates, for the chosen students, three-bit numbers in two's complement.
#[inline(always)]
fn negated_where(chosen: Block, [one, two, four]: [Block; 3]) -> [Block; 3] {
    [one, two ^ (chosen & one), four ^ (chosen & (one | two))]
}
