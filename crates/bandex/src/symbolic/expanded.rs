//! Systems without symbols in the matrix, as larger systems over the rationals.
//!
//! A number with k independent roots acts on its field as a rational matrix of order 2^k, so a band
//! stays a band and the rational solver does the work.

use std::collections::HashMap;

use bandex_core::symbolic::{PolynomialRows, RootBasis};
use bandex_core::{Scalars, Sparse};
use bandex_elimination::{Budget, Columns};
use rayon::prelude::*;

use super::Goal;
use crate::{Error, Matrix, Result, Scalar};

impl Matrix {
    pub(super) fn expanded_kernel(&self, basis: &RootBasis) -> Result<Columns> {
        let size = basis.dimension();
        // Free columns come in runs, and the first of each run stands for the number 1.
        let vectors = self.expanded(basis)?.nullspace()?.into_iter().step_by(size);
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
            PolynomialRows::of(&columns, &self.context)?;
        let (mut entries, mut count) = (Vec::new(), 0);
        let mut factors = vec![HashMap::new(); columns.rows()];
        for (column, i, value) in columns.entries() {
            for (factor, member, rational) in basis.split(value) {
                let index = *factors[column].entry(factor).or_insert(count);
                count = count.max(index + 1);
                entries.push((i * size + member, index, rational));
            }
        }
        let right = self.with_entries(Sparse::from_entries(
            &Scalars::EXACT,
            (right.rows() * size, count),
            entries,
        )?);
        let matrix = self.expanded(basis)?;
        let rows = if goal == Goal::Any {
            matrix.solve_many_any(&right)
        } else {
            matrix.solve_many(&right)
        };
        let rows = rows.map_err(|error| match error {
            Error::Singular { kind, rank: Some(rank), order, .. } => {
                Error::singular(kind, rank / size, order as usize / size)
            }
            other => other,
        })?;
        let budget = Budget::new("the solution", &self.context);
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
            .map(|column| rows.par_chunks(size).map(|rows| entry(rows, column)).collect())
            .collect()
    }

    fn expanded(&self, basis: &RootBasis) -> Result<Self> {
        let size = basis.dimension();
        if size > 1 {
            self.context
                .explain(|| format!("method: each entry as a {size} x {size} rational matrix"));
        }
        Ok(self.with_entries(basis.expand(self.sparse()?)?))
    }
}
