//! The determinant from a product of companion matrices, whose order is only l + u.
//!
//! If the top diagonal has no zero, each row of A x = 0 gives one more unknown. Let D be the product
//! of that diagonal and T the product of the companion matrices, each scaled by its entry of it.
//! A plain band, padded with ones, has det A = (-1)^(n u) det M / D^(u - 1), where M is the last
//! u x u block of T. A cyclic one has det A = (-1)^((n - 1) u) det(D I - T) / D^(l + u - 1).
//! These are Molinari's (2008) formulas for blocks of one row.
//!
//! In a plain band, each zero on the top diagonal costs one step of elimination on long numbers.

mod gaps;

use std::ops::Range;

use bandex_core::ring::Integers;
use bandex_core::{Context, Integer, Result, Scalar, join_if};
use malachite::base::num::arithmetic::traits::NegAssign;
use malachite::base::num::basic::traits::Zero;

use super::leaves::{Padding, Transfers};
use super::tree::Wanted;
use super::{Band, Scheme};
use crate::bareiss::scaled_determinant;

/// Fewer rows than this do not pay for waking a thread. Set by `benches/compare cliffs`.
const THREADED_ROWS: usize = 200;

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
    // A minor of order k is a multiple of D^(k - 1): by the Cauchy-Binet formula, since that holds
    // for each scaled companion matrix.
    let value = scaled_determinant(&Integers, matrix, block.len(), outer, context)?;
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
}
