//! The operators of [`Scalar`].

use std::ops::{Add, Mul, Neg, Sub};

use super::{Fraction, Repr, Scalar, division_by_zero};
use crate::Result;

impl Scalar {
    /// `self / divisor`.
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn divide(&self, divisor: &Self) -> Result<Self> {
        let reciprocal = divisor.as_fraction().and_then(|fraction| fraction.reciprocal());
        Ok(self * &Self::from(reciprocal.ok_or_else(division_by_zero)?))
    }

    fn combine(&self, other: &Self, operation: fn(&Fraction, &Fraction) -> Fraction) -> Self {
        match (self.as_fraction(), other.as_fraction()) {
            (Some(a), Some(b)) => operation(&a, &b).into(),
            _ => unreachable!("every scalar is rational"),
        }
    }
}

macro_rules! binary_operator {
    ($trait:ident, $method:ident, $on_fractions:expr) => {
        impl $trait for &Scalar {
            type Output = Scalar;

            #[inline]
            fn $method(self, other: Self) -> Scalar {
                match (&self.0, &other.0) {
                    (Repr::Word(a), Repr::Word(b)) => i128::from(*a).$method(i128::from(*b)).into(),
                    _ => self.combine(other, $on_fractions),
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
binary_operator!(Add, add, Fraction::add);
binary_operator!(Sub, sub, |a, b| a.add(&b.neg()));
binary_operator!(Mul, mul, Fraction::mul);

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
