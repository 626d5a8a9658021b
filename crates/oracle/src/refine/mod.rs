//! Refines enclosures at rising precision. Ties and zeros, which no precision decides, are computed
//! exactly.

mod block;
mod column;
mod definite;
mod determinant;
mod diagonal;
mod dissection;
mod guess;
mod judge;
mod logarithm;
mod modular;
pub(crate) mod precision;
mod real;
mod residual;
mod system;

use std::ops::Range;
use std::sync::Arc;

use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Context, Result, Scalar, Sparse};

use crate::hardware::ScalarBand;
pub(crate) use column::Column;
pub(crate) use judge::{Judge, Place};
pub use logarithm::SignAndLog;
pub use real::is_real;
pub(crate) use real::{is_hermitian, real_matrix, real_vector};
pub(crate) use residual::residual;
pub(crate) use system::System;

/// The exact engine, for what enclosures leave open.
pub trait Exact: Sync {
    /// The determinant of a square matrix.
    fn determinant(&self, matrix: &Sparse<Scalar>) -> Result<Scalar>;

    /// The only solution of a square system, or an error that says it is singular.
    fn solve(&self, matrix: &Sparse<Scalar>, right: &[Scalar]) -> Result<Vec<Scalar>>;

    /// The rank of a matrix.
    fn rank(&self, matrix: &Sparse<Scalar>) -> Result<usize>;

    /// The coefficients of det(x I - A), the constant term first.
    fn charpoly(&self, matrix: &Sparse<Scalar>) -> Result<Vec<Scalar>>;
}

/// A square matrix without symbols, and what certified work on it needs.
///
/// A method that gives `None` leaves the whole question to the exact engine. For a solution that
/// means that the matrix is singular, or is so modulo a large prime.
#[derive(Clone, Copy)]
pub struct Oracle<'a> {
    /// The entries.
    pub matrix: &'a Sparse<Scalar>,
    /// The exact engine.
    pub exact: &'a dyn Exact,
    /// The limits and the monitor.
    pub context: &'a Context,
}

/// Refuses values with a symbol.
pub fn require_numbers(values: &[Scalar]) -> Result<()> {
    match values.iter().find(|value| !value.is_rational() && value.has_symbols()) {
        Some(value) => Err(Rounding::symbol_error(value)),
        None => Ok(()),
    }
}

/// About how many components are solved for at once, when there are many right-hand sides.
const COMPONENTS_PER_BATCH: usize = 1 << 18;

impl Oracle<'_> {
    /// The solution for each of `count` right-hand sides, which `right` gives by their number.
    /// `real` says that all of them are real.
    pub fn solve(
        &self,
        (count, real): (usize, bool),
        right: &dyn Fn(usize) -> Vec<Scalar>,
        rounding: Rounding,
    ) -> Result<Option<Vec<Vec<Rounded>>>> {
        let all = |_| 0..self.matrix.rows();
        self.in_tiers((count, real), right, &all, rounding, |system, open| {
            let column = |at: usize| Column::new(system.real_vector(right(open[at])));
            system.round(open.len(), column, rounding)
        })
    }

    /// As [`solve`](Self::solve), for some distinct components alone.
    pub fn solve_for(
        &self,
        unknowns: &[usize],
        (count, real): (usize, bool),
        right: &dyn Fn(usize) -> Vec<Scalar>,
        rounding: Rounding,
    ) -> Result<Option<Vec<Vec<Rounded>>>> {
        let (order, mut ascending) = (self.matrix.rows(), unknowns.to_vec());
        ascending.sort_unstable();
        let found =
            self.in_tiers((count, real), right, &|_| 0..order, rounding, |system, open| {
                let is_ignored =
                    |index| ascending.binary_search(&(index / system.parts())).is_err();
                let ignored: Arc<[bool]> = (0..order * system.parts()).map(is_ignored).collect();
                let column = |at: usize| {
                    Column::new(system.real_vector(right(open[at]))).ignoring(ignored.clone())
                };
                system.round(open.len(), column, rounding)
            })?;
        // Hardware floats give every component, and the other tiers the wanted ones alone.
        let pick = |values: Vec<Rounded>| {
            let place =
                |j| if values.len() == order { j } else { ascending.partition_point(|&k| k < j) };
            unknowns.iter().map(|&j| values[place(j)].clone()).collect()
        };
        Ok(found.map(|solutions| solutions.into_iter().map(pick).collect()))
    }

    /// The `wanted` components of each solution, from hardware floats. `rest` is asked for the
    /// solutions that those leave open, by their numbers.
    fn in_tiers(
        &self,
        (count, real): (usize, bool),
        right: &dyn Fn(usize) -> Vec<Scalar>,
        wanted: &(dyn Fn(usize) -> Range<usize> + Sync),
        rounding: Rounding,
        rest: impl FnOnce(&System, &[usize]) -> Result<Option<Vec<Vec<Rounded>>>>,
    ) -> Result<Option<Vec<Vec<Rounded>>>> {
        let mut solutions = match ScalarBand::new(self.matrix, real, rounding, self.context)? {
            Some(band) => band.round(count, right, wanted, rounding)?,
            None => vec![None; count],
        };
        let open: Vec<usize> = (0..count).filter(|&index| solutions[index].is_none()).collect();
        if !open.is_empty() {
            let Some(found) = rest(&System::new(*self, real), &open)? else { return Ok(None) };
            open.iter().zip(found).for_each(|(&index, found)| solutions[index] = Some(found));
        }
        Ok(solutions.into_iter().collect())
    }

    /// Some columns of the inverse.
    pub fn inverse_columns(
        &self,
        columns: Range<usize>,
        rounding: Rounding,
    ) -> Result<Option<Vec<Vec<Rounded>>>> {
        let right = |index| self.unit_vector(columns.start + index);
        let all = |_| 0..self.matrix.rows();
        self.in_tiers((columns.len(), true), &right, &all, rounding, |system, open| {
            let unit = self.unit_columns(system);
            system.round(open.len(), |at| unit(columns.start + open[at]), rounding)
        })
    }

    /// The entries of the inverse at some places `(row, column)`, at one solve for each.
    pub fn inverse_entries(
        &self,
        places: &[(usize, usize)],
        rounding: Rounding,
    ) -> Result<Option<Vec<Rounded>>> {
        // The columns are not kept, so this limits the time.
        let bytes = places.len() as f64 * self.matrix.rows() as f64 * size_of::<f64>() as f64;
        self.context
            .limits
            .check_result_bytes("the columns of the inverse that hold these entries", bytes)?;
        let right = |index: usize| self.unit_vector(places[index].1);
        let wanted = |index: usize| places[index].0..places[index].0 + 1;
        let entries =
            self.in_tiers((places.len(), true), &right, &wanted, rounding, |system, open| {
                let (unit, parts) = (self.unit_columns(system), system.parts());
                let column = |at: usize| {
                    let (row, column) = places[open[at]];
                    unit(column).only(row * parts..(row + 1) * parts)
                };
                system.round(open.len(), column, rounding)
            })?;
        Ok(entries.map(|entries| entries.concat()))
    }

    /// The right-hand sides of an inverse. That of a Hermitian matrix has a real diagonal.
    fn unit_columns(&self, system: &System) -> impl Fn(usize) -> Column {
        let hermitian = system.parts() == 2 && is_hermitian(self.matrix);
        move |index| Column {
            zero: hermitian.then_some(2 * index + 1),
            ..Column::new(system.real_vector(self.unit_vector(index)))
        }
    }

    /// Whether so many digits are asked for that the exact answer is the shorter way to them.
    pub fn prefers_exact(&self, rounding: Rounding) -> bool {
        precision::is_past_exact(rounding.bits(), self.matrix)
    }

    /// A column of the identity matrix.
    pub(crate) fn unit_vector(&self, index: usize) -> Vec<Scalar> {
        let mut unit = vec![Scalar::ZERO; self.matrix.rows()];
        unit[index] = Scalar::ONE;
        unit
    }
}
