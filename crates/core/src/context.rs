//! What travels with a computation: its limits, and whoever is watching it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bandex_kernels::{guard, try_map_if};

use crate::{Algorithm, Error, Limits, Remedy, Result};

/// Watches a computation. The methods are called from any thread, and often: keep them cheap.
pub trait Monitor: Send + Sync {
    /// `done` of `total` steps of the stage named `task` are finished.
    fn progress(&self, _task: &str, _done: u64, _total: u64) {}

    /// The structure found or the method chosen.
    fn explain(&self, _remark: &str) {}

    /// The method chosen, as a value. The list of them is internal, and may change.
    #[doc(hidden)]
    fn algorithm(&self, algorithm: Algorithm) {
        self.explain(&format!("method: {algorithm}"));
    }

    /// Something the user should hear without asking, such as a skipped header row.
    fn notice(&self, _remark: &str) {}

    /// A notice with a setting that the user may want to change.
    fn advise(&self, remark: &str, remedy: Remedy) {
        self.notice(&format!("{remark}; {remedy}"));
    }

    /// A notice of the values of the symbols at which an answer does not hold.
    fn condition(&self, remark: &str) {
        self.notice(remark);
    }

    /// Return `true` to stop the work with [`Error::Cancelled`].
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// The limits of a computation and its [`Monitor`].
#[derive(Clone, Default)]
pub struct Context {
    /// How large the work may be.
    pub limits: Limits,
    /// Who is watching.
    pub monitor: Option<Arc<dyn Monitor>>,
}

impl Context {
    /// Stops here if the monitor asks for it. Long loops call this many times a second.
    pub fn checkpoint(&self) -> Result<()> {
        guard::poll();
        match &self.monitor {
            Some(monitor) if monitor.is_cancelled() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// See [`Monitor::explain`].
    pub fn explain(&self, remark: impl FnOnce() -> String) {
        if let Some(monitor) = &self.monitor {
            monitor.explain(&remark());
        }
    }

    /// Says what is about to run.
    pub fn report(&self, algorithm: Algorithm) {
        if let Some(monitor) = &self.monitor {
            monitor.algorithm(algorithm);
        }
    }

    /// See [`Monitor::notice`].
    pub fn notice(&self, remark: impl FnOnce() -> String) {
        if let Some(monitor) = &self.monitor {
            monitor.notice(&remark());
        }
    }

    /// See [`Monitor::advise`].
    pub fn advise(&self, remark: &str, remedy: Remedy) {
        self.monitor.iter().for_each(|monitor| monitor.advise(remark, remedy));
    }

    /// See [`Monitor::condition`].
    pub fn condition(&self, remark: impl FnOnce() -> String) {
        if let Some(monitor) = &self.monitor {
            monitor.condition(&remark());
        }
    }

    /// The same limits and cancellation, for inner work that should report nothing.
    #[must_use]
    pub fn quiet(&self) -> Self {
        struct Quiet(Arc<dyn Monitor>);
        impl Monitor for Quiet {
            fn algorithm(&self, _: Algorithm) {}

            fn is_cancelled(&self) -> bool {
                self.0.is_cancelled()
            }
        }
        let monitor = self.monitor.clone().map(|monitor| Arc::new(Quiet(monitor)) as _);
        Self { limits: self.limits.clone(), monitor }
    }

    /// The results of independent tasks, in order. Only the largest task reports to the monitor.
    pub fn each_task<T: Sync, U: Send, K: Ord>(
        &self,
        threaded: bool,
        tasks: &[T],
        size: impl Fn(&T) -> K,
        work: impl Fn(&T, &Self) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let (largest, quiet) = ((0..tasks.len()).max_by_key(|&at| size(&tasks[at])), self.quiet());
        try_map_if(threaded, (0..tasks.len()).collect(), |at| {
            self.checkpoint()?;
            work(&tasks[at], if Some(at) == largest { self } else { &quiet })
        })
    }

    /// Starts a stage of `total` steps.
    pub fn stage(&self, task: &'static str, total: u64) -> Progress<'_> {
        Progress { context: self, task, total, done: AtomicU64::new(0) }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("limits", &self.limits).finish_non_exhaustive()
    }
}

/// A stage of work that several threads may advance.
#[derive(Debug)]
pub struct Progress<'a> {
    context: &'a Context,
    task: &'static str,
    total: u64,
    done: AtomicU64,
}

impl Progress<'_> {
    /// Reports `steps` more as finished, and is a [checkpoint](Context::checkpoint).
    pub fn advance(&self, steps: u64) -> Result<()> {
        if let Some(monitor) = &self.context.monitor {
            let done = self.done.fetch_add(steps, Ordering::Relaxed) + steps;
            monitor.progress(self.task, done.min(self.total), self.total);
        }
        self.context.checkpoint()
    }
}
