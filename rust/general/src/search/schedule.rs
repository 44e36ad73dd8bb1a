//! Where in the range of temperatures a round spends its time.
//!
//! A timetable takes its shape within a narrow band that is the problem's own. Above it nearly every
//! move is kept, and below it the cost has stopped falling. A short round finds the band.

/// The range is cut into this many stages, each cooler than the last by the same factor.
const STAGES: usize = 24;
/// Higher powers narrow the band: to where the cost falls fastest, and to where few moves are kept.
const FALL_POWER: f64 = 0.85;
const SET_POWER: i32 = 2;
/// The share that is spread evenly from the band down. It trades shape for finish.
const TAIL: f64 = 0.15;

/// What one stage saw.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub steps: f64,
    /// The cost, summed over the steps.
    pub cost: f64,
    /// The weights of the events that were drawn, and of those whose steps changed the cost.
    pub drawn: f64,
    pub changed: f64,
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

    /// Shares out the time by the readings. `molten` is the rate of changes with no regard to cost.
    pub fn focus(&mut self, molten: f64) {
        // A stage that was too short to be read takes the reading of the one before.
        let was_read = |reading: &Reading| reading.steps > 0.0;
        let Some(mut last) = self.readings.into_iter().find(was_read) else { return };
        for reading in &mut self.readings {
            last = if was_read(reading) { *reading } else { last };
            *reading = last;
        }
        let weights: [f64; STAGES] = std::array::from_fn(|stage| self.weight(stage, molten));
        let total: f64 = weights.iter().sum();
        if total > 0.0 {
            let peak = (0..STAGES).max_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap_or(0);
            for (stage, share) in self.shares.iter_mut().enumerate() {
                let tail = if stage >= peak { TAIL / (STAGES - peak) as f64 } else { 0.0 };
                *share = (1.0 - TAIL) * weights[stage] / total + tail;
            }
        }
    }

    /// `fall^FALL_POWER * (1 - rate / molten)^SET_POWER`, for the cost's fall around a stage and the
    /// rate of changes there.
    fn weight(&self, stage: usize, molten: f64) -> f64 {
        let around = |reach: usize| {
            &self.readings[stage.saturating_sub(reach)..=(stage + reach).min(STAGES - 1)]
        };
        let (wide, near) = (around(2), around(1));
        let mean = |reading: &Reading| reading.cost / reading.steps;
        let fall =
            (mean(&wide[0]) - mean(&wide[wide.len() - 1])).max(0.0) / (wide.len() - 1) as f64;
        let drawn: f64 = near.iter().map(|reading| reading.drawn).sum();
        let rate = near.iter().map(|reading| reading.changed).sum::<f64>() / drawn.max(1.0);
        fall.powf(FALL_POWER) * (1.0 - rate / molten).max(0.0).powi(SET_POWER)
    }
}
