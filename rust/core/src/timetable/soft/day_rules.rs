//! What a pattern of busy periods costs one student on one day.

use crate::problem::Weights;

/// Days of up to this many periods have the cost of every pattern in a table. One more
/// doubles it, and it must stay in the first-level cache.
pub const MAX_TABULATED_PERIODS: usize = 12;

#[derive(Clone, Debug)]
pub struct DayRules {
    weights: Weights,
    open: u64,
    table: Vec<i32>,
}

impl DayRules {
    pub fn new(weights: Weights, open: u64, periods: usize) -> Self {
        let mut rules = Self { weights, open, table: Vec::new() };
        if periods <= MAX_TABULATED_PERIODS {
            rules.table = (0..1 << periods).map(|busy| rules.cost(busy) as i32).collect();
        }
        rules
    }

    #[inline(always)]
    pub fn cost(&self, busy: u64) -> i64 {
        if let Some(&cost) = self.table.get(busy as usize) {
            return i64::from(cost);
        }
        let on_campus = u64::MAX.unbounded_shr(busy.leading_zeros()) & busy.wrapping_neg();
        self.weights.three_in_a_row * i64::from((busy & busy >> 1 & busy >> 2).count_ones())
            + self.weights.single_class * i64::from(busy.is_power_of_two())
            + self.weights.idle_gap * i64::from((on_campus & !busy & self.open).count_ones())
    }
}
