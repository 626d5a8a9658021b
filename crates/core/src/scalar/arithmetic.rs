//! The operators of [`Scalar`].

use std::convert::Infallible;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Repr, Scalar, division_by_zero};
use crate::Result;
use crate::symbolic::Effort;

impl Scalar {
    /// `self / divisor`.
    ///
    /// # Errors
    /// If the divisor is zero, or a sum of so many independent roots that its reciprocal would
    /// have thousands of terms, or if a common factor is too costly to find, as it is past the
    /// degree 2^24. The operators `+`, `-` and `*` cancel at any cost.
    pub fn divide(&self, divisor: &Self) -> Result<Self> {
        divisor.expression().map_or(Ok(()), |value| value.numerator.check_divisor())?;
        self.over(divisor, Effort::Limited)?.ok_or_else(division_by_zero)
    }

    /// `self + other`, unless a common factor is too costly to find.
    #[doc(hidden)]
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        if self.is_rational() && other.is_rational() {
            return Ok(self + other);
        }
        self.plus(other, Effort::Limited)
    }

    /// `self - other`, unless a common factor is too costly to find.
    #[doc(hidden)]
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.minus(other, Effort::Limited)
    }

    /// `self other`, unless a common factor is too costly to find.
    #[doc(hidden)]
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        if self.is_rational() && other.is_rational() {
            return Ok(self * other);
        }
        self.times(other, Effort::Limited)
    }

    /// As [`sum`](Self::sum), unless a common factor is too costly to find.
    #[doc(hidden)]
    pub fn checked_sum(terms: &[Self]) -> Result<Self> {
        Self::balanced_sum(terms, &Self::checked_add)
    }

    /// The sum in a balanced tree, so that adding many terms is not quadratic.
    #[doc(hidden)]
    pub fn sum(terms: &[Self]) -> Self {
        let Ok(sum) = Self::balanced_sum::<Infallible>(terms, &|a, b| Ok(a + b));
        sum
    }

    fn balanced_sum<E>(
        terms: &[Self],
        add: &impl Fn(&Self, &Self) -> std::result::Result<Self, E>,
    ) -> std::result::Result<Self, E> {
        match terms {
            [] => Ok(Self::ZERO),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                add(&Self::balanced_sum(left, add)?, &Self::balanced_sum(right, add)?)
            }
        }
    }

    /// `self / divisor` at any cost, or `None` if the divisor is zero.
    pub(super) fn quotient(&self, divisor: &Self) -> Option<Self> {
        Effort::at_any_cost(|effort| self.over(divisor, effort))
    }

    fn over(&self, divisor: &Self, effort: Effort) -> Result<Option<Self>> {
        Ok(match divisor.as_fraction() {
            Some(fraction) => fraction.reciprocal().map(|inverse| self * &Self::from(inverse)),
            None => Some(self.to_expression().divide(&divisor.to_expression(), effort)?.into()),
        })
    }

    fn plus(&self, other: &Self, effort: Effort) -> Result<Self> {
        Ok(match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => a.add(&b).into(),
            _ if self.is_zero() => other.clone(),
            _ if other.is_zero() => self.clone(),
            _ => self.to_expression().add(&other.to_expression(), effort)?.into(),
        })
    }

    fn minus(&self, other: &Self, effort: Effort) -> Result<Self> {
        match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => Ok(a.add(&b.neg()).into()),
            _ if other.is_zero() => Ok(self.clone()),
            _ => self.plus(&other.to_expression().negated().into(), effort),
        }
    }

    fn times(&self, other: &Self, effort: Effort) -> Result<Self> {
        Ok(match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => a.mul(&b).into(),
            _ if self.is_zero() || *other == Self::ONE => self.clone(),
            _ if other.is_zero() || *self == Self::ONE => other.clone(),
            _ => self.to_expression().mul(&other.to_expression(), effort)?.into(),
        })
    }
}

macro_rules! binary_operator {
    ($trait:ident, $method:ident, $general:ident) => {
        impl $trait for &Scalar {
            type Output = Scalar;

            #[inline]
            fn $method(self, other: Self) -> Scalar {
                match (&self.0, &other.0) {
                    (Repr::Word(a), Repr::Word(b)) => i128::from(*a).$method(i128::from(*b)).into(),
                    _ => Effort::at_any_cost(|effort| self.$general(other, effort)),
                }
            }
        }

        impl $trait for Scalar {
            type Output = Scalar;

            fn $method(self, other: Self) -> Scalar {
                (&self).$method(&other)
            }
        }
    };
}
binary_operator!(Add, add, plus);
binary_operator!(Sub, sub, minus);
binary_operator!(Mul, mul, times);

impl Neg for &Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        &Scalar::ZERO - self
    }
}

impl Neg for Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        -&self
    }
}
