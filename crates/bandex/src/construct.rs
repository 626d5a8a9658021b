//! Matrices from rows, entries and diagonals.

use bandex_core::{Scalars, Sparse};

use crate::{Matrix, Result, Scalar};

impl Matrix {
    /// From rows of equal length.
    ///
    /// # Errors
    /// If the rows differ in length.
    pub fn from_rows<R>(rows: impl IntoIterator<Item = R>) -> Result<Self>
    where
        R: IntoIterator<Item: Into<Scalar>>,
    {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect();
        Sparse::from_rows(&Scalars::EXACT, rows).map(Self::from_sparse)
    }

    /// From `(row, column, value)`, counted from 0 and in any order. Values at one place add up.
    ///
    /// # Errors
    /// If an index is outside the shape, or the shape is past the default limit on the order.
    pub fn from_entries<T: Into<Scalar>>(
        (rows, columns): (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        crate::Limits::default().check_order(rows.max(columns) as u64)?;
        let entries = entries.into_iter().map(|(i, j, value)| (i, j, value.into())).collect();
        Sparse::from_entries(&Scalars::EXACT, (rows, columns), entries).map(Self::from_sparse)
    }
}
