//! The value of a formula, with the size of each step predicted before it is taken.

use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivMod;

use super::{Formula, Function, sequences};
use crate::scalar::log2;
use crate::{Error, Limit, Limits, Natural, Result, Scalar};

/// The least memory that a term of a polynomial takes.
const BYTES_PER_TERM: f64 = 48.0;

type Variables<'a> = &'a [(&'a str, Scalar)];

impl Formula {
    /// The value when the variables have these values.
    ///
    /// # Errors
    /// If a step is undefined, or its result is predicted to be past `limits`.
    pub fn evaluate(&self, variables: Variables, limits: &Limits) -> Result<Scalar> {
        match self.word(variables) {
            Some(word) => Ok(word.into()),
            None => self.exact(variables, limits),
        }
    }

    /// The value, if every step stays within machine integers.
    fn word(&self, variables: Variables) -> Option<i64> {
        let word = |formula: &Self| formula.word(variables);
        match self {
            Self::Constant(value) => value.to_i64(),
            Self::Variable(name) => look_up(name, variables)?.to_i64(),
            Self::Sum(terms) => terms.iter().try_fold(0i64, |sum, x| sum.checked_add(word(x)?)),
            Self::Product(factors) => {
                factors.iter().try_fold(1i64, |product, x| product.checked_mul(word(x)?))
            }
            Self::Negative(operand) => word(operand)?.checked_neg(),
            Self::Power(base, exponent) => {
                word(base)?.checked_pow(word(exponent)?.try_into().ok()?)
            }
            Self::Call(Function::Mod, arguments) => match &arguments[..] {
                [a, b] => word(a)?.checked_rem_euclid(word(b).filter(|&b| b > 0)?),
                _ => None,
            },
            Self::Reciprocal(_) | Self::Call(..) => None,
        }
    }

    fn exact(&self, variables: Variables, limits: &Limits) -> Result<Scalar> {
        let exact = |formula: &Self| formula.exact(variables, limits);
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Variable(name) => look_up(name, variables)
                .cloned()
                .ok_or_else(|| Error::input(format!("`{name}` has no value here"))),
            Self::Sum(terms) => balanced(terms, 0, &exact, &|a, b| sum(a, b, limits)),
            Self::Product(factors) => balanced(factors, 1, &exact, &|a, b| product(a, b, limits)),
            Self::Negative(operand) => Ok(-exact(operand)?),
            Self::Reciprocal(operand) => Scalar::ONE.divide(&exact(operand)?),
            Self::Power(base, exponent) => power(&exact(base)?, &exact(exponent)?, limits),
            Self::Call(function, arguments) => {
                let arguments = arguments.iter().map(exact).collect::<Result<Vec<_>>>()?;
                call(*function, &arguments, limits)
            }
        }
    }
}

fn look_up<'a>(name: &str, variables: Variables<'a>) -> Option<&'a Scalar> {
    // Names are a byte or two, for which a call to `memcmp` would be most of the work.
    variables.iter().find(|(known, _)| known.bytes().eq(name.bytes())).map(|(_, value)| value)
}

/// Combines in a tree, so that a polynomial of many terms is not read in quadratic time.
fn balanced(
    parts: &[Formula],
    identity: i64,
    value: &dyn Fn(&Formula) -> Result<Scalar>,
    combine: &dyn Fn(&Scalar, &Scalar) -> Result<Scalar>,
) -> Result<Scalar> {
    match parts {
        [] => Ok(identity.into()),
        [only] => value(only),
        _ => {
            let (left, right) = parts.split_at(parts.len() / 2);
            let half = |parts| balanced(parts, identity, value, combine);
            combine(&half(left)?, &half(right)?)
        }
    }
}

fn sum(a: &Scalar, b: &Scalar, limits: &Limits) -> Result<Scalar> {
    // A common denominator is a product.
    if !a.is_polynomial() && !b.is_polynomial() {
        check_product(a, b, limits)?;
    }
    a.checked_add(b)
}

fn product(a: &Scalar, b: &Scalar, limits: &Limits) -> Result<Scalar> {
    if !a.is_rational() && !b.is_rational() {
        check_product(a, b, limits)?;
    }
    a.checked_mul(b)
}

/// Each term of one factor meets each term of the other.
fn check_product(a: &Scalar, b: &Scalar, limits: &Limits) -> Result<()> {
    let bytes = a.bytes() as f64 * b.bytes() as f64 / BYTES_PER_TERM;
    limits.check_result_bytes("a product in the input", bytes)
}

fn power(base: &Scalar, exponent: &Scalar, limits: &Limits) -> Result<Scalar> {
    let fraction = exponent.as_fraction();
    let Some(fraction) = fraction.filter(|fraction| **fraction.denominator() <= 2u32) else {
        let message =
            format!("an exponent must be an integer or half of one, not {}", exponent.abridged());
        return Err(Error::input(message));
    };
    let base = if fraction.is_integer() { base.clone() } else { base.sqrt()? };
    let exponent = fraction.numerator();
    let base = if *exponent < 0u32 { Scalar::ONE.divide(&base)? } else { base };
    let count = shortened(&base, exponent.unsigned_abs_ref());
    let Some(fraction) = base.as_fraction() else {
        check_power(&base, count, limits)?;
        return base.pow_within(count.cast_signed(), limits);
    };
    let height = fraction.numerator().unsigned_abs_ref().max(fraction.denominator());
    check_digits(count as f64 * log2(height) * LOG10_2, limits)?;
    Ok(fraction.power(count).into())
}

/// Refuses a power of a value that is not rational, if its degree or its size is too large.
pub(super) fn check_power(base: &Scalar, count: u64, limits: &Limits) -> Result<()> {
    let most = limits.exponent.min(i64::MAX as u64);
    if base.degree().max(1).saturating_mul(count.into()) > u128::from(most) {
        let message = format!("this power is past the limit of {most} on an exponent");
        return Err(Error::limit(Limit::Exponent, message));
    }
    limits.check_result_bytes("a power in the input", base.power_bytes(count))
}

/// An exponent that fits a word and gives the same power, or one that is past every limit.
fn shortened(base: &Scalar, exponent: &Natural) -> u64 {
    let repeats = base.is_zero() || *base == Scalar::ONE || *base == -Scalar::ONE;
    if *exponent > 4u32 && (repeats || [base.clone(), -base].contains(&Scalar::imaginary_unit())) {
        return 4 + u64::try_from(&(exponent % Natural::from(4u32))).unwrap_or(0);
    }
    u64::try_from(exponent).unwrap_or(u64::MAX)
}

/// Refuses a number of about `10^digits`, if that is past [`Limits::exponent`].
pub fn check_digits(digits: f64, limits: &Limits) -> Result<()> {
    if digits > limits.exponent as f64 + 0.5 {
        let size = if digits < 1e15 { format!("about {digits:.0}") } else { "over 10^15".into() };
        let message = format!(
            "a number with {size} digits is past the limit of {} on an exponent",
            limits.exponent
        );
        return Err(Error::limit(Limit::Exponent, message));
    }
    limits.check_result_bytes("a number in the input", digits * LOG2_10 / 8.0)
}

fn call(function: Function, arguments: &[Scalar], limits: &Limits) -> Result<Scalar> {
    match (function, arguments) {
        _ if arguments.len() != function.arity() => {
            let (name, arity) = (function.name(), function.arity());
            let plural = if arity == 1 { "" } else { "s" };
            Err(Error::input(format!("{name} takes {arity} argument{plural}")))
        }
        (Function::Sqrt, [a]) => a.sqrt(),
        (Function::Floor, [a]) => floor(a, function),
        (Function::Mod, [a, b]) => Ok(a - &(b * &floor(&a.divide(b)?, function)?)),
        _ => sequences::term(function, arguments, limits),
    }
}

fn floor(value: &Scalar, caller: Function) -> Result<Scalar> {
    let fraction = value.as_fraction().ok_or_else(|| {
        Error::input(format!("{} needs rational numbers, not {}", caller.name(), value.abridged()))
    })?;
    Ok(fraction.numerator().div_mod(Integer::from(&**fraction.denominator())).0.into())
}
