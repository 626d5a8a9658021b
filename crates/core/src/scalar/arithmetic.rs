//! The operators of [`Scalar`].

use std::ops::{Add, Mul, Neg, Sub};

use super::{Repr, Scalar, division_by_zero};
use crate::{Error, Limit, Result};

/// A gcd takes memory in proportion to the degree, however few the terms.
const HIGHEST_CANCELLED_DEGREE: u128 = 1 << 24;

impl Scalar {
    /// `self / divisor`.
    ///
    /// # Errors
    /// If the divisor is zero, or a sum of so many independent roots that its reciprocal would
    /// have thousands of terms, or if sums of a degree past 2^24 would have to be cancelled.
    pub fn divide(&self, divisor: &Self) -> Result<Self> {
        divisor.expression().map_or(Ok(()), |value| value.numerator.check_divisor())?;
        if self.term_count().min(divisor.term_count()) > 1
            && self.degree().max(divisor.degree()) > HIGHEST_CANCELLED_DEGREE
        {
            let message = format!(
                "common factors are cancelled up to degree {HIGHEST_CANCELLED_DEGREE} only"
            );
            return Err(Error::limit(Limit::Scope, message));
        }
        self.quotient(divisor).ok_or_else(division_by_zero)
    }

    /// `self / divisor` at any cost, or `None` if the divisor is zero.
    pub(super) fn quotient(&self, divisor: &Self) -> Option<Self> {
        Some(match divisor.as_fraction() {
            Some(fraction) => self * &Self::from(fraction.reciprocal()?),
            None => self.to_expression().divide(&divisor.to_expression()).into(),
        })
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => a.add(&b).into(),
            _ if self.is_zero() => other.clone(),
            _ if other.is_zero() => self.clone(),
            _ => self.to_expression().add(&other.to_expression()).into(),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => a.add(&b.neg()).into(),
            _ if other.is_zero() => self.clone(),
            _ => self.plus(&other.to_expression().negated().into()),
        }
    }

    fn times(&self, other: &Self) -> Self {
        match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => a.mul(&b).into(),
            _ if self.is_zero() || *other == Self::ONE => self.clone(),
            _ if other.is_zero() || *self == Self::ONE => other.clone(),
            _ => self.to_expression().mul(&other.to_expression()).into(),
        }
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
                    _ => self.$general(other),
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
