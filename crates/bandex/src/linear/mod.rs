//! Systems, inverses, ranks, nullspaces and factors.

mod echelon;
mod factorization;
mod inverse;
mod solve;

use bandex_core::{Scalars, Sparse, SparseBuilder};
use bandex_elimination::Solver;

use crate::{Error, Matrix, Method, Result, Scalar};
pub use echelon::Plu;
pub use factorization::Factorization;

impl Matrix {
    /// Refuses a method that was named for an operation it does not do.
    fn require_elimination(&self, what: &str) -> Result<()> {
        match self.method {
            Method::Auto | Method::Modular => Ok(()),
            method => Err(method.does_not_compute(what)),
        }
    }

    /// Whether the matrix has an entry that the rational and modular solvers do not take.
    fn needs_symbols(&self, what: &str) -> Result<bool> {
        self.require_elimination(what)?;
        Ok(!self.sparse()?.is_rational())
    }

    fn solver(&self, what: &str) -> Result<Solver> {
        self.require_elimination(what)?;
        Solver::new(&self.field, self.sparse()?, &self.context)
    }

    /// The entries of `right` in the field of this matrix.
    pub(crate) fn right_hand_sides(&self, right: &Matrix) -> Result<Sparse<Scalar>> {
        let (rows, given) = (self.shape().0, right.shape().0);
        if rows != given {
            let message =
                format!("the right-hand side has {given} rows, but the matrix has {rows}");
            return Err(Error::input(message));
        }
        if let Some(other) = right.modulus().filter(|&other| Some(other) != self.modulus()) {
            let message = format!("the right-hand side is modulo {other}, but the matrix is not");
            return Err(Error::input(message));
        }
        let bytes = self.shape().1 as f64 * right.shape().1 as f64 * size_of::<Scalar>() as f64;
        self.context.limits.check_result_bytes("the solution", bytes)?;
        right.sparse()?.map_into(&self.field, |value| self.field.embed(value))
    }
}

/// The matrix of one column.
pub(crate) fn column_matrix(column: impl IntoIterator<Item: Into<Scalar>>) -> Matrix {
    let column = column.into_iter();
    let mut builder = SparseBuilder::new(1, column.size_hint().0);
    for value in column {
        builder.push_unless_zero(&Scalars::EXACT, 0, value.into());
        builder.end_row();
    }
    Matrix::from_sparse(builder.finish())
}

fn only_column(columns: Vec<Vec<Scalar>>) -> Vec<Scalar> {
    columns.into_iter().next().unwrap_or_default()
}
