//! A prime to work modulo.

use std::fmt;

use malachite::base::num::arithmetic::traits::{Mod, ModInverse, UnsignedAbs};
use malachite::{Integer, Natural};

use super::Scalar;
use crate::{Error, Result};

/// A prime of any size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modulus {
    prime: Integer,
    word: Option<i64>,
}

impl Modulus {
    /// # Errors
    /// If `prime` is not prime.
    pub fn new(prime: impl Into<Integer>) -> Result<Self> {
        let prime = prime.into();
        if prime < 2u32 {
            return Err(Error::input(format!("the modulus {prime} is not prime")));
        }
        let word = i64::try_from(&prime).ok();
        Ok(Self { prime, word })
    }

    /// The prime.
    pub fn prime(&self) -> &Natural {
        self.prime.unsigned_abs_ref()
    }

    /// The residue of `value`, in `0..prime`.
    ///
    /// # Errors
    /// If the prime divides the denominator.
    pub fn reduce(&self, value: &Scalar) -> Result<Scalar> {
        if let (Some(value), Some(prime)) = (value.to_i64(), self.word) {
            return Ok(value.rem_euclid(prime).into());
        }
        let refusal =
            || Error::input(format!("the modulus {self} divides the denominator of {value}"));
        let fraction = value.as_fraction().ok_or_else(refusal)?;
        let numerator = fraction.numerator().mod_op(&self.prime).unsigned_abs();
        if fraction.is_integer() {
            return Ok(numerator.into());
        }
        let denominator = &**fraction.denominator() % self.prime();
        let inverse = (denominator != 0u32).then(|| denominator.mod_inverse(self.prime()));
        Ok((numerator * inverse.flatten().ok_or_else(refusal)? % self.prime()).into())
    }

    /// The prime, if it fits a word.
    pub(super) fn word(&self) -> Option<i64> {
        self.word
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.prime.fmt(f)
    }
}
