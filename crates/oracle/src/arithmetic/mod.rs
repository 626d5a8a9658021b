//! Floating-point arithmetic that cannot overflow or underflow, at any precision.

mod complex;
mod long;
mod quad;

use std::borrow::Cow;

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::{Ring, Scalar};

pub use complex::Complex;
pub use long::Longs;
pub use quad::{Quad, Quads};

/// A floating-point arithmetic with a unit roundoff u. The proofs use only these facts:
///
/// - a sum or a difference is within `u (|a| + |b|)` of the exact one;
/// - a product, and a converted [`Scalar`], have a relative error of at most `u`;
/// - a reciprocal has a relative error of at most `8 u`;
/// - `u` is at most `2^-120`.
pub trait Arithmetic: Ring + Copy + Send {
    /// u is 2 to this power.
    fn unit_exponent(&self) -> i128;

    /// The midpoint of a ball, with a relative error of at most `u / 2`.
    fn midpoint(&self, ball: &Ball) -> Self::Element;

    /// A finite float times `2^exponent`, exactly.
    fn float(&self, value: f64, exponent: i128) -> Self::Element;

    /// `1 / a`, for an `a` that is not zero.
    fn reciprocal(&self, a: &Self::Element) -> Self::Element;

    /// `|a|`, to a relative error of `2^-40`.
    fn size(&self, a: &Self::Element) -> Magnitude;

    /// An `e` with `|a| <= 2^e`, at most 2 above the least, for an `a` that is not zero.
    fn top(&self, a: &Self::Element) -> i128;

    /// `2 a`, exactly.
    fn double(&self, a: &mut Self::Element);

    /// The ball around `a` with this radius.
    fn ball(&self, a: &Self::Element, radius: Magnitude) -> Ball;

    /// The bits of a ball whose rounding errors are well below u.
    fn precision(&self) -> u64 {
        self.unit_exponent().unsigned_abs() as u64 + 4
    }

    /// The complex conjugate, exactly.
    #[inline(always)]
    fn conjugate<'a>(&self, a: &'a Self::Element) -> Cow<'a, Self::Element> {
        Cow::Borrowed(a)
    }

    /// Sets the imaginary part to zero.
    #[inline(always)]
    fn make_real(&self, _a: &mut Self::Element) {}

    /// The value, if this is the arithmetic of [`Quad`]s.
    #[inline(always)]
    fn as_quad(&self, _a: &Self::Element) -> Option<Quad> {
        None
    }

    /// A value without symbols, which must be real unless the arithmetic is complex.
    #[inline]
    fn number(&self, value: &Scalar) -> Self::Element {
        match value.to_f64_exact() {
            Some(float) => self.float(float, 0),
            None => self.midpoint(&tight_ball(value, self.unit_exponent() - 2)),
        }
    }
}

/// A ball for a value without symbols, whose relative radius is at most `2^exponent`.
///
/// A sum of roots may cancel, but it is not zero, so some precision is enough.
pub fn tight_ball(value: &Scalar, exponent: i128) -> Ball {
    let mut precision = exponent.unsigned_abs() as u64 + 8;
    loop {
        let ball = Balls::new(precision).scalar(value).expect("symbols were refused before");
        if ball.radius() <= ball.abs_down().shifted(exponent) {
            return ball;
        }
        precision *= 2;
    }
}

/// The square root of the absolute value to at least `precision` bits, and a bound on its error.
pub fn square_root(value: &Dyadic, precision: u64) -> (Dyadic, Magnitude) {
    let Dyadic { mantissa, exponent } = value;
    let even = mantissa.unsigned_abs_ref() << (exponent & 1) as u64;
    let (root, error) = Dyadic::sqrt(&even, precision);
    (root.shifted(exponent >> 1), error.shifted(exponent >> 1))
}

/// Runs `$work` with `$arithmetic` bound to the real arithmetic that has `$precision` bits.
macro_rules! at_precision {
    ($precision:expr, |$arithmetic:ident| $work:expr) => {
        if $precision <= $crate::arithmetic::Quads::PRECISION {
            let $arithmetic = $crate::arithmetic::Quads;
            $work
        } else {
            let $arithmetic = $crate::arithmetic::Longs::new($precision);
            $work
        }
    };
}
pub(crate) use at_precision;

#[cfg(test)]
mod tests;
