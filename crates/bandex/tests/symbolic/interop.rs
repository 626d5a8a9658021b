//! Each conversion agrees with decimal text, which shares no code with it.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use bandex::io::ReadOptions;
use bandex::{Error, Scalar};

const NATURALS: [&str; 6] = [
    "0",
    "1",
    "4294967296",
    "9223372036854775808",
    "18446744073709551616",
    "340282366920938463463374607431768211457",
];
const NEGATIVES: [&str; 3] =
    ["-1", "-9223372036854775809", "-340282366920938463463374607431768211456"];
const FRACTIONS: [&str; 3] = ["1/2", "-2/3", "-18446744073709551617/18446744073709551616"];

/// Converts the first `accepted` kinds of value both ways, and refuses the others.
fn check<T>(accepted: usize)
where
    T: FromStr<Err: Debug> + Display + Into<Scalar> + TryFrom<Scalar, Error = Error>,
{
    let kinds: [&[&str]; 4] = [&NATURALS, &NEGATIVES, &FRACTIONS, &["x", "I", "sqrt(2)"]];
    for (kind, texts) in kinds.into_iter().enumerate() {
        for text in texts {
            let value = ReadOptions::new().scalar(text).unwrap();
            if kind < accepted {
                assert_eq!(text.parse::<T>().unwrap().into(), value);
                assert_eq!(T::try_from(value).unwrap().to_string(), *text);
            } else {
                assert!(matches!(T::try_from(value), Err(Error::Input(_))), "{text}");
            }
        }
    }
}

#[cfg(feature = "num-bigint")]
#[test]
fn num_bigint() {
    check::<num_bigint::BigUint>(1);
    check::<num_bigint::BigInt>(2);
}

#[cfg(feature = "num-rational")]
#[test]
fn num_rational() {
    check::<num_rational::BigRational>(3);
    let unreduced = num_rational::BigRational::new_raw(4.into(), (-6).into());
    assert_eq!(Scalar::from(unreduced), Scalar::ratio(-2, 3).unwrap());
}

#[cfg(feature = "rug")]
#[test]
fn rug() {
    check::<rug::Integer>(2);
    check::<rug::Rational>(3);
}
