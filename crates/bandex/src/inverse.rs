//! The inverse and its parts.

use bandex_core::matrix::band::Pattern;
use bandex_core::matrix::structure::select;
use bandex_elimination::symbolic::{Goal, report_zeros};
use bandex_elimination::{Columns, small};
use bandex_families::Job;
use bandex_families::huge::{self, InverseEntry};

use crate::classify::Class;
use crate::operation::Operation;
use crate::solve::only_column;
use crate::{Error, Matrix, Quantity, Result, Scalar, Singularity};

/// Up to this order, a singular band is stored so that the error can give its rank.
const LARGEST_RANKED_ORDER: u64 = 10_000;

/// The error of a system whose right-hand sides are columns of the identity, as that of an inverse.
pub(crate) fn as_no_inverse(mut error: Error) -> Error {
    if let Error::Singular { kind, .. } = &mut error {
        *kind = Singularity::NoInverse;
    }
    error
}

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
            return Ok(self.traced_inverse(false)?.0);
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
            return Ok(self.inverse()?.iter().map(|row| row[column].clone()).collect());
        }
        self.inverse_columns(column..column + 1).map(only_column)
    }

    /// The diagonal of the inverse, at far less than the cost of the whole.
    ///
    /// # Errors
    /// If the matrix is singular or not square, or the diagonal would be too large.
    pub fn inverse_diagonal(&self) -> Result<Vec<Scalar>> {
        if self.method.is_from_paper() {
            return Ok((0..).zip(self.inverse()?).map(|(i, row)| row[i].clone()).collect());
        }
        self.method.require(Operation::Inverse)?;
        self.require_square()?;
        match self.classify_with(Self::bordered_on_diagonal)? {
            Class::Rewritten(bordered) => Ok(bordered.own(bordered.ask(Self::inverse_diagonal)?)),
            Class::Small(entries) | Class::Rational(entries) | Class::Residues(entries) => {
                self.solver(entries)?.inverse_diagonal(&self.context)
            }
            Class::Symbolic(entries) => self.symbolic(entries).inverse_diagonal(),
            Class::SymbolicResidues(entries) => self.residue_solver(entries).inverse_diagonal(),
        }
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
            return Ok(self.inverse()?[row as usize][column as usize].clone());
        }
        self.method.require(Operation::Inverse)?;
        let place = (row, column);
        if let Some(entry) =
            self.periodic_inverse_entry(place, |band, job| huge::inverse_entry(band, place, job))?
        {
            report_zeros(&entry.factors, "the determinant", &self.context);
            return Ok(entry.value);
        }
        let (determinant, order) = (self.det()?, self.square()?.rows());
        if determinant.is_zero() {
            return Err(Error::singular(Singularity::NoInverse, self.rank()?, order));
        }
        report_zeros(std::slice::from_ref(&determinant), "the determinant", &self.context);
        let minor = self.without(column as usize, row as usize)?.det()?;
        let cofactor = if (row + column) % 2 == 1 { -minor } else { minor };
        self.field.embed(&cofactor.divide(&determinant)?)
    }

    fn inverse_columns(&self, columns: std::ops::Range<usize>) -> Result<Columns> {
        self.method.require(Operation::Inverse)?;
        let order = self.square()?.rows();
        let units = columns.clone().enumerate().map(|(index, row)| (row, index, 1));
        let units =
            Matrix::from_entries_within((order, columns.len()), units, &self.context.limits)?;
        let (right, context) = (&self.right_hand_sides(&units)?, &self.context);
        let general = |entries| {
            let solver = self.solver(entries)?;
            solver.require_inverse()?;
            solver.solve(right, context)
        };
        match self.classify()? {
            Class::Rewritten(bordered) => {
                bordered.solution(right, Self::solution).map_err(as_no_inverse)?.reduce(context)
            }
            Class::Small(entries) => small::solution(entries, right, context)
                .map_or_else(|| general(entries), |solution| solution.reduce(context)),
            Class::Rational(entries) | Class::Residues(entries) => general(entries),
            Class::Symbolic(entries) => self.symbolic(entries).solution(right, Goal::Inverse),
            Class::SymbolicResidues(entries) => {
                self.residue_solver(entries).solution(right, Goal::Inverse)
            }
        }
    }

    /// `None` unless the band is periodic and has such an entry.
    pub(crate) fn periodic_inverse_entry<T>(
        &self,
        (row, column): (u64, u64),
        work: impl Fn((&Pattern, u64), &Job) -> Result<Option<InverseEntry<T>>>,
    ) -> Result<Option<T>> {
        let order = self.shape().0;
        if row.max(column) >= order {
            return Ok(None);
        }
        match self.as_periodic(Quantity::Determinant, work)? {
            Some(InverseEntry::Value(value)) => Ok(Some(value)),
            Some(InverseEntry::Singular) if order > LARGEST_RANKED_ORDER => {
                Err(Error::singular_of_unknown_rank(Singularity::NoInverse, order))
            }
            _ => Ok(None),
        }
    }

    /// The matrix without one row and one column.
    fn without(&self, row: usize, column: usize) -> Result<Matrix> {
        let entries = self.sparse()?;
        let rows: Vec<u32> = (0..entries.rows() as u32).filter(|&i| i != row as u32).collect();
        let position = |j| (j != column).then(|| j - usize::from(j > column));
        Ok(self.with_entries(select(entries, &rows, entries.columns() - 1, position)))
    }

    fn require_index(&self, line: &str, index: u64) -> Result<()> {
        self.require_square()?;
        let rows = self.shape().0;
        if index >= rows {
            let number = u128::from(index) + 1;
            let message = format!("there is no {line} {number} in a {rows} x {rows} inverse");
            return Err(Error::input(message));
        }
        Ok(())
    }
}
