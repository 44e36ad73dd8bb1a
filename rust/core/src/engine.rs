//! The crate's entry points. None is generic, so every search is compiled here and only here.

use crate::kernels::{Portable, Supported};
use crate::problem::{Problem, Spec};
use crate::proofs::{self, Obstacle};
use crate::published::{self, Phase};
use crate::replan::{self, Replanning};
use crate::run::Worker;
use crate::search::{self, Annealing, Placing};
use crate::timetable::Assignment;

/// A problem, prepared at the narrowest width of set that holds its slots and its rooms.
#[derive(Clone, Debug)]
pub struct Engine(Width);

#[derive(Clone, Debug)]
enum Width {
    Narrow(Problem<1>),
    Wide(Problem<8>),
    Widest(Problem<32>),
}

/// Evaluates an expression on an engine's `Problem<W>`, whatever its `W`.
macro_rules! with_problem {
    ($engine:expr, |$problem:ident| $body:expr) => {
        match &$engine.0 {
            Width::Narrow($problem) => $body,
            Width::Wide($problem) => $body,
            Width::Widest($problem) => $body,
        }
    };
}

/// The same with the middle width left out, which trades some speed for a shorter build.
macro_rules! with_two_widths {
    ($engine:expr, |$problem:ident| $body:expr) => {
        match &$engine.0 {
            Width::Narrow($problem) => $body,
            Width::Wide(wide) => {
                let $problem = &wide.resized::<32>();
                $body
            }
            Width::Widest($problem) => $body,
        }
    };
}

/// The same for a kernel. Only common cases get a copy of their own: on x86-64 the portable kernel
/// is a rare fallback and has two widths, and the widest sets always use it.
macro_rules! with_kernel {
    ($engine:expr, $supported:expr, |$kernel:ident, $problem:ident| $body:expr) => {
        match ($supported, &$engine.0) {
            #[cfg(target_arch = "x86_64")]
            (Supported::Avx2($kernel), Width::Narrow($problem)) => $body,
            #[cfg(target_arch = "x86_64")]
            (Supported::Avx2($kernel), Width::Wide($problem)) => $body,
            #[cfg(not(target_arch = "x86_64"))]
            (_, Width::Wide($problem)) => {
                let $kernel = Portable;
                $body
            }
            _ => {
                let $kernel = Portable;
                with_two_widths!($engine, |$problem| $body)
            }
        }
    };
}

impl Engine {
    /// Fails only if the problem is past a size limit.
    pub fn new(spec: Spec) -> Result<Self, String> {
        let width = match spec.slots().max(spec.rooms).div_ceil(64) {
            0..=1 => Problem::new(spec).map(Width::Narrow),
            2..=8 => Problem::new(spec).map(Width::Wide),
            _ => Problem::new(spec).map(Width::Widest),
        };
        width.map(Self)
    }

    pub fn spec(&self) -> &Spec {
        with_problem!(self, |problem| &problem.spec)
    }

    /// The problem, if it has at most 64 slots and 64 rooms.
    pub fn narrow(&self) -> Option<&Problem<1>> {
        if let Width::Narrow(problem) = &self.0 { Some(problem) } else { None }
    }

    /// The number of events that have no place even in an empty timetable.
    pub fn unplaceable(&self) -> usize {
        with_problem!(self, |problem| problem.unplaceable())
    }

    /// Events by slots, in row order: it can start there, with a suitable room open throughout.
    pub fn usable_starts(&self) -> Vec<bool> {
        let mut usable = Vec::with_capacity(self.spec().events() * self.spec().slots());
        with_problem!(self, |problem| for starts in problem.starts.values() {
            usable.extend(problem.slots().map(|slot| starts.contains(slot)));
        });
        usable
    }

    /// See [`proofs::obstacles`].
    pub fn obstacles(&self, clique_work: i64) -> Vec<Obstacle> {
        with_problem!(self, |problem| proofs::obstacles(problem, clique_work))
    }

    /// See [`search::place`].
    pub fn place(
        &self,
        kernel: Supported,
        start: &Assignment,
        settings: &Placing,
        worker: &mut Worker,
    ) {
        with_kernel!(self, kernel, |kernel, p| search::place(kernel, p, start, settings, worker));
    }

    /// See [`search::anneal`].
    pub fn anneal(
        &self,
        kernel: Supported,
        start: &Assignment,
        settings: (&Placing, &Annealing),
        melt: bool,
        worker: &mut Worker,
    ) {
        with_kernel!(self, kernel, |kernel, problem| search::anneal(
            kernel, problem, start, settings, melt, worker
        ));
    }

    /// Searches from `start` for a complete timetable that is close to `old`.
    pub fn replan(
        &self,
        old: &Assignment,
        start: &Assignment,
        settings: Replanning,
        worker: &mut Worker,
    ) {
        with_problem!(self, |problem| replan::replan(problem, old, start, settings, worker));
    }

    /// Runs one phase of a published method.
    pub fn run_published(&self, phase: &Phase, start: &Assignment, worker: &mut Worker) {
        with_two_widths!(self, |problem| published::run(phase, problem, start, worker));
    }
}
