//! Rational numbers whose denominators can be shared.
//!
//! malachite's `Rational` cannot be built without a gcd, even from parts known to be coprime,
//! and for the entries of a solution those gcds cost more than the solve.

use std::fmt;
use std::sync::Arc;

use bandex_kernels::OnceBox;
use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

static ONE: OnceBox<Arc<Natural>> = OnceBox::new();

/// A rational number in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: Integer,
    denominator: Arc<Natural>,
}

impl Fraction {
    /// From parts that the caller knows to be coprime, with a denominator that is not zero.
    pub fn from_coprime(numerator: Integer, denominator: impl Into<Arc<Natural>>) -> Self {
        Self { numerator, denominator: denominator.into() }
    }

    /// `numerator / denominator` in lowest terms, or `None` if the denominator is zero.
    pub fn new(numerator: Integer, denominator: Natural) -> Option<Self> {
        if denominator == 0u32 {
            return None;
        }
        let common = numerator.unsigned_abs_ref().gcd(&denominator);
        Some(if common == 1u32 {
            Self::from_coprime(numerator, denominator)
        } else {
            Self::from_coprime(divided(&numerator, &common), denominator.div_exact(common))
        })
    }

    /// `mantissa 2^exponent`.
    pub fn dyadic(mantissa: Integer, exponent: i64) -> Self {
        let Some(zeros) = mantissa.trailing_zeros() else {
            return Integer::ZERO.into();
        };
        let exponent = exponent + zeros as i64;
        let odd = mantissa >> zeros;
        if exponent >= 0 {
            (odd << exponent).into()
        } else {
            Self::from_coprime(odd, Natural::ONE << -exponent)
        }
    }

    /// The numerator, with the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator. Entries of one result share it where they can.
    pub fn denominator(&self) -> &Arc<Natural> {
        &self.denominator
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        *self.denominator == 1u32
    }

    /// The bits of the numerator and denominator together.
    pub fn bits(&self) -> u64 {
        self.numerator.significant_bits() + self.denominator.significant_bits()
    }

    /// `self + other`, with the gcds taken on the small factors (Knuth 1997, section 4.5.1).
    pub fn add(&self, other: &Self) -> Self {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator + &other.numerator).into();
        }
        let (b, d) = (&*self.denominator, &*other.denominator);
        let common = b.gcd(d);
        let (b, d_alone) = (b.div_exact(&common), d.div_exact(&common));
        let sum = times(&self.numerator, &d_alone) + times(&other.numerator, &b);
        let shared = sum.unsigned_abs_ref().gcd(common);
        Self::from_coprime(divided(&sum, &shared), b * d.div_exact(shared))
    }

    /// `self other`.
    pub fn mul(&self, other: &Self) -> Self {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator * &other.numerator).into();
        }
        let first = self.numerator.unsigned_abs_ref().gcd(&*other.denominator);
        let second = other.numerator.unsigned_abs_ref().gcd(&*self.denominator);
        Self::from_coprime(
            divided(&self.numerator, &first) * divided(&other.numerator, &second),
            (&*self.denominator).div_exact(second) * (&*other.denominator).div_exact(first),
        )
    }

    /// `-self`.
    pub fn neg(&self) -> Self {
        Self::from_coprime(-&self.numerator, self.denominator.clone())
    }

    /// `1 / self`, or `None` for zero.
    pub fn reciprocal(&self) -> Option<Self> {
        (self.numerator != 0u32).then(|| {
            Self::from_coprime(
                Integer::from_sign_and_abs_ref(self.numerator > 0u32, &self.denominator),
                self.numerator.unsigned_abs_ref().clone(),
            )
        })
    }
}

fn times(a: &Integer, b: &Natural) -> Integer {
    Integer::from_sign_and_abs(*a >= 0u32, a.unsigned_abs_ref() * b)
}

fn divided(a: &Integer, divisor: &Natural) -> Integer {
    Integer::from_sign_and_abs(*a >= 0u32, a.unsigned_abs_ref().div_exact(divisor))
}

impl From<Integer> for Fraction {
    fn from(value: Integer) -> Self {
        Self::from_coprime(value, ONE.get_or_init(|| Box::new(Arc::new(Natural::ONE))).clone())
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}
