//! Where in the range of temperatures a round spends its time.
//!
//! A timetable takes its shape within a narrow band that is the problem's own. Above it nearly every
//! move is taken, and below it the cost has stopped falling. A short round finds the band.

use super::knob::knob;

/// The range is cut into this many stages, each cooler than the last by the same factor.
const STAGES: usize = 24;

/// What one stage saw.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub steps: f64,
    /// The stakes of the events that were drawn, and of those whose steps changed the cost.
    pub staked: f64,
    pub changes: f64,
    /// The cost, summed over the steps.
    pub cost: f64,
}

#[derive(Clone, Debug)]
pub struct Schedule {
    hottest: f32,
    coldest: f32,
    /// Each stage's share of a round.
    shares: [f64; STAGES],
    readings: [Reading; STAGES],
}

impl Schedule {
    /// With equal time for each stage.
    pub fn even(hottest: f32, coldest: f32) -> Self {
        let (shares, readings) = ([1.0 / STAGES as f64; STAGES], [Reading::default(); STAGES]);
        Self { hottest, coldest, shares, readings }
    }

    /// The temperature at some share of a round, and the reading to add to.
    pub fn at(&mut self, mut progress: f64) -> (f32, &mut Reading) {
        let mut stage = 0;
        while stage < STAGES - 1 && progress >= self.shares[stage] {
            progress -= self.shares[stage];
            stage += 1;
        }
        let depth = (stage as f64 + (progress / self.shares[stage]).min(1.0)) / STAGES as f64;
        (self.hottest * (self.coldest / self.hottest).powf(depth as f32), &mut self.readings[stage])
    }

    /// Gives each stage a share in proportion to `fall^FALL_POWER * (1 - changes / molten)^SET_POWER`,
    /// for the fall of the cost across it and its rate of changes. `molten` is that rate with no
    /// regard to cost.
    pub fn focus(&mut self, molten: f64) {
        // A stage that was too short to be read takes the reading of the one before.
        let Some(mut last) = self.readings.iter().copied().find(|reading| reading.steps > 0.0) else { return };
        for reading in &mut self.readings {
            last = if reading.steps > 0.0 { *reading } else { last };
            *reading = last;
        }
        let mean = |stage: usize| self.readings[stage].cost / self.readings[stage].steps;
        let weight = |stage: usize| {
            let (above, below) = (stage.saturating_sub(2), (stage + 2).min(STAGES - 1));
            let fall = (mean(above) - mean(below)).max(0.0) / (below - above) as f64;
            let near = &self.readings[stage.saturating_sub(1)..=(stage + 1).min(STAGES - 1)];
            let rate = near.iter().map(|each| each.changes).sum::<f64>() / near.iter().map(|each| each.staked).sum::<f64>().max(1e-9);
            fall.powf(knob!("ALPHA", 0.7).into()) * (1.0 - rate / molten).max(0.0).powf(knob!("SET", 2.0).into())
        };
        // A quick round lags behind its temperature, so the band lies higher than it seems.
        let lag = knob!("LAG", 1.6).ln() / (self.hottest / self.coldest).ln() * STAGES as f32;
        let weights: [f64; STAGES] = std::array::from_fn(|stage| weight((stage + lag.round() as usize).min(STAGES - 1)));
        let total: f64 = weights.iter().sum();
        if total > 0.0 {
            // Stages above the band are passed over; those below it still have to finish the job.
            let peak = (0..STAGES).max_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap_or(0);
            let tail = f64::from(knob!("TAIL", 0.1));
            for (stage, share) in self.shares.iter_mut().enumerate() {
                let even = if stage >= peak { tail / (STAGES - peak) as f64 } else { 0.0 };
                *share = (1.0 - tail) * weights[stage] / total + even;
            }
        }
        if knob!("TRACE", 0.0) > 0.0 {
            eprintln!("molten {molten:.2}");
            for s in 0..STAGES { eprintln!("T {:9.2} cost {:9.0} rate {:.3} share {:.3}", self.hottest * (self.coldest / self.hottest).powf((s as f32 + 0.5) / STAGES as f32), mean(s), self.readings[s].changes / self.readings[s].staked, self.shares[s]); }
        }
    }
}
