//! The value of a formula, with the size of each step predicted before it is taken.

use std::cell::Cell;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::ops::Range;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivMod, Gcd, Lcm};

use super::combinatorial::count_argument;
use super::{Formula, Function, Series, indexed, sequences};
use crate::scalar::log2;
use crate::{Context, Error, InputError, Limit, Limits, Natural, Rational, Result, Scalar};

/// The least memory that a term of a polynomial takes.
const BYTES_PER_TERM: f64 = 48.0;

type Variables<'a> = &'a [(&'a str, Scalar)];

impl Formula {
    /// The value when the variables have these values.
    ///
    /// # Errors
    /// If a step is undefined, or its result is predicted to be past `limits`.
    pub fn evaluate(&self, variables: Variables, limits: &Limits) -> Result<Scalar> {
        Evaluator { limits, context: None, terms: Cell::new(0) }.value(self, variables)
    }

    /// As [`evaluate`](Self::evaluate), and a long sum, product or power can be cancelled.
    pub fn evaluate_in(&self, variables: Variables, context: &Context) -> Result<Scalar> {
        let (limits, context) = (&context.limits, Some(context));
        Evaluator { limits, context, terms: Cell::new(0) }.value(self, variables)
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
            Self::Call(function, arguments) => match (function, &arguments[..]) {
                (Function::Mod, [a, b]) => word(a)?.checked_rem_euclid(word(b).filter(|&b| b > 0)?),
                (Function::Abs, [a]) => word(a)?.checked_abs(),
                (Function::Min, [a, b]) => Some(word(a)?.min(word(b)?)),
                (Function::Max, [a, b]) => Some(word(a)?.max(word(b)?)),
                _ => None,
            },
            Self::Compare(relation, sides) => {
                Some(relation.holds(word(&sides[0])?, word(&sides[1])?).into())
            }
            Self::If(parts) => {
                word(branch(parts, |x| word(x).map(|truth| truth != 0).ok_or(())).ok()?)
            }
            _ => None,
        }
    }
}

/// The value after the first condition that holds, or else the last one.
fn branch<E>(
    mut parts: &[Formula],
    holds: impl Fn(&Formula) -> std::result::Result<bool, E>,
) -> std::result::Result<&Formula, E> {
    while let [condition, value, rest @ ..] = parts {
        if holds(condition)? {
            return Ok(value);
        }
        parts = rest;
    }
    Ok(&parts[0])
}

/// The state of one evaluation.
pub(super) struct Evaluator<'a> {
    pub limits: &'a Limits,
    context: Option<&'a Context>,
    /// The terms of all its sums and products so far, which bounds those that are nested.
    terms: Cell<u64>,
}

impl Evaluator<'_> {
    #[inline]
    fn value(&self, formula: &Formula, variables: Variables) -> Result<Scalar> {
        match formula.word(variables) {
            Some(word) => Ok(word.into()),
            None => self.exact(formula, variables),
        }
    }

    fn exact(&self, formula: &Formula, variables: Variables) -> Result<Scalar> {
        let limits = self.limits;
        let exact = |formula: &Formula| self.exact(formula, variables);
        let each = |parts: &[Formula]| parts.iter().map(exact).collect::<Result<Vec<_>>>();
        let holds = |condition: &Formula| self.value(condition, variables).map(|x| !x.is_zero());
        match formula {
            Formula::Constant(value) => Ok(value.clone()),
            Formula::Variable(name) => look_up(name, variables)
                .cloned()
                .ok_or_else(|| Error::input(format!("`{name}` has no value here"))),
            Formula::Sum(terms) => {
                balanced(0..terms.len(), 0, &|k| exact(&terms[k]), &|a, b| sum(a, b, limits))
            }
            Formula::Product(parts) => {
                balanced(0..parts.len(), 1, &|k| exact(&parts[k]), &|a, b| product(a, b, limits))
            }
            Formula::Negative(operand) => Ok(-exact(operand)?),
            Formula::Reciprocal(operand) => Scalar::ONE.divide(&exact(operand)?),
            Formula::Power(base, exponent) => self.power(&exact(base)?, &exact(exponent)?),
            Formula::Call(function, arguments) => self.call(*function, &each(arguments)?),
            Formula::Indexed(stem, subscripts) => indexed::symbol(stem, &each(subscripts)?),
            Formula::Series(series, name, parts) => {
                let range = [end(&exact(&parts[1])?, *series)?, end(&exact(&parts[2])?, *series)?];
                self.over(*series, range, &|k| {
                    let inner = [&[(name.as_str(), k.into())], variables].concat();
                    self.value(&parts[0], &inner)
                })
            }
            Formula::If(parts) => self.value(branch(parts, holds)?, variables),
            Formula::Compare(relation, sides) => {
                let side = |k: usize| rational(&exact(&sides[k])?, relation.sign());
                Ok(u8::from(relation.holds(side(0)?, side(1)?)).into())
            }
            Formula::All(conditions) | Formula::Any(conditions) => {
                let decisive = matches!(formula, Formula::Any(_));
                for condition in conditions {
                    if holds(condition)? == decisive {
                        return Ok(u8::from(decisive).into());
                    }
                }
                Ok(u8::from(!decisive).into())
            }
        }
    }

    /// The sum or product of the terms from `first` to `last`.
    pub(super) fn over(
        &self,
        series: Series,
        [first, last]: [i64; 2],
        term: &dyn Fn(i64) -> Result<Scalar>,
    ) -> Result<Scalar> {
        let count = if last < first { 0 } else { last.abs_diff(first).saturating_add(1) };
        self.terms.set(self.terms.get().saturating_add(count));
        let most = self.limits.exponent.min(u32::MAX.into());
        if self.terms.get() > most {
            let message = format!("a sum or product is past the limit of {most} on its terms");
            return Err(Error::limit(Limit::Exponent, message));
        }
        let combine = |a: &Scalar, b: &Scalar| {
            let value = match series {
                Series::Sum => sum(a, b, self.limits)?,
                Series::Product => product(a, b, self.limits)?,
            };
            self.step(&value).map(|()| value)
        };
        let identity = (series == Series::Product).into();
        balanced(0..count as usize, identity, &|k| term(first + k as i64), &combine)
    }

    /// Ends a step of a loop, which made `value`.
    pub(super) fn step(&self, value: &Scalar) -> Result<()> {
        let bytes = value.bytes() as f64;
        if value.is_rational() {
            // The numerator and the denominator may each be as long as the limit allows.
            check_digits((bytes - BYTES_PER_TERM * 2.0) * 4.0 * LOG10_2, self.limits)?;
        }
        self.limits.check_result_bytes("a value in the input", bytes)?;
        self.context.map_or(Ok(()), Context::checkpoint)
    }

    pub(super) fn power(&self, base: &Scalar, exponent: &Scalar) -> Result<Scalar> {
        let limits = self.limits;
        let fraction = exponent.as_fraction();
        let Some(fraction) = fraction.filter(|fraction| **fraction.denominator() <= 2u32) else {
            let message = format!(
                "an exponent must be an integer or half of one, not {}",
                exponent.abridged()
            );
            return Err(Error::input(message));
        };
        let base = if fraction.is_integer() { base.clone() } else { base.sqrt()? };
        let exponent = fraction.numerator();
        let base = if *exponent < 0u32 { Scalar::ONE.divide(&base)? } else { base };
        let count = shortened(&base, exponent.unsigned_abs_ref());
        let Some(fraction) = base.as_fraction() else {
            check_power(&base, count, limits)?;
            return match self.context {
                Some(context) => base.pow_in(count.cast_signed(), context),
                None => base.pow_within(count.cast_signed(), limits),
            };
        };
        let height = fraction.numerator().unsigned_abs_ref().max(fraction.denominator());
        check_digits(count as f64 * log2(height) * LOG10_2, limits)?;
        Ok(fraction.power(count).into())
    }

    fn call(&self, function: Function, arguments: &[Scalar]) -> Result<Scalar> {
        function.check_arity(arguments.len())?;
        let (name, a, b) = (function.name(), &arguments[0], &arguments[arguments.len() - 1]);
        let rationals = || arguments.iter().map(|x| rational(x, name)).collect::<Result<Vec<_>>>();
        let second = || integer_argument(b, "the second argument", function);
        match function {
            Function::Sqrt => a.sqrt(),
            Function::Floor => floor(a, name),
            Function::Ceil => rational(a, name).and_then(|_| floor(&-a, name)).map(|x| -x),
            Function::Mod => Ok(a - &(b * &floor(&a.divide(b)?, name)?)),
            Function::Abs => Ok(if rational(a, name)? < 0u32 { -a } else { a.clone() }),
            Function::Min => Ok(rationals()?.into_iter().min().unwrap_or_default().into()),
            Function::Max => Ok(rationals()?.into_iter().max().unwrap_or_default().into()),
            Function::Gcd => Ok(rationals()?.into_iter().fold(Rational::default(), gcd).into()),
            Function::Sin => Ok(a.cosine_and_sine(self.limits)?.1),
            Function::Cos => Ok(a.cosine_and_sine(self.limits)?.0),
            Function::Factorial => self.factorial(count_argument(a, function)?),
            Function::Binomial => self.binomial(a, b),
            Function::Pochhammer => self.pochhammer(a, second()?),
            Function::Catalan => self.catalan(count_argument(a, function)?),
            Function::Harmonic => {
                let exponent = if arguments.len() == 2 { second()? } else { 1 };
                self.harmonic(count_argument(a, function)?, exponent)
            }
            Function::Hermite | Function::Legendre | Function::Laguerre => {
                self.orthogonal(function, arguments)
            }
            Function::Fibonacci
            | Function::Lucas
            | Function::Pell
            | Function::Jacobsthal
            | Function::ChebyshevT
            | Function::ChebyshevU => sequences::term(function, arguments, self.limits),
        }
    }
}

fn look_up<'a>(name: &str, variables: Variables<'a>) -> Option<&'a Scalar> {
    // Names are a byte or two, for which a call to `memcmp` would be most of the work.
    variables.iter().find(|(known, _)| known.bytes().eq(name.bytes())).map(|(_, value)| value)
}

/// Combines in a tree, so that a polynomial of many terms is not read in quadratic time.
fn balanced(
    parts: Range<usize>,
    identity: i64,
    value: &dyn Fn(usize) -> Result<Scalar>,
    combine: &dyn Fn(&Scalar, &Scalar) -> Result<Scalar>,
) -> Result<Scalar> {
    match parts.len() {
        0 => Ok(identity.into()),
        1 => value(parts.start),
        count => {
            let middle = parts.start + count / 2;
            let half = |parts| balanced(parts, identity, value, combine);
            combine(&half(parts.start..middle)?, &half(middle..parts.end)?)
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

/// An argument that must be an integer. Nothing past a word could be computed from it.
pub(super) fn integer_argument(value: &Scalar, what: &str, function: Function) -> Result<i64> {
    machine_integer(value, what, function.name())
}

fn machine_integer(value: &Scalar, what: &str, name: &str) -> Result<i64> {
    value.to_i64().ok_or_else(|| match value.is_integer() {
        true => Error::limit(Limit::Scope, format!("{what} of {name} is past 2^63")),
        false => {
            let found = value.abridged();
            let error = InputError::new(format!("{what} of {name} must be an integer, not {found}"));
            match value.symbols().first() {
                Some(symbol) => error.help(format!(
                    "{symbol} has no value; a family counts by n, unless its order names another letter"
                )),
                None => error,
            }
            .into()
        }
    })
}

fn end(value: &Scalar, series: Series) -> Result<i64> {
    machine_integer(value, "each end of the range", series.name())
}

fn not_rational(value: &Scalar, caller: &str) -> Error {
    Error::input(format!("{caller} needs rational numbers, not {}", value.abridged()))
}

fn rational(value: &Scalar, caller: &str) -> Result<Rational> {
    value.to_rational().ok_or_else(|| not_rational(value, caller))
}

fn gcd(a: Rational, b: Rational) -> Rational {
    let ((a, c), (b, d)) = (a.into_numerator_and_denominator(), b.into_numerator_and_denominator());
    Rational::from_naturals(a.gcd(b), c.lcm(d))
}

fn floor(value: &Scalar, caller: &str) -> Result<Scalar> {
    let fraction = value.as_fraction().ok_or_else(|| not_rational(value, caller))?;
    Ok(fraction.numerator().div_mod(Integer::from(&**fraction.denominator())).0.into())
}
