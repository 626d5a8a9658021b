//! Matrices from the arrays in which float solvers hold a band.

use bandex_core::{Limits, Scalars, SparseBuilder};

use super::floats::{Float, exact};
use crate::{Error, Matrix, Result};

impl Matrix {
    /// From diagonals of floats, each at its exact binary value. The lowest diagonal comes first,
    /// and `lower` of them lie below the main one. The k-th from the main one has n - k entries.
    ///
    /// # Errors
    /// If there is no main diagonal, a length does not fit, or a value is not finite.
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_float_diagonals(1, &[&[0.5], &[2.0, 3.0], &[4.0]])?;
    /// assert_eq!(a.det()?, 4.into());
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn from_float_diagonals<T: Float>(lower: usize, diagonals: &[&[T]]) -> Result<Self> {
        let Some(order) = diagonals.get(lower).map(|main| main.len()) else {
            let count = diagonals.len();
            return Err(Error::input(format!(
                "{count} diagonals, with {lower} below the main one, leave no main diagonal"
            )));
        };
        for (index, diagonal) in diagonals.iter().enumerate() {
            let (given, needed) = (diagonal.len(), order.saturating_sub(index.abs_diff(lower)));
            if given != needed {
                return Err(Error::input(format!(
                    "diagonals[{index}] has {given} entries, but n = {order} needs {needed}"
                )));
            }
        }
        let upper = diagonals.len() - 1 - lower;
        band(order, (lower, upper), |i, j| diagonals[lower + j - i][i.min(j)].into())
    }

    /// From LAPACK's band storage, column after column: entry (i, j) is `ab[upper + i - j + j ldab]`,
    /// counted from 0, and the order is `ab.len() / ldab`. Places outside the matrix are not read.
    ///
    /// This is the array of `gbmv` and `gbsvx`. For that of `gbsv`, see
    /// [`from_lapack_gbsv`](Self::from_lapack_gbsv).
    ///
    /// # Errors
    /// If `ldab` is too small or does not divide the length, or an entry is not finite.
    ///
    /// # Examples
    /// ```
    /// let ab = [f64::NAN, 2.0, 0.5, 4.0, 3.0, f64::NAN];
    /// assert_eq!(bandex::Matrix::from_lapack_band((1, 1), &ab, 3)?.det()?, 4.into());
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn from_lapack_band<T: Float>(
        (lower, upper): (usize, usize),
        ab: &[T],
        ldab: usize,
    ) -> Result<Self> {
        stored_band((lower, upper), 0, ab, ldab)
    }

    /// As [`from_lapack_band`](Self::from_lapack_band), from the array of `gbsv` and `gbtrf`, in
    /// which each column starts with `lower` places of workspace.
    ///
    /// # Errors
    /// As for [`from_lapack_band`](Self::from_lapack_band).
    pub fn from_lapack_gbsv<T: Float>(
        (lower, upper): (usize, usize),
        ab: &[T],
        ldab: usize,
    ) -> Result<Self> {
        stored_band((lower, upper), lower, ab, ldab)
    }
}

fn stored_band<T: Float>(
    (lower, upper): (usize, usize),
    workspace: usize,
    ab: &[T],
    ldab: usize,
) -> Result<Matrix> {
    let needed = [workspace, lower, upper, 1].iter().map(|&rows| rows as u128).sum::<u128>();
    if (ldab as u128) < needed {
        return Err(Error::input(format!("ldab is {ldab}, but this band needs at least {needed}")));
    }
    if !ab.len().is_multiple_of(ldab) {
        let message =
            format!("ab has {} values, which do not fill columns of ldab = {ldab}", ab.len());
        return Err(Error::input(message));
    }
    band(ab.len() / ldab, (lower, upper), |i, j| ab[workspace + upper + i - j + j * ldab].into())
}

fn band(
    order: usize,
    (lower, upper): (usize, usize),
    entry: impl Fn(usize, usize) -> f64,
) -> Result<Matrix> {
    Limits::default().check_order(order as u64)?;
    let mut builder = SparseBuilder::new(order, order * (lower + upper + 1).min(order));
    for i in 0..order {
        for j in i.saturating_sub(lower)..order.min(i + upper + 1) {
            let value = exact(entry(i, j), || format!("the entry ({i}, {j}), counted from 0,"))?;
            builder.push_unless_zero(&Scalars::EXACT, j, value);
        }
        builder.end_row();
    }
    Ok(Matrix::from_sparse(builder.finish()))
}
