//! Many independent runs of CMA-ES, which needs no derivatives and copes with the kinks of a worst
//! case. Each run has its own seed, so the result does not depend on the threads.

use super::problem::{Problem, Target, Trial};
use crate::limits::Deadline;
use cmaes::{CMAESOptions, DVector};
use fastrand::Rng;
use rayon::prelude::*;

/// First steps of the runs from random points, and of those from the best point, as fractions of
/// each range.
const WIDE_STEPS: [f64; 4] = [0.3, 0.1, 0.03, 0.1];
const NARROW_STEPS: [f64; 4] = [1e-2, 1e-3, 1e-4, 1e-5];
/// A run from a random point starts from the best of this many.
const SAMPLES: usize = 8;
const MOST_POLISHES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub seed: u64,
    /// Runs from random points.
    pub starts: u32,
}

struct Search<'a> {
    problem: &'a Problem,
    target: &'a Target,
    deadline: Deadline,
}

/// The best point found, starting also from `hint`. `None` if the time ran out.
pub fn best(
    problem: &Problem,
    target: &Target,
    hint: Option<&[f64]>,
    effort: Effort,
    deadline: Deadline,
) -> Option<Trial> {
    let (search, mut random) = (Search { problem, target, deadline }, Rng::with_seed(effort.seed));
    let runs: Vec<_> =
        WIDE_STEPS.iter().cycle().take(effort.starts as usize).map(|step| (*step, random.fork())).collect();
    let explored = runs.into_par_iter().with_max_len(1).map(|(step, mut random)| {
        let mut sample = || search.at(&problem.ranges.iter().map(|_| random.f64()).collect::<Vec<_>>());
        let start = (0..SAMPLES).map(|_| sample()).min_by(Trial::rank).expect("there are samples");
        search.descend(start, step, 1e-7, random.u64(..))
    });
    let explored = explored.collect::<Option<Vec<_>>>()?.into_iter().min_by(Trial::rank);
    let hinted = hint.map(|hint| problem.try_point(hint.to_vec(), target));
    let polished = hinted.into_iter().chain(explored).map(|trial| search.polish(trial, &mut random));
    polished.collect::<Option<Vec<_>>>()?.into_iter().min_by(Trial::rank)
}

impl Search<'_> {
    /// The trial at a point of the unit cube.
    fn at(&self, fractions: &[f64]) -> Trial {
        let scaled =
            |(fraction, [from, to]): (&f64, &[f64; 2])| (from + fraction * (to - from)).clamp(*from, *to);
        self.problem.try_point(fractions.iter().zip(&self.problem.ranges).map(scaled).collect(), self.target)
    }

    fn polish(&self, mut best: Trial, random: &mut Rng) -> Option<Trial> {
        for _ in 0..MOST_POLISHES {
            let runs = NARROW_STEPS.map(|step| (step, random.u64(..))).into_par_iter();
            let found = runs.map(|(step, seed)| self.descend(best.clone(), step, 1e-12, seed));
            let found = found.collect::<Option<Vec<_>>>()?.into_iter().min_by(Trial::rank)?;
            let has_settled = found.is_feasible == best.is_feasible && found.score > best.score - 1e-10;
            best = found;
            if has_settled {
                break;
            }
        }
        Some(best)
    }

    /// The best point of one run, which ends when its scores agree to `tolerance`.
    fn descend(&self, start: Trial, step: f64, tolerance: f64, seed: u64) -> Option<Trial> {
        let fraction = |(value, [from, to]): (&f64, &[f64; 2])| (value - from) / (to - from);
        let mean: Vec<_> = start.point.iter().zip(&self.problem.ranges).map(fraction).collect();
        let (dimension, mut best) = (mean.len(), start);
        let score = |fractions: &DVector<f64>| {
            let trial = self.at(fractions.as_slice());
            // Outside the cube the nearest point is tried, and the score leads back in.
            let outside: f64 =
                fractions.iter().map(|fraction| (fraction - fraction.clamp(0.0, 1.0)).powi(2)).sum();
            let score = trial.score + outside;
            if trial.rank(&best).is_lt() {
                best = trial;
            }
            score
        };
        let options = CMAESOptions::new(mean, step)
            .seed(seed)
            .population_size(8 + 2 * dimension)
            .max_function_evals(1_000 * dimension + 100 * dimension * dimension)
            .tol_fun(tolerance)
            .tol_fun_hist(tolerance);
        let mut run = options.build(score).expect("there is a variable, and the step is positive");
        while !self.deadline.has_passed() && run.next().is_none() {}
        drop(run);
        (!self.deadline.has_passed()).then_some(best)
    }
}
