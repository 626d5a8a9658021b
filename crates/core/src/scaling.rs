//! Turns a rational matrix into an integer one, row by row.

use std::borrow::Cow;

use malachite::base::num::arithmetic::traits::{DivExact, GcdAssign, LcmAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};
use rayon::prelude::*;

use crate::scalar::Fraction;
use crate::{Scalar, Sparse};

/// Rows are scaled in runs of this many, so that small matrices stay on one thread.
const ROWS_PER_TASK: usize = 1024;

/// A matrix of integers, and the positive factor that restores each of its rows.
#[derive(Clone, Debug)]
pub struct IntegerRows<'a> {
    /// Every entry is an integer.
    pub matrix: Cow<'a, Sparse<Scalar>>,
    /// Row i of the original is `scales[i]` times row i of `matrix`. Empty if nothing was scaled.
    pub scales: Vec<Scalar>,
}

impl<'a> IntegerRows<'a> {
    /// Every entry of `matrix` must be rational.
    pub fn of(matrix: &'a Sparse<Scalar>) -> Self {
        if matrix.values().iter().all(|value| value.to_i64().is_some()) {
            return Self { matrix: Cow::Borrowed(matrix), scales: Vec::new() };
        }
        let runs: Vec<(Vec<Scalar>, Vec<Scalar>)> = (0..matrix.rows().div_ceil(ROWS_PER_TASK))
            .into_par_iter()
            .map(|run| {
                let rows = run * ROWS_PER_TASK..matrix.rows().min((run + 1) * ROWS_PER_TASK);
                let mut values = Vec::new();
                let scales =
                    rows.map(|i| primitive_part(matrix.row_slices(i).1, &mut values)).collect();
                (values, scales)
            })
            .collect();
        let (mut values, mut scales) = (Vec::with_capacity(matrix.values().len()), Vec::new());
        for (run_values, run_scales) in runs {
            values.extend(run_values);
            scales.extend(run_scales);
        }
        Self { matrix: Cow::Owned(matrix.with_values(values)), scales }
    }
}

/// Appends coprime integers proportional to the rationals in `row`, and gives the positive factor
/// that restores them: 1 if all are zero.
pub fn primitive_part(row: &[Scalar], integers: &mut Vec<Scalar>) -> Scalar {
    let fractions: Vec<_> =
        row.iter().map(|value| value.as_fraction().expect("a rational entry")).collect();
    let (mut common, mut multiple) = (Natural::ZERO, Natural::ONE);
    for fraction in &fractions {
        if common != 1u32 {
            common.gcd_assign(fraction.numerator().unsigned_abs_ref());
        }
        if **fraction.denominator() != multiple {
            multiple.lcm_assign(&**fraction.denominator());
        }
    }
    let common = common.max(Natural::ONE);
    integers.extend(fractions.iter().map(|fraction| {
        let numerator = fraction.numerator();
        let magnitude = numerator.unsigned_abs_ref().div_exact(&common)
            * (&multiple).div_exact(&**fraction.denominator());
        Scalar::from(Integer::from_sign_and_abs(*numerator >= 0u32, magnitude))
    }));
    // A prime in `multiple` divides some denominator, so it misses that entry's numerator.
    Fraction::from_coprime(common.into(), multiple).into()
}
