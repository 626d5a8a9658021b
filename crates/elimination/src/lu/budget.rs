//! Stops an elimination whose entries grow too large.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bandex_core::{Context, Error, Limit, Result};

/// Counts the memory of values whose size cannot be predicted, as they are made.
#[derive(Debug)]
pub struct Budget<'a> {
    context: &'a Context,
    what: &'static str,
    largest_entry: u64,
    spent: Arc<AtomicU64>,
}

impl<'a> Budget<'a> {
    /// Allows `what` the memory that the limits of `context` allow a result.
    pub fn new(what: &'static str, context: &'a Context) -> Self {
        Self { context, what, largest_entry: u64::MAX, spent: Arc::default() }
    }

    /// Also refuses any one value of more than `bytes`.
    #[must_use]
    pub fn with_largest_entry(self, bytes: u64) -> Self {
        Self { largest_entry: bytes, ..self }
    }

    /// Counts values of the given sizes, and is a checkpoint.
    pub fn charge(&self, sizes: impl IntoIterator<Item = u64>) -> Result<()> {
        let (mut sum, mut largest) = (0u64, 0);
        sizes
            .into_iter()
            .for_each(|size| (sum, largest) = (sum.saturating_add(size), size.max(largest)));
        let spent = self.spent.fetch_add(sum, Ordering::Relaxed).saturating_add(sum);
        self.context.limits.check_result_bytes(self.what, spent as f64)?;
        if largest > self.largest_entry {
            let message = format!("an entry of {} is past {} bytes", self.what, self.largest_entry);
            return Err(Error::limit(Limit::ResultBytes, message));
        }
        self.context.checkpoint()
    }

    /// The same allowance under another context, with what has been spent in common.
    pub fn under<'b>(&self, context: &'b Context) -> Budget<'b> {
        let (what, largest_entry, spent) = (self.what, self.largest_entry, self.spent.clone());
        Budget { context, what, largest_entry, spent }
    }

    /// Whether so many more bytes would be within the limit.
    pub fn allows(&self, bytes: f64) -> bool {
        self.spent.load(Ordering::Relaxed) as f64 + bytes <= self.context.limits.result_bytes as f64
    }

    /// Refuses work that has taken a fair part of the limit, and is on course to pass it by
    /// taking `bytes` more.
    pub fn foresee(&self, bytes: f64) -> Result<()> {
        let (spent, limits) = (self.spent.load(Ordering::Relaxed), &self.context.limits);
        if spent < limits.bytes_before_extrapolating() {
            return Ok(());
        }
        limits.check_result_bytes(self.what, spent as f64 + bytes)
    }

    /// The context whose limits apply.
    pub fn context(&self) -> &'a Context {
        self.context
    }
}
