//! The determinant from a product of companion matrices, whose order is only l + u.
//!
//! If the top diagonal has no zero, each row of A x = 0 gives one more unknown. Let D be the product
//! of that diagonal and T the product of the companion matrices, each scaled by its entry of it.
//! A plain band, padded with ones, has det A = (-1)^(n u) det M / D^(u - 1), where M is the last
//! u x u block of T. A cyclic one has det A = (-1)^((n - 1) u) det(D I - T) / D^(l + u - 1).
//! These are Molinari's (2008) formulas for blocks of one row.

use bandex_core::products::{Term, sums_of_products};
use bandex_core::{Context, Integer, Result, Scalar, join_if};
use malachite::base::num::arithmetic::traits::{DivExactAssign, NegAssign};
use malachite::base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

use super::leaves::{Padding, Transfers};
use super::tree::Wanted;
use super::{Band, Scheme};

// Less work than this does not pay for waking a thread. Set by `benches/compare cliffs`.
const THREADED_ROWS: usize = 200;
const THREADED_BITS: u64 = 4096;

/// The determinant of an integer band whose top diagonal is [full](Band::full_outer_diagonals).
///
/// # Errors
/// If the work is cancelled.
pub fn by_companions(band: &Band<Scalar>, context: &Context) -> Result<Integer> {
    let (order, width) = (band.order(), band.width());
    let padding = (!band.cyclic).then(|| Padding { number: width, first_row: order - band.upper });
    let block = if band.cyclic { 0..width } else { band.lower..width };
    let product =
        |scheme, block| Transfers { band, scheme, padding }.product(&Wanted::Block(block), context);
    let (matrix, outer) = join_if(
        order >= THREADED_ROWS,
        || product(Scheme::companion(width), block.clone()),
        || product(Scheme::single(width), 0..1),
    );
    let (mut matrix, outer) = (matrix?, outer?.swap_remove(0));
    if band.cyclic {
        matrix.iter_mut().for_each(Integer::neg_assign);
        matrix.iter_mut().step_by(width + 1).for_each(|entry| *entry += &outer);
    }
    let value = scaled_determinant(matrix, block.len(), outer, context)?;
    let negated = band.upper % 2 == 1 && (order % 2 == 1) != band.cyclic;
    Ok(if negated { -value } else { value })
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
        let minor = |row: usize, column: usize| {
            let term = |left, right, negated| Term { left, right, negated };
            vec![term(0, row * size + column, false), term(column, row * size, true)]
        };
        let minors: Vec<_> =
            (1..size).flat_map(|row| (1..size).map(move |column| minor(row, column))).collect();
        let mut next = sums_of_products(&entries.iter().collect::<Vec<_>>(), &minors);
        let per_task = if divisor.significant_bits() < THREADED_BITS { usize::MAX } else { 1 };
        next.par_iter_mut()
            .with_min_len(per_task)
            .for_each(|entry| entry.div_exact_assign(&divisor));
        divisor = std::mem::replace(&mut entries, next).swap_remove(0);
    }
    let value = entries.swap_remove(0);
    Ok(if negated { -value } else { value })
}
