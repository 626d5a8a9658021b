//! Linear systems.

use bandex_core::Sparse;
use bandex_elimination::symbolic::Goal;
use bandex_elimination::{Columns, Solution, Solver, dense, short_solution, small};

use crate::classify::Class;
use crate::operation::Operation;
use crate::{Error, Matrix, Result, Scalar};

impl Matrix {
    /// The solution of `A x = right`, each entry in lowest terms.
    ///
    /// # Errors
    /// [`Error::Singular`], with the rank, if there is no solution or
    /// there are infinitely many. An input error if the matrix is not square or the lengths
    /// differ. [`Error::Limit`] if the solution would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let x = Matrix::from_rows([[2, 1], [1, 3]])?.solve([1, 0])?;
    /// assert_eq!(x, [Scalar::ratio(3, 5)?, Scalar::ratio(-1, 5)?]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn solve(&self, right: impl IntoIterator<Item: Into<Scalar>>) -> Result<Vec<Scalar>> {
        self.solution(&column_matrix(right))?.reduce(&self.context).map(only_column)
    }

    /// The rows of the solution of `A X = right`. Each column of `right` is a right-hand side.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn solve_many(&self, right: &Matrix) -> Result<Vec<Vec<Scalar>>> {
        Ok(self.rows_of(self.solution(right)?.reduce(&self.context)?))
    }

    /// The solution of `A x = right` as numerators over one denominator.
    ///
    /// The fractions need not be in lowest terms, which makes this far cheaper than
    /// [`solve`](Self::solve). For rational input the numerators are integers and the denominator
    /// is a positive integer. For numbers modulo a prime the denominator is 1.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let (numerators, denominator) = Matrix::from_rows([[2, 1], [1, 3]])?.solve_den([1, 0])?;
    /// assert_eq!(numerators[0].divide(&denominator)?, Scalar::ratio(3, 5)?);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn solve_den(
        &self,
        right: impl IntoIterator<Item: Into<Scalar>>,
    ) -> Result<(Vec<Scalar>, Scalar)> {
        let (columns, denominator) =
            self.over_one_denominator(self.solution(&column_matrix(right))?)?;
        Ok((only_column(columns), denominator))
    }

    /// As [`solve_den`](Self::solve_den), for the rows of the solution of `A X = right`.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn solve_many_den(&self, right: &Matrix) -> Result<(Vec<Vec<Scalar>>, Scalar)> {
        let (columns, denominator) = self.over_one_denominator(self.solution(right)?)?;
        Ok((self.rows_of(columns), denominator))
    }

    /// One solution of `A x = right`, where the matrix may be singular or rectangular.
    /// Every other one differs from it by a vector of the [`nullspace`](Self::nullspace).
    ///
    /// # Errors
    /// [`Error::Singular`] if there is no solution. An input error if the
    /// lengths differ. [`Error::Limit`] if the solution would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let x = Matrix::from_rows([[1, 1], [1, 1]])?.solve_any([2, 2])?;
    /// assert_eq!(&x[0] + &x[1], Scalar::from(2));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn solve_any(&self, right: impl IntoIterator<Item: Into<Scalar>>) -> Result<Vec<Scalar>> {
        self.any_solution(&column_matrix(right)).map(only_column)
    }

    /// As [`solve_any`](Self::solve_any), for the rows of one solution of `A X = right`.
    ///
    /// # Errors
    /// As for [`solve_any`](Self::solve_any).
    pub fn solve_many_any(&self, right: &Matrix) -> Result<Vec<Vec<Scalar>>> {
        Ok(self.rows_of(self.any_solution(right)?))
    }

    pub(crate) fn solution(&self, right: &Matrix) -> Result<Solution> {
        self.square()?;
        let (right, context) = (&self.right_hand_sides(right)?, &self.context);
        if self.method.is_from_paper() {
            return Ok(self.traced_solution(right, false)?.0.into());
        }
        self.method.require(Operation::Solve)?;
        match self.classify()?.beside(right) {
            Class::Rewritten(bordered) => bordered.solution(right, Self::solution),
            Class::Small(entries) => small::solution(entries, right, context)
                .map_or_else(|| self.solver(entries)?.solution(right, context), Ok),
            Class::Rational(entries) => short_solution(entries, right, context)?
                .map_or_else(|| self.solver(entries)?.solution(right, context), Ok),
            Class::Residues(entries) => self.solver(entries)?.solution(right, context),
            Class::Symbolic(entries) => {
                Ok(self.symbolic(entries).solution(right, Goal::Only)?.into())
            }
            Class::SymbolicResidues(entries) => {
                self.residue_solver(entries).solution(right, Goal::Only).map(Solution::from)
            }
        }
    }

    fn any_solution(&self, right: &Matrix) -> Result<Columns> {
        let right = &self.right_hand_sides(right)?;
        self.method.require(Operation::AnySolution)?;
        match self.classify()?.beside(right) {
            Class::Rewritten(bordered) => {
                Ok(bordered.each_own(bordered.solve(right, Self::any_solution)?))
            }
            Class::Small(entries) | Class::Rational(entries) | Class::Residues(entries) => {
                self.solver(entries)?.solve_any(right, &self.context)
            }
            Class::Symbolic(entries) => self.symbolic(entries).solution(right, Goal::Any),
            Class::SymbolicResidues(entries) => {
                self.residue_solver(entries).solution(right, Goal::Any)
            }
        }
    }

    pub(crate) fn over_one_denominator(&self, solution: Solution) -> Result<(Columns, Scalar)> {
        let (mut columns, denominator) = solution.over_one_denominator(&self.context)?;
        // The denominators of residues are monic, and so is their multiple: its residue is not zero.
        for value in columns.iter_mut().flatten().filter(|_| self.modulus().is_some()) {
            *value = self.field.embed(value)?;
        }
        Ok((columns, self.field.embed(&denominator)?))
    }

    /// The solver for rationals or residues.
    pub(crate) fn solver(&self, entries: &Sparse<Scalar>) -> Result<Solver> {
        Solver::new(&self.field, entries, &self.context)
    }

    pub(crate) fn rows_of(&self, columns: Columns) -> Vec<Vec<Scalar>> {
        dense::transpose(columns, self.shape().1 as usize)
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
    Matrix::from_column(column.into_iter().map(Into::into).collect())
}

pub(crate) fn only_column(columns: Vec<Vec<Scalar>>) -> Vec<Scalar> {
    columns.into_iter().next().unwrap_or_default()
}
