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

use super::hold::Hold;
use super::{FEW, Placing};

/// The share of a sweep spent at `hot`. More forgets more of the last sweep's faults.
const MELTING: f64 = 0.05;
/// Higher spends more of a sweep on the last few events, and less on the overall shape.
const FALL: f64 = 3.0;
/// Higher keeps closer to the plan, and makes the temperature follow noise.
const GAIN: f64 = 8.0;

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

    /// Begins with a [`Hold`].
    pub fn hold(&mut self, window: u64) {
        self.hold = Some(Hold::new(window));
    }

    /// Returns whether the sweep goes on.
    pub fn advance(&mut self, steps: u64, waiting: f64) -> bool {
        self.hold.take_if(|hold| !hold.advance(steps, waiting));
        if let Some(hold) = &self.hold {
            self.temperature = self.settings.hot * hold.heat();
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
