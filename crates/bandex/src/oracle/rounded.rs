//! Each operation with its result rounded once.

use bandex_elimination::dense;
use bandex_families::huge;
use bandex_kernels::pages;
use bandex_oracle::{Oracle, is_real, require_numbers};

use crate::bordered::Bordered;
use crate::inverse::as_no_inverse;
use crate::solve::column_matrix;
use crate::{Error, Matrix, Method, Quantity, Result, Rounded, Rounding, Scalar, Singularity};

/// The entries of a band may take this many times the limit on results, where the result is rounded
/// and so is far smaller. By default that admits five diagonals at an order of 10^7.
const ROOM_FOR_ENTRIES: f64 = 1.125;

pub(crate) fn round_all(values: &[Scalar], rounding: Rounding) -> Result<Vec<Rounded>> {
    values.iter().map(|value| rounding.round(value)).collect()
}

pub(crate) fn round_rows(rows: &[Vec<Scalar>], rounding: Rounding) -> Result<Vec<Vec<Rounded>>> {
    rows.iter().map(|row| round_all(row, rounding)).collect()
}

fn only<T>(values: Option<Vec<T>>) -> Option<T> {
    values?.pop()
}

impl Matrix {
    /// The solution of `A x = right`, with each component rounded once.
    ///
    /// The exact solution is not formed. For a fixed band, with corners or without, time and memory
    /// are linear in the order, and the precision rises by itself until every component is proved.
    /// A method other than [`Method::Auto`] computes the exact solution and rounds that.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and an input error if there is a symbol or a modulus.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Rounding};
    ///
    /// let a = Matrix::from_rows([[2, 1], [1, 2]])?;
    /// assert_eq!(a.solve_rounded([1, 0], Rounding::F64)?[0].to_f64(), Some(2.0 / 3.0));
    /// assert_eq!(a.solve_rounded([1, 0], Rounding::Digits(4))?[1].to_string(), "-3.333e-1");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn solve_rounded(
        &self,
        right: impl IntoIterator<Item: Into<Scalar>>,
        rounding: Rounding,
    ) -> Result<Vec<Rounded>> {
        self.solve_vector_rounded(right.into_iter().map(Into::into).collect(), rounding)
    }

    pub(super) fn solve_vector_rounded(
        &self,
        right: Vec<Scalar>,
        rounding: Rounding,
    ) -> Result<Vec<Rounded>> {
        if let Some(bordered) = self.bordered_for_rounding(rounding)? {
            let right = self.right_hand_sides(&column_matrix(right))?;
            return Ok(bordered.solve_rounded(&right, rounding)?.concat());
        }
        let certified = self.certified(rounding, right.len(), |oracle| {
            require_numbers(&right)?;
            match right.len() == oracle.matrix.rows() {
                true => {
                    let copy = |_| pages::map(&right, Scalar::clone);
                    oracle.solve((1, is_real(&right)), &copy, rounding)
                }
                false => Ok(None),
            }
        })?;
        only(certified).map_or_else(|| round_all(&self.solve(right)?, rounding), Ok)
    }

    /// The rows of the solution of `A X = right`, with each entry rounded once.
    ///
    /// # Errors
    /// As for [`solve_rounded`](Self::solve_rounded).
    pub fn solve_many_rounded(
        &self,
        right: &Matrix,
        rounding: Rounding,
    ) -> Result<Vec<Vec<Rounded>>> {
        if let Some(bordered) = self.bordered_for_rounding(rounding)? {
            return bordered.solve_rounded(&self.right_hand_sides(right)?, rounding);
        }
        let (rows, count) = right.shape();
        let certified =
            self.certified(rounding, rows.saturating_mul(count) as usize, |oracle| {
                let (columns, real) = self.numeric_columns(right)?;
                oracle.solve(
                    (count as usize, real),
                    &|index| columns.get(index).into_owned(),
                    rounding,
                )
            })?;
        match certified {
            Some(columns) => Ok(dense::transpose(columns, rows as usize)),
            None => round_rows(&self.solve_many(right)?, rounding),
        }
    }

    /// The determinant, rounded once.
    ///
    /// For a fixed band the time is linear in the order, and a constant or periodic band may have
    /// any order. A float too large for its type is infinite: see [`Rounded::overflowed`].
    ///
    /// # Errors
    /// As for [`det`](Self::det), and an input error if there is a symbol or a modulus.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Rounding};
    ///
    /// let a = Matrix::from_rows([[1000, 1], [1, 1000]])?;
    /// assert_eq!(a.det_rounded(Rounding::Digits(3))?.to_string(), "1.00e6");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn det_rounded(&self, rounding: Rounding) -> Result<Rounded> {
        self.value_rounded(Quantity::Determinant, rounding)
    }

    /// The permanent, rounded once.
    ///
    /// # Errors
    /// As for [`per`](Self::per), and an input error if there is a symbol or a modulus.
    pub fn per_rounded(&self, rounding: Rounding) -> Result<Rounded> {
        self.value_rounded(Quantity::Permanent, rounding)
    }

    pub(crate) fn value_rounded(&self, quantity: Quantity, rounding: Rounding) -> Result<Rounded> {
        self.require_rounding(rounding)?;
        let periodic =
            self.as_periodic(quantity, |band, job| huge::rounded_value(band, rounding, job));
        if let Some(value) = periodic? {
            return Ok(value);
        }
        if let Some((other, quantity)) = self.with_cheaper_value(quantity)? {
            return other.value_rounded(quantity, rounding);
        }
        let certified = self.certified(rounding, 1, |oracle| match quantity {
            Quantity::Permanent => oracle.permanent(rounding),
            _ => oracle.determinant(rounding),
        })?;
        certified.map_or_else(|| rounding.round(&self.value(quantity)?), Ok)
    }

    /// The rows of the inverse, with each entry rounded once, at one solve for each column.
    ///
    /// # Errors
    /// As for [`inverse`](Self::inverse), and an input error if there is a symbol or a modulus.
    pub fn inverse_rounded(&self, rounding: Rounding) -> Result<Vec<Vec<Rounded>>> {
        let order = self.shape().0 as usize;
        if let Some(bordered) = self.bordered_for_rounding(rounding)? {
            let units = Self::from_entries((order, order), (0..order).map(|i| (i, i, 1)))?;
            return bordered.solve_rounded(units.sparse()?, rounding).map_err(as_no_inverse);
        }
        let certified = self.certified(rounding, order.saturating_mul(order), |oracle| {
            oracle.inverse_columns(0..order, rounding)
        })?;
        match certified {
            Some(columns) => Ok(dense::transpose(columns, order)),
            None => round_rows(&self.inverse_or_singular(Self::inverse)?, rounding),
        }
    }

    /// One column of the inverse, counted from 0, with each entry rounded once.
    ///
    /// # Errors
    /// As for [`inverse_column`](Self::inverse_column), and an input error if there is a symbol or
    /// a modulus.
    pub fn inverse_column_rounded(&self, column: u64, rounding: Rounding) -> Result<Vec<Rounded>> {
        let order = self.shape().0;
        if let Some(bordered) = self.bordered_for_rounding(rounding)?.filter(|_| column < order) {
            let unit = Self::from_entries((order as usize, 1), [(column as usize, 0, 1)])?;
            let rows = bordered.solve_rounded(unit.sparse()?, rounding).map_err(as_no_inverse)?;
            return Ok(rows.concat());
        }
        let certified =
            self.certified(rounding, order as usize, |oracle| match column < order {
                true => oracle.inverse_columns(column as usize..column as usize + 1, rounding),
                false => Ok(None),
            })?;
        let exact = || self.inverse_or_singular(|matrix| matrix.inverse_column(column));
        only(certified).map_or_else(|| round_all(&exact()?, rounding), Ok)
    }

    /// One entry of the inverse, counted from 0, rounded once, at the cost of one solve.
    ///
    /// # Errors
    /// As for [`inverse_entry`](Self::inverse_entry), and an input error if there is a symbol or a
    /// modulus.
    pub fn inverse_entry_rounded(
        &self,
        row: u64,
        column: u64,
        rounding: Rounding,
    ) -> Result<Rounded> {
        self.require_rounding(rounding)?;
        let periodic = self.periodic_inverse_entry((row, column), |band, job| {
            huge::rounded_inverse_entry(band, (row, column), rounding, job)
        });
        if let Some(entry) = periodic? {
            return Ok(entry);
        }
        let is_inside = row.max(column) < self.shape().0;
        if let Some(bordered) = self.bordered_for_rounding(rounding)?.filter(|_| is_inside) {
            let (i, j) =
                (bordered.border.column(row as usize), bordered.border.row(column as usize));
            return bordered.ask(|band| band.inverse_entry_rounded(i as u64, j as u64, rounding));
        }
        let certified = self.certified(rounding, 1, |oracle| match is_inside {
            true => oracle.inverse_entries(&[(row as usize, column as usize)], rounding),
            false => Ok(None),
        })?;
        only(certified).map_or_else(|| rounding.round(&self.inverse_entry(row, column)?), Ok)
    }

    /// The diagonal of the inverse, with each entry rounded once.
    ///
    /// For a fixed band, with corners or without, the time is linear in the order. If many entries
    /// are exact ties or zeros, the exact diagonal is rounded.
    ///
    /// # Errors
    /// As for [`inverse_diagonal`](Self::inverse_diagonal), and an input error if there is a symbol
    /// or a modulus.
    pub fn inverse_diagonal_rounded(&self, rounding: Rounding) -> Result<Vec<Rounded>> {
        self.require_rounding(rounding)?;
        self.require_square()?;
        if let Some(bordered) = self.bordered_on_diagonal()? {
            return Ok(bordered.own(bordered.ask(|band| band.inverse_diagonal_rounded(rounding))?));
        }
        let order = self.shape().0 as usize;
        let certified =
            self.certified(rounding, order, |oracle| oracle.inverse_diagonal(rounding))?;
        certified.map_or_else(
            || round_all(&self.inverse_or_singular(Self::inverse_diagonal)?, rounding),
            Ok,
        )
    }

    pub(super) fn bordered_for_rounding(&self, rounding: Rounding) -> Result<Option<Bordered>> {
        self.require_rounding(rounding)?;
        self.require_square()?;
        self.bordered()
    }

    pub(crate) fn require_rounding(&self, rounding: Rounding) -> Result<()> {
        rounding.validate()?;
        self.require_no_modulus()
    }

    /// `count` rounded values from enclosures, or `None` if the exact engine is to be asked. That
    /// engine also words the errors of singular and ill-fitting input.
    pub(super) fn certified<T>(
        &self,
        rounding: Rounding,
        count: usize,
        work: impl FnOnce(Oracle) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        self.require_rounding(rounding)?;
        if self.method != Method::Auto {
            return Ok(None);
        }
        self.store_for_rounding()?;
        self.with_oracle(|oracle| {
            let bytes = rounding.bytes(count as f64);
            self.context.limits.check_result_bytes("the rounded result", bytes)?;
            let is_empty = count == 0 || oracle.matrix.rows() == 0;
            if is_empty || oracle.prefers_exact(rounding) { Ok(None) } else { work(oracle) }
        })
    }

    /// Stores a described band with some room beyond the limit. A refusal is left to the next use of
    /// the entries, which names the limit that the user set.
    fn store_for_rounding(&self) -> Result<()> {
        let mut limits = self.context.limits.clone();
        limits.result_bytes = (limits.result_bytes as f64 * ROOM_FOR_ENTRIES) as u64;
        match self.with_limits(limits).square() {
            Ok(_) | Err(Error::Limit { .. }) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// An exact part of the inverse. A singular matrix is reported as that, and not as too large.
    fn inverse_or_singular<T>(&self, part: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        part(self).map_err(|error| match (&error, self.square()) {
            (Error::Limit { .. }, Ok(entries)) => match self.rank() {
                Ok(rank) if rank < entries.rows() => {
                    Error::singular(Singularity::NoInverse, rank, entries.rows())
                }
                _ => error,
            },
            _ => error,
        })
    }
}
