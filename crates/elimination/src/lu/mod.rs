//! Gaussian elimination with pivoting over any field, on the non-zeros alone.
//!
//! Each row in turn is reduced by the rows above it, until its first non-zero stands in a column
//! that has no pivot yet. That is partial pivoting by the topmost candidate, so a band stays a
//! band, and the matrix may be singular or rectangular.

mod selected;
mod substitution;
mod symmetric;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bandex_core::matrix::structure::{is_odd, permuted};
use bandex_core::{Budget, Context, Error, Field, Result, Sparse, SparseBuilder};

/// Progress is reported once for this many rows.
const ROWS_PER_REPORT: usize = 64;

/// Marks a row or a column that has no pivot.
const NONE: u32 = u32::MAX;

/// The factors of `A = L E`, where `L` is unit lower triangular and the rows of `E`, once sorted
/// by their first columns, are in echelon form.
#[derive(Clone, Debug)]
pub struct Lu<E> {
    /// `L` without its diagonal. Its columns are numbered by pivot column, not by pivot row.
    multipliers: Sparse<E>,
    /// `E`. Each row starts with its pivot, or is zero.
    reduced: Sparse<E>,
    /// For each column, the row of its pivot and the pivot's inverse.
    pivots: Vec<(u32, E)>,
    rank: usize,
}

impl<E: Clone> Lu<E> {
    /// Factors a matrix of any shape.
    pub fn new<F>(field: &F, matrix: &Sparse<E>, context: &Context) -> Result<Self>
    where
        F: Field<Element = E>,
    {
        Self::within(field, matrix, &Budget::new("the elimination", context))
    }

    /// As [`new`](Self::new), with the caller's budget.
    pub fn within<F>(field: &F, matrix: &Sparse<E>, budget: &Budget) -> Result<Self>
    where
        F: Field<Element = E>,
    {
        let (columns, count) = (matrix.columns(), matrix.values().len());
        let progress = budget.context().stage("eliminating", matrix.rows() as u64);
        let mut multipliers = SparseBuilder::new(columns, count / 2);
        let mut reduced = SparseBuilder::new(columns, count);
        bandex_kernels::guard::reserve::<((u32, E), E, bool)>(columns);
        let mut pivots = vec![(NONE, field.zero()); columns];
        let (mut row, mut recent) = (WorkingRow::new(field, columns), 0);
        for i in 0..matrix.rows() {
            matrix.row(i).for_each(|(j, value)| *row.entry(j) = value.clone());
            while let Some((j, value)) = row.pop(field) {
                let (above, inverse) = &pivots[j];
                if *above == NONE {
                    pivots[j] = (i as u32, field.inverse(&value).ok_or_else(not_a_unit)?);
                    reduced.push(j, value);
                    break;
                }
                let factor = field.mul(&value, inverse);
                for (k, entry) in reduced.finished().row(*above as usize).skip(1) {
                    field.sub_product(row.entry(k), &factor, entry);
                }
                multipliers.push(j, factor);
            }
            while let Some((j, value)) = row.pop(field) {
                reduced.push(j, value);
            }
            multipliers.end_row();
            reduced.end_row();
            let made = [&multipliers, &reduced].map(|factor| factor.finished().row_slices(i).1);
            let sizes = made.into_iter().flatten().map(|value| field.bytes(value));
            budget.charge(sizes.inspect(|size| recent += size))?;
            if (i + 1) % ROWS_PER_REPORT == 0 {
                progress.advance(ROWS_PER_REPORT as u64)?;
                let reports_left = (matrix.rows() - i) / ROWS_PER_REPORT;
                budget.foresee(std::mem::take(&mut recent) as f64 * reports_left as f64)?;
            }
        }
        let rank = pivots.iter().filter(|(row, _)| *row != NONE).count();
        Ok(Self { multipliers: multipliers.finish(), reduced: reduced.finish(), pivots, rank })
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Whether the matrix is square and not singular.
    pub fn is_invertible(&self) -> bool {
        self.rank == self.reduced.rows() && self.rank == self.reduced.columns()
    }

    /// The determinant of a square matrix.
    pub fn determinant<F: Field<Element = E>>(&self, field: &F) -> E {
        if !self.is_invertible() {
            return field.zero();
        }
        let pivots: Vec<E> =
            (0..self.rank).map(|i| self.reduced.row_slices(i).1[0].clone()).collect();
        let product = field.product(&pivots);
        let rows: Vec<u32> = self.pivots.iter().map(|(row, _)| *row).collect();
        if is_odd(&rows) { field.neg(&product) } else { product }
    }

    /// The row of the pivot in `column`, unless the column depends on those to its left.
    pub fn pivot_row(&self, column: usize) -> Option<usize> {
        let row = self.pivots[column].0;
        (row != NONE).then_some(row as usize)
    }

    /// The column of the pivot in `row`, unless the row depends on those above it.
    pub fn pivot_column(&self, row: usize) -> Option<usize> {
        self.reduced.row_slices(row).0.first().map(|&column| column as usize)
    }

    /// The columns without a pivot.
    pub fn free_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.pivots.len()).filter(|&column| self.pivot_row(column).is_none())
    }

    /// The number of non-zeros in the factors.
    pub fn size(&self) -> usize {
        self.multipliers.values().len() + self.reduced.values().len()
    }

    /// `[P, L, U]` with `A = P L U`: a permutation, a unit lower triangle and an echelon form.
    pub fn plu<F: Field<Element = E>>(&self, field: &F) -> [Sparse<E>; 3] {
        let (rows, columns) = (self.reduced.rows(), self.reduced.columns());
        let mut order: Vec<u32> = (0..rows as u32).collect();
        order.sort_by_key(|&i| self.pivot_column(i as usize).unwrap_or(columns));
        let mut positions = vec![0; rows];
        let (mut permutation, mut lower) =
            (SparseBuilder::new(rows, rows), SparseBuilder::new(rows, rows));
        for (position, &i) in order.iter().enumerate() {
            positions[i as usize] = position;
            for (j, value) in self.multipliers.row(i as usize) {
                lower.push(positions[self.pivots[j].0 as usize], value.clone());
            }
            lower.push(position, field.one());
            lower.end_row();
        }
        for position in positions {
            permutation.push(position, field.one());
            permutation.end_row();
        }
        let unmoved: Vec<u32> = (0..columns as u32).collect();
        [permutation.finish(), lower.finish(), permuted(&self.reduced, &order, &unmoved)]
    }
}

/// Only a modulus that passed for a prime and is not one can cause this.
pub(crate) fn not_a_unit() -> Error {
    Error::input("the modulus is not prime: a pivot has no inverse")
}

/// One row, with its entries at their columns and a queue of the columns in use.
struct WorkingRow<E> {
    values: Vec<E>,
    queued: Vec<bool>,
    queue: BinaryHeap<Reverse<u32>>,
    zero: E,
}

impl<E: Clone> WorkingRow<E> {
    fn new<F: Field<Element = E>>(field: &F, columns: usize) -> Self {
        let zero = field.zero();
        let (values, queued) = (vec![zero.clone(); columns], vec![false; columns]);
        Self { values, queued, queue: BinaryHeap::new(), zero }
    }

    #[inline]
    fn entry(&mut self, column: usize) -> &mut E {
        if !self.queued[column] {
            self.queued[column] = true;
            self.queue.push(Reverse(column as u32));
        }
        &mut self.values[column]
    }

    /// Takes out the leftmost non-zero.
    fn pop<F: Field<Element = E>>(&mut self, field: &F) -> Option<(usize, E)> {
        loop {
            let column = self.queue.pop()?.0 as usize;
            self.queued[column] = false;
            if !field.is_zero(&self.values[column]) {
                let value = std::mem::replace(&mut self.values[column], self.zero.clone());
                return Some((column, value));
            }
        }
    }
}
