//! What an echelon form gives: the rank, the nullspace and the factors P, L and U.

use bandex_elimination::{Lu, dense};

use crate::matrix::Source;
use crate::{Matrix, Method, Result, Scalar};

/// The factors of `A = P L U`. [`Matrix::plu`] gives them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plu {
    /// A permutation matrix. It is the identity unless a pivot was zero.
    pub p: Matrix,
    /// Square and lower triangular, with ones on its diagonal.
    pub l: Matrix,
    /// In row echelon form, with the shape of `A`.
    pub u: Matrix,
}

impl Matrix {
    /// The rank of a matrix of any shape. With symbols, the rank at almost all of their values.
    ///
    /// # Errors
    /// If the work would be past a limit.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(bandex::Matrix::from_rows([[1, 2, 3], [2, 4, 6]])?.rank()?, 1);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn rank(&self) -> Result<usize> {
        if self.needs_symbols("a rank")? {
            return self.symbolic_rank();
        }
        if let Some(rank) = self.small_rank()? {
            return Ok(rank);
        }
        Ok(self.solver("a rank")?.rank())
    }

    /// A basis of the vectors `x` with `A x = 0`, for a matrix of any shape.
    ///
    /// There is one vector for each column that depends on those to its left. It is 1 at that
    /// column and 0 at the other such columns.
    ///
    /// # Errors
    /// If the basis would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let basis = Matrix::from_rows([[1, 2], [2, 4]])?.nullspace()?;
    /// assert_eq!(basis, [[Scalar::from(-2), Scalar::ONE]]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn nullspace(&self) -> Result<Vec<Vec<Scalar>>> {
        let basis = if self.needs_symbols("a nullspace")? {
            self.symbolic_kernel()?
        } else {
            self.solver("a nullspace")?.kernel(&self.context)?
        };
        self.watched(|field| dense::standard_basis(field, basis, &self.context))
    }

    /// The factors of `A = P L U`, for a matrix of any shape and rank. The pivot of each column is
    /// its topmost candidate. The factors store their non-zeros alone.
    ///
    /// # Errors
    /// If the factors would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let factors = Matrix::from_rows([[2, 1], [1, 3]])?.plu()?;
    /// assert_eq!(factors.u.entry(1, 1)?, Scalar::ratio(5, 2)?);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn plu(&self) -> Result<Plu> {
        if self.method != Method::Auto {
            return Err(self.method.does_not_compute("the factors P, L and U"));
        }
        self.context.explain(|| "method: band LU with pivoting, in the order given".into());
        let entries = self.sparse()?;
        let lu = if entries.is_rational() {
            Lu::new(&self.field, entries, &self.context)?
        } else {
            self.symbolic_lu()?
        };
        let factors = lu.plu(&self.field);
        let [p, l, u] = factors.map(|factor| self.with_source(Source::Entries(factor.into())));
        Ok(Plu { p, l, u })
    }
}
