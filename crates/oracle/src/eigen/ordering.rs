//! An order of rows and columns that makes the counts cheap. Any order gives the same spectrum.

use bandex_core::matrix::structure::{Structure, inverse};
use bandex_core::{Sparse, SparseBuilder};

/// A row with fewer non-zeros is never full.
const LEAST_FULL: usize = 16;

/// A full row has this many times the non-zeros of the median row. It is an estimate.
const FULL_OVER_MEDIAN: usize = 3;

/// Full rows go last only if that makes the envelope this many times smaller, since the pushes
/// grow with the longest row.
const LEAST_SHRINKING: usize = 3;

/// The original index of each row, for a symmetric pattern with a full diagonal. Connected blocks
/// stay together.
///
/// Each is a narrow band, but for a few full rows at its end. Anywhere else, they would fill all
/// the rows after them.
pub fn narrowest(pattern: &Sparse<()>) -> Vec<u32> {
    let structure = Structure::of(pattern);
    let banded = order_of(&structure, pattern.rows());
    let Some(is_full) = full_rows(pattern) else { return banded };
    let mut inner = SparseBuilder::new(pattern.rows(), pattern.values().len());
    for i in 0..pattern.rows() {
        let kept = pattern.row(i).filter(|&(j, _)| i == j || !(is_full[i] || is_full[j]));
        kept.for_each(|(j, _)| inner.push(j, ()));
        inner.end_row();
    }
    let mut block_of = vec![0; pattern.rows()];
    for (index, block) in structure.blocks().iter().enumerate() {
        banded[block.rows.clone()].iter().for_each(|&row| block_of[row as usize] = index);
    }
    let mut bordered = order_of(&Structure::of(&inner.finish()), pattern.rows());
    bordered.sort_by_key(|&row| (block_of[row as usize], is_full[row as usize]));
    let pays = LEAST_SHRINKING * envelope(pattern, &bordered) <= envelope(pattern, &banded);
    if pays { bordered } else { banded }
}

fn order_of(structure: &Structure, rows: usize) -> Vec<u32> {
    (0..rows).map(|i| structure.original_row(i) as u32).collect()
}

/// Whether each row is full, if any is.
fn full_rows(pattern: &Sparse<()>) -> Option<Vec<bool>> {
    let counts = || (0..pattern.rows()).map(|i| pattern.row_slices(i).0.len());
    let fullest = counts().max().filter(|&count| count >= LEAST_FULL)?;
    let median = *counts().collect::<Vec<_>>().select_nth_unstable(pattern.rows() / 2).1;
    let least = LEAST_FULL.max(FULL_OVER_MEDIAN * median);
    (fullest >= least).then(|| counts().map(|count| count >= least).collect())
}

/// The places from the first non-zero of each row to the diagonal, in this order.
fn envelope(pattern: &Sparse<()>, order: &[u32]) -> usize {
    let places = inverse(order);
    let length = |i: usize| {
        let first = pattern.row(i).map(|(j, _)| places[j]).fold(places[i], u32::min);
        (places[i] - first) as usize + 1
    };
    (0..pattern.rows()).map(length).sum()
}
