//! From enclosures to answers: the precision rises, and what no precision decides is settled
//! exactly.

mod block;
mod column;
mod determinant;
mod diagonal;
mod guess;
mod judge;
mod modular;
mod precision;
mod real;
mod system;

use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Context, Result, Scalar, Sparse};

pub(crate) use column::Column;
pub(crate) use guess::residual;
pub(crate) use judge::{Judge, Place};
pub use real::is_real;
pub(crate) use real::real_vector;
pub(crate) use system::System;

/// The exact engine, for what enclosures leave open.
pub trait Exact: Sync {
    /// The determinant of a square matrix.
    fn determinant(&self, matrix: &Sparse<Scalar>) -> Result<Scalar>;

    /// The only solution of a square system, or an error that says it is singular.
    fn solve(&self, matrix: &Sparse<Scalar>, right: &[Scalar]) -> Result<Vec<Scalar>>;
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
        right: impl Fn(usize) -> Vec<Scalar>,
        rounding: Rounding,
    ) -> Result<Option<Vec<Vec<Rounded>>>> {
        let system = System::new(*self, real);
        let mut solutions = Vec::with_capacity(count);
        let regular = system.in_batches(count, |batch| {
            let columns =
                batch.map(|index| Column::new(system.real_vector(right(index)))).collect();
            let Some(found) = system.settle(columns, &rounding)? else { return Ok(false) };
            solutions.extend(found.into_iter().map(|parts| system.join(parts)));
            Ok(true)
        })?;
        Ok(regular.then_some(solutions))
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
        let system = System::new(*self, true);
        let mut entries = Vec::with_capacity(places.len());
        let regular = system.in_batches(places.len(), |batch| {
            let column = |&(row, column): &(usize, usize)| {
                let unit = system.real_vector(self.unit_vector(column));
                Column::new(unit).only(row * system.parts()..(row + 1) * system.parts())
            };
            let columns = places[batch].iter().map(column).collect();
            let Some(found) = system.settle(columns, &rounding)? else { return Ok(false) };
            entries.extend(found.into_iter().flat_map(|parts| system.join(parts)));
            Ok(true)
        })?;
        Ok(regular.then_some(entries))
    }

    /// Whether so many digits are asked for that the exact answer is the shorter way to them.
    pub fn prefers_exact(&self, rounding: Rounding) -> bool {
        precision::is_past_exact(rounding.bits(), self.matrix)
    }

    /// A column of the identity matrix.
    pub fn unit_vector(&self, index: usize) -> Vec<Scalar> {
        let mut unit = vec![Scalar::ZERO; self.matrix.rows()];
        unit[index] = Scalar::ONE;
        unit
    }
}
