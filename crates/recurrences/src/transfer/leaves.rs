//! The leaves of an integer product tree: runs of rows, multiplied out in machine words.
//!
//! Rows are gathered into a matrix of words while that cannot overflow, and each such matrix is
//! applied in place to a matrix of multi-word numbers. So a leaf allocates only when it is done.

use std::ops::Range;

use bandex_core::ring::{Integers, add_signed_product};
use bandex_core::{Context, Integer, Result, Ring, Scalar};
use bandex_kernels::products::sums_of_products;
use bandex_kernels::try_map_if;
use malachite::base::num::logic::traits::SignificantBits;

use super::long_matrix::{LongMatrix, set_identity};
use super::tree::{self, Factor, Wanted};
use super::{BandView, Scheme};

/// Just under a power of two, so that products fill their transforms.
/// Set by `benches/src/bin/determinants.rs`.
pub const LEAF_LIMBS: usize = 63;
/// Rows are shared among threads in runs of about this many leaves. Each ends in a partial leaf.
const LEAVES_PER_TASK: usize = 24;
/// Entries that hardly grow would otherwise put all rows in the first leaf, on one thread.
const MOST_FIRST_ROWS: usize = 1 << 12;

/// Replaces the coefficient `number` by 1 from `first_row` on, where it lies outside the matrix.
#[derive(Clone, Copy, Debug)]
pub struct Padding {
    pub number: usize,
    pub first_row: usize,
}

/// The transfer matrices of an integer band.
pub struct Transfers<'a> {
    pub band: &'a BandView<'a, Scalar>,
    pub scheme: Scheme,
    pub padding: Option<Padding>,
}

impl Transfers<'_> {
    /// The wanted part of the product over some rows, the last on the left. There is at least one.
    pub fn product(
        &self,
        rows: Range<usize>,
        wanted: &Wanted,
        context: &Context,
    ) -> Result<Vec<Integer>> {
        let Range { start: first, end } = rows;
        let progress = context.stage("multiplying the leaves", rows.len() as u64);
        let leaves_of = |mut rows: Range<usize>| {
            let mut leaves = Vec::new();
            while !rows.is_empty() {
                let start = rows.start;
                leaves.push(self.leaf(&mut rows));
                progress.advance((rows.start - start) as u64)?;
            }
            Ok(leaves)
        };
        // The first leaf shows how many rows a leaf takes.
        let mut rows = first..end.min(first + MOST_FIRST_ROWS);
        let mut leaves = vec![self.leaf(&mut rows)];
        let (done, left) = (rows.start - first, end - rows.start);
        progress.advance(done as u64)?;
        let per_task = (LEAVES_PER_TASK * done).min(left.div_ceil(2)).max(done);
        let starts = (rows.start..end).step_by(per_task).collect();
        let rest: Result<Vec<_>> =
            try_map_if(true, starts, |start| leaves_of(start..end.min(start + per_task)));
        leaves.extend(rest?.into_iter().flatten());
        tree::product(sums_of_products, leaves, wanted, context)
    }

    /// The product of the first few of `rows`, which it removes from them.
    fn leaf(&self, rows: &mut Range<usize>) -> Factor<Integer> {
        // A constant order lets the compiler unroll the kernels of the commonest bands.
        let mut entries = match self.scheme.states {
            1 => self.word_rows(1, rows),
            2 => self.word_rows(2, rows),
            3 => self.word_rows(3, rows),
            4 => self.word_rows(4, rows),
            6 => self.word_rows(6, rows),
            states => self.word_rows(states, rows),
        };
        let bits = |entries: &[Integer]| {
            entries.iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
        };
        const LEAF_BITS: u64 = 64 * LEAF_LIMBS as u64;
        // If the words stopped short, a row was too large for them.
        while rows.start < rows.end && bits(&entries) < LEAF_BITS - 256 {
            let coefficients = self.large_coefficients(rows.start);
            if bits(&entries) > 1 && bits(&entries) + bits(&coefficients) > LEAF_BITS {
                break;
            }
            entries = self.scheme.apply(
                coefficients.iter().enumerate(),
                &entries,
                Integers.zero(),
                |sum, factors, negated| add_signed_product(&Integers, sum, factors, negated),
            );
            rows.start += 1;
        }
        Factor {
            rows: self.scheme.states,
            weight: bits(&entries).div_ceil(LEAF_BITS).max(1),
            entries,
        }
    }

    /// Takes rows until the leaf is full or one does not fit words.
    #[inline(always)]
    fn word_rows(&self, order: usize, rows: &mut Range<usize>) -> Vec<Integer> {
        let mut product = LongMatrix::identity(order);
        let (mut words, mut spare) = (vec![0; order * order], vec![0; order * order]);
        let mut coefficients = vec![0; self.band.width() + 1];
        // A row of `words` then adds up to at most 2^62 in size.
        let most = (1 << 62) / order as u128;
        while rows.start < rows.end && product.length() < LEAF_LIMBS {
            set_identity(&mut words, order);
            let (start, mut largest) = (rows.start, 1);
            // The moves into a state use distinct coefficients, so a row multiplies the largest
            // entry by at most the sum of its own sizes.
            while rows.start < rows.end
                && let Some(norm) = self.word_coefficients(rows.start, &mut coefficients)
                && u128::from(norm) * u128::from(largest) <= most
            {
                largest = self.apply_words(order, &coefficients, &words, &mut spare);
                std::mem::swap(&mut words, &mut spare);
                rows.start += 1;
            }
            if rows.start == start {
                break;
            }
            product.multiply_by(order, &words, &mut spare);
        }
        product.into_integers(order)
    }

    /// Writes the row's coefficients and gives the sum of their sizes, if each fits a word.
    #[inline(always)]
    fn word_coefficients(&self, row: usize, coefficients: &mut [i64]) -> Option<u64> {
        let mut norm = 0u64;
        if self.band.matrix().row_slices(row).0.len() < coefficients.len() {
            coefficients.fill(0);
            if let Some(number) = self.padded_number(row) {
                (coefficients[number], norm) = (1, 1);
            }
        }
        for (number, value) in self.band.row(row) {
            coefficients[number] = value.to_i64()?;
            norm = norm.saturating_add(coefficients[number].unsigned_abs());
        }
        Some(norm)
    }

    fn padded_number(&self, row: usize) -> Option<usize> {
        self.padding.filter(|padding| row >= padding.first_row).map(|padding| padding.number)
    }

    /// One row's transfer matrix times `old`. Gives a bound on the size of the new entries.
    #[inline(always)]
    fn apply_words(&self, order: usize, coefficients: &[i64], old: &[i64], new: &mut [i64]) -> u64 {
        let new = &mut new[..order * order];
        new.fill(0);
        for step in &self.scheme.moves {
            let coefficient = coefficients[step.coefficient];
            let factor = if step.negated { -coefficient } else { coefficient };
            for (new, old) in
                new[step.to * order..][..order].iter_mut().zip(&old[step.from * order..][..order])
            {
                *new += factor * old;
            }
        }
        new.iter().fold(1, |bound, entry| bound | entry.unsigned_abs())
    }

    /// Every coefficient of a row, zeros included.
    pub fn large_coefficients(&self, row: usize) -> Vec<Integer> {
        let mut coefficients = vec![Integers.zero(); self.band.width() + 1];
        if let Some(number) = self.padded_number(row) {
            coefficients[number] = Integers.one();
        }
        for (number, value) in self.band.row(row) {
            coefficients[number] = value.to_integer().expect("an integer entry");
        }
        coefficients
    }
}
