//! Stops an elimination whose entries grow too large.

use std::sync::atomic::{AtomicU64, Ordering};

use bandex_core::{Context, Error, Limit, Result};

/// Counts the memory of values whose size cannot be predicted, as they are made.
#[derive(Debug)]
pub struct Budget<'a> {
    context: &'a Context,
    what: &'static str,
    largest_entry: u64,
    spent: AtomicU64,
}

impl<'a> Budget<'a> {
    /// Allows `what` the memory that the limits of `context` allow a result.
    pub fn new(what: &'static str, context: &'a Context) -> Self {
        Self { context, what, largest_entry: u64::MAX, spent: AtomicU64::new(0) }
    }

    /// Also refuses any one value of more than `bytes`.
    #[must_use]
    pub fn with_largest_entry(self, bytes: u64) -> Self {
        Self { largest_entry: bytes, ..self }
    }

    /// Counts values of the given sizes, and is a checkpoint.
    pub fn charge(&self, sizes: impl IntoIterator<Item = u64>) -> Result<()> {
        let (sum, largest) =
            sizes.into_iter().fold((0, 0), |(sum, largest), size| (sum + size, size.max(largest)));
        if largest > self.largest_entry {
            let message = format!("an entry of {} is past {} bytes", self.what, self.largest_entry);
            return Err(Error::limit(Limit::ResultBytes, message));
        }
        let spent = self.spent.fetch_add(sum, Ordering::Relaxed) + sum;
        self.context.limits.check_result_bytes(self.what, spent as f64)?;
        self.context.checkpoint()
    }

    pub(super) fn context(&self) -> &'a Context {
        self.context
    }
}
