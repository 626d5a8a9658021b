//! A limit on the time of a search, whose cost cannot be predicted. It never decides a claim.
//!
//! Checkpoints cannot be counted in its place: one gcd between two of them may take a microsecond
//! or many seconds, as its operands swell.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bandex_core::{Context, Error, Monitor, Result};

use crate::{Job, out_of_scope};

struct Deadline {
    end: Instant,
    outer: Context,
}

impl Monitor for Deadline {
    fn is_cancelled(&self) -> bool {
        Instant::now() > self.end || self.outer.checkpoint().is_err()
    }
}

/// The time for finding a recurrence, and again for the terms before one with varying coefficients.
pub(crate) const PATIENCE: Duration = Duration::from_secs(8);
/// The most memory for one value in a search. Work on more could not be stopped in time.
const LARGEST_VALUE_BYTES: u64 = 1 << 26;

/// An unoptimised build, as in tests, is about so much slower. It gets as far, so that no test
/// comes near a deadline.
const SLOWNESS: u32 = if cfg!(debug_assertions) { 20 } else { 1 };

/// A context that reports nothing, and is cancelled after so long.
pub(crate) fn context_for(time: Duration, outer: &Context) -> Context {
    let mut limits = outer.limits.clone();
    limits.result_bytes = limits.result_bytes.min(LARGEST_VALUE_BYTES);
    let deadline = Deadline { end: Instant::now() + time * SLOWNESS, outer: outer.clone() };
    Context { limits, monitor: Some(Arc::new(deadline)) }
}

/// Does the work, or refuses it once it has taken so long.
pub(crate) fn within<V>(
    time: Duration,
    job: &Job,
    work: impl FnOnce(&Job) -> Result<V>,
) -> Result<V> {
    let outcome = work(&Job { context: &context_for(time, job.context), ..*job });
    job.context.checkpoint()?;
    outcome.map_err(|error| match error {
        Error::Cancelled => {
            out_of_scope(format!("the search was given up after {} s", (time * SLOWNESS).as_secs()))
        }
        other => other,
    })
}
