//! The determinant from a product of companion matrices, whose order is only l + u.
//!
//! If the top diagonal has no zero, each row of A x = 0 gives one more unknown. Let D be the product
//! of that diagonal and T the product of the companion matrices, each scaled by its entry of it.
//! A plain band, padded with ones, has det A = (-1)^(n u) det M / D^(u - 1), where M is the last
//! u x u block of T. A cyclic one has det A = (-1)^((n - 1) u) det(D I - T) / D^(l + u - 1).
//! These are Molinari's (2008) formulas for blocks of one row.
//!
//! In a plain band, each zero on the top diagonal costs one step of elimination on long numbers.

use std::ops::Range;

use bandex_core::products::{Term, matrix_terms, sums_of_products};
use bandex_core::ring::{Integers, dot};
use bandex_core::{Context, Integer, Result, Scalar, join_if, map_if, try_map_if};
use malachite::base::num::arithmetic::traits::{DivExact, NegAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use super::leaves::{Padding, Transfers};
use super::tree::Wanted;
use super::{Band, Scheme};

// Less work than this does not pay for waking a thread. Set by `benches/compare cliffs`.
const THREADED_ROWS: usize = 200;
const THREADED_BITS: u64 = 4096;

/// The determinant of an integer band with a top diagonal above the main one. If the band is cyclic,
/// that diagonal has no [zero](Band::outer_zeros).
///
/// # Errors
/// If the work is cancelled.
pub fn by_companions(band: &Band<Scalar>, context: &Context) -> Result<Integer> {
    let (order, width) = (band.order(), band.width());
    let padding = (!band.cyclic).then(|| Padding { number: width, first_row: order - band.upper });
    let companions = Companions {
        steps: Transfers { band, scheme: Scheme::companion(width), padding },
        tops: Transfers { band, scheme: Scheme::single(width), padding },
    };
    let block = if band.cyclic { 0..width } else { band.lower..width };
    let is_gap =
        |&row: &usize| band.matrix().row_slices(row).0.last() != Some(&((row + band.upper) as u32));
    let gaps: Vec<usize> =
        padding.map_or(0..0, |padding| 0..padding.first_row).filter(is_gap).collect();
    let (mut matrix, outer) = match gaps.is_empty() {
        true => companions.product(0..order, block.clone(), context)?,
        false => match companions.across_gaps(&gaps, context)? {
            Some(product) => product,
            None => return Ok(Integer::ZERO),
        },
    };
    if band.cyclic {
        matrix.iter_mut().for_each(Integer::neg_assign);
        matrix.iter_mut().step_by(width + 1).for_each(|entry| *entry += &outer);
    }
    let value = scaled_determinant(matrix, block.len(), outer, context)?;
    let negated = band.upper % 2 == 1 && (order % 2 == 1) != band.cyclic;
    Ok(if negated { -value } else { value })
}

struct Companions<'a> {
    steps: Transfers<'a>,
    tops: Transfers<'a>,
}

/// A matrix row after row, and its D.
type Scaled = (Vec<Integer>, Integer);

impl Companions<'_> {
    /// A block of T for some rows.
    fn product(
        &self,
        rows: Range<usize>,
        block: Range<usize>,
        context: &Context,
    ) -> Result<Scaled> {
        let (matrix, outer) = join_if(
            rows.len() >= THREADED_ROWS,
            || self.steps.product(rows.clone(), &Wanted::Block(block), context),
            || self.tops.product(rows.clone(), &Wanted::Block(0..1), context),
        );
        Ok((matrix?, outer?.swap_remove(0)))
    }

    /// What stands for M and D if the rows `gaps` have a zero on top. `None` if the band is singular.
    fn across_gaps(&self, gaps: &[usize], context: &Context) -> Result<Option<Scaled>> {
        let band = self.steps.band;
        let (width, upper, quiet) = (band.width(), band.upper, context.quiet());
        let starts = [0].into_iter().chain(gaps.iter().map(|gap| gap + 1));
        let runs = starts.zip(gaps.iter().copied().chain([band.order()])).collect();
        let product = |(start, end)| {
            (start < end).then(|| self.product(start..end, 0..width, &quiet)).transpose()
        };
        let products = try_map_if(band.order() >= THREADED_ROWS, runs, product)?;

        let progress = context.stage("crossing the zeros", gaps.len() as u64);
        let unit = |at: usize| Integer::from(at / upper == band.lower + at % upper);
        let (mut columns, mut divisor) =
            ((0..width * upper).map(unit).collect::<Vec<_>>(), Integer::ONE);
        let terms = matrix_terms(width, width, upper);
        for (index, product) in products.into_iter().enumerate() {
            if let Some((matrix, outer)) = product {
                columns =
                    sums_of_products(&matrix.iter().chain(&columns).collect::<Vec<_>>(), &terms);
                divisor *= outer;
            }
            if let Some(&gap) = gaps.get(index) {
                match cross(columns, &divisor, &self.steps.large_coefficients(gap)[..width]) {
                    Some(crossed) => (columns, divisor) = crossed,
                    None => return Ok(None),
                }
                progress.advance(1)?;
            }
        }
        Ok(Some((columns.split_off(band.lower * upper), divisor)))
    }
}

/// Takes the last u columns of T past a row with these coefficients and a zero on top.
///
/// The columns count only by their minors of order u, over D^(u - 1). Those are polynomials in the
/// top entry. When it is 0 just the minors with the new row remain, and that row is not divided by
/// it. So one step of elimination clears the new row but for a pivot, the rest of the pivot's column
/// is dropped, and the pivot is the new D. `None` if no minor remains.
fn cross(mut columns: Vec<Integer>, divisor: &Integer, coefficients: &[Integer]) -> Option<Scaled> {
    let (width, upper) = (coefficients.len(), columns.len() / coefficients.len());
    let new = |j| -dot(&Integers, coefficients.iter().zip(columns[j..].iter().step_by(upper)));
    let new_row: Vec<Integer> = (0..upper).map(new).collect();
    let pivot = new_row.iter().position(|entry| *entry != 0u32)?;
    columns.drain(..upper);
    columns.extend(new_row);
    let last = (width - 1) * upper;
    let minor = |at: usize| match at < last && at % upper != pivot {
        true => cross_terms([last + pivot, at], [last + at % upper, at - at % upper + pivot]),
        false => Vec::new(),
    };
    let mut next = quotients(&columns, &(0..columns.len()).map(minor).collect::<Vec<_>>(), divisor);
    next[last + pivot] = columns[last + pivot].clone();
    Some((next, columns.swap_remove(last + pivot)))
}

fn cross_terms(added: [usize; 2], subtracted: [usize; 2]) -> Vec<Term> {
    let term = |[left, right]: [usize; 2], negated| Term { left, right, negated };
    vec![term(added, false), term(subtracted, true)]
}

/// Each sum of products, over a divisor that divides it.
fn quotients(entries: &[Integer], sums: &[Vec<Term>], divisor: &Integer) -> Vec<Integer> {
    let values = sums_of_products(&entries.iter().collect::<Vec<_>>(), sums);
    map_if(divisor.significant_bits() >= THREADED_BITS, values, |value| value.div_exact(divisor))
}

/// det M / D^(order - 1), for a matrix whose minors of each order k are multiples of D^(k - 1).
///
/// Those of T are: by the Cauchy-Binet formula, since it holds for each scaled companion matrix.
/// Bareiss's (1968) elimination with D as the first divisor then leaves just those quotients.
fn scaled_determinant(
    mut entries: Vec<Integer>,
    order: usize,
    mut divisor: Integer,
    context: &Context,
) -> Result<Integer> {
    let mut negated = false;
    for size in (2..=order).rev() {
        context.checkpoint()?;
        let Some(pivot_row) = (0..size).find(|row| entries[row * size] != 0u32) else {
            return Ok(Integer::default());
        };
        (0..size).for_each(|column| entries.swap(column, pivot_row * size + column));
        negated ^= pivot_row != 0;
        let minor =
            |row: usize, column| cross_terms([0, row * size + column], [column, row * size]);
        let minors: Vec<_> =
            (1..size).flat_map(|row| (1..size).map(move |column| minor(row, column))).collect();
        let next = quotients(&entries, &minors, &divisor);
        divisor = std::mem::replace(&mut entries, next).swap_remove(0);
    }
    let value = entries.swap_remove(0);
    Ok(if negated { -value } else { value })
}
