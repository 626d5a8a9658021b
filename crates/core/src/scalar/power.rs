//! Powers, and how large they will be.

use bandex_kernels::products::long;
use malachite::base::num::arithmetic::traits::UnsignedAbs;
use malachite::base::num::conversion::traits::SciMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::{Fraction, Scalar};
use crate::symbolic::{Expression, Layout, Multivariate, Multivariates, independent_roots};
use crate::{Context, Error, Limit, Limits, Result, Ring};

impl Fraction {
    /// `self^exponent`, at any cost.
    pub(crate) fn power(&self, exponent: u64) -> Self {
        let denominator = long::power(&Integer::from(&**self.denominator()), exponent);
        Self::from_coprime(long::power(self.numerator(), exponent), denominator.unsigned_abs())
    }
}

impl Scalar {
    /// `self^exponent`, with `0^0 = 1`.
    ///
    /// # Errors
    /// If zero has a negative exponent, or the power is past the default [`Limits::result_bytes`].
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        self.pow_within(exponent, &Limits::default())
    }

    #[doc(hidden)]
    pub fn pow_within(&self, exponent: i64, limits: &Limits) -> Result<Self> {
        self.pow_in(exponent, &Context { limits: limits.clone(), monitor: None })
    }

    #[doc(hidden)]
    pub fn pow_in(&self, exponent: i64, context: &Context) -> Result<Self> {
        let base = if exponent < 0 { Self::ONE.divide(self)? } else { self.clone() };
        base.natural_power_in(exponent.unsigned_abs().into(), context)
    }

    /// An upper bound, cheap to compute, on the memory that `self^exponent` takes.
    #[doc(hidden)]
    pub fn power_bytes(&self, exponent: u64) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let value = self.to_expression();
        [&value.numerator, &value.denominator]
            .map(|part| power_bytes(part, &value.layout, exponent as f64))
            .iter()
            .sum()
    }

    /// The highest exponent of any symbol, in the numerator or the denominator.
    #[doc(hidden)]
    pub fn degree(&self) -> u128 {
        self.expression().map_or(0, |value| {
            let parts = [&value.numerator, &value.denominator];
            parts.into_iter().flat_map(|part| part.degrees(&value.layout)).max().unwrap_or(0)
        })
    }

    pub(crate) fn natural_power(&self, exponent: u128, limits: &Limits) -> Result<Self> {
        self.natural_power_in(exponent, &Context { limits: limits.clone(), monitor: None })
    }

    fn natural_power_in(&self, exponent: u128, context: &Context) -> Result<Self> {
        // Exponents have 128 bits, so no number of products of powers below 2^64 overflows one.
        let degree = self
            .degree()
            .max(1)
            .checked_mul(exponent)
            .and_then(|degree| u64::try_from(degree).ok());
        let degree =
            degree.ok_or_else(|| Error::limit(Limit::Scope, "an exponent is past 2^64"))?;
        let exponent = exponent as u64;
        match exponent {
            0 => return Ok(Self::ONE),
            _ if exponent == 1 || self.is_zero() => return Ok(self.clone()),
            _ if self.bytes().saturating_mul(exponent) < 1 << 10 && self.is_rational() => {}
            _ => context.limits.check_result_bytes("a power", self.power_bytes(exponent))?,
        }
        if let Some(fraction) = self.as_fraction() {
            return Ok(fraction.power(exponent).into());
        }
        let value = self.to_expression();
        let layout = Layout::new(value.layout.symbols().to_vec(), degree.significant_bits());
        let [above, below] = value.parts_in(&layout);
        let parts = Multivariates::run_in(layout.clone(), None, context, |ring| {
            Ok([power(ring, &above, exponent, &layout), power(ring, &below, exponent, &layout)])
        })?;
        Ok(Expression::from_coprime(&layout, parts).into())
    }
}

fn power(
    ring: &Multivariates,
    base: &Multivariate,
    exponent: u64,
    layout: &Layout,
) -> Multivariate {
    /// With more symbols and more terms than this, a square has so many pairs of terms that
    /// repeated products are cheaper (Fateman 1974). The figure is an estimate.
    const FEW_SYMBOLS_OR_TERMS: usize = 2;
    if layout.symbols().len().min(base.term_count() - 1) > FEW_SYMBOLS_OR_TERMS {
        return (1..exponent).fold(base.clone(), |power, _| ring.mul(&power, base));
    }
    (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&square, base) } else { square }
    })
}

/// A power has no more terms than there are multisets of the base's terms, or than its degrees and
/// roots leave room for. Under every choice of signs for the roots, the sum of the absolute values
/// of the coefficients is submultiplicative.
fn power_bytes(base: &Multivariate, layout: &Layout, exponent: f64) -> f64 {
    const TERM_BYTES: f64 = 64.0;
    let multisets: f64 = (1..base.term_count()).map(|k| 1.0 + exponent / k as f64).product();
    let monomials: f64 =
        base.degrees(layout).iter().map(|&degree| 1.0 + exponent * degree as f64).product();
    let roots = (independent_roots(base.radicands()).len() as f64).exp2();
    let size = |radicand: &Integer, coefficient: &Integer| {
        log2(coefficient.unsigned_abs_ref()) + log2(radicand.unsigned_abs_ref()) / 2.0
    };
    let sizes = base.terms().map(|(_, radicand, coefficient)| size(radicand, coefficient));
    let largest = sizes.clone().fold(0.0, f64::max);
    let norm_bits =
        largest + sizes.map(|size| (size - largest).exp2()).sum::<f64>().max(1.0).log2();
    let monomial_bytes = layout.symbols().len() as f64 * (exponent + 1.0).log2() / 8.0;
    multisets.min(monomials * roots) * (TERM_BYTES + monomial_bytes + exponent * norm_bits / 8.0)
}

/// The logarithm of a number that is not zero.
pub(crate) fn log2(value: &Natural) -> f64 {
    let (mantissa, exponent): (f64, u64) = value.sci_mantissa_and_exponent();
    mantissa.log2() + exponent as f64
}
