//! The product of companion matrices past the zeros on the top diagonal of a plain band.

use bandex_core::products::{matrix_terms, sums_of_products};
use bandex_core::ring::{Integers, dot};
use bandex_core::{Context, Integer, Result, try_map_if};
use malachite::base::num::basic::traits::One;

use super::{Companions, Scaled, THREADED_ROWS};
use crate::bareiss::{cross_terms, quotients};

impl Companions<'_> {
    /// What stands for M and D if the rows `gaps` have a zero on top. `None` if the band is singular.
    pub(super) fn across_gaps(&self, gaps: &[usize], context: &Context) -> Result<Option<Scaled>> {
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
    let minors: Vec<_> = (0..columns.len()).map(minor).collect();
    let values = sums_of_products(&columns.iter().collect::<Vec<_>>(), &minors);
    let mut next = quotients(&Integers, values, divisor);
    next[last + pivot] = columns[last + pivot].clone();
    Some((next, columns.swap_remove(last + pivot)))
}
