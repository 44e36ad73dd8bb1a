//! Staying hot for as long as the mean number waiting falls from one window of steps to the next.
//!
//! The parts of a large problem settle on different orders of the slots. One order takes over fastest
//! just below the temperature that would melt it, which rises as the order spreads:
//!
//! ```text
//! temperature = hot × (1 + WARMING × (1 - the last mean / the highest mean))
//! ```

/// More frees the last parts sooner, and may melt the whole.
const WARMING: f64 = 0.25;
/// A hold ends after so many windows in a row whose mean is not this share of the lowest so far.
/// A more patient hold completes larger problems, and delays the others.
const PATIENCE: u32 = 2;
const PROGRESS: f64 = 0.98;

#[derive(Default)]
pub struct Hold {
    window: u64,
    steps: u64,
    total: f64,
    /// `None` in the first window, during which the timetable is still melting.
    lowest: Option<f64>,
    highest: f64,
    /// The share by which the last mean was below the highest.
    fall: f64,
    stale: u32,
}

impl Hold {
    pub fn new(window: u64) -> Self {
        Self { window, ..Self::default() }
    }

    /// The temperature over `hot`.
    pub fn heat(&self) -> f64 {
        1.0 + WARMING * self.fall
    }

    /// Returns whether the hold goes on. Some event must be waiting.
    pub fn advance(&mut self, steps: u64, waiting: f64) -> bool {
        self.steps += steps;
        self.total += waiting * steps as f64;
        if self.steps >= self.window {
            let mean = self.total / self.steps as f64;
            self.highest = self.highest.max(mean);
            self.fall = 1.0 - mean / self.highest;
            (self.lowest, self.stale) = match self.lowest {
                None => (Some(f64::INFINITY), 0),
                Some(lowest) if mean < PROGRESS * lowest => (Some(mean), 0),
                lowest => (lowest, self.stale + 1),
            };
            (self.steps, self.total) = (0, 0.0);
        }
        self.stale < PATIENCE
    }
}

#[cfg(test)]
mod tests {
    use super::Hold;

    #[test]
    fn a_hold_lasts_while_the_number_waiting_falls() {
        let mut hold = Hold::new(10);
        // The first window does not count, and one without progress is let pass.
        let goes_on = [50.0, 90.0, 80.0, 80.0, 70.0, 70.0, 70.0].map(|n| hold.advance(10, n));
        assert_eq!(goes_on, [true, true, true, true, true, true, false]);
    }

    #[test]
    fn a_hold_warms_as_the_number_waiting_falls_and_cools_if_it_rises() {
        let mut hold = Hold::new(10);
        let percent = [50.0, 100.0, 60.0, 20.0, 80.0].map(|waiting| {
            hold.advance(10, waiting);
            (100.0 * hold.heat()).round() as u32
        });
        assert_eq!(percent, [100, 100, 110, 120, 105]);
    }
}
