//! Submatrices.

use bandex_core::{Sparse, SparseBuilder};

/// The given `rows`, with each column at its `position` among `width`, or left out.
pub fn select<T: Clone>(
    matrix: &Sparse<T>,
    rows: &[u32],
    width: usize,
    position: impl Fn(usize) -> Option<usize>,
) -> Sparse<T> {
    let count = rows.iter().map(|&i| matrix.row_slices(i as usize).0.len()).sum();
    let (mut builder, mut row) = (SparseBuilder::new(width, count), Vec::new());
    for &i in rows {
        row.extend(matrix.row(i as usize).filter_map(|(j, value)| Some((position(j)?, value))));
        row.sort_unstable_by_key(|entry| entry.0);
        row.drain(..).for_each(|(j, value)| builder.push(j, value.clone()));
        builder.end_row();
    }
    builder.finish()
}

/// The given rows and columns. The columns are in ascending order.
pub fn submatrix<T: Clone>(matrix: &Sparse<T>, rows: &[u32], columns: &[u32]) -> Sparse<T> {
    select(matrix, rows, columns.len(), |j| columns.binary_search(&(j as u32)).ok())
}

/// The numbers below `count`.
pub fn all(count: usize) -> Vec<u32> {
    (0..count as u32).collect()
}

/// The numbers below `count` that are not among the ascending `chosen`.
pub fn others(chosen: &[u32], count: usize) -> Vec<u32> {
    (0..count as u32).filter(|index| chosen.binary_search(index).is_err()).collect()
}
