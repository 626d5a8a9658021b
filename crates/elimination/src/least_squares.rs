//! The least-squares solution of least norm, as part of the only solution of a square system.
//!
//! Let C hold a basis of the columns of A. The residual is least exactly if C* A x = C* b, and
//! these equations B x = c are independent. The norm is least if x = B* y for some y. All of it is
//! exact, so squaring the condition number loses nothing.

use bandex_core::matrix::arithmetic::MatrixArithmetic;
use bandex_core::{Context, Result, Scalar, Scalars, Sparse};

use crate::Independent;
use crate::select::{all, submatrix};

/// If the normal equations take this many times the products that rows of one length would,
/// some rows are full. The residual then stays an unknown, and the system sparse.
const DENSE_PRODUCTS: usize = 64;

type Entries = Sparse<Scalar>;

/// An invertible matrix and right-hand sides, whose solution starts with the wanted one.
/// `lines` are those of a largest invertible submatrix.
pub fn square_system(
    a: &Entries,
    b: &Entries,
    lines: &Independent,
    context: &Context,
) -> Result<[Entries; 2]> {
    let (rank, rows, columns) = (lines.rows.len(), a.rows(), a.columns());
    let identity =
        |order: usize| MatrixArithmetic { field: &Scalars::EXACT, context }.identity(order as u64);
    if rank == columns && rank < rows && has_full_rows(a) {
        // A x + r = b and A* r = 0.
        let parts = [(a, 0, 0), (&identity(rows)?, 0, columns), (&adjoint(a), rows, columns)];
        let order = rows + columns;
        return Ok([blocks((order, order), &parts)?, blocks((order, b.columns()), &[(b, 0, 0)])?]);
    }
    let [a, b] = if rank == rows {
        [a.clone(), b.clone()]
    } else {
        let basis = adjoint(&submatrix(a, &all(rows), &lines.columns));
        let exact = MatrixArithmetic { field: &Scalars::EXACT, context };
        [exact.product(&basis, a)?, exact.product(&basis, b)?]
    };
    if rank == columns {
        return Ok([a, b]);
    }
    // x + B* y = 0 and B x = c.
    let parts = [(&identity(columns)?, 0, 0), (&adjoint(&a), 0, columns), (&a, columns, 0)];
    let order = columns + rank;
    Ok([blocks((order, order), &parts)?, blocks((order, b.columns()), &[(&b, columns, 0)])?])
}

fn has_full_rows(a: &Entries) -> bool {
    let counts = (0..a.rows()).map(|i| a.row_slices(i).0.len());
    let products: f64 = counts.map(|count| (count as f64).powi(2)).sum();
    products > DENSE_PRODUCTS as f64 * (a.values().len() as f64).powi(2) / a.rows() as f64
}

fn adjoint(a: &Entries) -> Entries {
    a.transpose().map(Scalar::conjugate)
}

/// The matrix with each part at its first row and column.
fn blocks(shape: (usize, usize), parts: &[(&Entries, usize, usize)]) -> Result<Entries> {
    let entries = parts.iter().flat_map(|&(part, top, left)| {
        part.entries().map(move |(i, j, value)| (top + i, left + j, value.clone()))
    });
    Sparse::from_entries(&Scalars::EXACT, shape, entries.collect())
}
