//! The exact value that users put in and get out.

mod arithmetic;
mod factored;
mod field;
mod fraction;
#[cfg(any(feature = "num-bigint", feature = "rug"))]
mod interop;
mod into_scalar;
mod modulus;
mod parts;
mod power;
mod primality;
mod sqrt;
mod symbols;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{IsPowerOf2, UnsignedAbs};
use malachite::base::num::conversion::traits::IntegerMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use crate::symbolic::{Expression, Style};
use crate::{Error, Result};
pub use factored::Factored;
pub use field::Scalars;
pub use fraction::Fraction;
pub use into_scalar::IntoScalar;
pub use modulus::Modulus;
pub use parts::Term;
pub(crate) use power::log2;

/// An exact value: a rational number, or a rational function of symbols whose coefficients may
/// hold `I` and square roots of rationals.
///
/// Equal values have equal representations, so `==` is mathematical equality.
/// Machine-sized numbers take no heap memory, and every clone is cheap.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Scalar(Repr);

/// A value takes the first form that can hold it.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Word(i64),
    /// The bits of a finite `f64`.
    Float(u64),
    Fraction(Arc<Fraction>),
    Expression(Arc<Expression>),
}

impl Default for Repr {
    fn default() -> Self {
        Self::Word(0)
    }
}

impl Scalar {
    /// `0`.
    pub const ZERO: Self = Self(Repr::Word(0));
    /// `1`.
    pub const ONE: Self = Self(Repr::Word(1));

    /// `numerator / denominator`.
    ///
    /// # Errors
    /// If the denominator is zero.
    pub fn ratio(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self> {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        let numerator = if denominator < 0u32 { -numerator } else { numerator };
        let fraction = Fraction::new(numerator, denominator.unsigned_abs());
        fraction.map(Self::from).ok_or_else(division_by_zero)
    }

    /// Whether the value is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Word(0))
    }

    /// Whether the value is a rational number.
    #[inline]
    pub fn is_rational(&self) -> bool {
        matches!(self.0, Repr::Word(_) | Repr::Float(_) | Repr::Fraction(_))
    }

    /// Whether the value is an integer.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Word(_) => true,
            Repr::Float(bits) => f64::from_bits(*bits).fract() == 0.0,
            Repr::Fraction(fraction) => fraction.is_integer(),
            Repr::Expression(_) => false,
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Word(word) => Some(word),
            _ => None,
        }
    }

    /// The value, if an `f64` holds it exactly. This never rounds.
    #[inline]
    pub fn to_f64_exact(&self) -> Option<f64> {
        match self.0 {
            Repr::Word(word) => (word as f64 as i128 == i128::from(word)).then_some(word as f64),
            Repr::Float(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The value, if it is an integer.
    #[inline]
    pub fn to_integer(&self) -> Option<Integer> {
        if let Repr::Word(word) = self.0 {
            return Some(word.into());
        }
        let fraction = self.as_fraction().filter(|fraction| fraction.is_integer())?;
        Some(fraction.numerator().clone())
    }

    /// The numerator and denominator in lowest terms, if the value is rational.
    pub fn to_numerator_and_denominator(&self) -> Option<(Integer, Natural)> {
        let fraction = self.as_fraction()?;
        Some((fraction.numerator().clone(), Natural::clone(fraction.denominator())))
    }

    /// The value, if it is rational. This costs a gcd, which
    /// [`to_numerator_and_denominator`](Self::to_numerator_and_denominator) does not.
    pub fn to_rational(&self) -> Option<Rational> {
        let (numerator, denominator) = self.to_numerator_and_denominator()?;
        Some(Rational::from_integers(numerator, denominator.into()))
    }

    #[doc(hidden)]
    pub fn as_fraction(&self) -> Option<Cow<'_, Fraction>> {
        Some(match &self.0 {
            Repr::Word(word) => Cow::Owned(Integer::from(*word).into()),
            Repr::Float(bits) => {
                let float = f64::from_bits(*bits);
                let (mantissa, exponent) = float.abs().integer_mantissa_and_exponent();
                let mantissa = Integer::from_sign_and_abs(float > 0.0, mantissa.into());
                Cow::Owned(Fraction::dyadic(mantissa, exponent))
            }
            Repr::Fraction(fraction) => Cow::Borrowed(&**fraction),
            Repr::Expression(_) => return None,
        })
    }

    /// Roughly the memory that the value takes.
    #[doc(hidden)]
    pub fn bytes(&self) -> u64 {
        size_of::<Self>() as u64
            + match &self.0 {
                Repr::Word(_) | Repr::Float(_) => 0,
                Repr::Fraction(fraction) => size_of::<Fraction>() as u64 + fraction.bits() / 8,
                Repr::Expression(expression) => expression.bytes(),
            }
    }
}

/// Every loop that fills memory with values comes here, whether or not it has a checkpoint.
#[inline]
fn shared<T>(value: T) -> Arc<T> {
    bandex_kernels::guard::poll();
    Arc::new(value)
}

fn division_by_zero() -> Error {
    Error::input("division by zero")
}

#[cold]
fn not_finite(value: f64) -> Error {
    Error::input(format!("{} is not a finite number", value.to_string().to_lowercase()))
}

/// The float equal to a fraction that is not zero, if there is one.
fn exact_float(fraction: &Fraction) -> Option<f64> {
    let (numerator, denominator) = (fraction.numerator(), fraction.denominator());
    // The count of limbs is known without a look at them.
    if numerator.unsigned_abs_ref().limb_count() > f64::MAX_EXP as u64 / 64 {
        return None;
    }
    let zeros = numerator.trailing_zeros()?;
    if numerator.significant_bits() - zeros > 53 || !denominator.is_power_of_2() {
        return None;
    }
    let mantissa = u64::try_from(&(numerator.unsigned_abs_ref() >> zeros)).ok()?;
    let exponent = zeros as i64 - (denominator.significant_bits() - 1) as i64;
    let magnitude = f64::from_integer_mantissa_and_exponent(mantissa, exponent)?;
    Some(if *numerator < 0u32 { -magnitude } else { magnitude })
}

#[doc(hidden)]
impl From<Fraction> for Scalar {
    fn from(fraction: Fraction) -> Self {
        if fraction.is_integer()
            && let Ok(word) = i64::try_from(fraction.numerator())
        {
            return Self(Repr::Word(word));
        }
        Self(match exact_float(&fraction) {
            Some(float) => Repr::Float(float.to_bits()),
            None => Repr::Fraction(shared(fraction)),
        })
    }
}

impl From<Integer> for Scalar {
    fn from(value: Integer) -> Self {
        i64::try_from(&value).map_or_else(|_| Fraction::from(value).into(), Self::from)
    }
}

impl From<Natural> for Scalar {
    fn from(value: Natural) -> Self {
        Integer::from(value).into()
    }
}

impl From<Rational> for Scalar {
    fn from(value: Rational) -> Self {
        let positive = value >= 0u32;
        let (numerator, denominator) = value.into_numerator_and_denominator();
        Fraction::from_coprime(Integer::from_sign_and_abs(positive, numerator), denominator).into()
    }
}

impl From<&Scalar> for Scalar {
    fn from(value: &Scalar) -> Self {
        value.clone()
    }
}

macro_rules! from_machine_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Scalar {
            #[inline]
            fn from(value: $integer) -> Self {
                #[allow(irrefutable_let_patterns, clippy::unnecessary_fallible_conversions)]
                if let Ok(word) = i64::try_from(value) {
                    Self(Repr::Word(word))
                } else {
                    Fraction::from(Integer::from(value)).into()
                }
            }
        }
    )*};
}
from_machine_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// The exact binary value of the float. Infinities and NaN are refused.
impl TryFrom<f64> for Scalar {
    type Error = Error;

    #[inline]
    fn try_from(value: f64) -> Result<Self> {
        const WORDS_END: f64 = -(i64::MIN as f64);
        if !value.is_finite() {
            return Err(not_finite(value));
        }
        let word = value as i64;
        Ok(Self(if word as f64 == value && value < WORDS_END {
            Repr::Word(word)
        } else {
            Repr::Float(value.to_bits())
        }))
    }
}

/// The exact binary value of the float. Infinities and NaN are refused.
impl TryFrom<f32> for Scalar {
    type Error = Error;

    fn try_from(value: f32) -> Result<Self> {
        f64::from(value).try_into()
    }
}

/// Text that SymPy, PARI and bandex itself read back as the same value.
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0, self.as_fraction()) {
            (Repr::Word(word), _) => write!(f, "{word}"),
            (_, Some(fraction)) => write!(f, "{fraction}"),
            (_, None) => self.to_expression().write(f, Style::Plain),
        }
    }
}

impl fmt::Debug for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
