//! Students' days as a bitset of the busy students in each slot.
//!
//! Each slot also holds what flipping it would cost each student, from -3 to 3, as three planes
//! of bits. Any change to one slot then gets its delta from three population counts.

use crate::ids::{Event, Id, Slot};
use crate::kernels::{Block, Kernel};
use crate::moves::{Change, Trade};
use crate::problem::{Problem, Week};

/// Past this many blocks of students, it is quicker to visit an event's own.
const MAX_BLOCKS: usize = 8;
/// Empty periods on both sides of each day, so that every period has two neighbours each way.
const MARGIN: usize = 2;

#[derive(Clone, Debug)]
pub struct BySlot {
    /// The weight of both three in a row and a single class.
    weight: i64,
    blocks: usize,
    /// Each event's students, after an empty row for `Event::NONE`.
    attends: Vec<Block>,
    /// For each day and block of students, a run of its periods between margins.
    busy: Vec<Block>,
    run_length: usize,
    /// Per slot and block, the bits of the cost of a flip in two's complement: 1, 2 and -4.
    flip_costs: Vec<[Block; 3]>,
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
        let mut attends = vec![Block::ZERO; (problem.event_count() + 1) * blocks];
        for event in problem.events() {
            for student in spec.students[event].iter().map(|&student| student as usize) {
                attends[(event.index() + 1) * blocks + student / Block::BITS]
                    .set(student % Block::BITS);
            }
        }
        let run_length = week.periods + 2 * MARGIN;
        let mut days = Self {
            weight: weights.single_class,
            blocks,
            attends,
            busy: vec![Block::ZERO; week.days * blocks * run_length],
            run_length,
            flip_costs: vec![[Block::ZERO; 3]; week.slots() * blocks],
        };
        (0..week.days).for_each(|day| days.refresh(week, day));
        Some(days)
    }

    #[inline(always)]
    pub fn delta(&mut self, kernel: impl Kernel, week: &Week, change: &Change) -> i64 {
        let Some((from, to)) = change.ends() else {
            return self.weight * self.recounted_delta(kernel, week, change);
        };
        let mut total = Block::ZERO;
        for block in 0..self.blocks {
            let mut flipped = Block::ZERO;
            for shift in change.shifts() {
                flipped = flipped ^ self.students(shift.event, block);
            }
            total = total + self.flip_cost(kernel, week, (from, to), block, flipped);
        }
        self.weight * total.sum()
    }

    #[inline(always)]
    pub fn trade_delta(&self, kernel: impl Kernel, week: &Week, trade: Trade) -> i64 {
        let mut total = Block::ZERO;
        for block in 0..self.blocks {
            let flipped = self.students(trade.event, block) ^ self.students(trade.other, block);
            total = total + self.flip_cost(kernel, week, (trade.from, trade.to), block, flipped);
        }
        self.weight * total.sum()
    }

    #[inline(always)]
    pub fn apply(&mut self, week: &Week, change: &Change) {
        self.flip(week, change);
        for day in change.days(week) {
            self.refresh(week, day);
        }
    }

    #[inline(always)]
    fn students(&self, event: Event, block: usize) -> Block {
        self.attends[event.0.wrapping_add(1) as usize * self.blocks + block]
    }

    /// The cost of flipping two places for one block's students. A student who leaves one event
    /// for another in the same slot is not flipped.
    #[inline(always)]
    fn flip_cost(
        &self,
        kernel: impl Kernel,
        week: &Week,
        (from, to): (Slot, Slot),
        block: usize,
        flipped: Block,
    ) -> Block {
        let planes = |slot: Slot| self.flip_costs[slot.index() * self.blocks + block];
        if !from.is_some() || !to.is_some() {
            return kernel.sum_where(planes(from.min(to)), flipped);
        }
        if week.day(from) != week.day(to) {
            return kernel.sum_where(planes(from), flipped) + kernel.sum_where(planes(to), flipped);
        }
        // Within a day everyone keeps their number of classes, so only runs of three change.
        let (early, late) =
            (self.position(week, from.min(to), block), self.position(week, from.max(to), block));
        let first = &self.busy[early - MARGIN..=early + MARGIN];
        let second = &self.busy[late - MARGIN..=late + MARGIN];
        let after_first = |offset: usize| {
            if late - MARGIN + offset == early { !second[offset] } else { second[offset] }
        };
        let second = [after_first(0), after_first(1), second[2], second[3], second[4]];
        kernel.sum_where(run_costs(first), flipped) + kernel.sum_where(run_costs(&second), flipped)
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
        for block in 0..self.blocks {
            let run =
                &self.busy[(day * self.blocks + block) * self.run_length..][..self.run_length];
            let [once, twice, _] = at_least(run);
            total = total + kernel.sum_where([!twice, Block::ZERO, Block::ZERO], once);
            for three in run[MARGIN..run.len() - MARGIN].windows(3) {
                total = total
                    + kernel.sum_where([three[0], Block::ZERO, Block::ZERO], three[1] & three[2]);
            }
        }
        total.sum()
    }

    #[inline(always)]
    fn position(&self, week: &Week, slot: Slot, block: usize) -> usize {
        (week.day(slot) * self.blocks + block) * self.run_length + MARGIN + week.period(slot)
    }

    #[inline(always)]
    fn flip(&mut self, week: &Week, change: &Change) {
        for shift in change.shifts() {
            for slot in [shift.from, shift.to].into_iter().filter(|slot| slot.is_some()) {
                let first = self.position(week, slot, 0);
                for block in 0..self.blocks {
                    let position = first + block * self.run_length;
                    self.busy[position] = self.busy[position] ^ self.students(shift.event, block);
                }
            }
        }
    }

    #[inline(always)]
    fn refresh(&mut self, week: &Week, day: usize) {
        let blocks = self.blocks;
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
                self.flip_costs[slot as usize * blocks + block] = negated_where(busy, added);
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

/// What flipping the middle of five periods does to the number of runs of three.
#[inline(always)]
fn run_costs(window: &[Block]) -> [Block; 3] {
    let [odd, many] = runs_through(window);
    negated_where(window[MARGIN], [odd, many, Block::ZERO])
}

/// Negates, for the chosen students, three-bit numbers in two's complement.
#[inline(always)]
fn negated_where(chosen: Block, [one, two, four]: [Block; 3]) -> [Block; 3] {
    [one, two ^ (chosen & one), four ^ (chosen & (one | two))]
}
