//! Direct formulas in the leading and trailing minors of a tridiagonal matrix.
//!
//! With `t(i)` the minor of the rows up to `i`, elimination from the top turns row `i` into
//! `t(i) x(i) + a(i, i+1) t(i-1) x(i+1) = z(i)`, and likewise from the bottom. Nothing is divided.

use std::sync::Arc;

use bandex_core::ring::Integers;
use bandex_core::{Context, Result, Sparse};
use bandex_kernels::{OnceBox, join_if, try_map_if};
use malachite::base::num::arithmetic::traits::{Gcd, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

use super::is_worth_threads;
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
    let (top, bottom): (Result<_>, Result<_>) = join_if(
        is_worth_threads(matrix),
        || eliminate(first + 1, true),
        || eliminate(matrix.rows() - first - 1, false),
    );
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
        join_if(is_worth_threads(matrix), || all_minors(true), || all_minors(false));
    let ((leading, determinant), (trailing, _)) = (top?, bottom?);
    let pairs = leading.into_iter().zip(trailing.into_iter().rev()).collect();
    let cofactors =
        try_map_if(true, pairs, |(above, below)| context.checkpoint().map(|()| above * below))?;
    Ok(Quotients::new(cofactors, &determinant))
}

/// A multiple of each prime that divides the determinant and only some of the numerators.
///
/// Let a prime divide the determinant and no entry beside the diagonal. Modulo it the kernel is a
/// line, and the numerators of any solution lie on it. Entry `i` of that line is a unit times the
/// minor above row `i`, and also a unit times the minor below. So the shorter of those two minors
/// can stand for the numerator, at a quarter of its length on average, and for every solution.
#[derive(Debug)]
pub struct Witness {
    matrix: Arc<Sparse<Integer>>,
    value: OnceBox<Natural>,
}

impl Witness {
    pub fn new(matrix: Arc<Sparse<Integer>>) -> Self {
        Self { matrix, value: OnceBox::new() }
    }

    /// It is computed when it is first needed.
    pub fn value(&self, context: &Context) -> Result<&Natural> {
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        let (matrix, none) = (&*self.matrix, Sparse::from_rows(&Integers, Vec::new())?);
        let half = matrix.rows() / 2;
        let determinant = neighbours(matrix, (&none, 0), half - 1, context)?.denominator;
        let product = |count, from_top| {
            let (mut minors, mut product, mut pending) =
                (Minors::new(), Natural::ONE, Natural::ONE);
            for (step, row) in rows(matrix, count, from_top).enumerate() {
                minors.advance(&row);
                pending *= minors.ahead.unsigned_abs_ref();
                if step > 0 {
                    pending *= row.behind.unsigned_abs_ref();
                }
                if pending > determinant {
                    product =
                        product * std::mem::replace(&mut pending, Natural::ONE) % &determinant;
                }
                context.checkpoint()?;
            }
            Ok(product * pending)
        };
        let (top, bottom): (Result<_>, Result<_>) = join_if(
            is_worth_threads(matrix),
            || product(half, true),
            || product(matrix.rows() - half, false),
        );
        let value = (top? * bottom?).gcd(determinant);
        Ok(self.value.get_or_init(|| Box::new(value)))
    }
}
