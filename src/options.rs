//! Threads and time for a piece of work.

use crate::limits::{self, Deadline};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long work may overrun its deadline while it winds up.
const GRACE: Duration = Duration::from_secs(1);

/// The threads of work that has ended, by `jobs`. Starting new ones takes longer than a simple integral, and they
/// would have empty caches.
fn idle() -> MutexGuard<'static, Vec<(usize, rayon::ThreadPool)>> {
    static IDLE: Mutex<Vec<(usize, rayon::ThreadPool)>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How many threads to use and when to give up. Results that are reached do not depend on either.
///
/// ```
/// let options = evacert::Options::default().jobs(1).timeout(std::time::Duration::from_secs(10));
/// assert!(evacert::enclose("pi", &evacert::Claims::built_in(), 5, &options)?.is_within_digits());
/// # Ok::<(), evacert::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Options {
    jobs: usize,
    timeout: Duration,
}

impl Default for Options {
    /// All cores, and two minutes.
    fn default() -> Self {
        Self { jobs: 0, timeout: Duration::from_secs(120) }
    }
}

impl Options {
    /// Uses this many threads; 0 means one for each core.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Gives each claim, certificate or value this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    pub(crate) fn at_most(self, timeout: Duration) -> Self {
        self.timeout(self.timeout.min(timeout))
    }

    pub(crate) fn threads(&self) -> usize {
        match self.jobs {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            jobs => jobs,
        }
    }

    pub(crate) fn deadline(&self) -> Deadline {
        Deadline::after(self.timeout)
    }

    /// Threads with stacks deep enough for any input within the limits.
    pub(crate) fn pool(&self) -> rayon::ThreadPool {
        idle().retain(|(jobs, _)| *jobs == self.jobs);
        if let Some((_, pool)) = idle().pop_if(|(jobs, _)| *jobs == self.jobs) {
            return pool;
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.jobs)
            .stack_size(limits::STACK_BYTES)
            .build()
            .expect("the system refused to start threads; lower --jobs, or raise the limit on address space")
    }

    /// Runs `work` on its own threads. `None` if it overruns the timeout in a step that does not
    /// look at the clock; it is then left to end by itself.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Deadline) -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, receiver) = mpsc::channel();
        let (pool, deadline) = (self.pool(), self.deadline());
        pool.spawn(move || {
            drop(sender.send(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(deadline)))))
        });
        match receiver.recv_timeout(self.timeout.saturating_add(GRACE)) {
            Ok(result) => {
                idle().push((self.jobs, pool));
                Some(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            }
            Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => None,
        }
    }
}

/// Runs `work`, and turns a failed internal check, such as that of an overflow, into its message. No
/// input should fail one; if any does, it must end in no verdict rather than in a crash.
pub(crate) fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("internal error: {}", text.unwrap_or("a check failed"))
    })
}

/// Runs `work` on a stack deep enough for any input within the limits.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work);
        thread
            .expect("a thread can be started")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
#[test]
fn an_overflow_is_contained() {
    let overflow = contained(|| std::hint::black_box(i64::MAX) + 1);
    assert_eq!(overflow, Err("internal error: attempt to add with overflow".to_owned()));
    assert_eq!(contained(|| 1), Ok(1));
}
