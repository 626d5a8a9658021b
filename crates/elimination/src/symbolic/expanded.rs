//! Systems without symbols in the matrix, as larger systems over the rationals.
//!
//! A number with k independent roots acts on its field as a rational matrix of order 2^k, so a band
//! stays a band and the rational solver does the work.

use std::collections::HashMap;

use bandex_core::symbolic::{PolynomialRows, RootBasis};
use bandex_core::{Algorithm, Budget, Error, Result, Scalar, Scalars, Sparse};
use bandex_kernels::try_map_if;

use super::{Goal, SymbolicSolver};
use crate::{Columns, Solver, dense};

impl SymbolicSolver<'_> {
    pub(super) fn expanded_kernel(&self, basis: &RootBasis) -> Result<Columns> {
        let size = basis.dimension();
        // Free columns come in runs, and the first of each run stands for the number 1.
        let kernel = self.expanded(basis)?.kernel(self.context)?;
        let vectors =
            dense::standard_basis(&Scalars::EXACT, kernel, self.context)?.into_iter().step_by(size);
        Ok(vectors
            .map(|vector| vector.chunks(size).map(|part| basis.combine(part)).collect())
            .collect())
    }

    /// Each monomial of each right-hand side makes a rational right-hand side of its own.
    pub(super) fn expanded_solution(
        &self,
        basis: &RootBasis,
        right: &Sparse<Scalar>,
        goal: Goal,
    ) -> Result<Columns> {
        let (size, columns) = (basis.dimension(), right.transpose());
        let PolynomialRows { matrix: columns, multipliers } =
            PolynomialRows::of(&columns, self.context)?;
        let (mut entries, mut count) = (Vec::new(), 0);
        let mut factors = vec![HashMap::new(); columns.rows()];
        for (column, i, value) in columns.entries() {
            for (factor, member, rational) in basis.split(value) {
                let index = *factors[column].entry(factor).or_insert(count);
                count = count.max(index + 1);
                entries.push((i * size + member, index, rational));
            }
        }
        let unknowns = self.entries.columns() * size;
        let bytes = unknowns as f64 * count as f64 * size_of::<Scalar>() as f64;
        self.context.limits.check_result_bytes("the solution", bytes)?;
        let right = Sparse::from_entries(&Scalars::EXACT, (right.rows() * size, count), entries)?;
        let solver = self.expanded(basis)?;
        let solutions = match goal {
            Goal::Any => solver.solve_any(&right, self.context),
            Goal::Only | Goal::Inverse => solver.solve(&right, self.context),
        };
        let rows =
            solutions.map(|columns| dense::transpose(columns, unknowns)).map_err(|error| {
                match error {
                    Error::Singular { kind, rank: Some(rank), order, .. } => {
                        Error::singular(kind, rank / size, order as usize / size)
                    }
                    other => other,
                }
            })?;
        let budget = Budget::new("the solution", self.context);
        let entry = |rows: &[Vec<Scalar>], column: usize| {
            let term = |(factor, &index): (&Scalar, &usize)| {
                factor
                    * &basis.combine(&rows.iter().map(|row| row[index].clone()).collect::<Vec<_>>())
            };
            let value = Scalar::sum(&factors[column].iter().map(term).collect::<Vec<_>>())
                .divide(&multipliers[column])?;
            budget.charge([value.bytes()]).map(|()| value)
        };
        (0..columns.rows())
            .map(|column| try_map_if(true, rows.chunks(size).collect(), |rows| entry(rows, column)))
            .collect()
    }

    fn expanded(&self, basis: &RootBasis) -> Result<Solver> {
        let size = basis.dimension();
        if size > 1 {
            self.context.report(Algorithm::RationalBlocks { size });
        }
        Solver::new(&Scalars::EXACT, &basis.expand(self.entries)?, self.context)
    }
}
