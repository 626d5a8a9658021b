//! Finds the blocks of a matrix and a narrow band for each.
//!
//! Rows and columns are permuted separately, so backward and scrambled matrices need no special
//! case. A block need not be square; if one is not, the matrix is singular.

mod border;
mod components;
mod cuthill_mckee;
mod hessenberg;
mod ordering;
mod walk;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use bandex_kernels::guard;

use crate::{Sparse, SparseBuilder};
pub use border::Border;
pub use components::root;
pub use hessenberg::signed_hessenberg;
pub use ordering::Ordering;
pub use walk::value_by_blocks;

/// The lists of a row or a column while its component is found and ordered.
const ANALYSIS_BYTES_PER_LINE: usize = 24;

/// A diagonal block of the arranged matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// Its rows in the arranged matrix.
    pub rows: Range<usize>,
    /// Its columns in the arranged matrix.
    pub columns: Range<usize>,
    /// The diagonals below the block's main one.
    pub lower: usize,
    /// The diagonals above the block's main one.
    pub upper: usize,
    /// How its rows and columns were ordered.
    pub ordering: Ordering,
}

impl Block {
    /// Whether the block is square.
    pub fn is_square(&self) -> bool {
        self.rows.len() == self.columns.len()
    }
}

/// Row and column orders that make a matrix block diagonal, with a narrow band in each block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structure {
    /// The original rows and columns in their new order; `None` if nothing moves.
    orders: Option<(Vec<u32>, Vec<u32>)>,
    blocks: Vec<Block>,
}

impl Structure {
    /// Analyses the pattern of non-zeros, in time close to linear in their number.
    pub fn of<T>(matrix: &Sparse<T>) -> Self {
        let (lower, upper) = matrix.bandwidths();
        let order = matrix.rows();
        if order == matrix.columns() && lower + upper > 0 && is_full_band(matrix, lower, upper) {
            let whole = Block {
                rows: 0..order,
                columns: 0..order,
                lower,
                upper,
                ordering: Ordering::Given,
            };
            return Self { orders: None, blocks: vec![whole] };
        }
        guard::reserve::<[u8; ANALYSIS_BYTES_PER_LINE]>(order + matrix.columns());
        let components::Components { mut rows, mut columns, mut blocks } =
            components::split(matrix);
        let mut local_columns = vec![0; matrix.columns()];
        for block in &mut blocks {
            let (rows, columns) =
                (&mut rows[block.rows.clone()], &mut columns[block.columns.clone()]);
            (block.ordering, (block.lower, block.upper)) =
                ordering::narrow(matrix, rows, columns, &mut local_columns);
        }
        let moved = !(rows.is_sorted() && columns.is_sorted());
        Self { orders: moved.then_some((rows, columns)), blocks }
    }

    /// The diagonal blocks, from the top left. A zero row or column is a block by itself.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Whether every block is square. If not, the determinant and the permanent are 0.
    pub fn has_square_blocks(&self) -> bool {
        self.blocks.iter().all(Block::is_square)
    }

    /// The widest lower and upper bandwidths among the blocks.
    pub fn bandwidths(&self) -> (usize, usize) {
        self.blocks.iter().fold((0, 0), |(l, u), block| (l.max(block.lower), u.max(block.upper)))
    }

    /// The original row that stands at `row` of the arranged matrix.
    #[inline]
    pub fn original_row(&self, row: usize) -> usize {
        self.orders.as_ref().map_or(row, |(rows, _)| rows[row] as usize)
    }

    /// The original column that stands at `column` of the arranged matrix.
    #[inline]
    pub fn original_column(&self, column: usize) -> usize {
        self.orders.as_ref().map_or(column, |(_, columns)| columns[column] as usize)
    }

    /// Whether arranging the matrix negates its determinant.
    pub fn negates_determinant(&self) -> bool {
        self.orders.as_ref().is_some_and(|(rows, columns)| is_odd(rows) != is_odd(columns))
    }

    /// The matrix that was analysed, or one with its pattern, in the new order.
    pub fn arrange<'a, T: Clone>(&self, matrix: &'a Sparse<T>) -> Cow<'a, Sparse<T>> {
        match &self.orders {
            Some((rows, columns)) => Cow::Owned(permuted(matrix, rows, &inverse(columns))),
            None => Cow::Borrowed(matrix),
        }
    }
}

/// One block of a matrix that [`Structure::arrange`] gave.
pub fn block_of<'a, T: Clone>(arranged: &'a Sparse<T>, block: &Block) -> Cow<'a, Sparse<T>> {
    if (block.rows.len(), block.columns.len()) == (arranged.rows(), arranged.columns()) {
        return Cow::Borrowed(arranged);
    }
    let count = block.rows.clone().map(|i| arranged.row_slices(i).0.len()).sum();
    let mut builder = SparseBuilder::new(block.columns.len(), count);
    for i in block.rows.clone() {
        for (j, value) in arranged.row(i) {
            builder.push(j - block.columns.start, value.clone());
        }
        builder.end_row();
    }
    Cow::Owned(builder.finish())
}

/// A square block that was [folded](Ordering::is_folded), as the cyclic band that it was before.
pub fn unfolded<T: Clone>(block: &Sparse<T>) -> Sparse<T> {
    let order = block.rows();
    let positions: Vec<u32> =
        (0..order).map(|i| ordering::folded_position(i, order) as u32).collect();
    permuted(block, &positions, &inverse(&positions))
}

/// The matrix of the given `rows`, in which column `j` moves to `new_column[j]`.
pub fn permuted<T: Clone>(matrix: &Sparse<T>, rows: &[u32], new_column: &[u32]) -> Sparse<T> {
    select(matrix, rows, matrix.columns(), |j| Some(new_column[j] as usize))
}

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

/// The bandwidths below and above the diagonal of a square matrix, where diagonals wrap into the
/// corners and each entry lies on the one nearest to the main one.
pub fn cyclic_bandwidths<T>(matrix: &Sparse<T>) -> (usize, usize) {
    let order = matrix.rows();
    matrix.entries().fold((0, 0), |(lower, upper), (i, j, _)| {
        let ahead = if j >= i { j - i } else { j + order - i };
        if 2 * ahead <= order {
            (lower, ahead.max(upper))
        } else {
            ((order - ahead).max(lower), upper)
        }
    })
}

/// A band without holes is connected, and no order is narrower.
fn is_full_band<T>(matrix: &Sparse<T>, lower: usize, upper: usize) -> bool {
    let cut_off = |width: usize| width * (width + 1) / 2;
    matrix.values().len() == matrix.rows() * (lower + upper + 1) - cut_off(lower) - cut_off(upper)
}

/// The inverse of a permutation.
pub fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    for (position, &index) in permutation.iter().enumerate() {
        inverse[index as usize] = position as u32;
    }
    inverse
}

/// Whether a permutation of 0..n is odd.
pub fn is_odd(permutation: &[u32]) -> bool {
    let mut seen = vec![false; permutation.len()];
    let mut cycles = 0;
    for start in 0..permutation.len() {
        cycles += usize::from(!seen[start]);
        let mut index = start;
        while !std::mem::replace(&mut seen[index], true) {
            index = permutation[index] as usize;
        }
    }
    (permutation.len() - cycles) % 2 == 1
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(largest) = self.blocks.iter().max_by_key(|block| block.rows.len()) else {
            return f.write_str("empty");
        };
        if self.blocks.len() > 1 {
            let (count, rows, columns) =
                (self.blocks.len(), largest.rows.len(), largest.columns.len());
            write!(f, "{count} independent blocks, the largest {rows} x {columns}: ")?;
        }
        match (largest.lower, largest.upper) {
            (0, 0) => f.write_str("diagonal")?,
            (1, 1) => f.write_str("tridiagonal")?,
            (2, 2) => f.write_str("pentadiagonal")?,
            (lower, upper) => {
                write!(f, "a band with {lower} below and {upper} above the diagonal")?
            }
        }
        f.write_str(match largest.ordering {
            Ordering::Given => "",
            Ordering::Flipped => ", once the columns are reversed",
            Ordering::Folded => ", once the corners are folded in",
            Ordering::FlippedAndFolded => {
                ", once the columns are reversed and the corners folded in"
            }
            Ordering::CuthillMcKee => ", once reordered by reverse Cuthill-McKee",
        })
    }
}
