//! Polynomials in one variable over any ring, and rational functions over any field.

mod division;
pub(crate) mod factor;
pub mod quotient;
mod rational;
pub mod roots;
pub mod square_free;
#[cfg(test)]
mod tests;

use crate::ring::Ring;
pub use rational::{Pole, RationalFunction, RationalFunctions};

/// A member of [`Polynomials`]. Its leading coefficient is never zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<T>(Vec<T>);

impl<T> Polynomial<T> {
    /// The coefficients, constant term first. The zero polynomial has none.
    pub fn coefficients(&self) -> &[T] {
        &self.0
    }

    /// As [`coefficients`](Self::coefficients), by value.
    pub fn into_coefficients(self) -> Vec<T> {
        self.0
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The coefficient of the highest power, or `None` for the zero polynomial.
    pub fn leading(&self) -> Option<&T> {
        self.0.last()
    }
}

/// The ring of polynomials in one variable, with coefficients in `R`.
#[derive(Clone, Debug, Default)]
pub struct Polynomials<R> {
    base: R,
}

impl<R: Ring> Polynomials<R> {
    /// The polynomials over a ring, which may be borrowed.
    pub fn new(base: R) -> Self {
        Self { base }
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The polynomial with these coefficients, constant term first.
    pub fn polynomial(&self, mut coefficients: Vec<R::Element>) -> Polynomial<R::Element> {
        while coefficients.pop_if(|last| self.base.is_zero(last)).is_some() {}
        Polynomial(coefficients)
    }

    /// The polynomial with this value everywhere.
    pub fn constant(&self, value: R::Element) -> Polynomial<R::Element> {
        self.polynomial(vec![value])
    }

    /// The variable itself.
    pub fn variable(&self) -> Polynomial<R::Element> {
        self.monomial(self.base.one(), 1)
    }

    /// `coefficient x^power`.
    #[doc(hidden)]
    pub fn monomial(&self, coefficient: R::Element, power: usize) -> Polynomial<R::Element> {
        let mut coefficients = vec![self.base.zero(); power];
        coefficients.push(coefficient);
        self.polynomial(coefficients)
    }

    /// The coefficient of `x^power` in `a`, which is zero past the degree.
    pub fn coefficient(&self, a: &Polynomial<R::Element>, power: usize) -> R::Element {
        a.0.get(power).cloned().unwrap_or_else(|| self.base.zero())
    }

    /// `factor a`.
    #[doc(hidden)]
    pub fn scale(&self, a: &Polynomial<R::Element>, factor: &R::Element) -> Polynomial<R::Element> {
        self.polynomial(a.0.iter().map(|c| self.base.mul(c, factor)).collect())
    }

    /// The value of `a` at `point`, by Horner's rule.
    pub fn evaluate(&self, a: &Polynomial<R::Element>, point: &R::Element) -> R::Element {
        let horner = |value, c| self.base.add(&self.base.mul(&value, point), c);
        a.0.iter().rev().fold(self.base.zero(), horner)
    }

    /// The formal derivative of `a`.
    #[doc(hidden)]
    pub fn derivative(&self, a: &Polynomial<R::Element>) -> Polynomial<R::Element> {
        let terms = (0..).zip(&a.0).skip(1);
        self.polynomial(terms.map(|(i, c)| self.base.mul(&self.base.integer(i), c)).collect())
    }
}

impl<R: Ring> Ring for Polynomials<R> {
    type Element = Polynomial<R::Element>;

    fn integer(&self, value: i64) -> Self::Element {
        self.constant(self.base.integer(value))
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.0.is_empty()
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let shared = a.0.len().min(b.0.len());
        let sums = a.0.iter().zip(&b.0).map(|(a, b)| self.base.add(a, b));
        self.polynomial(sums.chain(a.0[shared..].iter().chain(&b.0[shared..]).cloned()).collect())
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let shared = a.0.len().min(b.0.len());
        let differences = a.0.iter().zip(&b.0).map(|(a, b)| self.base.sub(a, b));
        let negated = b.0[shared..].iter().map(|b| self.base.neg(b));
        self.polynomial(differences.chain(a.0[shared..].iter().cloned()).chain(negated).collect())
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let mut product = vec![self.base.zero(); (a.0.len() + b.0.len()).saturating_sub(1)];
        for (i, a) in a.0.iter().enumerate().filter(|(_, a)| !self.base.is_zero(a)) {
            for (sum, b) in product[i..].iter_mut().zip(&b.0) {
                self.base.add_product(sum, a, b);
            }
        }
        self.polynomial(product)
    }

    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool {
        a.0.len() == b.0.len() && a.0.iter().zip(&b.0).all(|(a, b)| self.base.equal(a, b))
    }

    fn bytes(&self, a: &Self::Element) -> u64 {
        size_of::<Self::Element>() as u64 + a.0.iter().map(|c| self.base.bytes(c)).sum::<u64>()
    }
}
