//! Forward and back substitution.

use bandex_core::{Budget, Field, Result, Sparse};
use bandex_kernels::try_map_all;

use super::Lu;

/// The columns and values of part of a sparse row.
type Terms<'a, E> = (&'a [u32], &'a [E]);

impl<E: Clone> Lu<E> {
    /// The solution of `A x = right` that is zero at the free columns, or `None` if there is none.
    pub fn solve<F>(&self, field: &F, right: &[E], budget: &Budget) -> Result<Option<Vec<E>>>
    where
        F: Field<Element = E>,
    {
        let subtract = |start, terms: Terms<E>, x: &[E]| subtract(field, start, terms, x, budget);
        let solution = self.solve_by(field, right, subtract)?;
        budget.charge(solution.iter().flatten().map(|_| size_of::<E>() as u64))?;
        Ok(solution)
    }

    /// As [`solve`](Self::solve), for each row of `right` in parallel.
    pub fn solve_rows<F>(
        &self,
        field: &F,
        right: &Sparse<E>,
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<E>>>>
    where
        F: Field<Element = E>,
        E: Send + Sync,
    {
        let solve = |index: usize| {
            let mut b = vec![field.zero(); right.columns()];
            right.row(index).for_each(|(i, value)| b[i] = value.clone());
            self.solve(field, &b, budget)
        };
        try_map_all(right.rows() > 1, (0..right.rows()).collect(), solve)
    }

    /// As [`solve`](Self::solve), where `subtract(start, terms, x)` is `start - terms . x`.
    pub(crate) fn solve_by<F: Field<Element = E>>(
        &self,
        field: &F,
        right: &[E],
        subtract: impl Fn(E, Terms<E>, &[E]) -> Result<E>,
    ) -> Result<Option<Vec<E>>> {
        let mut x = vec![field.zero(); self.pivots.len()];
        for (i, value) in right.iter().enumerate() {
            let rest = subtract(value.clone(), self.multipliers.row_slices(i), &x)?;
            match self.pivot_column(i) {
                Some(column) => x[column] = rest,
                None if field.is_zero(&rest) => {}
                None => return Ok(None),
            }
        }
        self.substitute_back(field, &mut x, subtract)?;
        Ok(Some(x))
    }

    /// A basis of the kernel. Each vector is 1 at one free column and 0 at the others.
    pub fn kernel<F>(&self, field: &F, budget: &Budget) -> Result<Vec<Vec<E>>>
    where
        F: Field<Element = E>,
    {
        let vector = |free: usize| {
            let mut x = vec![field.zero(); self.pivots.len()];
            x[free] = field.one();
            self.substitute_back(field, &mut x, |start, terms, x| {
                subtract(field, start, terms, x, budget)
            })?;
            budget.charge(x.iter().map(|_| size_of::<E>() as u64))?;
            Ok(x)
        };
        self.free_columns().map(vector).collect()
    }

    fn substitute_back<F: Field<Element = E>>(
        &self,
        field: &F,
        x: &mut [E],
        subtract: impl Fn(E, Terms<E>, &[E]) -> Result<E>,
    ) -> Result<()> {
        for column in (0..x.len()).rev() {
            if let Some(row) = self.pivot_row(column) {
                let (columns, values) = self.reduced.row_slices(row);
                let rest = subtract(x[column].clone(), (&columns[1..], &values[1..]), x)?;
                x[column] = field.mul(&rest, &self.pivots[column].1);
            }
        }
        Ok(())
    }
}

fn subtract<F: Field>(
    field: &F,
    mut start: F::Element,
    (columns, values): Terms<F::Element>,
    x: &[F::Element],
    budget: &Budget,
) -> Result<F::Element> {
    for (&column, value) in columns.iter().zip(values) {
        if !field.is_zero(&x[column as usize]) {
            field.sub_product(&mut start, value, &x[column as usize]);
        }
    }
    // What has a fixed size is counted once, with the finished vector.
    let bytes = field.bytes(&start);
    if bytes > size_of::<F::Element>() as u64 {
        budget.charge([bytes])?;
    }
    Ok(start)
}
