//! Square roots of [`Scalar`]s.

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use super::{Fraction, Scalar, Term};
use crate::symbolic::{Expression, split_square};
use crate::{Error, Result};

impl Scalar {
    /// The square root of a rational: positive, or a positive multiple of `I`.
    ///
    /// # Errors
    /// If the value is not rational, or has a composite factor of more than 64 bits with no small
    /// divisor: square factors must be found for equal roots to be recognised.
    pub fn sqrt(&self) -> Result<Self> {
        let Some(fraction) = self.as_fraction() else {
            let message = format!("sqrt takes a rational number, which {} is not", self.abridged());
            return Err(Error::input(message));
        };
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        let (top, top_radicand) = split_square(fraction.numerator().unsigned_abs_ref())?;
        let (bottom, bottom_radicand) = split_square(fraction.denominator())?;
        let coefficient = Fraction::from_coprime(top.into(), bottom * &bottom_radicand);
        let radicand = Integer::from_sign_and_abs(
            *fraction.numerator() > 0u32,
            top_radicand * bottom_radicand,
        );
        Ok(Expression::constant(&coefficient, radicand).into())
    }

    /// A value whose square is `self`, if one is found: always for a rational times the square of
    /// a rational function with rational coefficients.
    #[doc(hidden)]
    pub fn exact_sqrt(&self) -> Option<Self> {
        let root = if self.is_rational() {
            self.sqrt().ok()?
        } else if !self.is_polynomial() {
            let denominator = self.denominator();
            let (top, bottom) = (self.numerator().exact_sqrt()?, denominator.exact_sqrt()?);
            top.divide(&bottom).ok()?
        } else if let Some(name) = self.symbols().first() {
            self.polynomial_sqrt(name)?
        } else {
            self.denested_sqrt()?
        };
        (&root * &root == *self).then_some(root)
    }

    /// The only candidate for the root, found from its highest coefficient down.
    fn polynomial_sqrt(&self, name: &str) -> Option<Self> {
        let mut square = self.coefficients_in(name).filter(|all| all.len() % 2 == 1)?;
        square.reverse();
        let mut root = vec![square[0].exact_sqrt()?];
        let twice_leading = &root[0] + &root[0];
        for k in 1..=square.len() / 2 {
            let known: Vec<Self> = (1..k).map(|j| &root[j] * &root[k - j]).collect();
            let next = (&square[k] - &Self::sum(&known)).divide(&twice_leading).ok();
            root.push(next.filter(Self::is_polynomial)?);
        }
        root.reverse();
        Some(Self::from_coefficients(&root, &Self::symbol(name).ok()?))
    }

    /// For `u + w` with `u`, `w^2` and `n = sqrt(u^2 - w^2)` rational, the root is `r + w / 2r`
    /// with `r^2 = (u + n) / 2`.
    fn denested_sqrt(&self) -> Option<Self> {
        let is_rational = |term: &Term| term.radicand == Natural::ONE && !term.imaginary;
        let u =
            self.terms()?.into_iter().find(is_rational).map_or(Self::ZERO, |term| term.coefficient);
        let w = self - &u;
        let n = (&u * &u - &w * &w).sqrt().ok()?;
        let r = (u + n).divide(&2.into()).ok()?.sqrt().ok()?;
        Some(w.divide(&(&r + &r)).ok()? + r)
    }
}
