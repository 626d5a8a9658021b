//! Conversions to and from the numbers of other crates, each behind the feature of its name.

#[cfg(any(feature = "num-rational", feature = "rug"))]
use super::Fraction;
use super::Scalar;
use crate::{Error, Integer, Natural, Result};

fn integer(value: &Scalar) -> Result<Integer> {
    value
        .to_integer()
        .ok_or_else(|| Error::input(format!("{} is not an integer", value.abridged())))
}

#[cfg(any(feature = "num-rational", feature = "rug"))]
fn fraction(value: &Scalar) -> Result<std::borrow::Cow<'_, Fraction>> {
    value
        .as_fraction()
        .ok_or_else(|| Error::input(format!("{} is not a rational number", value.abridged())))
}

/// Adds the conversions by value, given those by reference.
macro_rules! by_value {
    ($other:ty) => {
        impl From<$other> for Scalar {
            fn from(value: $other) -> Self {
                Self::from(&value)
            }
        }

        impl TryFrom<Scalar> for $other {
            type Error = Error;

            fn try_from(value: Scalar) -> Result<Self> {
                Self::try_from(&value)
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
mod with_num_bigint {
    use malachite::base::num::conversion::traits::PowerOf2Digits;
    use num_bigint::{BigInt, BigUint, Sign};

    use super::{Error, Integer, Natural, Result, Scalar, integer};

    pub(super) fn import(value: &BigInt) -> Integer {
        Integer::from_sign_and_abs(value.sign() != Sign::Minus, import_magnitude(value.magnitude()))
    }

    fn import_magnitude(value: &BigUint) -> Natural {
        Natural::from_owned_limbs_asc(value.to_u64_digits())
    }

    pub(super) fn export(negative: bool, magnitude: &Natural) -> BigInt {
        BigInt::new(
            if negative { Sign::Minus } else { Sign::Plus },
            magnitude.to_power_of_2_digits_asc(32),
        )
    }

    impl From<&BigInt> for Scalar {
        fn from(value: &BigInt) -> Self {
            import(value).into()
        }
    }

    impl From<&BigUint> for Scalar {
        fn from(value: &BigUint) -> Self {
            import_magnitude(value).into()
        }
    }

    /// Fails unless the value is an integer.
    impl TryFrom<&Scalar> for BigInt {
        type Error = Error;

        fn try_from(value: &Scalar) -> Result<Self> {
            integer(value).map(|value| export(value < 0u32, value.unsigned_abs_ref()))
        }
    }

    /// Fails unless the value is an integer that is not negative.
    impl TryFrom<&Scalar> for BigUint {
        type Error = Error;

        fn try_from(value: &Scalar) -> Result<Self> {
            let negative = |_| Error::input(format!("{} is negative", value.abridged()));
            BigInt::try_from(value)?.try_into().map_err(negative)
        }
    }

    by_value!(BigInt);
    by_value!(BigUint);
}

#[cfg(feature = "num-rational")]
mod with_num_rational {
    use num_rational::BigRational;

    use super::with_num_bigint::{export, import};
    use super::{Error, Result, Scalar, fraction};

    /// # Panics
    /// If the denominator is zero, which only `Ratio::new_raw` allows.
    impl From<&BigRational> for Scalar {
        fn from(value: &BigRational) -> Self {
            Self::ratio(import(value.numer()), import(value.denom()))
                .expect("a denominator that is not zero")
        }
    }

    /// Fails unless the value is rational.
    impl TryFrom<&Scalar> for BigRational {
        type Error = Error;

        fn try_from(value: &Scalar) -> Result<Self> {
            let value = fraction(value)?;
            let numerator = export(*value.numerator() < 0u32, value.numerator().unsigned_abs_ref());
            Ok(Self::new_raw(numerator, export(false, value.denominator())))
        }
    }

    by_value!(BigRational);
}

#[cfg(feature = "rug")]
mod with_rug {
    use rug::integer::Order;

    use super::{Error, Fraction, Integer, Natural, Result, Scalar, fraction, integer};

    fn import_magnitude(value: &rug::Integer) -> Natural {
        let mut limbs = vec![0u64; value.significant_digits::<u64>()];
        value.write_digits(&mut limbs, Order::Lsf);
        Natural::from_owned_limbs_asc(limbs)
    }

    fn import(value: &rug::Integer) -> Integer {
        Integer::from_sign_and_abs(*value >= 0, import_magnitude(value))
    }

    fn export_magnitude(value: &Natural) -> rug::Integer {
        rug::Integer::from_digits(value.as_limbs_asc(), Order::Lsf)
    }

    fn export(value: &Integer) -> rug::Integer {
        let magnitude = export_magnitude(value.unsigned_abs_ref());
        if *value < 0u32 { -magnitude } else { magnitude }
    }

    impl From<&rug::Integer> for Scalar {
        fn from(value: &rug::Integer) -> Self {
            import(value).into()
        }
    }

    impl From<&rug::Rational> for Scalar {
        fn from(value: &rug::Rational) -> Self {
            Fraction::from_coprime(import(value.numer()), import_magnitude(value.denom())).into()
        }
    }

    /// Fails unless the value is an integer.
    impl TryFrom<&Scalar> for rug::Integer {
        type Error = Error;

        fn try_from(value: &Scalar) -> Result<Self> {
            integer(value).map(|value| export(&value))
        }
    }

    /// Fails unless the value is rational.
    impl TryFrom<&Scalar> for rug::Rational {
        type Error = Error;

        fn try_from(value: &Scalar) -> Result<Self> {
            let value = fraction(value)?;
            Ok((export(value.numerator()), export_magnitude(value.denominator())).into())
        }
    }

    by_value!(rug::Integer);
    by_value!(rug::Rational);
}
