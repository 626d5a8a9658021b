//! Turns a rational matrix into an integer one, row by row, and its results back.

mod primitive;
mod restore;

use std::borrow::Cow;

use bandex_kernels::{guard, map_if, pages};

use crate::{Scalar, Sparse};
pub use primitive::primitive_part;
pub use restore::times_product;

/// Rows are scaled in runs of this many, so that small matrices stay on one thread.
const ROWS_PER_TASK: usize = 1024;

/// A matrix of integers, and the positive factor that restores each of its rows.
#[derive(Clone, Debug)]
pub struct IntegerRows<'a> {
    /// Every entry is an integer.
    pub matrix: Cow<'a, Sparse<Scalar>>,
    /// Row i of the original is `scales[i]` times row i of `matrix`. Empty if nothing was scaled.
    pub scales: Vec<Scalar>,
}

impl<'a> IntegerRows<'a> {
    /// Every entry of `matrix` must be rational.
    pub fn of(matrix: &'a Sparse<Scalar>) -> Self {
        if matrix.values().iter().all(|value| value.to_i64().is_some()) {
            return Self { matrix: Cow::Borrowed(matrix), scales: Vec::new() };
        }
        guard::reserve::<[Scalar; 2]>(matrix.values().len() + matrix.rows());
        let starts: Vec<_> = (0..matrix.rows()).step_by(ROWS_PER_TASK).collect();
        let runs: Vec<(Vec<Scalar>, Vec<Scalar>)> = map_if(starts.len() > 1, starts, |start| {
            let rows = start..matrix.rows().min(start + ROWS_PER_TASK);
            let mut values = Vec::new();
            let scales =
                rows.map(|i| primitive_part(matrix.row_slices(i).1, &mut values)).collect();
            (values, scales)
        });
        let (mut values, mut scales) =
            (pages::with_capacity(matrix.values().len()), pages::with_capacity(matrix.rows()));
        for (run_values, run_scales) in runs {
            values.extend(run_values);
            scales.extend(run_scales);
        }
        Self { matrix: Cow::Owned(matrix.with_values(values)), scales }
    }
}
