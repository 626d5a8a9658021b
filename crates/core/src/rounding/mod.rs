//! Rounding once, to nearest with ties to even: of an exact value, or of a ball whose ends round alike.

mod binary;
mod decimal;
mod rounded;

use std::fmt;
use std::str::FromStr;

use malachite::Integer;
use malachite::Natural;
use malachite::base::num::basic::traits::One;

use crate::ball::{Ball, Balls, Dyadic};
use crate::{Error, InputError, Limit, Result, Scalar};
pub use binary::Format;
pub use rounded::Rounded;

/// What a result is rounded to: always to nearest, with ties to even.
///
/// The real and the imaginary part are each rounded by themselves. Zero has no sign: whatever
/// rounds to zero gives `+0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// IEEE 754 binary64, with its subnormals and infinities.
    F64,
    /// IEEE 754 binary32, with its subnormals and infinities.
    F32,
    /// This many significant decimal digits, from 1 to 100 million, with any exponent.
    Digits(u32),
    /// IEEE 754 binary16, with its subnormals and infinities.
    F16,
    /// bfloat16: the range of `f32`, with 8 bits of precision.
    Bf16,
}

const MOST_DIGITS: u32 = 100_000_000;

impl Rounding {
    /// The names of the float types.
    #[doc(hidden)]
    pub const FLOAT_NAMES: [&'static str; 4] = ["f64", "f32", "f16", "bf16"];

    /// `value`, rounded once.
    ///
    /// # Errors
    /// If the value has a symbol, or the number of digits is out of range.
    pub fn round(self, value: &Scalar) -> Result<Rounded> {
        self.validate()?;
        if let (Some(float), Self::F64) = (value.to_f64_exact(), self) {
            return Ok(Rounded::from_f64(float));
        }
        if value.is_rational() {
            return self.round_real(value);
        }
        let (real, imaginary) =
            value.real_and_imaginary().ok_or_else(|| Self::symbol_error(value))?;
        Ok(Rounded::complex(self.round_real(&real)?, self.round_real(&imaginary)?))
    }

    fn round_real(self, value: &Scalar) -> Result<Rounded> {
        if let Some(fraction) = value.as_fraction() {
            return Ok(self.round_ratio(fraction.numerator(), fraction.denominator()));
        }
        // An irrational number is neither a tie nor zero, so some precision decides its rounding.
        let mut precision = self.bits() + 64;
        loop {
            if let Some(rounded) = self.round_ball(&Balls::new(precision).scalar(value)?) {
                return Ok(rounded);
            }
            precision *= 2;
        }
    }

    /// Why a value with a symbol is not rounded.
    #[doc(hidden)]
    pub fn symbol_error(value: &Scalar) -> Error {
        let name = value.symbols().first().copied().unwrap_or_default();
        let message =
            format!("only numbers can be rounded, but {} has the symbol {name}", value.abridged());
        InputError::new(message)
            .help(format!("give {name} a value, or ask for the exact result"))
            .into()
    }

    /// Refuses a number of digits that is out of range.
    #[doc(hidden)]
    pub fn validate(self) -> Result<()> {
        match self {
            Self::Digits(0) => Err(Error::input("the number of digits must be at least 1")),
            Self::Digits(digits) if digits > MOST_DIGITS => {
                let message = format!("{digits} digits are past the limit of {MOST_DIGITS}");
                Err(Error::limit(Limit::Scope, message))
            }
            _ => Ok(()),
        }
    }

    /// Roughly the memory of so many values that are rounded to the target.
    #[doc(hidden)]
    pub fn bytes(self, count: f64) -> f64 {
        /// What a decimal keeps on the heap, beside its significand.
        const DECIMAL_BYTES: u64 = 64;
        let digits = if self.format().is_some() { 0 } else { DECIMAL_BYTES + self.bits() / 8 };
        count * (size_of::<Rounded>() as u64 + digits) as f64
    }

    /// The bits of precision that the target has.
    #[doc(hidden)]
    pub fn bits(self) -> u64 {
        match self {
            Self::F64 => 53,
            Self::F32 => 24,
            Self::F16 => 11,
            Self::Bf16 => 8,
            Self::Digits(digits) => (f64::from(digits) * std::f64::consts::LOG2_10) as u64 + 2,
        }
    }

    /// The binary format, unless the target is decimal.
    #[doc(hidden)]
    pub fn format(self) -> Option<Format> {
        match self {
            Self::F64 => Some(Format::F64),
            Self::F32 => Some(Format::F32),
            Self::F16 => Some(Format::F16),
            Self::Bf16 => Some(Format::BF16),
            Self::Digits(_) => None,
        }
    }

    /// `numerator / denominator`, which need not be in lowest terms.
    #[doc(hidden)]
    pub fn round_ratio(self, numerator: &Integer, denominator: &Natural) -> Rounded {
        if let Self::Digits(digits) = self {
            return Rounded::from_decimal(decimal::round_ratio(numerator, denominator, digits));
        }
        let (numerator, denominator) =
            (Dyadic::new(numerator.clone(), 0), Dyadic::new(denominator, 0));
        let (quotient, error) = numerator.quotient(&denominator, 64);
        // An inexact quotient is cut towards zero, far below the last bit of a float. One more
        // bit stands for what was cut off.
        let sign = if quotient.mantissa < 0u32 { -1 } else { 1 };
        let sticky = Dyadic::new(if error.is_zero() { 0 } else { sign }, quotient.exponent - 1);
        self.round_dyadic(&quotient.plus(sticky))
    }

    fn round_dyadic(self, value: &Dyadic) -> Rounded {
        match self {
            Self::Digits(digits) => {
                let (numerator, denominator) = match value.exponent {
                    0.. => (&value.mantissa << value.exponent as u64, Natural::ONE),
                    _ => (value.mantissa.clone(), Natural::ONE << -value.exponent as u64),
                };
                Rounded::from_decimal(decimal::round_ratio(&numerator, &denominator, digits))
            }
            _ => Rounded::from_float(self.format().expect("a float type").round(value), self),
        }
    }

    /// What every number in the ball rounds to, or `None` if they may differ.
    #[doc(hidden)]
    pub fn round_ball(self, ball: &Ball) -> Option<Rounded> {
        let real = self.round_real_ball(ball.real_part())?;
        if ball.is_real() {
            return Some(real);
        }
        Some(Rounded::complex(real, self.round_real_ball(ball.imaginary_part())?))
    }

    /// Rounding is monotonic, so two ends that agree decide the rounding of all between them.
    fn round_real_ball(self, ball: Ball) -> Option<Rounded> {
        if ball.is_zero() {
            return Some(self.round_dyadic(&Dyadic::ZERO));
        }
        if ball.may_be_zero() {
            let vanishes = ball.abs_up() <= self.format()?.largest_that_vanishes();
            return vanishes.then(|| self.round_dyadic(&Dyadic::ZERO));
        }
        let (ball, power_of_ten) = match self {
            Self::Digits(_) => decimal::bring_near_one(ball, self.bits()),
            _ => (ball, 0),
        };
        let [low, high] = ball.ends(self.bits()).map(|end| self.round_dyadic(&end));
        (low == high).then(|| low.times_ten_to(power_of_ten))
    }
}

/// `f64`, `f32`, `f16`, `bf16` or `15 digits`.
impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::F64 => f.write_str("f64"),
            Self::F32 => f.write_str("f32"),
            Self::F16 => f.write_str("f16"),
            Self::Bf16 => f.write_str("bf16"),
            Self::Digits(1) => f.write_str("1 digit"),
            Self::Digits(digits) => write!(f, "{digits} digits"),
        }
    }
}

/// From the name of a float type: `f64`, `f32`, `f16` or `bf16`.
impl FromStr for Rounding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match Self::FLOAT_NAMES.iter().position(|&known| known == name) {
            Some(index) => Ok([Self::F64, Self::F32, Self::F16, Self::Bf16][index]),
            None => Err(InputError::new(format!("`{name}` is not a float type"))
                .help(format!("choose from {}", Self::FLOAT_NAMES.join(", ")))
                .into()),
        }
    }
}
