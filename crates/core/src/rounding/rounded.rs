//! A rounded value, and its text.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use bandex_kernels::products::long;

use super::Rounding;
use super::decimal::{Decimal, power_of_ten};
use crate::{Integer, Scalar};

/// A real or complex number that was rounded once, by a [`Rounding`].
///
/// A float prints as the shortest text that reads back to it, or as `inf`. Digits print as
/// `1.5179e79`, and a complex value as `1.5 - 2.0*I`.
#[derive(Clone, PartialEq)]
pub struct Rounded(Repr);

#[derive(Clone, PartialEq)]
enum Repr {
    F64(f64),
    /// A value of this float type, which `f32` holds exactly.
    Narrow(f32, Rounding),
    Decimal(Arc<Decimal>),
    /// Two real values, of which the second is not zero.
    Complex(Arc<[Rounded; 2]>),
}

impl Rounded {
    #[doc(hidden)]
    #[inline]
    pub fn from_f64(value: f64) -> Self {
        // Adding zero turns -0 into +0.
        Self(Repr::F64(value + 0.0))
    }

    /// From a value that the float type holds exactly.
    #[doc(hidden)]
    #[inline]
    pub fn from_float(value: f64, float_type: Rounding) -> Self {
        debug_assert!(float_type.format().is_some());
        match float_type {
            Rounding::F64 => Self::from_f64(value),
            _ => Self(Repr::Narrow(value as f32 + 0.0, float_type)),
        }
    }

    /// The float type that the value was rounded to, unless that was to digits.
    pub fn float_type(&self) -> Option<Rounding> {
        match &self.0 {
            Repr::F64(_) => Some(Rounding::F64),
            Repr::Narrow(_, float_type) => Some(*float_type),
            Repr::Decimal(_) => None,
            Repr::Complex(parts) => parts[0].float_type(),
        }
    }

    pub(super) fn from_decimal(value: Decimal) -> Self {
        Self(Repr::Decimal(Arc::new(value)))
    }

    /// From two real values.
    #[doc(hidden)]
    pub fn complex(real: Self, imaginary: Self) -> Self {
        if imaginary.is_zero() { real } else { Self(Repr::Complex(Arc::new([real, imaginary]))) }
    }

    /// A decimal that is not zero, times `10^power`.
    pub(super) fn times_ten_to(mut self, power: i128) -> Self {
        if let Repr::Decimal(decimal) = &mut self.0 {
            Arc::make_mut(decimal).exponent += power;
        }
        self
    }

    /// Whether the rounded value is 0.
    pub fn is_zero(&self) -> bool {
        match &self.0 {
            Repr::F64(value) => *value == 0.0,
            Repr::Narrow(value, _) => *value == 0.0,
            Repr::Decimal(decimal) => decimal.significand == 0u32,
            Repr::Complex(_) => false,
        }
    }

    /// Whether the imaginary part rounded to 0.
    pub fn is_real(&self) -> bool {
        !matches!(self.0, Repr::Complex(_))
    }

    /// Whether a part was too large for its float type, and is infinite.
    pub fn overflowed(&self) -> bool {
        match &self.0 {
            Repr::F64(value) => value.is_infinite(),
            Repr::Narrow(value, _) => value.is_infinite(),
            Repr::Decimal(_) => false,
            Repr::Complex(parts) => parts.iter().any(Self::overflowed),
        }
    }

    /// The real part.
    #[must_use]
    pub fn real(&self) -> Self {
        match &self.0 {
            Repr::Complex(parts) => parts[0].clone(),
            _ => self.clone(),
        }
    }

    /// The imaginary part, as a real value.
    #[must_use]
    pub fn imaginary(&self) -> Self {
        match &self.0 {
            Repr::F64(_) => Self::from_f64(0.0),
            Repr::Narrow(_, float_type) => Self::from_float(0.0, *float_type),
            Repr::Decimal(_) => Self::from_decimal(Decimal { significand: 0.into(), exponent: 0 }),
            Repr::Complex(parts) => parts[1].clone(),
        }
    }

    /// The value, if it is real and was rounded to a float type. This never rounds again.
    #[inline]
    pub fn to_f64(&self) -> Option<f64> {
        match self.0 {
            Repr::F64(value) => Some(value),
            Repr::Narrow(value, _) => Some(value.into()),
            _ => None,
        }
    }

    /// The value, if it is real and was rounded to `f32`, `f16` or `bf16`.
    pub fn to_f32(&self) -> Option<f32> {
        match self.0 {
            Repr::Narrow(value, _) => Some(value),
            _ => None,
        }
    }

    /// The real and the imaginary part, if the value was rounded to a float type.
    pub fn to_complex_f64(&self) -> Option<(f64, f64)> {
        self.real().to_f64().zip(self.imaginary().to_f64())
    }

    /// The rounded value as an exact one, unless a part is infinite or has a huge exponent.
    #[doc(hidden)]
    pub fn to_exact(&self) -> Option<Scalar> {
        match &self.0 {
            Repr::Complex(parts) => {
                Some(Scalar::complex(&parts[0].to_exact()?, &parts[1].to_exact()?))
            }
            Repr::Decimal(decimal) => {
                let places = u32::try_from(decimal.exponent.unsigned_abs()).ok()?;
                let scale = Integer::from(power_of_ten(places.into()));
                match decimal.exponent {
                    0.. => Some((&decimal.significand * scale).into()),
                    _ => Scalar::ratio(decimal.significand.clone(), scale).ok(),
                }
            }
            _ => self.to_f64()?.try_into().ok(),
        }
    }

    /// The order of two values of one rounding: by real part, and then by imaginary part.
    #[doc(hidden)]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Complex(_), _) | (_, Repr::Complex(_)) => (self.real().compare(&other.real()))
                .then_with(|| self.imaginary().compare(&other.imaginary())),
            (Repr::Decimal(a), Repr::Decimal(b)) => {
                // Significands that are not 0 have equally many digits.
                let scale = |decimal: &Decimal| match decimal.significand.partial_cmp(&0u32) {
                    Some(Ordering::Less) => (-1, -decimal.exponent),
                    Some(Ordering::Greater) => (1, decimal.exponent),
                    _ => (0, 0),
                };
                (scale(a), &a.significand).cmp(&(scale(b), &b.significand))
            }
            _ => self.to_f64().partial_cmp(&other.to_f64()).expect("no value is NaN"),
        }
    }

    /// The value as LaTeX, such as `1.5179 \times 10^{79}`.
    pub fn to_latex(&self) -> String {
        self.text(r"\,i", |text| match text.split_once('e') {
            Some((digits, "0")) => digits.to_owned(),
            Some((digits, exponent)) => format!(r"{digits} \times 10^{{{exponent}}}"),
            None => text.replace("inf", r"\infty"),
        })
    }

    fn text(&self, unit: &str, style: fn(String) -> String) -> String {
        match &self.0 {
            Repr::F64(value) => style(format!("{value:?}")),
            Repr::Narrow(value, Rounding::F32) => style(format!("{value:?}")),
            Repr::Narrow(value, float_type) => {
                let format = float_type.format().expect("a float type");
                style(format!("{:?}", format.shortest((*value).into())))
            }
            Repr::Decimal(decimal) => style(scientific(decimal)),
            Repr::Complex(parts) => {
                let (real, imaginary) = (parts[0].text(unit, style), parts[1].text(unit, style));
                match imaginary.strip_prefix('-') {
                    _ if parts[0].is_zero() => format!("{imaginary}{unit}"),
                    Some(size) => format!("{real} - {size}{unit}"),
                    None => format!("{real} + {imaginary}{unit}"),
                }
            }
        }
    }
}

fn scientific(Decimal { significand, exponent }: &Decimal) -> String {
    if *significand == 0u32 {
        return "0".to_owned();
    }
    let digits = long::digits(significand.unsigned_abs_ref());
    let (first, rest) = digits.split_at(1);
    let sign = if *significand < 0u32 { "-" } else { "" };
    let point = if rest.is_empty() { "" } else { "." };
    format!("{sign}{first}{point}{rest}e{}", exponent + rest.len() as i128)
}

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Repr::F64(value) => write!(f, "{value:?}"),
            _ => f.write_str(&self.text("*I", |text| text)),
        }
    }
}

impl fmt::Debug for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
