//! An invertible submatrix, found in a finite field.

use bandex_core::ring::word;
use bandex_core::symbolic::image_at_a_point;
use bandex_core::{Context, Field, Result, Scalar, Sparse};
use bandex_kernels::{WordField, primes};

use crate::Lu;
use crate::select::{others, submatrix};

/// Each run of dependent columns takes one rank to confirm. With more, a kernel costs less.
const MOST_RUNS_CONFIRMED: usize = 16;

/// The rows and the columns of an invertible submatrix, in ascending order.
#[derive(Clone, Debug)]
pub struct Independent {
    /// Each is independent of those above it.
    pub rows: Vec<u32>,
    /// Each is independent of those to its left.
    pub columns: Vec<u32>,
}

impl Independent {
    /// The pivots of an elimination.
    pub fn of<E: Clone>(lu: &Lu<E>, (rows, columns): (usize, usize)) -> Self {
        let rows = (0..rows as u32).filter(|&i| lu.pivot_column(i as usize).is_some());
        let columns = (0..columns as u32).filter(|&j| lu.pivot_row(j as usize).is_some());
        Self { rows: rows.collect(), columns: columns.collect() }
    }

    /// Those of an image of the matrix, at the cost of an elimination in words. They are almost
    /// always those of the matrix itself, but that is not proved.
    pub fn of_image(matrix: &Sparse<Scalar>, context: &Context) -> Result<Self> {
        fn pivots<F: Field>(
            field: &F,
            image: &Sparse<F::Element>,
            context: &Context,
        ) -> Result<Independent> {
            Ok(Independent::of(&Lu::new(field, image, context)?, (image.rows(), image.columns())))
        }
        if matrix.values().iter().all(Scalar::is_integer) {
            let field = WordField::new(primes::WORD.nth(0));
            let image = matrix.map_into(&field, |value| Ok(word::element(&field, value)))?;
            return pivots(&field, &image, context);
        }
        let (field, image) = image_at_a_point(matrix)?;
        pivots(&field, &image, context)
    }

    /// The other columns, of so many.
    pub fn free_columns(&self, count: usize) -> Vec<u32> {
        others(&self.columns, count)
    }

    /// Whether each of the other columns is proved to depend on those to its left.
    pub fn are_leftmost(
        &self,
        matrix: &Sparse<Scalar>,
        has_rank_at_most: impl Fn(Sparse<Scalar>, usize) -> Result<bool>,
    ) -> Result<bool> {
        let free = self.free_columns(matrix.columns());
        let runs: Vec<_> = free.chunk_by(|a, b| a + 1 == *b).collect();
        if runs.len() > MOST_RUNS_CONFIRMED {
            return Ok(false);
        }
        for last in runs.iter().filter_map(|run| run.last()) {
            let starts_by_last =
                |&i: &u32| matrix.row_slices(i as usize).0.first().is_some_and(|j| j <= last);
            let rows: Vec<_> = (0..matrix.rows() as u32).filter(starts_by_last).collect();
            let left = submatrix(matrix, &rows, &Vec::from_iter(0..=*last));
            if !has_rank_at_most(left, self.columns.partition_point(|j| j < last))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The vector of the nullspace for each free column, of `count` columns in all. `solution` has a
    /// row for each independent column, with its component in each vector.
    pub fn basis<T: Clone>(
        &self,
        count: usize,
        solution: Vec<Vec<T>>,
        [zero, one]: [T; 2],
    ) -> Vec<Vec<T>> {
        let unit = |j: u32| {
            let mut vector = vec![zero.clone(); count];
            vector[j as usize] = one.clone();
            vector
        };
        let mut basis: Vec<_> = self.free_columns(count).into_iter().map(unit).collect();
        for (&j, row) in self.columns.iter().zip(solution) {
            basis.iter_mut().zip(row).for_each(|(vector, x)| vector[j as usize] = x);
        }
        basis
    }
}
