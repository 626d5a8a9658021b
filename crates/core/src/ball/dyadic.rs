//! Binary floating-point numbers of any length, with exponents of 128 bits.

use bandex_kernels::products::long;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::IntegerMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::Magnitude;

/// `mantissa 2^exponent`. The mantissa need not be odd.
///
/// An operation that takes a precision also gives a bound on its error, which is zero only if the
/// result is exact.
#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    /// The digits, with the sign.
    pub mantissa: Integer,
    /// The power of two.
    pub exponent: i128,
}

impl Dyadic {
    /// `0`.
    pub const ZERO: Self = Self { mantissa: Integer::ZERO, exponent: 0 };

    /// `mantissa 2^exponent`.
    pub fn new(mantissa: impl Into<Integer>, exponent: i128) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    /// The value of a finite float.
    pub fn from_f64(value: f64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let (mantissa, exponent): (u64, i64) = value.abs().integer_mantissa_and_exponent();
        Self::new(Integer::from_sign_and_abs(value > 0.0, mantissa.into()), exponent.into())
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.mantissa == 0u32
    }

    /// The least `e` with `|self| < 2^e`, for a value that is not zero.
    #[inline]
    pub fn top(&self) -> i128 {
        self.exponent + i128::from(self.mantissa.significant_bits())
    }

    /// The leading 53 bits of the absolute value, plus `round_up` in the last if any are left off.
    fn leading(&self, round_up: u64) -> Magnitude {
        let natural = self.mantissa.unsigned_abs_ref();
        let bits = natural.significant_bits();
        let dropped = bits.saturating_sub(53);
        let (limbs, index) = (natural.as_limbs_asc(), (dropped / 64) as usize);
        let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
        let word = ((limb(index) | limb(index + 1) << 64) >> (dropped % 64)) as u64;
        let word = if dropped > 0 { word + round_up } else { word };
        Magnitude::new(word as f64, self.exponent + i128::from(dropped))
    }

    /// At least the absolute value.
    #[inline]
    pub fn abs_up(&self) -> Magnitude {
        if self.is_zero() { Magnitude::ZERO } else { self.leading(1) }
    }

    /// At most the absolute value.
    pub fn abs_down(&self) -> Magnitude {
        self.leading(0)
    }

    /// `-self`.
    #[must_use]
    pub fn negated(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }

    /// `self 2^shift`.
    #[must_use]
    pub fn shifted(self, shift: i128) -> Self {
        Self { exponent: self.exponent + shift, ..self }
    }

    /// `self other`, exactly.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        Self::new(long::product(&self.mantissa, &other.mantissa), self.exponent + other.exponent)
    }

    /// `self + other`, exactly. Its length spans the exponents of both.
    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (low, high) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let gap = (high.exponent - low.exponent) as u64;
        Self::new((high.mantissa << gap) + low.mantissa, low.exponent)
    }

    /// The value cut to `precision` bits.
    #[inline]
    pub fn cut(mut self, precision: u64) -> (Self, Magnitude) {
        let dropped = self.mantissa.significant_bits().saturating_sub(precision);
        if dropped == 0 {
            return (self, Magnitude::ZERO);
        }
        let exact = self.mantissa.trailing_zeros().is_some_and(|zeros| zeros >= dropped);
        self.mantissa >>= dropped;
        self.exponent += i128::from(dropped);
        let error = if exact { Magnitude::ZERO } else { Magnitude::power_of_two(self.exponent) };
        (self, error)
    }

    /// `self + other` to `precision` bits, however far apart the exponents are.
    pub fn sum(self, other: Self, precision: u64) -> (Self, Magnitude) {
        if self.is_zero() || other.is_zero() {
            return self.plus(other).cut(precision);
        }
        let (small, large) = if self.top() < other.top() { (self, other) } else { (other, self) };
        if large.top() - small.top() <= i128::from(precision) {
            return large.plus(small).cut(precision);
        }
        let (sum, error) = large.cut(precision);
        (sum, error.add_up(small.abs_up()))
    }

    /// `self / divisor` to at least `precision` bits, for a divisor that is not zero.
    pub fn quotient(&self, divisor: &Self, precision: u64) -> (Self, Magnitude) {
        let shift = (precision + divisor.mantissa.significant_bits())
            .saturating_sub(self.mantissa.significant_bits());
        let (quotient, remainder) = long::divide(&(&self.mantissa << shift), &divisor.mantissa);
        let exponent = self.exponent - divisor.exponent - i128::from(shift);
        if remainder != 0u32 {
            return (Self::new(quotient, exponent), Magnitude::power_of_two(exponent));
        }
        let zeros = quotient.trailing_zeros().unwrap_or(0);
        (Self::new(quotient >> zeros, exponent + i128::from(zeros)), Magnitude::ZERO)
    }

    /// The square root of a natural number, to at least `precision` bits.
    pub fn sqrt(radicand: &Natural, precision: u64) -> (Self, Magnitude) {
        let exponent = -i128::from(precision);
        let root = long::floor_sqrt(&(radicand << (2 * precision)));
        (Self::new(root, exponent), Magnitude::power_of_two(exponent))
    }
}

impl From<Magnitude> for Dyadic {
    fn from(value: Magnitude) -> Self {
        let (mantissa, exponent) = value.parts();
        Self::from_f64(mantissa).shifted(exponent)
    }
}
