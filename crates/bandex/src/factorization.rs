//! Factor once, solve many times.

use std::sync::Arc;

use bandex_elimination::{Solution, Solver};

use crate::bordered::Bordered;
use crate::classify::Class;
use crate::operation::Operation;
use crate::solve::{column_matrix, only_column};
use crate::{Matrix, Result, Scalar};

/// An invertible matrix that is ready to solve with. [`Matrix::factorize`] gives one.
///
/// It keeps the work that does not depend on the right-hand side. A clone shares that work.
#[derive(Clone, Debug)]
pub struct Factorization {
    matrix: Matrix,
    /// `None` with symbols or roots, where the work depends on the right-hand side.
    solver: Option<Arc<Solver>>,
    /// The solver is that of this band, if the matrix has full lines.
    bordered: Option<Arc<Bordered>>,
}

impl Matrix {
    /// Prepares the matrix for right-hand sides that come one after another. If they are all at
    /// hand, [`solve_many`](Self::solve_many) is faster.
    ///
    /// # Errors
    /// If the matrix is singular or not square.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let factors = Matrix::from_rows([[0, 1], [2, 0]])?.factorize()?;
    /// let x = factors.solve([4, 4])?;
    /// assert_eq!(factors.solve(&x)?, [Scalar::from(2), Scalar::from(2)]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn factorize(&self) -> Result<Factorization> {
        self.method.require(Operation::Factorize)?;
        self.require_square()?;
        let (solver, bordered) = match self.classify()? {
            Class::Rewritten(bordered) => {
                (bordered.ask(Self::factorize)?.solver, Some(Arc::new(bordered)))
            }
            Class::Small(entries) | Class::Rational(entries) | Class::Residues(entries) => {
                let solver = self.solver(entries)?;
                solver.require_inverse()?;
                (Some(Arc::new(solver)), None)
            }
            Class::Symbolic(entries) => {
                self.symbolic(entries).require_inverse().map(|()| (None, None))?
            }
            Class::SymbolicResidues(entries) => {
                self.residue_solver(entries).require_inverse().map(|()| (None, None))?
            }
        };
        Ok(Factorization { matrix: self.clone(), solver, bordered })
    }
}

impl Factorization {
    /// See [`Matrix::solve`].
    ///
    /// # Errors
    /// If the lengths differ, or the solution would be too large.
    pub fn solve(&self, right: impl IntoIterator<Item: Into<Scalar>>) -> Result<Vec<Scalar>> {
        self.solution(&column_matrix(right))?.reduce(&self.matrix.context).map(only_column)
    }

    /// See [`Matrix::solve_many`].
    ///
    /// # Errors
    /// If the lengths differ, or the solution would be too large.
    pub fn solve_many(&self, right: &Matrix) -> Result<Vec<Vec<Scalar>>> {
        Ok(self.matrix.rows_of(self.solution(right)?.reduce(&self.matrix.context)?))
    }

    /// See [`Matrix::solve_den`].
    ///
    /// # Errors
    /// If the lengths differ, or the solution would be too large.
    pub fn solve_den(
        &self,
        right: impl IntoIterator<Item: Into<Scalar>>,
    ) -> Result<(Vec<Scalar>, Scalar)> {
        let (columns, denominator) =
            self.matrix.over_one_denominator(self.solution(&column_matrix(right))?)?;
        Ok((only_column(columns), denominator))
    }

    fn solution(&self, right: &Matrix) -> Result<Solution> {
        let entries = self.matrix.right_hand_sides(right)?;
        let context = &self.matrix.context;
        match (self.solver.as_ref().filter(|_| entries.is_rational()), &self.bordered) {
            (Some(solver), None) => solver.solution(&entries, context),
            (Some(solver), Some(bordered)) => {
                bordered.solution(&entries, |_, right| solver.solution(right.sparse()?, context))
            }
            (None, _) => self.matrix.solution(right),
        }
    }
}
