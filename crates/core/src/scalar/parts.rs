//! Taking a [`Scalar`] apart.

use malachite::base::num::arithmetic::traits::UnsignedAbs;
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Natural};

use super::{Fraction, Scalar};
use crate::symbolic::{Effort, Expression, Multivariate, Symbol};
use crate::{Context, Modulus, Result};

/// One term of a polynomial: a rational, times a square root, times `I` or not, times powers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// A rational number other than zero.
    pub coefficient: Scalar,
    /// The positive squarefree number under the root: 1 if there is none.
    pub radicand: Natural,
    /// Whether `I` is a factor.
    pub imaginary: bool,
    /// Each symbol that occurs, in order, with its exponent. The sine and cosine of t are held
    /// through the symbol `exp(I*t)`.
    pub powers: Vec<(String, u128)>,
}

impl Scalar {
    /// The numerator in lowest terms: a polynomial whose coefficients are integers times roots.
    pub fn numerator(&self) -> Self {
        let value = self.to_expression();
        Self::from_polynomial(&value.layout, value.numerator.clone())
    }

    /// The denominator that goes with [`numerator`](Self::numerator). It is a positive integer
    /// unless a symbol occurs in it.
    pub fn denominator(&self) -> Self {
        let value = self.to_expression();
        Self::from_polynomial(&value.layout, value.denominator.clone())
    }

    /// A polynomial with the zeros of the numerator, and no needless constant factor.
    #[doc(hidden)]
    pub fn zero_set(&self) -> Self {
        let Some(Expression { layout, numerator, .. }) = self.expression() else {
            return self.clone();
        };
        if self.has_angles() {
            return self.numerator().without_exponential_factor();
        }
        let negative = *numerator.sorted_terms()[0].2 < 0u32;
        let primitive = numerator.clone().primitive();
        Self::from_polynomial(layout, if negative { primitive.negated() } else { primitive })
    }

    /// Whether no symbol occurs in the denominator.
    pub fn is_polynomial(&self) -> bool {
        self.expression().is_none_or(|value| value.denominator.is_constant())
    }

    /// The terms in the order of print, or `None` if a symbol occurs in the denominator.
    /// Zero has no terms.
    pub fn terms(&self) -> Option<Vec<Term>> {
        let value = self.to_expression();
        let divisor = value.denominator.as_integer()?;
        let power = |(place, exponent): (usize, u128)| {
            (value.layout.symbols()[place].name().to_owned(), exponent)
        };
        let term = |(monomial, radicand, coefficient): (&Natural, &Integer, &Integer)| {
            let mut powers: Vec<_> = value.layout.powers(monomial).map(power).collect();
            powers.reverse();
            Some(Term {
                coefficient: Fraction::new(
                    coefficient.clone(),
                    divisor.unsigned_abs_ref().clone(),
                )?
                .into(),
                radicand: radicand.unsigned_abs_ref().clone(),
                imaginary: *radicand < 0u32,
                powers,
            })
        };
        value.numerator.sorted_terms().into_iter().map(term).collect()
    }

    /// The real and imaginary parts, or `None` if a symbol occurs. They may hold square roots.
    pub fn real_and_imaginary(&self) -> Option<(Self, Self)> {
        let Some(value) = self.expression() else {
            return Some((self.clone(), Self::ZERO));
        };
        let has_roots = value.numerator.radicands().any(|it| *it.unsigned_abs_ref() != 1u32);
        let part = |imaginary: bool| -> Self {
            let mut terms = value.numerator.terms().filter(|term| (*term.1 < 0u32) == imaginary);
            if let Some(denominator) = value.denominator.as_integer().filter(|_| !has_roots) {
                let over = |c: &Integer| Fraction::new(c.clone(), denominator.unsigned_abs());
                return terms.next().and_then(|term| over(term.2)).map_or(Self::ZERO, Self::from);
            }
            let terms = terms.map(|(_, radicand, c)| {
                (Natural::ZERO, radicand.unsigned_abs_ref().into(), c.clone())
            });
            Expression::from_coprime(
                &value.layout,
                [Multivariate::from_terms(terms), value.denominator.clone()],
            )
            .into()
        };
        (!self.has_symbols()).then(|| (part(false), part(true)))
    }

    /// The real and imaginary parts, if both are rational.
    #[doc(hidden)]
    pub fn gaussian_parts(&self) -> Option<(Self, Self)> {
        self.real_and_imaginary()
            .filter(|(real, imaginary)| real.is_rational() && imaginary.is_rational())
    }

    /// The coefficients of the powers of one symbol, the constant term first; none for zero.
    /// `None` if that symbol occurs in the denominator, in a sine or cosine, or to a power past 2^28.
    pub fn coefficients_in(&self, name: &str) -> Option<Vec<Self>> {
        let is_angle = |symbol: &Symbol| symbol.angle() == Some(name);
        if self.expression().is_some_and(|value| value.layout.symbols().iter().any(is_angle)) {
            return None;
        }
        let Some((value, place)) =
            self.expression().and_then(|value| Some((value, value.layout.place(name)?)))
        else {
            return Some(if self.is_zero() { Vec::new() } else { vec![self.clone()] });
        };
        let Expression { layout, numerator, denominator } = value;
        if denominator.degrees(layout)[place] > 0 || numerator.degrees(layout)[place] > 1 << 28 {
            return None;
        }
        let mut coefficients = Vec::new();
        for (exponent, coefficient) in numerator.coefficients_in(layout, place) {
            coefficients.resize(exponent as usize, Self::ZERO);
            let cancelled =
                |effort| Expression::new(layout, coefficient, denominator.clone(), effort);
            coefficients.push(Effort::at_any_cost(cancelled).into());
        }
        Some(coefficients)
    }

    /// The image of a rational function with rational coefficients, modulo a prime.
    #[doc(hidden)]
    pub fn with_residues(&self, modulus: &Modulus) -> Result<Self> {
        match self.is_rational() {
            true => modulus.reduce(self),
            false => self.function_residue(modulus, Some(&Context::default())),
        }
    }

    /// The polynomial in `variable` with these coefficients, the constant term first.
    #[doc(hidden)]
    pub fn from_coefficients(coefficients: &[Self], variable: &Self) -> Self {
        let mut power = Self::ONE;
        let term = |coefficient: &Self| {
            let next = &power * variable;
            coefficient * &std::mem::replace(&mut power, next)
        };
        Self::sum(&coefficients.iter().map(term).collect::<Vec<_>>())
    }
}
