//! Rational functions in one variable, always in lowest terms.

use super::{Polynomial, Polynomials};
use crate::ring::{Domain, Field, Ring};

/// A member of [`RationalFunctions`]: coprime polynomials, of which the denominator is monic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction<T> {
    numerator: Polynomial<T>,
    denominator: Polynomial<T>,
}

impl<T> RationalFunction<T> {
    /// The numerator.
    pub fn numerator(&self) -> &Polynomial<T> {
        &self.numerator
    }

    /// The denominator, whose leading coefficient is 1.
    pub fn denominator(&self) -> &Polynomial<T> {
        &self.denominator
    }
}

/// A rational function was evaluated at a zero of its denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the rational function has a pole at that point")]
#[non_exhaustive]
pub struct Pole;

/// The field of rational functions in one variable, with coefficients in `F`.
#[derive(Clone, Debug, Default)]
pub struct RationalFunctions<F> {
    polynomials: Polynomials<F>,
}

type Over<F> = RationalFunction<<F as Ring>::Element>;

impl<F: Field> RationalFunctions<F> {
    /// The rational functions over a field, which may be borrowed.
    pub fn new(base: F) -> Self {
        Self { polynomials: Polynomials::new(base) }
    }

    /// The ring of the numerators and denominators.
    pub fn polynomials(&self) -> &Polynomials<F> {
        &self.polynomials
    }

    /// `numerator / denominator` in lowest terms, or `None` if the denominator is zero.
    #[doc(hidden)]
    pub fn ratio(
        &self,
        numerator: Polynomial<F::Element>,
        denominator: Polynomial<F::Element>,
    ) -> Option<Over<F>> {
        self.divide(&self.polynomial(numerator), &self.polynomial(denominator))
    }

    /// A polynomial as a rational function.
    pub fn polynomial(&self, numerator: Polynomial<F::Element>) -> Over<F> {
        RationalFunction { numerator, denominator: self.polynomials.one() }
    }

    /// The function with this value everywhere.
    pub fn constant(&self, value: F::Element) -> Over<F> {
        self.polynomial(self.polynomials.constant(value))
    }

    /// The variable itself.
    pub fn variable(&self) -> Over<F> {
        self.polynomial(self.polynomials.variable())
    }

    /// The value of `a` at `point`.
    ///
    /// # Errors
    /// If `point` is a pole. Since `a` is in lowest terms, no such pole is removable.
    pub fn evaluate(&self, a: &Over<F>, point: &F::Element) -> Result<F::Element, Pole> {
        let at_point = |part| self.polynomials.evaluate(part, point);
        let field = self.polynomials.base();
        field.divide(&at_point(&a.numerator), &at_point(&a.denominator)).ok_or(Pole)
    }

    /// `a` and `b` without their greatest common divisor, and that divisor. `b` is not zero.
    fn cancel(
        &self,
        a: &Polynomial<F::Element>,
        b: &Polynomial<F::Element>,
    ) -> [Polynomial<F::Element>; 3] {
        let ring = &self.polynomials;
        let common = ring.gcd(a, b);
        if common.degree() == Some(0) {
            return [a.clone(), b.clone(), common];
        }
        [ring.divide_exact(a, &common), ring.divide_exact(b, &common), common]
    }
}

// Sums and products cancel before they multiply (Henrici, 1956), which keeps the gcds small.
impl<F: Field> Ring for RationalFunctions<F> {
    type Element = Over<F>;

    fn integer(&self, value: i64) -> Over<F> {
        self.polynomial(self.polynomials.integer(value))
    }

    fn is_zero(&self, a: &Over<F>) -> bool {
        self.polynomials.is_zero(&a.numerator)
    }

    fn add(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        let ring = &self.polynomials;
        let [only_a, only_b, common] = self.cancel(&a.denominator, &b.denominator);
        let sum = ring.add(&ring.mul(&a.numerator, &only_b), &ring.mul(&b.numerator, &only_a));
        let [numerator, common, _] = self.cancel(&sum, &common);
        RationalFunction { numerator, denominator: ring.product(&[common, only_a, only_b]) }
    }

    fn sub(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        let [top_a, bottom_b, _] = self.cancel(&a.numerator, &b.denominator);
        let [top_b, bottom_a, _] = self.cancel(&b.numerator, &a.denominator);
        RationalFunction {
            numerator: self.polynomials.mul(&top_a, &top_b),
            denominator: self.polynomials.mul(&bottom_a, &bottom_b),
        }
    }

    fn neg(&self, a: &Over<F>) -> Over<F> {
        let numerator = self.polynomials.neg(&a.numerator);
        RationalFunction { numerator, denominator: a.denominator.clone() }
    }

    fn equal(&self, a: &Over<F>, b: &Over<F>) -> bool {
        self.polynomials.equal(&a.numerator, &b.numerator)
            && self.polynomials.equal(&a.denominator, &b.denominator)
    }

    fn bytes(&self, a: &Over<F>) -> u64 {
        self.polynomials.bytes(&a.numerator) + self.polynomials.bytes(&a.denominator)
    }
}

impl<F: Field> Domain for RationalFunctions<F> {
    fn divide_exact(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        self.mul(a, &self.inverse(b).expect("the caller knows that the divisor is not zero"))
    }
}

impl<F: Field> Field for RationalFunctions<F> {
    fn inverse(&self, a: &Over<F>) -> Option<Over<F>> {
        let ring = &self.polynomials;
        let scale = ring.base().inverse(a.numerator.leading()?)?;
        Some(RationalFunction {
            numerator: ring.scale(&a.denominator, &scale),
            denominator: ring.scale(&a.numerator, &scale),
        })
    }
}
