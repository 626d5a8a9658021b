//! Factorials, binomials and their kin, and the classical orthogonal polynomials.

use std::f64::consts::{E, LOG10_2, LOG10_E};

use malachite::base::num::arithmetic::traits::{BinomialCoefficient, Factorial};

use super::evaluate::{Evaluator, check_digits, check_power, integer_argument};
use super::{Function, Series};
use crate::scalar::log2;
use crate::{Error, Integer, Natural, Result, Scalar};

impl Evaluator<'_> {
    pub(super) fn factorial(&self, n: u64) -> Result<Scalar> {
        check_digits(n as f64 * (n as f64 / E).max(1.0).log10(), self.limits)?;
        Ok(Natural::factorial(n).into())
    }

    pub(super) fn binomial(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        let Some((top, bottom)) = a.to_integer().zip(b.to_integer()) else {
            let b = integer_argument(b, "the second argument", Function::Binomial)?;
            let Ok(count) = u64::try_from(b) else { return Ok(Scalar::ZERO) };
            let divisor = self.factorial(count)?;
            return self.pochhammer(&(a - &Scalar::from(b - 1)), b)?.divide(&divisor);
        };
        // C(-a, b) = (-1)^b C(a + b - 1, b).
        let negated = top < 0u32 && &bottom % Integer::from(2) != 0u32;
        let top = if top < 0u32 { &bottom - top - Integer::from(1) } else { top };
        if bottom < 0u32 || bottom > top {
            return Ok(Scalar::ZERO);
        }
        let bottom = (&top - &bottom).min(bottom);
        let [top, bottom] = [&top, &bottom].map(Integer::unsigned_abs_ref);
        if *bottom > 0u32 {
            // C(a, b) <= (e a / b)^b.
            let digits_each = (log2(top) - log2(bottom)) * LOG10_2 + LOG10_E;
            check_digits(log2(bottom).exp2() * digits_each, self.limits)?;
        }
        let value = Scalar::from(Natural::binomial_coefficient(top, bottom));
        Ok(if negated { -value } else { value })
    }

    pub(super) fn pochhammer(&self, a: &Scalar, n: i64) -> Result<Scalar> {
        if a.to_i64().is_some_and(|a| a <= 0 && a.saturating_add(n) > 0) {
            return Ok(Scalar::ZERO);
        }
        self.check_factors(&[a], n.unsigned_abs())?;
        let range = if n < 0 { [n, -1] } else { [0, n - 1] };
        let product = self.over(Series::Product, range, &|k| Ok(a + &k.into()))?;
        if n < 0 { Scalar::ONE.divide(&product) } else { Ok(product) }
    }

    pub(super) fn catalan(&self, n: u64) -> Result<Scalar> {
        let n = Scalar::from(n);
        self.binomial(&(&n + &n), &n)?.divide(&(n + Scalar::ONE))
    }

    pub(super) fn harmonic(&self, n: u64, exponent: i64) -> Result<Scalar> {
        // The denominator is near lcm(1, ..., n)^m, and that is near e^(n m).
        check_digits(n as f64 * exponent.max(0) as f64 * LOG10_E, self.limits)?;
        let exponent = -Scalar::from(exponent);
        self.over(Series::Sum, [1, n.cast_signed()], &|k| self.power(&k.into(), &exponent))
    }

    /// Each obeys p(k + 1) = u(k) p(k) - v(k) p(k - 1). Legendre's and Laguerre's polynomials do so
    /// once they are multiplied by k!, which keeps fractions out of the steps.
    pub(super) fn orthogonal(&self, function: Function, arguments: &[Scalar]) -> Result<Scalar> {
        let (a, x) = match arguments {
            [_, a, x] => (a, x),
            _ => (&Scalar::ZERO, &arguments[1]),
        };
        let degree = match arguments[0].to_i64() {
            Some(n @ ..0) if function == Function::Legendre => (-1 - n).unsigned_abs(),
            _ => count_argument(&arguments[0], function)?,
        };
        self.check_factors(&[a, x], degree)?;
        let (mut before, mut last) = (Scalar::ZERO, Scalar::ONE);
        for k in 0..degree {
            let (odd, k) = (Scalar::from(2 * k + 1), Scalar::from(k));
            let (u, v) = match function {
                Function::Hermite => (x + x, &k + &k),
                Function::Legendre => (&odd * x, &k * &k),
                _ => (&(&odd + a) - x, &k * &(&k + a)),
            };
            let next = u.checked_mul(&last)?.checked_sub(&v.checked_mul(&before)?)?;
            self.step(&next)?;
            before = std::mem::replace(&mut last, next);
        }
        if function == Function::Hermite { Ok(last) } else { last.divide(&self.factorial(degree)?) }
    }

    /// Refuses a product of `count` factors, each about a parameter plus a number up to `count`.
    fn check_factors(&self, parameters: &[&Scalar], count: u64) -> Result<()> {
        let mut bits = (count as f64 / E).max(1.0).log2();
        for parameter in parameters {
            match parameter.as_fraction() {
                Some(x) => bits += log2(x.numerator().unsigned_abs_ref().max(x.denominator())),
                None => check_power(&(*parameter + &count.into()), count, self.limits)?,
            }
        }
        check_digits(count as f64 * bits * LOG10_2, self.limits)
    }
}

/// An index that must not be negative.
pub(super) fn count_argument(value: &Scalar, function: Function) -> Result<u64> {
    let count = integer_argument(value, "the index", function)?;
    u64::try_from(count).map_err(|_| {
        Error::input(format!("{} is not defined at the negative index {count}", function.name()))
    })
}
