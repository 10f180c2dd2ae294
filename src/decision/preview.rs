//! Decides the quick claims of a list side by side, since one of them alone cannot keep several cores busy.

use super::memory::Memory;
use crate::checker::meaning;
use crate::claims::Claim;
use crate::options::Options;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// A claim that takes longer on one thread is left for its turn, when it has all the threads and all its time.
const GLANCE: Duration = Duration::from_millis(500);
/// A thread stops once it has wasted this many glances.
const MOST_WASTED: usize = 2;

/// Leaves outcomes in the memories. They are those that each claim would reach in its turn.
pub fn preview(claims: &[(&Claim, &Memory)], options: &Options) {
    let mut ids = BTreeSet::new();
    let parts: Vec<_> = (claims.iter())
        .flat_map(|(claim, memory)| {
            (0..claim.statement.claims.len()).map(move |index| (*claim, index, *memory))
        })
        .filter(|(claim, index, _)| ids.insert(&claim.statement.claims[*index].id))
        .collect();
    let (next, brief) = (AtomicUsize::new(0), options.jobs(1).at_most(GLANCE));
    let work = || {
        let queue = std::iter::from_fn(|| parts.get(next.fetch_add(1, Relaxed)));
        queue.filter(|(claim, index, memory)| !is_settled(claim, *index, memory, &brief)).nth(MOST_WASTED - 1)
    };
    if options.threads() > 1 {
        std::thread::scope(|scope| {
            (0..options.threads().min(parts.len())).for_each(|_| drop(scope.spawn(work)))
        });
    }
}

fn is_settled(claim: &Claim, index: usize, memory: &Memory, options: &Options) -> bool {
    let (statement, lemmas, memory) = (claim.statement.clone(), claim.lemmas[index].clone(), memory.clone());
    let in_time = options.run(move |deadline| {
        let (scope, claims) = meaning::read_statement(&statement).expect("the library has read it before");
        drop(memory.in_passing(&scope, &claims[index], &lemmas, deadline));
        !deadline.has_passed()
    });
    in_time == Some(true)
}
