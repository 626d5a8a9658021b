//! Linear systems.

use bandex_elimination::{Columns, Solution, dense};

use super::{column_matrix, only_column};
use crate::symbolic::Goal;
use crate::{Matrix, Result, Scalar};

impl Matrix {
    /// The solution of `A x = right`, each entry in lowest terms.
    ///
    /// # Errors
    /// [`Error::Singular`](crate::Error::Singular), with the rank, if there is no solution or
    /// there are infinitely many. An input error if the matrix is not square or the lengths
    /// differ. [`Error::Limit`](crate::Error::Limit) if the solution would be too large.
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
    /// is a positive integer. Modulo a prime the denominator is 1.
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
            self.solution(&column_matrix(right))?.over_one_denominator(&self.context)?;
        Ok((only_column(columns), denominator))
    }

    /// As [`solve_den`](Self::solve_den), for the rows of the solution of `A X = right`.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn solve_many_den(&self, right: &Matrix) -> Result<(Vec<Vec<Scalar>>, Scalar)> {
        let (columns, denominator) = self.solution(right)?.over_one_denominator(&self.context)?;
        Ok((self.rows_of(columns), denominator))
    }

    /// One solution of `A x = right`, where the matrix may be singular or rectangular.
    /// Every other one differs from it by a vector of the [`nullspace`](Self::nullspace).
    ///
    /// # Errors
    /// [`Error::Singular`](crate::Error::Singular) if there is no solution. An input error if the
    /// lengths differ. [`Error::Limit`](crate::Error::Limit) if the solution would be too large.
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

    pub(super) fn solution(&self, right: &Matrix) -> Result<Solution> {
        self.square()?;
        let right = self.right_hand_sides(right)?;
        if self.method.is_from_paper() {
            return self.solve_by_paper(&right).map(Solution::from);
        }
        if self.needs_symbols("solutions")? || !right.is_rational() {
            return self.symbolic_solution(&right, Goal::Only).map(Solution::from);
        }
        if let Some(solution) = self.small_solution(&right)? {
            return Ok(solution);
        }
        self.solver("solutions")?.solution(&right, &self.context)
    }

    fn any_solution(&self, right: &Matrix) -> Result<Columns> {
        let right = self.right_hand_sides(right)?;
        if self.needs_symbols("one solution of many")? || !right.is_rational() {
            return self.symbolic_solution(&right, Goal::Any);
        }
        self.solver("one solution of many")?.solve_any(&right, &self.context)
    }

    pub(super) fn rows_of(&self, columns: Columns) -> Vec<Vec<Scalar>> {
        dense::transpose(columns, self.shape().1 as usize)
    }
}
