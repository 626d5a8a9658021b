//! Turns a rational matrix into an integer one, row by row.

use std::borrow::Cow;

use malachite::base::num::arithmetic::traits::{
    DivExact, DivExactAssign, Gcd, GcdAssign, LcmAssign, Pow, UnsignedAbs,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use rayon::prelude::*;

use crate::scalar::Fraction;
use crate::{Scalar, Sparse, products};

/// Rows are scaled in runs of this many, so that small matrices stay on one thread.
const ROWS_PER_TASK: usize = 1024;
/// Denominators whose least common multiple is longer than this are cancelled by one full gcd.
const FEW_PRIMES_BITS: u64 = 2048;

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

/// `numerator` times the product of the rational `factors`, none of which is zero.
pub fn times_product(numerator: Integer, factors: &[Scalar]) -> Scalar {
    if numerator == 0u32 || factors.is_empty() {
        return numerator.into();
    }
    // Powers of two, which floats are full of, are counted rather than multiplied.
    let mut twos = 0;
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in factors {
        let fraction = factor.as_fraction().expect("a rational factor");
        let (top, bottom) = (fraction.numerator(), &**fraction.denominator());
        let (top_twos, bottom_twos) =
            (top.trailing_zeros().unwrap_or(0), bottom.trailing_zeros().unwrap_or(0));
        twos += top_twos as i64 - bottom_twos as i64;
        above.extend(Some(top >> top_twos).filter(|odd| *odd != 1u32));
        below.extend(Some(Integer::from(bottom >> bottom_twos)).filter(|odd| *odd != 1u32));
    }
    let (top, bottom) = rayon::join(
        || products::multiply(&numerator, &products::product(&above)),
        || products::product(&below),
    );
    let top_twos = top.trailing_zeros().unwrap_or(0);
    let (top, twos) = (top >> top_twos, twos + top_twos as i64);
    let (top, bottom) = cancel(top, bottom.unsigned_abs(), &below);
    Fraction::from_coprime(top << twos.max(0), bottom << (-twos).max(0)).into()
}

/// Divides both by their gcd, where `bottom` is the product of `factors`.
///
/// Decimals and small fractions have few primes in their denominators, and most of each prime's
/// power does not cancel. Then gcds with growing powers of those primes are far cheaper than one
/// gcd of full size.
fn cancel(mut top: Integer, mut bottom: Natural, factors: &[Integer]) -> (Integer, Natural) {
    let mut primes = Natural::ONE;
    for factor in factors.iter().map(Integer::unsigned_abs_ref) {
        primes.lcm_assign(factor);
        if primes.significant_bits() > FEW_PRIMES_BITS {
            primes = bottom.clone();
            break;
        }
    }
    let mut probe = primes.clone();
    loop {
        let last_round = probe.significant_bits() > bottom.significant_bits() / 4;
        let part = if last_round { bottom.clone() } else { (&bottom).gcd(&probe) };
        let common = part.gcd(top.unsigned_abs_ref());
        // Every prime of `bottom` divides `probe`, so a gcd of 1 is final.
        if common == 1u32 {
            return (top, bottom);
        }
        let divisor = Integer::from(&common);
        rayon::join(|| top.div_exact_assign(divisor), || bottom.div_exact_assign(common));
        if last_round || (&bottom).gcd(&primes).gcd(top.unsigned_abs_ref()) == 1u32 {
            return (top, bottom);
        }
        probe = probe.pow(4);
    }
}
