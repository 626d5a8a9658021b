//! The factors L D L* and L L* of a symmetric or Hermitian matrix, from its elimination.

use bandex_core::{
    Context, Error, Field, Limit, Remedy, Result, Scalar, Scalars, Sparse, SparseBuilder,
};

use super::Lu;

impl Lu<Scalar> {
    /// L and D.
    ///
    /// # Errors
    /// If a pivot is zero, with a non-zero below it.
    pub fn ldl(&self, field: &Scalars) -> Result<[Sparse<Scalar>; 2]> {
        let (pivots, order) = (self.leading_pivots(field), self.reduced.rows());
        if pivots.len() < order {
            return Err(Error::no_ldl(pivots.len()));
        }
        let diagonal = pivots.into_iter().enumerate().map(|(i, pivot)| (i, i, pivot)).collect();
        Ok([
            self.unit_lower(field),
            Sparse::from_entries(&Scalars::EXACT, (order, order), diagonal)?,
        ])
    }

    /// Cholesky's L, for a matrix that is known to be positive definite.
    ///
    /// # Errors
    /// If no scalar is the square root of some pivot.
    pub fn cholesky(&self, context: &Context) -> Result<Sparse<Scalar>> {
        let root = |(index, pivot): (usize, &Scalar)| {
            context.checkpoint()?;
            pivot.exact_sqrt().ok_or_else(|| {
                let message = format!(
                    "the square root of pivot {}, which is {}, cannot be written in lowest terms; \
                     the form ldl needs no roots",
                    index + 1,
                    pivot.abridged()
                );
                Error::limit(Limit::Scope, message).with_remedy(Remedy::RoundInstead)
            })
        };
        let pivots = self.leading_pivots(&Scalars::EXACT);
        let roots = pivots.iter().enumerate().map(root).collect::<Result<Vec<_>>>()?;
        let lower = self.unit_lower(&Scalars::EXACT);
        let scaled = lower.entries().map(|(_, j, value)| value.checked_mul(&roots[j]));
        Ok(lower.with_values(scaled.collect::<Result<_>>()?))
    }
}

impl<E: Clone> Lu<E> {
    /// The diagonal of D, up to the first zero that has a non-zero below it. Elimination keeps the
    /// symmetry, so up to there no rows were exchanged.
    fn leading_pivots<F: Field<Element = E>>(&self, field: &F) -> Vec<E> {
        let pivot = |i| match self.reduced.row(i).next() {
            Some((j, value)) => (i == j).then(|| value.clone()),
            None => Some(field.zero()),
        };
        (0..self.reduced.rows()).map_while(pivot).collect()
    }

    /// L, if no rows were exchanged.
    fn unit_lower<F: Field<Element = E>>(&self, field: &F) -> Sparse<E> {
        let order = self.reduced.rows();
        let mut lower = SparseBuilder::new(order, order + self.multipliers.values().len());
        for i in 0..order {
            self.multipliers.row(i).for_each(|(j, value)| lower.push(j, value.clone()));
            lower.push(i, field.one());
            lower.end_row();
        }
        lower.finish()
    }
}
