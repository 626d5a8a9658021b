//! The operations of a [`Matrix`] that take logarithmic time on a periodic band.

use bandex_core::band::Pattern;
use bandex_recurrences::families::Job;

use crate::matrix::Source;
use crate::{Matrix, Quantity, Result};

impl Matrix {
    /// Runs `work` with the settings of this matrix.
    pub(super) fn with_job<T>(
        &self,
        quantity: Quantity,
        work: impl FnOnce(&Job) -> Result<T>,
    ) -> Result<T> {
        let direct = |pattern: &Pattern, order: u64| {
            let mut band = self.with_source(Source::Band(pattern.clone(), order));
            band.context = self.context.quiet();
            band.value(quantity)
        };
        work(&Job { field: &self.field, quantity, context: &self.context, direct: &direct })
    }
}
