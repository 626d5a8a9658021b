//! A rational matrix of any shape and rank, solved on integers.

mod determinant;
pub(crate) mod fields;
mod forecast;
mod lifting;
mod quotients;
mod rank;
mod recurrence;
mod short;
mod system;
mod tridiagonal;
mod vector;

use std::sync::Arc;

use bandex_core::matrix::scaling::{IntegerRows, primitive_part};
use bandex_core::ring::Integers;
use bandex_core::{Budget, Context, Result, Scalar, Sparse};
use bandex_kernels::{OnceBox, try_map_if};
use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use crate::select::{all, others, submatrix};
pub use determinant::modular_determinant;
use fields::first_factors;
pub use quotients::{ENTRY_BYTES, Quotients};
use rank::Pivots;
pub use short::short_solution;
use system::System;
pub use vector::{Vector, least_common_multiple};

/// Work on fewer entries than this stays on one thread.
const THREADED_ENTRIES: usize = 64;

/// A matrix with its rows scaled to integers, and its rank proved.
/// Right-hand sides come as the rows of a matrix.
#[derive(Debug)]
pub struct Rationals {
    matrix: Arc<Sparse<Integer>>,
    /// The factor that restores each row. Empty if nothing was scaled.
    scales: Vec<Scalar>,
    /// A largest invertible submatrix.
    pivots: Pivots,
    system: OnceBox<System>,
}

fn integers(matrix: &Sparse<Scalar>) -> Sparse<Integer> {
    matrix.map(|a| a.to_integer().expect("an integer"))
}

impl Rationals {
    pub fn new(matrix: &Sparse<Scalar>, context: &Context) -> Result<Self> {
        let IntegerRows { matrix, scales } = IntegerRows::of(matrix);
        let (matrix, system) = (Arc::new(integers(&matrix)), OnceBox::new());
        let (words, lu) = first_factors(&matrix, context)?;
        let pivots = if lu.is_invertible() {
            system.get_or_init(|| System::with_factors(matrix.clone(), words, lu).into());
            Pivots { rows: all(matrix.rows()), columns: all(matrix.rows()) }
        } else {
            rank::largest_submatrix(&matrix, lu, usize::MAX, context)?.expect("no ceiling")
        };
        Ok(Self { matrix, scales, pivots, system })
    }

    pub fn rank(&self) -> usize {
        self.pivots.rows.len()
    }

    /// The unknowns that the solutions give. The others are 0.
    pub fn unknowns(&self) -> &[u32] {
        &self.pivots.columns
    }

    /// Whether every right-hand side has a solution: whether they leave the rank as it is.
    pub fn is_consistent(&self, right: &Sparse<Scalar>, context: &Context) -> Result<bool> {
        let (rows, columns) = (self.matrix.rows(), self.matrix.columns());
        if self.rank() == rows {
            return Ok(true);
        }
        let (right, _) = self.integer_sides(right, context)?;
        let beside = right.entries().map(|(index, i, b)| (i, columns + index, b));
        let entries = self.matrix.entries().chain(beside).map(|(i, j, a)| (i, j, a.clone()));
        let both =
            Sparse::from_entries(&Integers, (rows, columns + right.rows()), entries.collect())?;
        let lu = first_factors(&both, context)?.1;
        Ok(rank::largest_submatrix(&both, lu, self.rank(), &context.quiet())?.is_some())
    }

    /// The [`unknowns`](Self::unknowns) for right-hand sides that are consistent.
    pub fn solve(&self, right: &Sparse<Scalar>, budget: &Budget) -> Result<Vec<Vector>> {
        let context = budget.context();
        let (mut right, scales) = self.integer_sides(right, context)?;
        if self.rank() < self.matrix.rows() {
            right = submatrix(&right, &all(right.rows()), &self.pivots.rows);
        }
        let solutions = self.system(context)?.solve(&right, budget)?;
        let threaded =
            scales.iter().any(|scale| *scale != Scalar::ONE) && is_worth_threads(&self.matrix);
        let scaled = solutions.into_iter().zip(&scales).collect();
        try_map_if(threaded, scaled, |(x, scale)| x.times(scale, context))
    }

    /// A basis of the kernel.
    pub fn kernel(&self, budget: &Budget) -> Result<Vec<Vec<Scalar>>> {
        let (free, context) = (others(self.unknowns(), self.matrix.columns()), budget.context());
        if free.is_empty() {
            return Ok(Vec::new());
        }
        let right = self.pivots.free_columns(&self.matrix).map(|a| -a);
        let vector = |(solution, own): (Vector, u32)| {
            let mut x = vec![Scalar::ZERO; self.matrix.columns()];
            x[own as usize] = Scalar::ONE;
            self.unknowns()
                .iter()
                .zip(solution.reduce(context)?)
                .for_each(|(&j, y)| x[j as usize] = y);
            Ok(x)
        };
        let solutions = self.system(context)?.solve(&right, budget)?;
        try_map_if(true, solutions.into_iter().zip(free).collect(), vector)
    }

    /// The entries at `places` of the inverse, which must exist.
    pub fn inverse_entries(
        &self,
        places: &[(usize, usize)],
        budget: &Budget,
    ) -> Result<Vec<Scalar>> {
        let entries = self.system(budget.context())?.inverse_entries(places, budget)?;
        try_map_if(true, entries.into_iter().zip(places).collect(), |(x, &(_, row))| {
            self.unscaled(&x, row)
        })
    }

    fn system(&self, context: &Context) -> Result<&System> {
        if let Some(system) = self.system.get() {
            return Ok(system);
        }
        let Pivots { rows, columns } = &self.pivots;
        let system = System::new(submatrix(&self.matrix, rows, columns), context)?;
        Ok(self.system.get_or_init(|| system.into()))
    }

    /// `value` over the factor that restores `row`.
    fn unscaled(&self, value: &Scalar, row: usize) -> Result<Scalar> {
        self.scales.get(row).map_or_else(|| Ok(value.clone()), |scale| value.divide(scale))
    }

    /// Integer right-hand sides for the scaled rows, and the factor that restores each solution.
    fn integer_sides(
        &self,
        right: &Sparse<Scalar>,
        context: &Context,
    ) -> Result<(Sparse<Integer>, Vec<Scalar>)> {
        let (mut values, mut scales) = (Vec::with_capacity(right.values().len()), Vec::new());
        let budget = Budget::new("the right-hand side over one denominator", context);
        for index in 0..right.rows() {
            let b: Vec<Scalar> =
                right.row(index).map(|(i, b)| self.unscaled(b, i)).collect::<Result<_>>()?;
            if b.iter().all(|b| b.to_i64().is_some()) {
                values.extend(b);
                scales.push(Scalar::ONE);
            } else {
                let bits = vector::common_denominator(&b, context)?.significant_bits();
                budget.charge([bits / 8 * b.len() as u64])?;
                scales.push(primitive_part(&b, &mut values));
            }
        }
        Ok((integers(&right.with_values(values)), scales))
    }
}

/// Whether the passes from the two ends of a system take longer than waking a second thread.
fn is_worth_threads(matrix: &Sparse<Integer>) -> bool {
    /// The products of limbs in those passes. Set by `benches/compare small`.
    const LEAST_PRODUCTS: f64 = 12_000.0;
    let (rows, entries) = (matrix.rows() as f64, matrix.values().len() as f64);
    let is_enough = |limbs: f64| limbs.powi(2) * rows >= LEAST_PRODUCTS * entries;
    let limbs = || matrix.values().iter().map(|a| a.unsigned_abs_ref().limb_count()).sum::<u64>();
    // Each right-hand side asks. Every entry has a limb, so a large matrix needs no count.
    is_enough(entries) || is_enough(limbs() as f64)
}
