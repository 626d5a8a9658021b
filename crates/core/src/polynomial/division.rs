//! Division of polynomials, and their greatest common divisor.

use super::{Polynomial, Polynomials};
use crate::{Domain, Field, Ring};

type Over<R> = Polynomial<<R as Ring>::Element>;

impl<R: Ring> Polynomials<R> {
    /// The remainder of `a` by a divisor whose leading coefficient is 1. It needs no division.
    ///
    /// # Panics
    /// If the divisor is zero. Another divisor that is not monic gives a meaningless result.
    #[doc(hidden)]
    pub fn remainder_by_monic(&self, a: &Over<R>, monic: &Over<R>) -> Over<R> {
        self.long_division(a, monic, |top| top).1
    }

    /// The quotient and remainder, where `over_leading` divides by the leading coefficient of `b`.
    pub(super) fn long_division(
        &self,
        a: &Over<R>,
        b: &Over<R>,
        over_leading: impl Fn(R::Element) -> R::Element,
    ) -> (Over<R>, Over<R>) {
        let (_, lower) = b.0.split_last().expect("the divisor is not zero");
        let (mut quotient, mut rest) = (Vec::new(), a.0.clone());
        let terms = lower.iter().enumerate();
        divide_in_place(&self.base, &mut rest, (lower.len(), terms), over_leading, |digit| {
            quotient.push(digit)
        });
        quotient.reverse();
        (self.polynomial(quotient), self.polynomial(rest))
    }
}

/// Long division, which leaves the remainder in `rest`, perhaps with zeros at its top.
///
/// The divisor has this `degree`, and the `(power, coefficient)` terms `lower` below its leading
/// one, by which `over_leading` divides. `take` gets the quotient's coefficients, the highest first.
#[inline]
pub(super) fn divide_in_place<'a, R: Ring<Element: 'a>>(
    ring: &R,
    rest: &mut Vec<R::Element>,
    (degree, lower): (usize, impl Iterator<Item = (usize, &'a R::Element)> + Clone),
    over_leading: impl Fn(R::Element) -> R::Element,
    mut take: impl FnMut(R::Element),
) {
    while rest.len() > degree
        && let Some(top) = rest.pop()
    {
        let (digit, shift) = (over_leading(top), rest.len() - degree);
        if !ring.is_zero(&digit) {
            for (power, coefficient) in lower.clone() {
                ring.sub_product(&mut rest[shift + power], &digit, coefficient);
            }
        }
        take(digit);
    }
}

impl<R: Domain> Domain for Polynomials<R> {
    fn divide_exact(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        let leading = b.leading().expect("the caller knows that the divisor is not zero");
        self.long_division(a, b, |top| self.base.divide_exact(&top, leading)).0
    }
}

impl<F: Field> Polynomials<F> {
    /// `(q, r)` with `a = q b + r` and `r` of lower degree than `b`, or `None` if `b` is zero.
    #[doc(hidden)]
    pub fn divide_with_remainder(&self, a: &Over<F>, b: &Over<F>) -> Option<(Over<F>, Over<F>)> {
        let inverse = self.base.inverse(b.leading()?)?;
        Some(self.long_division(a, b, |top| self.base.mul(&top, &inverse)))
    }

    /// `a` divided by its leading coefficient. Zero stays zero.
    #[doc(hidden)]
    pub fn monic(&self, a: &Over<F>) -> Over<F> {
        match a.leading().and_then(|leading| self.base.inverse(leading)) {
            Some(inverse) => self.scale(a, &inverse),
            None => self.zero(),
        }
    }

    /// The inverse of `a` modulo a polynomial of positive degree, if they are coprime.
    #[doc(hidden)]
    pub fn inverse_modulo(&self, a: &Over<F>, modulus: &Over<F>) -> Option<Over<F>> {
        let (mut last, mut next) = ((modulus.clone(), self.zero()), (a.clone(), self.one()));
        while let Some((quotient, remainder)) = self.divide_with_remainder(&last.0, &next.0) {
            let multiplier = self.sub(&last.1, &self.mul(&quotient, &next.1));
            last = std::mem::replace(&mut next, (remainder, multiplier));
        }
        (last.0.degree() == Some(0)).then(|| self.divide_exact(&last.1, &last.0))
    }

    /// The monic greatest common divisor, or zero if both are zero.
    #[doc(hidden)]
    pub fn gcd(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        if a.degree() == Some(0) || b.degree() == Some(0) {
            return self.one();
        }
        // Monic remainders are ratios of subresultants, so their size grows only linearly.
        let (mut a, mut b) = (self.monic(a), self.monic(b));
        while !self.is_zero(&b) {
            let remainder = self.monic(&self.remainder_by_monic(&a, &b));
            (a, b) = (b, remainder);
        }
        a
    }
}
