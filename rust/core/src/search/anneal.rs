//! Annealing: the search for a low soft cost.

use serde::Deserialize;

use super::knob;
use crate::ids::{Event, Id, Per, Slot};
use crate::kernels::{Job, Kernel};
use crate::moves::{self, Change};
use crate::random::Random;
use crate::run::Worker;
use crate::set::Slots;
use crate::timetable::{Clashes, SoftCost, Timetable};

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Annealing {
    pub hot: f64,
    pub cold: f64,
}

pub struct Anneal<'a, 'r, const W: usize> {
    pub timetable: Timetable<'a, W>,
    pub settings: Annealing,
    pub worker: &'a mut Worker<'r>,
}

impl<const W: usize> Job for Anneal<'_, '_, W> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let Self { timetable, settings, worker } = self;
        let problem = timetable.problem;
        let mut a = Annealer::new(kernel, timetable, worker.random.clone());
        worker.offer(&a.timetable, a.soft.total());
        let (knee, waiting, forget) =
            (knob("KNEE", 0.55), knob("WAITING", 0.001), knob("FORGET", 0.0001));
        let (quench_at, coldest) = (knob("QUENCH_AT", 0.75), knob("COLDEST", settings.cold));
        let heat = [knob("T0", settings.hot), knob("T1", 0.05), knob("T2", 0.04)];
        let rate = [knob("P0", 0.2), knob("P1", 0.3), knob("P2", 1.5)];
        let mix = [
            knob("MI1", 28.0),
            knob("MI2", 9.0),
            knob("ME", 3.0),
            knob("MS", 19.0),
            knob("MK", 3.0),
        ]
        .map(|x| x as u32);
        let trace = knob("TRACE", 0.0);
        let size = |event| problem.spec.students[event].len() as f64;
        let mean = problem.events().map(size).sum::<f64>() / problem.event_count() as f64;
        let mut surcharge = Per::filled(problem.event_count(), 0.0);
        let mut next_trace = trace;
        let (mut sums, mut samples) = ([0.0; 2], 0.0);
        if problem.event_count() == 0 {
            return;
        }
        while worker.grant(4096) > 0 {
            let progress = worker.progress();
            let f = (progress / quench_at).min(1.0);
            let quench = (progress - quench_at).max(0.0) / (1.0 - quench_at);
            let leg = usize::from(f > knee);
            let f = if leg == 1 { (f - knee) / (1.0 - knee) } else { f / knee };
            let mut temperature = mean * heat[leg] * (heat[leg + 1] / heat[leg]).powf(f);
            temperature *= (coldest / temperature).powf(quench);
            a.temperature = temperature as f32;
            let per_student = rate[leg] * (rate[leg + 1] / rate[leg]).powf(f);
            for event in problem.events() {
                let waits = f64::from(u8::from(!a.timetable.is_placed(event)));
                surcharge[event] = surcharge[event] * (1.0 - forget)
                    + waits * waiting * mean * if leg == 1 { 1.0 + 8.0 * f } else { 0.2 };
                a.prices[event] =
                    (per_student * (0.9 * size(event) + 0.1 * mean) + surcharge[event]) as f32;
            }
            for _ in 0..64 {
                for (kind, &count) in mix.iter().enumerate() {
                    for _ in 0..count {
                        if a.step(kind) {
                            worker.offer(&a.timetable, a.soft.total());
                        }
                    }
                }
                if a.step(5) {
                    worker.offer(&a.timetable, a.soft.total());
                }
            }
            sums[0] += a.timetable.unplaced() as f64;
            sums[1] += a.soft.total() as f64;
            samples += 1.0;
            if trace > 0.0 && progress > next_trace {
                next_trace += trace;
                eprintln!(
                    "{progress:.2} T {temperature:.2} p {per_student:.2} out {:.1} soft {:.1} best {:?} {:?}",
                    sums[0] / samples,
                    sums[1] / samples,
                    (worker.best().unplaced, worker.best().soft),
                    a.stats.map(|[t, m]| (1000 * m / (t + 1)) as f32 / 10.0)
                );
                (sums, samples, a.stats) = ([0.0; 2], 0.0, [[0; 2]; 6]);
            }
        }
    }
}

struct Annealer<'p, K, const W: usize> {
    kernel: K,
    timetable: Timetable<'p, W>,
    clashes: Clashes,
    soft: SoftCost,
    prices: Per<Event, f32>,
    temperature: f32,
    random: Random,
    change: Change,
    stats: [[u64; 2]; 6],
}

impl<'p, K: Kernel, const W: usize> Annealer<'p, K, W> {
    #[inline(always)]
    fn new(kernel: K, timetable: Timetable<'p, W>, random: Random) -> Self {
        Self {
            kernel,
            clashes: Clashes::new(&timetable),
            soft: SoftCost::new(&timetable),
            prices: Per::filled(timetable.problem.event_count(), 0.0),
            timetable,
            temperature: 0.0,
            random,
            change: Change::default(),
            stats: [[0; 2]; 6],
        }
    }

    #[inline(always)]
    fn step(&mut self, kind: usize) -> bool {
        let kind = if kind < 2 && self.timetable.waiting().is_empty() { 3 } else { kind };
        self.stats[kind][0] += 1;
        let Some(price) = self.plan(kind) else { return false };
        let problem = self.timetable.problem;
        let delta = self.soft.delta(self.kernel, problem, &self.change);
        if delta as f32 + price > self.temperature * self.random.exponential()
            || !self.timetable.apply(&self.change)
        {
            return false;
        }
        self.soft.apply(self.kernel, problem, &self.change, delta);
        self.clashes.apply(problem, &self.change);
        self.stats[kind][1] += 1;
        true
    }

    #[inline(always)]
    fn plan(&mut self, kind: usize) -> Option<f32> {
        let (timetable, problem, kernel) = (&self.timetable, self.timetable.problem, self.kernel);
        if kind < 2 {
            let event = self.random.choose(timetable.waiting());
            let options =
                self.clashes.at_most(kernel, kind as u32 + 1, event) & problem.starts[event];
            let start = options.pick(kernel, self.random.bits())?;
            let count = self.clashes.count(event, start);
            if count > 1 || problem.has_long_events || !timetable.domain(event).contains(start) {
                moves::eject_blockers(timetable, event, start, &mut self.change);
            } else {
                self.change.begin(event, Slot::NONE, start);
                if count == 1 {
                    self.change.push(self.clashes.lone_blocker(event, start), start, Slot::NONE);
                }
            }
            let random = &mut self.random;
            moves::free_a_room(timetable, |_| random.bits() as f32, &mut self.change);
            let ejected: f32 =
                self.change.shifts()[1..].iter().map(|shift| self.prices[shift.event]).sum();
            return Some(ejected - self.prices[event]);
        }
        let event = Event::new(self.random.below(problem.event_count()));
        let from = timetable.slot(event);
        if !from.is_some() {
            return None;
        }
        if kind == 2 {
            moves::eject(timetable, event, &mut self.change);
            return Some(self.prices[event]);
        }
        let mut options = timetable.domain(event) - Slots::only(from);
        if kind < 5 {
            options &= self.clashes.at_most(kernel, if kind == 3 { 1 } else { 3 }, event);
        }
        let to = options.pick(kernel, self.random.bits())?;
        let planned = match kind {
            3 => moves::move_or_swap(
                kernel,
                timetable,
                &self.clashes,
                (event, to),
                &mut self.random,
                &mut self.change,
            ),
            4 => moves::kempe_chain(timetable, event, to, 32, &mut self.change),
            _ => moves::exchange_slots(timetable, from, to, &mut self.change),
        };
        planned.then_some(0.0)
    }
}
