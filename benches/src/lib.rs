//! What the benchmarks share: a stopwatch and large random bands.

use std::time::Instant;

use bandex::{Matrix, Scalar};
use bandex_core::{Sparse, SparseBuilder};
pub use bandex_reference::{Entries, Random};

/// The shortest of `runs` timings in seconds, and the last result.
pub fn best_of<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let mut timed = || {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        (start.elapsed().as_secs_f64(), result)
    };
    let first = timed();
    (1..runs).fold(first, |(best, previous), _| {
        drop(previous);
        let (seconds, result) = timed();
        (best.min(seconds), result)
    })
}

/// A non-zero integer in -99..=99.
pub fn small_integer(random: &mut Random) -> Scalar {
    (random.integer(1..=99) * random.pick(&[-1, 1])).into()
}

/// A band whose entries `entry` gives, row after row.
pub fn band(
    order: usize,
    (lower, upper): (usize, usize),
    mut entry: impl FnMut() -> Scalar,
) -> Sparse<Scalar> {
    band_by_place(order, (lower, upper), |_, _| entry())
}

/// A band whose entries `entry(row, column)` gives.
pub fn band_by_place(
    order: usize,
    (lower, upper): (usize, usize),
    mut entry: impl FnMut(usize, usize) -> Scalar,
) -> Sparse<Scalar> {
    let mut builder = SparseBuilder::new(order, order * (lower + upper + 1));
    for i in 0..order {
        for j in i.saturating_sub(lower)..order.min(i + upper + 1) {
            builder.push_unless_zero(&bandex_core::Scalars::EXACT, j, entry(i, j));
        }
        builder.end_row();
    }
    builder.finish()
}

/// The same matrix as users hold it.
pub fn matrix(entries: &Sparse<Scalar>) -> Matrix {
    Matrix::from_entries((entries.rows(), entries.columns()), entries.entries())
        .expect("entries inside the matrix")
}
