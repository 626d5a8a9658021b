//! What the leading and trailing minors of a tridiagonal matrix give at once.
//!
//! With `t(i)` the minor of the rows up to `i`, elimination from the top turns row `i` into
//! `t(i) x(i) + a(i, i+1) t(i-1) x(i+1) = z(i)`, and likewise from the bottom. Nothing is divided.

use bandex_core::{Context, Result, Sparse};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::SubMulAssign;
use malachite::base::num::basic::traits::{One, Zero};
use rayon::prelude::*;

use super::quotients::Quotients;

static ZERO: Integer = Integer::ZERO;

/// One row, seen from the end where the elimination starts.
struct Row<'a> {
    index: usize,
    behind: &'a Integer,
    diagonal: &'a Integer,
    ahead: &'a Integer,
}

/// The coefficients of the last row that was eliminated.
struct Minors {
    own: Integer,
    ahead: Integer,
}

impl Minors {
    fn new() -> Self {
        Self { own: Integer::ONE, ahead: Integer::ZERO }
    }

    fn advance(&mut self, row: &Row) {
        let mut next = &self.own * row.diagonal;
        next.sub_mul_assign(&self.ahead, row.behind);
        self.ahead = std::mem::replace(&mut self.own, next) * row.ahead;
    }
}

/// The first `count` rows from the top or from the bottom.
fn rows(matrix: &Sparse<Integer>, count: usize, from_top: bool) -> impl Iterator<Item = Row<'_>> {
    (0..count).map(move |step| {
        let index = if from_top { step } else { matrix.rows() - 1 - step };
        let [left, diagonal, right] = [index.wrapping_sub(1), index, index + 1]
            .map(|j| matrix.get(index, j).unwrap_or(&ZERO));
        let (behind, ahead) = if from_top { (left, right) } else { (right, left) };
        Row { index, behind, diagonal, ahead }
    })
}

/// The unknowns `first` and `first + 1` for the row `index` of `right`, over the determinant.
pub fn neighbours(
    matrix: &Sparse<Integer>,
    (right, index): (&Sparse<Integer>, usize),
    first: usize,
    context: &Context,
) -> Result<Quotients> {
    let eliminate = |count, from_top| {
        let (mut minors, mut z) = (Minors::new(), Integer::ZERO);
        for row in rows(matrix, count, from_top) {
            let mut next = right.get(index, row.index).map_or(Integer::ZERO, |b| b * &minors.own);
            next.sub_mul_assign(&z, row.behind);
            z = next;
            minors.advance(&row);
            context.checkpoint()?;
        }
        Ok((minors, z))
    };
    let (top, bottom): (Result<_>, Result<_>) =
        rayon::join(|| eliminate(first + 1, true), || eliminate(matrix.rows() - first - 1, false));
    let ((top, z), (bottom, w)) = (top?, bottom?);
    let numerators = vec![&z * &bottom.own - &top.ahead * &w, &top.own * w - &bottom.ahead * z];
    Ok(Quotients::new(numerators, &(top.own * bottom.own - top.ahead * bottom.ahead)))
}

/// The diagonal of the inverse: each cofactor is a leading minor times a trailing one.
pub fn inverse_diagonal(matrix: &Sparse<Integer>, context: &Context) -> Result<Quotients> {
    let all_minors = |from_top| {
        let (mut minors, mut before) = (Minors::new(), Vec::with_capacity(matrix.rows()));
        for row in rows(matrix, matrix.rows(), from_top) {
            before.push(minors.own.clone());
            minors.advance(&row);
            context.checkpoint()?;
        }
        Ok((before, minors.own))
    };
    let (top, bottom): (Result<_>, Result<_>) =
        rayon::join(|| all_minors(true), || all_minors(false));
    let ((leading, determinant), (trailing, _)) = (top?, bottom?);
    let pairs = leading.into_par_iter().zip(trailing.into_par_iter().rev());
    let cofactors = pairs.map(|(above, below)| context.checkpoint().map(|()| above * below));
    Ok(Quotients::new(cofactors.collect::<Result<_>>()?, &determinant))
}
