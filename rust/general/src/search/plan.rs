//! How the budget is shared among the rounds and the kicks.

use super::schedule::Schedule;

/// With a budget of this many steps for each event, one short round comes before the long one. There
/// are more with more: `(steps / AMPLE_STEPS_EACH)^SHORT_POWER`. They give an interrupted run something
/// good, and are fresh tries for a problem that sets either well or badly.
const AMPLE_STEPS_EACH: f64 = 700.0;
const SHORT_POWER: f64 = 0.4;
const MOST_SHORT_ROUNDS: usize = 12;
/// There are `(steps / DETOUR_STEPS_EACH)^DETOUR_POWER` detours, for all their steps for each event.
const DETOUR_STEPS_EACH: f64 = 70.0;
const DETOUR_POWER: f64 = 0.7;
const MOST_DETOURS: usize = 1000;
/// The long round has a lap for so many steps for each event, up to a most. More laps choose among
/// the workers oftener, and on less evidence.
const LAP_STEPS_EACH: f64 = 3.0;
const MOST_LAPS: usize = 100;
/// The parts of the budget, where steps are ample and all of the cost is events' own.
const SHORT_ROUNDS: f64 = 0.08;
const DETOURS: f64 = 0.15;
const LONG_ROUND: f64 = 0.42;
const KICKS: f64 = 0.35;
/// What kicks get where steps are scarce, or they can see none of the cost.
const LEAST_KICKS: f64 = 0.01;

/// The schedule of all rounds, and the shares of the budget at which each ends.
#[derive(Clone, Debug)]
pub struct Plan {
    pub schedule: Schedule,
    pub short_rounds: Vec<f64>,
    pub detours: Vec<f64>,
    pub long_round: f64,
    pub laps: usize,
}

impl Plan {
    /// For the budget from `began` on. The whole is `steps_each` steps for each event, and the share
    /// `local` of the cost is events' own.
    pub fn new(schedule: Schedule, began: f64, steps_each: f64, local: f64) -> Self {
        let short_rounds =
            ((steps_each / AMPLE_STEPS_EACH).powf(SHORT_POWER) as usize).min(MOST_SHORT_ROUNDS);
        let ample = short_rounds.min(1) as f64;
        let kicks = (ample * local * KICKS).max(LEAST_KICKS);
        let parts = [ample * SHORT_ROUNDS, ample * local * DETOURS, LONG_ROUND, kicks];
        let unit = (1.0 - began) / parts.iter().sum::<f64>();
        let [short, detouring, long, kicking] = parts.map(|part| part * unit);
        let detours = (detouring * steps_each / DETOUR_STEPS_EACH).powf(DETOUR_POWER) as usize;
        let ends = |from: f64, share: f64, count: usize| {
            (1..=count).map(|round| from + share * round as f64 / count as f64).collect()
        };
        Self {
            schedule,
            short_rounds: ends(began, short, short_rounds),
            detours: ends(began + short, detouring, detours.min(MOST_DETOURS)),
            long_round: 1.0 - kicking,
            laps: ((long * steps_each / LAP_STEPS_EACH) as usize).clamp(1, MOST_LAPS),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Plan, Schedule};

    fn plan(steps_each: f64, local: f64) -> Plan {
        Plan::new(Schedule::even(10.0, 1.0), 0.05, steps_each, local)
    }

    #[test]
    fn rounds_follow_one_another_within_the_budget() {
        let Plan { short_rounds, detours, long_round, .. } = plan(50_000.0, 1.0);
        assert!(short_rounds.len() > 1 && detours.len() > short_rounds.len());
        let ends = [vec![0.05], short_rounds, detours, vec![long_round, 1.0]].concat();
        assert!(ends.is_sorted_by(|earlier, later| earlier < later), "{ends:?}");
    }

    #[test]
    fn the_long_round_takes_what_the_others_could_not_use() {
        let (hurried, all_in_limits) = (plan(100.0, 1.0), plan(50_000.0, 0.0));
        assert!(hurried.short_rounds.is_empty() && hurried.detours.is_empty());
        assert!(all_in_limits.detours.is_empty());
        assert!(hurried.long_round > 0.95 && all_in_limits.long_round > 0.95);
    }
}
