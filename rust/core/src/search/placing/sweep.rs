//! The temperature over one sweep of placing.
//!
//! On a hard problem the number of waiting events drops sharply within a narrow range of
//! temperatures, which differs from one problem to the next. The more steps are made in that range,
//! the fewer events are left. So a sweep plans the number waiting, and feedback sets the temperature:
//!
//! ```text
//! planned  = (the number waiting after melting) × (the share of the sweep left)^FALL
//! d ln(T)  = GAIN × (planned - waiting) / (planned + FEW) × d(the share done)
//! ```

use super::{FEW, Placing};

/// The share of a sweep spent at `hot`. More forgets more of the last sweep's faults.
const MELTING: f64 = 0.05;
/// Higher spends more of a sweep on the last few events, and less on the overall shape.
const FALL: f64 = 3.0;
/// Higher keeps closer to the plan, and makes the temperature follow noise.
const GAIN: f64 = 8.0;
/// A hold ends after so many windows in a row whose mean is not this share of the lowest so far.
/// A more patient hold completes larger problems, and delays the others.
const HOLD_PATIENCE: u32 = 2;
const HOLD_PROGRESS: f64 = 0.98;

pub struct Sweep {
    pub temperature: f64,
    pub length: u64,
    settings: Placing,
    steps: u64,
    /// The number waiting once melted.
    melted: f64,
    hold: Option<Hold>,
}

impl Sweep {
    pub fn new(settings: &Placing, length: u64) -> Self {
        let temperature = settings.hot;
        Self { temperature, length, settings: *settings, steps: 0, melted: 0.0, hold: None }
    }

    /// Stays at `hot` first, for as long as the mean number waiting falls from one `window` of
    /// steps to the next. The parts of a large problem settle on different orders of the slots,
    /// and only while it is hot can one order take over.
    pub fn hold(&mut self, window: u64) {
        self.hold = Some(Hold { window, steps: 0, total: 0.0, lowest: None, stale: 0 });
    }

    /// Returns whether the sweep goes on.
    pub fn advance(&mut self, steps: u64, waiting: f64) -> bool {
        self.hold.take_if(|hold| !hold.advance(steps, waiting));
        if self.hold.is_some() {
            return true;
        }
        self.steps += steps;
        let left = (1.0 - self.steps as f64 / self.length as f64) / (1.0 - MELTING);
        if left > 1.0 {
            self.melted = waiting;
        } else if left > 0.0 {
            let planned = self.melted * left.powf(FALL);
            let lead = ((planned - waiting) / (planned + FEW)).max(-1.0);
            self.temperature *= (GAIN * lead * steps as f64 / self.length as f64).exp();
            self.temperature = self.temperature.min(self.settings.hot).max(self.settings.cold);
        }
        left > 0.0
    }
}

struct Hold {
    window: u64,
    steps: u64,
    total: f64,
    /// `None` in the first window, during which the timetable is still melting.
    lowest: Option<f64>,
    stale: u32,
}

impl Hold {
    /// Returns whether the hold goes on.
    fn advance(&mut self, steps: u64, waiting: f64) -> bool {
        self.steps += steps;
        self.total += waiting * steps as f64;
        if self.steps >= self.window {
            let mean = self.total / self.steps as f64;
            (self.lowest, self.stale) = match self.lowest {
                None => (Some(f64::INFINITY), 0),
                Some(lowest) if mean < HOLD_PROGRESS * lowest => (Some(mean), 0),
                lowest => (lowest, self.stale + 1),
            };
            (self.steps, self.total) = (0, 0.0);
        }
        self.stale < HOLD_PATIENCE
    }
}

#[cfg(test)]
mod tests {
    use super::{Placing, Sweep};

    #[test]
    fn a_hold_lasts_while_the_number_waiting_falls() {
        let mut sweep = Sweep::new(&Placing { hot: 0.5, cold: 0.2, kinship: true }, 10);
        sweep.hold(10);
        // The first window does not count, and one without progress is let pass.
        let goes_on = [50.0, 90.0, 80.0, 80.0, 70.0, 70.0, 70.0].map(|n| sweep.advance(10, n));
        assert_eq!(goes_on, [true, true, true, true, true, true, false]);
    }
}
