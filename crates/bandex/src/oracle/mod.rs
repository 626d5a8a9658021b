//! Correctly rounded answers at close to float speed, and a verdict on anyone's floats.
//!
//! | To | Use |
//! |---|---|
//! | round an answer once | [`Matrix::solve_rounded`], [`Matrix::det_rounded`] and their kin |
//! | solve from plain floats | [`solve_banded`], [`Matrix::from_float_diagonals`], [`Matrix::from_lapack_band`] |
//! | measure a solver's error | [`Matrix::check_solution`], [`Matrix::check_det`], [`Matrix::check_inverse`] |
//! | judge a spectrum | [`Matrix::check_eigenvalues`], [`Matrix::check_eigenvectors`], [`Matrix::check_singular_values`] |
//! | fail a test on a faulty solver | [`assert_stable`] |
//! | fail a test on a large error | [`assert_meets`], [`assert_solves`] |
//!
//! Every rounded value is proved, whatever the condition number. For a fixed band, a solve and a
//! determinant take time and memory linear in the order.
//!
//! ```
//! use bandex::Matrix;
//! use bandex::oracle::{assert_solves, solve_banded};
//!
//! let (off, main) = ([-1.0; 2], [2.1; 3]);
//! let a = Matrix::from_float_diagonals(1, &[&off, &main, &off])?;
//! let b = [1.0, 0.0, 0.0];
//! let truth = solve_banded(1, &[&off, &main, &off], &b)?;
//! assert_solves(&a, &b, &truth, 0.5);
//! # Ok::<(), bandex::Error>(())
//! ```

mod assertions;
mod check;
mod float_bands;
mod floats;
mod gate;
mod logarithm;
mod plot;
mod report;
mod rounded;
mod spectrum;
mod spectrum_report;
mod unknowns;
mod verdict;

pub use assertions::{assert_meets, assert_solves, assert_stable};
pub use bandex_oracle::Candidate;
#[doc(hidden)]
pub use bandex_oracle::FloatBand;
pub use floats::{Float, solve_banded};
pub use gate::Gate;
pub use report::Report;
pub(crate) use rounded::{round_all, round_rows};
pub use spectrum_report::SpectrumReport;
pub use verdict::Verdict;

use std::borrow::Cow;

use bandex_core::Sparse;
use bandex_kernels::pages;
use bandex_oracle::{Exact, Oracle, require_numbers};

use crate::{InputError, Matrix, Method, Result, Scalar};

/// The exact engine with the limits of a matrix, for the small questions that enclosures leave.
pub(crate) struct Engine(Matrix);

impl Engine {
    pub(crate) fn of(matrix: &Matrix) -> Self {
        Self(matrix.with_method(Method::Auto).quiet())
    }

    fn holding(&self, entries: &Sparse<Scalar>) -> Matrix {
        self.0.with_entries(entries.clone())
    }
}

impl Exact for Engine {
    fn determinant(&self, matrix: &Sparse<Scalar>) -> Result<Scalar> {
        self.holding(matrix).det()
    }

    fn solve(&self, matrix: &Sparse<Scalar>, right: &[Scalar]) -> Result<Vec<Scalar>> {
        self.holding(matrix).solve(right)
    }

    fn rank(&self, matrix: &Sparse<Scalar>) -> Result<usize> {
        self.holding(matrix).rank()
    }

    fn charpoly(&self, matrix: &Sparse<Scalar>) -> Result<Vec<Scalar>> {
        self.holding(matrix).charpoly()
    }
}

impl Matrix {
    pub(crate) fn require_no_modulus(&self) -> Result<()> {
        match self.modulus() {
            Some(prime) => {
                let error =
                    InputError::new(format!("a residue modulo {prime} has no nearest float"));
                Err(error.help("leave out the modulus").into())
            }
            None => Ok(()),
        }
    }

    /// How many leading minors of a Hermitian matrix are positive before the first that is not.
    #[doc(hidden)]
    pub fn positive_minors(&self) -> Result<usize> {
        self.with_oracle(|oracle| oracle.positive_minors())
    }

    /// Runs `work` on this matrix, which must be square and hold numbers alone.
    fn with_oracle<T>(&self, work: impl FnOnce(Oracle) -> Result<T>) -> Result<T> {
        self.require_no_modulus()?;
        let matrix = self.square()?;
        require_numbers(matrix.values())?;
        let engine = Engine::of(self);
        work(Oracle { matrix, exact: &engine, context: &self.context })
    }

    /// The columns of `right`, and whether all are real.
    fn numeric_columns<'a>(&self, right: &'a Matrix) -> Result<(Columns<'a>, bool)> {
        let entries = match right.shape() == (self.shape().0, 1) && right.modulus().is_none() {
            true => Cow::Borrowed(right.sparse()?),
            false => Cow::Owned(self.right_hand_sides(right)?),
        };
        require_numbers(entries.values())?;
        let real = bandex_oracle::is_real(entries.values());
        let columns = match entries {
            Cow::Borrowed(entries) => Columns::One(entries),
            Cow::Owned(entries) => Columns::Transposed(entries.transpose()),
        };
        Ok((columns, real))
    }
}

/// Right-hand sides. A single one is not copied, which would take as long as solving for it.
enum Columns<'a> {
    One(&'a Sparse<Scalar>),
    Transposed(Sparse<Scalar>),
}

impl Columns<'_> {
    /// One column, zeros included.
    fn get(&self, index: usize) -> Cow<'_, [Scalar]> {
        match self {
            Self::One(entries) if entries.values().len() == entries.rows() => {
                entries.values().into()
            }
            Self::One(entries) => {
                let mut column = pages::with_capacity(entries.rows());
                let entry = |i| entries.row_slices(i).1.first().cloned().unwrap_or_default();
                column.extend((0..entries.rows()).map(entry));
                column.into()
            }
            Self::Transposed(rows) => {
                let mut column = vec![Scalar::ZERO; rows.columns()];
                rows.row(index).for_each(|(i, value)| column[i] = value.clone());
                column.into()
            }
        }
    }
}
