//! Equilibration, so that a badly scaled matrix does not pass for an ill-conditioned one.

use bandex_core::ball::Magnitude;
use bandex_core::scalar::Fraction;
use bandex_core::{Scalar, Sparse};

/// The matrix with the largest entry of each row, and then of each column if `columns_too`, near 1.
/// Its determinant times 2 to the second result is the original one.
pub fn equilibrated(
    matrix: &Sparse<Scalar>,
    sizes: &Sparse<Magnitude>,
    columns_too: bool,
) -> (Sparse<Scalar>, i128) {
    let row_exponent = |i| sizes.row(i).map(|(_, size)| size.parts().1).max().unwrap_or(0);
    let rows: Vec<i128> = (0..sizes.rows()).map(row_exponent).collect();
    let mut columns = vec![None; sizes.columns()];
    for (i, j, size) in sizes.entries().filter(|_| columns_too) {
        columns[j] = columns[j].max(Some(size.parts().1 - rows[i]));
    }
    let scaled = matrix.entries().map(|(i, j, value)| {
        let exponent = rows[i] + columns[j].unwrap_or(0);
        value * &Fraction::dyadic(1.into(), -exponent as i64).into()
    });
    (matrix.with_values(scaled.collect()), rows.iter().chain(columns.iter().flatten()).sum())
}
