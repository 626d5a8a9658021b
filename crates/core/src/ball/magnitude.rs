//! Non-negative bounds of 53 bits, with an exponent that neither overflows nor underflows.

use std::cmp::Ordering;

/// `mantissa 2^exponent`, where the mantissa is in `[1, 2)`, or zero.
///
/// Each operation rounds its one float result outwards, in the direction that its name gives.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(8))]
pub struct Magnitude {
    mantissa: f64,
    exponent: i128,
}

/// `2^exponent`, for an exponent in -1022..=1023.
#[inline]
pub fn power_of_two(exponent: i32) -> f64 {
    debug_assert!((-1022..=1023).contains(&exponent));
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Magnitude {
    /// `0`.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    /// `1`.
    pub const ONE: Self = Self::power_of_two(0);

    /// `2^exponent`.
    pub const fn power_of_two(exponent: i128) -> Self {
        Self { mantissa: 1.0, exponent }
    }

    /// `|value| 2^exponent` exactly, for a finite value.
    #[inline]
    pub fn new(value: f64, exponent: i128) -> Self {
        assert!(value.is_finite());
        if value == 0.0 {
            return Self::ZERO;
        }
        match value.is_normal() {
            true => Self::from_bits(value.abs().to_bits(), exponent),
            false => Self::from_bits((value.abs() * power_of_two(64)).to_bits(), exponent - 64),
        }
    }

    /// From the bits of a positive normal float.
    #[inline]
    fn from_bits(bits: u64, exponent: i128) -> Self {
        Self {
            mantissa: f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits()),
            exponent: exponent + i128::from((bits >> 52) as i64 - 1023),
        }
    }

    /// From the float after a positive normal one.
    #[inline]
    fn above(value: f64, exponent: i128) -> Self {
        Self::from_bits(value.to_bits() + 1, exponent)
    }

    /// From the float before a positive normal one.
    #[inline]
    fn below(value: f64, exponent: i128) -> Self {
        Self::from_bits(value.to_bits() - 1, exponent)
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The mantissa in `[1, 2)` and the exponent; both are 0 for zero.
    #[inline]
    pub fn parts(self) -> (f64, i128) {
        (self.mantissa, self.exponent)
    }

    /// The logarithm to base 2, roughly.
    pub fn log2(self) -> f64 {
        self.exponent as f64 + self.mantissa.log2()
    }

    /// A float that is at least this: infinite past the range, and never subnormal.
    #[inline]
    pub fn to_f64_up(self) -> f64 {
        match self.exponent {
            ..-1022 => f64::MIN_POSITIVE,
            1024.. => f64::INFINITY,
            exponent => self.mantissa * power_of_two(exponent as i32),
        }
    }

    /// `self 2^shift`, exactly.
    #[inline]
    #[must_use]
    pub fn shifted(self, shift: i128) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + shift, ..self } }
    }

    /// The larger of the two.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    /// At least the mantissa in units of `2^exponent`, for an exponent that is not below this one.
    #[inline]
    fn aligned_up(self, exponent: i128) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-200) as i32)
    }

    /// At least `self + other`.
    #[inline]
    #[must_use]
    pub fn add_up(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        Self::above(self.aligned_up(exponent) + other.aligned_up(exponent), exponent)
    }

    /// At most `self - other`, or zero if that is not positive.
    #[must_use]
    pub fn sub_down(self, other: Self) -> Self {
        if other.is_zero() || self <= other {
            return if other.is_zero() { self } else { Self::ZERO };
        }
        Self::below(self.mantissa - other.aligned_up(self.exponent), self.exponent)
    }

    /// At least `self other`.
    #[inline]
    #[must_use]
    pub fn mul_up(self, other: Self) -> Self {
        self.multiplied(other, Self::above)
    }

    /// At most `self other`.
    #[must_use]
    fn mul_down(self, other: Self) -> Self {
        self.multiplied(other, Self::below)
    }

    #[inline]
    fn multiplied(self, other: Self, outwards: impl Fn(f64, i128) -> Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        outwards(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }

    /// At least `self / divisor`, for a divisor that is not zero.
    #[inline]
    #[must_use]
    pub fn div_up(self, divisor: Self) -> Self {
        if self.is_zero() {
            return self;
        }
        assert!(!divisor.is_zero());
        Self::above(self.mantissa / divisor.mantissa, self.exponent - divisor.exponent)
    }

    /// At least the square root.
    #[inline]
    #[must_use]
    pub fn sqrt_up(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let mantissa = self.mantissa * f64::from(1 + (self.exponent & 1) as u8);
        Self::above(mantissa.sqrt(), self.exponent >> 1)
    }

    /// At least `sqrt(self^2 + other^2)`.
    #[inline]
    #[must_use]
    pub fn hypot_up(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return self.max(other);
        }
        self.mul_up(self).add_up(other.mul_up(other)).sqrt_up()
    }

    /// At most `sqrt(self^2 + other^2)`.
    #[must_use]
    pub fn hypot_down(self, other: Self) -> Self {
        // `hypot_up` is too large by less than ten parts in 2^52.
        self.hypot_up(other).mul_down(Self::new(1.0 - 16.0 * f64::EPSILON, 0))
    }
}

impl PartialOrd for Magnitude {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let key = |value: &Self| (!value.is_zero(), value.exponent, value.mantissa.to_bits());
        key(self).partial_cmp(&key(other))
    }
}
