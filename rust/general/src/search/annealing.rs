//! The search for a low soft cost: short rounds of annealing, detours from the best of them, one long
//! round, and then kicks.

use super::annealer::Annealer;
use super::keeper::Keeper;
use super::kicks::Kicker;
use super::plan::Plan;
use super::schedule::{Reading, Schedule};
use super::team::{Lap, Team};
use super::{BATCH, Worker};
use crate::assignment::Assignment;
use crate::kernel::Kernel;
use crate::problem::Problem;
use crate::timetable::{Snapshot, Timetable};

/// The last temperature, in least weights. Colder wastes steps; warmer leaves small costs behind.
const COLDEST: f32 = 0.15;
/// The hottest temperature is at least this many times the coldest. Refining starts there.
const LEAST_RANGE: f32 = 10.0;
/// The steps that measure a problem's changes.
const MELTING_STEPS: u64 = 1024;
/// The first round finds the band. It takes this share of the budget, or fewer steps for each event.
const PROBE_SHARE: f64 = 0.05;
const PROBE_STEPS_EACH: f64 = 150.0;
/// With a budget of fewer steps for each event than this, heat and cohesion would cost more than there
/// is time to win back. *Leisure* falls from 1 to 0, and both with it.
const HURRIED_STEPS_EACH: f64 = 150.0;
// These are points of a round.
/// A detour begins here. Earlier melts more of the timetable.
const DETOUR_FROM: f64 = 0.3;
/// Stress and a detour's pin end here. Later leaves less time to undo what they got wrong.
const RELEASE: f64 = 0.4;
/// The share of a lap for which a worker waits to hear of the others' last one.
const GRACE: f64 = 0.08;
/// Workers compare their kicks after so many steps for each event. Sooner loses fewer of one's gains to
/// another's, and spends more time on audits.
const COMPARISON_STEPS_EACH: u64 = 4;

/// Anneals from `start`. Unless it may `melt` that timetable, it only refines it.
pub fn anneal(
    kernel: Kernel,
    problem: &Problem,
    start: &Assignment,
    melt: bool,
    worker: &mut Worker,
) {
    let mut timetable = Timetable::new(problem, &problem.all_rules, kernel);
    timetable.load(start);
    let keeper = Keeper::new(&timetable, worker);
    let annealer = Annealer::new(timetable, worker.random.bits().into());
    let mut rounds = Rounds { coldest: COLDEST * annealer.least_weight, annealer, keeper, worker };
    if melt {
        rounds.search();
    } else {
        rounds.refine();
    }
    rounds.flush();
}

/// One worker's annealing. Its parts give `None` once the run is over.
struct Rounds<'p, 'w, 'r> {
    annealer: Annealer<'p>,
    keeper: Keeper,
    worker: &'w mut Worker<'r>,
    coldest: f32,
}

/// A round from some point of the schedule to its end, between two shares of the budget.
#[derive(Clone, Copy)]
struct Round {
    from: f64,
    began: f64,
    ends: f64,
}

impl Round {
    fn point(self, progress: f64) -> f64 {
        self.from + (1.0 - self.from) * (progress - self.began) / (self.ends - self.began)
    }
}

impl Rounds<'_, '_, '_> {
    fn refine(&mut self) -> Option<()> {
        let mut schedule = self.even_schedule(0.0);
        self.whole_round(&mut schedule, 0.0, 1.0)
    }

    fn search(&mut self) -> Option<()> {
        let (start, alone) = (self.annealer.timetable().snapshot(), Team::default());
        let team = self.worker.shared().unwrap_or(&alone);
        let Plan { mut schedule, short_rounds, detours, long_round, laps } =
            team.agree(self.probe()?);
        for &ends in &short_rounds {
            // Heat does not melt sections, so a fresh try needs them as they began.
            self.annealer.restore(&start);
            self.annealer.stress();
            self.whole_round(&mut schedule, 0.0, ends)?;
        }
        for &ends in &detours {
            self.return_to_best();
            self.annealer.displace();
            self.whole_round(&mut schedule, DETOUR_FROM, ends)?;
        }
        if !short_rounds.is_empty() {
            self.return_to_best();
            self.annealer.stress();
        }
        self.race(&mut schedule, (long_round, laps), team)?;
        self.kick()
    }

    /// Makes the first round, and plans the others by it.
    fn probe(&mut self) -> Option<Plan> {
        let (steps, began) = (self.worker.grant(MELTING_STEPS), self.worker.progress());
        let mut molten = Reading::default();
        let large_change = self.annealer.melt(steps, &mut molten);
        let mut schedule = self.even_schedule(large_change);
        self.worker.grant(0);
        let share = (PROBE_STEPS_EACH / self.steps_each(steps, began)).min(PROBE_SHARE);

        let (steps, began) = (self.worker.steps(), self.worker.progress());
        self.whole_round(&mut schedule, 0.0, began + share.max(f64::EPSILON) * (1.0 - began))?;
        let steps_each = self.steps_each(self.worker.steps() - steps, began);
        let leisure = (steps_each / HURRIED_STEPS_EACH).min(1.0).powi(2);
        schedule.focus(&molten, leisure);
        self.annealer.leisure = leisure as f32;
        Some(Plan::new(schedule, self.worker.progress(), steps_each, self.annealer.local_share()))
    }

    /// A schedule that starts at `hottest`, or at the least range; with faults priced to suit.
    fn even_schedule(&mut self, hottest: f32) -> Schedule {
        let hottest = hottest.max(LEAST_RANGE * self.coldest);
        self.annealer.price_faults(hottest);
        Schedule::even(hottest, self.coldest)
    }

    /// The whole budget in steps for each event, at the pace of some steps since a share of it.
    fn steps_each(&self, steps: u64, began: f64) -> f64 {
        let events = self.annealer.timetable().problem.event_count();
        steps as f64 / (self.worker.progress() - began) / events as f64
    }

    fn whole_round(&mut self, schedule: &mut Schedule, from: f64, ends: f64) -> Option<()> {
        let round = Round { from, began: self.worker.progress(), ends };
        self.cool(schedule, round, ends).map(drop)
    }

    /// Makes a round in laps, and goes on after each from the timetable of the team's best.
    fn race(
        &mut self,
        schedule: &mut Schedule,
        (ends, laps): (f64, usize),
        team: &Team,
    ) -> Option<()> {
        let round = Round { from: 0.0, began: self.worker.progress(), ends };
        let length = (ends - round.began) / laps as f64;
        for number in 0..laps {
            let line = ends - (laps - 1 - number) as f64 * length;
            let cost = self.cool(schedule, round, line)?;
            let (timetable, worker) = (self.annealer.timetable(), self.worker.number);
            team.finish(Lap { number, worker, rank: (timetable.troubles(), cost) }, timetable);
            self.cool(schedule, round, ends.min(line + GRACE * length))?;
            if let Some(leader) = team.ahead_of(worker) {
                self.annealer.restore(&leader);
            }
        }
        Some(())
    }

    /// Goes on with a round up to a share of the budget, and gives the mean cost meanwhile.
    fn cool(&mut self, schedule: &mut Schedule, round: Round, until: f64) -> Option<f64> {
        let (mut sum, mut batches) = (self.annealer.timetable().cost(), 1.0);
        while self.worker.progress() < until {
            let steps @ 1.. = self.worker.grant(BATCH) else { return None };
            let point = round.point(self.worker.progress());
            if point > RELEASE {
                self.annealer.release();
            }
            let (temperature, reading) = schedule.at(point);
            self.annealer.batch(steps, temperature, reading);
            self.keeper.watch(self.annealer.timetable(), self.worker);
            (sum, batches) = (sum + self.annealer.timetable().cost(), batches + 1.0);
        }
        Some(sum / batches)
    }

    /// Kicks the best timetable for the rest of the budget.
    fn kick(&mut self) -> Option<()> {
        self.return_to_best();
        let mut kicker = Kicker::new(self.annealer.timetable());
        let events = self.annealer.timetable().problem.event_count() as u64;
        let mut compared = self.worker.steps();
        loop {
            let 1.. = self.worker.grant(1) else { return None };
            if self.annealer.kick(&mut kicker, self.coldest, self.worker) {
                self.keeper.watch(self.annealer.timetable(), self.worker);
            }
            if self.worker.steps() >= compared + COMPARISON_STEPS_EACH * events {
                compared = self.worker.steps();
                self.flush();
                if self.worker.adopt_best() {
                    self.return_to_best();
                    kicker.rebase(self.annealer.timetable());
                }
            }
        }
    }

    /// Goes to the best timetable of any worker.
    fn return_to_best(&mut self) {
        self.annealer.release();
        self.flush();
        self.worker.adopt_best();
        let best = Snapshot::of(self.annealer.timetable().problem, self.worker.best_assignment());
        self.annealer.restore(&best);
    }

    fn flush(&mut self) {
        self.keeper.flush(self.annealer.timetable(), self.worker);
    }
}
