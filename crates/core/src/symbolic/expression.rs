//! Quotients of polynomials, in one canonical form.

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

use super::{Effort, Layout, Multivariate, Symbol};
use crate::Result;
use crate::scalar::Fraction;

/// A quotient whose parts share no factor, even over the field of the roots.
///
/// That fixes both up to a constant. The constant is fixed in turn: the leading coefficient of the
/// denominator is a positive integer, and all the integer coefficients together are coprime.
/// The layout is the smallest that holds the monomials.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expression {
    pub layout: Layout,
    pub numerator: Multivariate,
    pub denominator: Multivariate,
}

impl Expression {
    /// From parts that share no factor but constants. The denominator is not zero.
    pub fn from_coprime(
        layout: &Layout,
        [mut numerator, mut denominator]: [Multivariate; 2],
    ) -> Self {
        if numerator.is_zero() {
            denominator = Multivariate::integer(Integer::ONE);
        } else if let Some(factor) = denominator.rationalizer() {
            (numerator, denominator) = (numerator.mul(&factor), denominator.mul(&factor));
        }
        let positive =
            denominator.leading_coefficient().as_integer().is_some_and(|value| *value > 0u32);
        let content = numerator.content(denominator.content(Natural::ZERO));
        let content = Integer::from_sign_and_abs(positive, content);
        let mut union = Natural::ZERO;
        numerator.terms().chain(denominator.terms()).for_each(|term| union |= term.0);
        let tight = layout.tightened(&union);
        let [numerator, denominator] = [numerator, denominator]
            .map(|part| part.divided_by_integer(&content).translated(layout, &tight));
        Self { layout: tight, numerator, denominator }
    }

    /// From any parts. The denominator is not zero.
    pub fn new(
        layout: &Layout,
        numerator: Multivariate,
        denominator: Multivariate,
        effort: Effort,
    ) -> Result<Self> {
        if numerator.is_constant() || denominator.is_constant() {
            return Ok(Self::from_coprime(layout, [numerator, denominator]));
        }
        Ok(Self::from_coprime(layout, layout.cancel(&numerator, &denominator, effort)?))
    }

    /// `coefficient sqrt(radicand)`, for a squarefree radicand.
    pub fn constant(coefficient: &Fraction, radicand: Integer) -> Self {
        Self {
            layout: Layout::new(Vec::new(), 0),
            numerator: Multivariate::term(Natural::ZERO, radicand, coefficient.numerator().clone()),
            denominator: Multivariate::integer(Integer::from(&**coefficient.denominator())),
        }
    }

    /// `real + imaginary I`. Over the least common denominator, the three integers are coprime.
    pub fn gaussian(real: &Fraction, imaginary: &Fraction) -> Self {
        let denominator = (&**real.denominator()).lcm(&**imaginary.denominator());
        let [real, imaginary] = [real, imaginary].map(|part| {
            part.numerator() * Integer::from((&denominator).div_exact(&**part.denominator()))
        });
        Self {
            layout: Layout::new(Vec::new(), 0),
            numerator: Multivariate::gaussian(real, imaginary),
            denominator: Multivariate::integer(denominator.into()),
        }
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self {
            layout: Layout::new(vec![symbol], 1),
            numerator: Multivariate::term(Natural::ONE, Integer::ONE, Integer::ONE),
            denominator: Multivariate::integer(Integer::ONE),
        }
    }

    /// The value, if it is rational.
    pub fn to_fraction(&self) -> Option<Fraction> {
        if self.numerator.is_zero() {
            return Some(Integer::ZERO.into());
        }
        let (numerator, denominator) =
            (self.numerator.as_integer()?, self.denominator.as_integer()?);
        Some(Fraction::from_coprime(numerator.clone(), denominator.unsigned_abs_ref().clone()))
    }

    /// The numerator and the denominator in a layout with room for them.
    pub fn parts_in(&self, layout: &Layout) -> [Multivariate; 2] {
        [&self.numerator, &self.denominator]
            .map(|part| part.clone().translated(&self.layout, layout))
    }

    /// `self + other`, with the gcds taken on the small factors (Henrici 1956).
    pub fn add(&self, other: &Self, effort: Effort) -> Result<Self> {
        let layout = self.layout.for_product(&other.layout);
        let ([mut a, b], [c, d]) = (self.parts_in(&layout), other.parts_in(&layout));
        if b == d {
            a.add(c);
            return Self::new(&layout, a, b, effort);
        }
        let common = layout.gcd(&b, &d, effort)?;
        let [b_alone, d_alone] = layout.cofactors([&b, &d], &common).expect("a gcd divides");
        let mut sum = a.mul(&d_alone);
        sum.add_product(&c, &b_alone, &Integer::ONE);
        let denominator = b.mul(&d_alone);
        if common.is_constant() {
            return Ok(Self::from_coprime(&layout, [sum, denominator]));
        }
        let parts = layout.cofactors([&sum, &denominator], &layout.gcd(&sum, &common, effort)?);
        Ok(Self::from_coprime(&layout, parts.expect("a gcd divides")))
    }

    /// `self other`.
    pub fn mul(&self, other: &Self, effort: Effort) -> Result<Self> {
        let layout = self.layout.for_product(&other.layout);
        Self::product(&layout, self.parts_in(&layout), other.parts_in(&layout), effort)
    }

    /// `self / other`, for a divisor that is not zero.
    pub fn divide(&self, other: &Self, effort: Effort) -> Result<Self> {
        let layout = self.layout.for_product(&other.layout);
        let [numerator, denominator] = other.parts_in(&layout);
        Self::product(&layout, self.parts_in(&layout), [denominator, numerator], effort)
    }

    fn product(
        layout: &Layout,
        [a, b]: [Multivariate; 2],
        [c, d]: [Multivariate; 2],
        effort: Effort,
    ) -> Result<Self> {
        let cancel = |top: Multivariate, bottom: Multivariate| {
            if top.is_constant() || bottom.is_constant() {
                Ok([top, bottom])
            } else {
                layout.cancel(&top, &bottom, effort)
            }
        };
        let ([a, d], [c, b]) = (cancel(a, d)?, cancel(c, b)?);
        Ok(Self::from_coprime(layout, [a.mul(&c), b.mul(&d)]))
    }

    pub fn negated(&self) -> Self {
        let mut negative = self.clone();
        negative.numerator = negative.numerator.negated();
        negative
    }

    /// The terms of both parts.
    pub fn term_count(&self) -> usize {
        self.numerator.term_count() + self.denominator.term_count()
    }

    pub fn bytes(&self) -> u64 {
        let symbols = size_of_val(self.layout.symbols()) + size_of::<Layout>();
        symbols as u64 + self.numerator.bytes(&self.layout) + self.denominator.bytes(&self.layout)
    }
}
