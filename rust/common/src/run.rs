//! What every search shares: a budget, a way to be stopped, and a place for its best timetable.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use crate::random::Random;

/// Improvements closer together than this share of the time elapsed make one point of the trace.
const TRACE_RESOLUTION: f64 = 0.01;

/// Copying this many items of a timetable takes about as long as a step.
const ITEMS_COPIED_PER_STEP: usize = 512;

/// The rank of a timetable: lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub unplaced: usize,
    pub distance: u64,
    pub soft: i64,
}

impl Score {
    /// The soft cost, for a search that does not keep it.
    pub const UNKNOWN: i64 = i64::MAX;
    const WORST: Self = Self { unplaced: usize::MAX, distance: u64::MAX, soft: Self::UNKNOWN };

    #[inline(always)]
    pub fn of(timetable: &impl Candidate, soft: i64) -> Self {
        let (unplaced, distance) = timetable.shortfall();
        Self { unplaced, distance, soft }
    }
}

/// An engine's timetable, as a run needs to see it.
pub trait Candidate {
    /// What a run keeps of the timetable.
    type Assignment;

    /// How many events are left out, and their seats.
    fn shortfall(&self) -> (usize, u64);

    /// A copy to keep, and how many items it holds.
    fn to_assignment(&self) -> (Self::Assignment, usize);
}

/// Each worker's limits. With neither, a search runs until its goal or until it is stopped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub seconds: Option<f64>,
    pub steps: Option<u64>,
}

/// What is good enough to stop at.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub unplaced: usize,
    pub soft: i64,
}

#[derive(Clone, Debug)]
pub struct Found<A> {
    pub score: Score,
    pub assignment: A,
    /// The finder's step count and number, which break ties the same way on every run.
    pub step: u64,
    pub worker: usize,
}

#[derive(Clone, Debug)]
pub struct Findings<A> {
    pub best: Option<Found<A>>,
    /// The best score, by seconds since the run began.
    pub trace: Vec<(f64, Score)>,
    /// Whatever the searches count, by name, summed over the workers.
    pub counts: BTreeMap<String, u64>,
}

/// One phase of a solve, shared by its workers and whoever watches them.
#[derive(Debug)]
pub struct Run<A> {
    budget: Budget,
    goal: Goal,
    began: Instant,
    /// Workers stop when they have made this many steps.
    last_step: AtomicU64,
    steps: AtomicU64,
    findings: Mutex<Findings<A>>,
    shared: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl<A> Run<A> {
    pub fn new(budget: Budget, goal: Goal) -> Self {
        Self {
            budget,
            goal,
            began: Instant::now(),
            last_step: AtomicU64::new(budget.steps.unwrap_or(u64::MAX)),
            steps: AtomicU64::new(0),
            findings: Mutex::new(Findings {
                best: None,
                trace: Vec::new(),
                counts: BTreeMap::new(),
            }),
            shared: OnceLock::new(),
        }
    }

    pub fn stop(&self) {
        self.last_step.store(0, Relaxed);
    }

    /// The steps of all workers so far.
    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    pub fn findings(&self) -> MutexGuard<'_, Findings<A>> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    fn reached(&self, score: Score) -> bool {
        score.unplaced <= self.goal.unplaced && score.soft <= self.goal.soft
    }

    fn post(&self, found: Found<A>) {
        // Of two that reach the goal the earlier wins, since the later is not sure to be found.
        let rank = |found: &Found<A>| {
            let short_of_goal = (!self.reached(found.score)).then_some(found.score);
            (short_of_goal, found.step, found.worker, found.score)
        };
        let mut findings = self.findings();
        if findings.best.as_ref().is_some_and(|best| rank(best) <= rank(&found)) {
            return;
        }
        let now = self.seconds();
        if let [.., (before, _), (_, last)] = findings.trace[..]
            && now - before < TRACE_RESOLUTION * now
            && (last.unplaced > 0 || found.score.soft < last.soft)
        {
            findings.trace.pop();
        }
        findings.trace.push((now, found.score));
        findings.best = Some(found);
    }
}

/// One thread's view of a run.
#[derive(Debug)]
pub struct Worker<'r, A> {
    run: &'r Run<A>,
    pub number: usize,
    pub random: Random,
    steps: u64,
    best: Score,
    best_assignment: Option<A>,
    offers_to_skip: usize,
    progress: f64,
}

impl<'r, A: Clone> Worker<'r, A> {
    pub fn new(run: &'r Run<A>, number: usize, seed: u64) -> Self {
        Self {
            run,
            number,
            random: Random::new(seed),
            steps: 0,
            best: Score::WORST,
            best_assignment: None,
            offers_to_skip: 0,
            progress: 0.0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The best score that this worker has offered.
    #[inline(always)]
    pub fn best(&self) -> Score {
        self.best
    }

    /// The timetable that has that score. Something must have been offered.
    pub fn best_assignment(&self) -> &A {
        self.best_assignment.as_ref().expect("a search offers its start")
    }

    /// Takes on another worker's timetable if it is better, and says so. Under a step budget it keeps
    /// its own, since how far the others have come would differ from run to run.
    pub fn adopt_best(&mut self) -> bool {
        if self.run.budget.steps.is_none()
            && let Some(found) = &self.run.findings().best
            && found.score < self.best
        {
            (self.best, self.best_assignment) = (found.score, Some(found.assignment.clone()));
            return true;
        }
        false
    }

    /// The one `T` that this run's workers share. Under a step budget they share none.
    pub fn shared<T: Any + Default + Send + Sync>(&self) -> Option<&'r T> {
        let run = self.run;
        let shared = run.shared.get_or_init(|| Box::new(T::default()));
        shared.downcast_ref().filter(|_| run.budget.steps.is_none())
    }

    pub fn goal(&self) -> Goal {
        self.run.goal
    }

    pub fn reached_goal(&self) -> bool {
        self.run.reached(self.best)
    }

    /// Asks for the next `wanted` steps, and counts those granted as made. Fewer are granted at
    /// the end of the budget, and none once the search should stop. It reads the clock: ask about
    /// once a millisecond.
    pub fn grant(&mut self, wanted: u64) -> u64 {
        let budget = self.run.budget;
        let time = budget.seconds.map_or(0.0, |limit| self.run.seconds() / limit);
        // Steps set the pace, which is repeatable, unless the clock is likely to end the run first.
        self.progress = budget
            .steps
            .map_or(time, |steps| (self.steps as f64 / steps as f64).max(2.0 * time - 1.0));
        if self.reached_goal() || time >= 1.0 || time.is_nan() {
            return 0;
        }
        let granted = wanted.min(self.run.last_step.load(Relaxed).saturating_sub(self.steps));
        self.steps += granted;
        self.run.steps.fetch_add(granted, Relaxed);
        granted
    }

    /// The share of the budget used at the last grant, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.progress.min(1.0)
    }

    /// Keeps the timetable if it is this worker's best. `soft` may be [`Score::UNKNOWN`].
    #[inline(always)]
    pub fn offer(&mut self, timetable: &impl Candidate<Assignment = A>, soft: i64) {
        let score = Score::of(timetable, soft);
        if score < self.best {
            self.keep(score, timetable.to_assignment());
        }
    }

    /// Like `offer`, for calling at every step: on a large problem it lets some improvements go,
    /// so that copying them never outweighs the search. Call `offer` after each batch as well.
    #[inline(always)]
    pub fn offer_unless_recent(&mut self, timetable: &impl Candidate<Assignment = A>, soft: i64) {
        match self.offers_to_skip.checked_sub(1) {
            Some(left) => self.offers_to_skip = left,
            None => self.offer(timetable, soft),
        }
    }

    #[cold]
    fn keep(&mut self, score: Score, (assignment, items): (A, usize)) {
        self.best = score;
        self.offers_to_skip = items / ITEMS_COPIED_PER_STEP;
        self.best_assignment = Some(assignment.clone());
        self.run.post(Found { score, assignment, step: self.steps, worker: self.number });
        if self.reached_goal() {
            // Under a step budget the others catch up first, so that the same one always wins.
            let last_step = if self.run.budget.steps.is_some() { self.steps } else { 0 };
            self.run.last_step.fetch_min(last_step, Relaxed);
        }
    }

    /// Adds to one of the run's named counts.
    pub fn count(&self, name: &str, amount: u64) {
        *self.run.findings().counts.entry(name.to_owned()).or_default() += amount;
    }
}
