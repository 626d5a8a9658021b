//! Complex numbers of 53 bits for the search. No proof rests on them.

use std::ops::{Add, Mul, Neg, Sub};

use bandex_core::ball::{Ball, Dyadic, Magnitude, power_of_two};

/// `(real + imaginary I) 2^exponent`. The exponent is 0 unless the type is `WIDE`, which is about
/// ten times slower.
#[derive(Clone, Copy, Debug)]
pub struct Approximate<const WIDE: bool> {
    real: f64,
    imaginary: f64,
    exponent: i64,
}

/// A number whose exponent neither overflows nor underflows.
pub type Wide = Approximate<true>;

/// The exponent of a wide zero. It is below every other, so that a sum needs no special case.
const ZERO_EXPONENT: i64 = i64::MIN / 8;

/// `2^exponent`, or the nearest power of two that is a normal float.
#[inline(always)]
fn scale(exponent: i64) -> f64 {
    power_of_two(exponent.clamp(-1022, 1023) as i32)
}

impl<const WIDE: bool> Approximate<WIDE> {
    #[inline(always)]
    pub fn new(real: f64, imaginary: f64, exponent: i64) -> Self {
        if !WIDE {
            return Self { real, imaginary, exponent: 0 };
        }
        let larger = real.abs().max(imaginary.abs());
        if larger == 0.0 {
            return Self { real, imaginary, exponent: ZERO_EXPONENT };
        }
        let shift = ((larger.to_bits() >> 52) as i64 - 1023).clamp(-1022, 1022);
        let factor = scale(-shift);
        Self { real: real * factor, imaginary: imaginary * factor, exponent: exponent + shift }
    }

    #[inline(always)]
    pub fn from_f64(value: f64) -> Self {
        Self::new(value, 0.0, 0)
    }

    #[inline(always)]
    pub fn convert<const OTHER: bool>(self) -> Approximate<OTHER> {
        let factor = if OTHER { 1.0 } else { scale(self.exponent) };
        Approximate::new(self.real * factor, self.imaginary * factor, self.exponent)
    }

    /// Not finite for zero.
    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let factor = 1.0 / (self.real * self.real + self.imaginary * self.imaginary);
        let exponent = if self.exponent == ZERO_EXPONENT { 0 } else { -self.exponent };
        Self::new(self.real * factor, -self.imaginary * factor, exponent)
    }

    /// The absolute value, to a factor of `sqrt(2)`.
    #[inline(always)]
    pub fn size(self) -> Self {
        Self::new(self.real.abs() + self.imaginary.abs(), 0.0, self.exponent)
    }

    /// Whether the size is at most `2^exponent` times that of `other`.
    pub fn is_below(self, other: Self, exponent: i64) -> bool {
        (other.size() * Self::from_f64(scale(exponent)) - self.size()).real >= 0.0
    }

    pub fn is_finite(self) -> bool {
        self.real.is_finite() && self.imaginary.is_finite()
    }
}

impl Wide {
    /// The number of absolute value `2^exponent` at this angle.
    pub fn at_angle(angle: f64, exponent: i64) -> Self {
        let (sine, cosine) = angle.sin_cos();
        Self::new(cosine, sine, exponent)
    }

    /// The midpoint of a ball.
    pub fn of(ball: &Ball) -> Self {
        let part = |part: &Dyadic| {
            let (mantissa, exponent) = part.abs_down().parts();
            Self::new(if part.mantissa < 0u32 { -mantissa } else { mantissa }, 0.0, exponent as i64)
        };
        let (real, imaginary) = ball.midpoint();
        part(real) + part(imaginary) * Self::new(0.0, 1.0, 0)
    }

    /// A finite value as a ball of radius 0.
    pub fn to_ball(self) -> Ball {
        let part = |part: f64| match part == 0.0 {
            true => Dyadic::ZERO,
            false => Dyadic::from_f64(part).shifted(self.exponent.into()),
        };
        Ball::complex(part(self.real), part(self.imaginary), Magnitude::ZERO)
    }

    pub fn real_part(self) -> Self {
        Self::new(self.real, 0.0, self.exponent)
    }

    /// The binary exponent of the larger part, which is far below every other for zero.
    pub fn exponent(self) -> i64 {
        self.exponent
    }
}

impl<const WIDE: bool> Add for Approximate<WIDE> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        if !WIDE {
            return Self::new(self.real + other.real, self.imaginary + other.imaginary, 0);
        }
        let exponent = self.exponent.max(other.exponent);
        // What is this far below the larger term is lost anyway, and subnormal floats are slow.
        let aligned = |own: i64| if own - exponent < -200 { 0.0 } else { scale(own - exponent) };
        let (a, b) = (aligned(self.exponent), aligned(other.exponent));
        let imaginary = self.imaginary * a + other.imaginary * b;
        Self::new(self.real * a + other.real * b, imaginary, exponent)
    }
}

impl<const WIDE: bool> Sub for Approximate<WIDE> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const WIDE: bool> Neg for Approximate<WIDE> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { real: -self.real, imaginary: -self.imaginary, ..self }
    }
}

impl<const WIDE: bool> Mul for Approximate<WIDE> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.real * other.real - self.imaginary * other.imaginary,
            self.real * other.imaginary + self.imaginary * other.real,
            self.exponent + other.exponent,
        )
    }
}
