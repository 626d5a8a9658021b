//! The inverse and its parts.

use bandex_core::SparseBuilder;
use bandex_elimination::Columns;

use super::only_column;
use crate::matrix::Source;
use crate::symbolic::Goal;
use crate::{Error, Matrix, Result, Scalar, Singularity};

impl Matrix {
    /// The rows of the inverse.
    ///
    /// The inverse of a band is dense, so it takes about n^3 bits. A system is far cheaper to
    /// [`solve`](Self::solve), and so is a part of the inverse.
    ///
    /// # Errors
    /// If the matrix is singular or not square, or the inverse would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let inverse = Matrix::from_rows([[2, 1], [1, 3]])?.inverse()?;
    /// assert_eq!(inverse[1], [Scalar::ratio(-1, 5)?, Scalar::ratio(2, 5)?]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Vec<Vec<Scalar>>> {
        if self.method.is_from_paper() {
            return self.inverse_by_paper();
        }
        let order = self.square()?.rows();
        Ok(self.rows_of(self.inverse_columns(0..order)?))
    }

    /// One column of the inverse, counted from 0, at the cost of one solve.
    ///
    /// # Errors
    /// If there is no such column, the matrix is singular or not square, or the column would be
    /// too large.
    pub fn inverse_column(&self, column: u64) -> Result<Vec<Scalar>> {
        self.require_index("column", column)?;
        let column = column as usize;
        if self.method.is_from_paper() {
            return Ok(self.inverse_by_paper()?.iter().map(|row| row[column].clone()).collect());
        }
        self.inverse_columns(column..column + 1).map(only_column)
    }

    /// The diagonal of the inverse, at far less than the cost of the whole.
    ///
    /// # Errors
    /// If the matrix is singular or not square, or the diagonal would be too large.
    pub fn inverse_diagonal(&self) -> Result<Vec<Scalar>> {
        if self.method.is_from_paper() {
            return Ok((0..)
                .zip(self.inverse_by_paper()?)
                .map(|(i, row)| row[i].clone())
                .collect());
        }
        self.square()?;
        if self.needs_symbols("the diagonal of an inverse")? {
            return self.symbolic_inverse_diagonal();
        }
        self.solver("the diagonal of an inverse")?.inverse_diagonal(&self.context)
    }

    /// One entry of the inverse, counted from 0, at the cost of two determinants.
    ///
    /// # Errors
    /// If there is no such entry, or the matrix is singular or not square.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let entry = Matrix::from_rows([[2, 1], [1, 3]])?.inverse_entry(0, 1)?;
    /// assert_eq!(entry, Scalar::ratio(-1, 5)?);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn inverse_entry(&self, row: u64, column: u64) -> Result<Scalar> {
        self.require_index("row", row)?;
        self.require_index("column", column)?;
        if self.method.is_from_paper() {
            return Ok(self.inverse_by_paper()?[row as usize][column as usize].clone());
        }
        self.require_elimination("an entry of an inverse")?;
        if let Some(entry) = self.periodic_inverse_entry(row, column)? {
            return Ok(entry);
        }
        let (determinant, order) = (self.det()?, self.square()?.rows());
        if determinant.is_zero() {
            return Err(Error::singular(Singularity::NoInverse, self.rank()?, order));
        }
        self.report_zeros(std::slice::from_ref(&determinant), "the determinant");
        let minor = self.without(column as usize, row as usize)?.det()?;
        let cofactor = if (row + column) % 2 == 1 { -minor } else { minor };
        self.field.embed(&cofactor.divide(&determinant)?)
    }

    fn inverse_columns(&self, columns: std::ops::Range<usize>) -> Result<Columns> {
        let order = self.square()?.rows();
        let units = columns.clone().enumerate().map(|(index, row)| (row, index, 1));
        let units =
            Matrix::from_entries_within((order, columns.len()), units, &self.context.limits)?;
        let right = self.right_hand_sides(&units)?;
        if self.needs_symbols("an inverse")? {
            return self.symbolic_solution(&right, Goal::Inverse);
        }
        if let Some(solution) = self.small_solution(&right)? {
            return solution.reduce(&self.context);
        }
        let solver = self.solver("an inverse")?;
        solver.require_inverse()?;
        solver.solve(&right, &self.context)
    }

    /// The matrix without one row and one column.
    fn without(&self, row: usize, column: usize) -> Result<Matrix> {
        let entries = self.sparse()?;
        let mut builder = SparseBuilder::new(entries.columns() - 1, entries.values().len());
        for i in (0..entries.rows()).filter(|&i| i != row) {
            for (j, value) in entries.row(i).filter(|&(j, _)| j != column) {
                builder.push(j - usize::from(j > column), value.clone());
            }
            builder.end_row();
        }
        Ok(self.with_source(Source::Entries(builder.finish().into())))
    }

    fn require_index(&self, line: &str, index: u64) -> Result<()> {
        let (rows, columns) = self.shape();
        if rows != columns {
            self.square()?;
        }
        if index >= rows {
            let number = u128::from(index) + 1;
            let message = format!("there is no {line} {number} in a {rows} x {rows} inverse");
            return Err(Error::input(message));
        }
        Ok(())
    }
}
