//! Rounding to significant decimal digits.

use std::f64::consts::LOG10_2;

use bandex_kernels::products::long;
use malachite::base::num::arithmetic::traits::{Parity, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use crate::Ring;
use crate::ball::{Ball, Balls};

/// `significand 10^exponent`. The significand has exactly the digits asked for, or both are zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub significand: Integer,
    pub exponent: i128,
}

pub fn power_of_ten(exponent: u64) -> Natural {
    long::power(&5.into(), exponent).unsigned_abs() << exponent
}

pub fn round_ratio(numerator: &Integer, denominator: &Natural, digits: u32) -> Decimal {
    if *numerator == 0u32 {
        return Decimal { significand: Integer::ZERO, exponent: 0 };
    }
    let magnitude = numerator.unsigned_abs_ref();
    // The ratio is above 2^(bits - 1), so this exponent is not too large. The first one at which
    // the rounded significand fits is the right one.
    let bits = magnitude.significant_bits() as i64 - denominator.significant_bits() as i64;
    let mut exponent = ((bits - 1) as f64 * LOG10_2 - 1e-3).floor() as i64 + 1 - i64::from(digits);
    let scale = Integer::from(power_of_ten(exponent.unsigned_abs()));
    let denominator = Integer::from(denominator);
    let (above, mut below) = match exponent {
        0.. => (numerator.clone(), long::product(&denominator, &scale)),
        _ => (long::product(numerator, &scale), denominator),
    };
    let too_long = power_of_ten(digits.into());
    loop {
        let (quotient, remainder) = long::divide(&above, &below);
        let mut significand = quotient.unsigned_abs();
        let against_half = (remainder << 1u32).cmp(below.unsigned_abs_ref());
        if against_half.is_gt() || against_half.is_eq() && significand.odd() {
            significand += Natural::ONE;
        }
        if significand < too_long {
            let significand = Integer::from_sign_and_abs(*numerator > 0u32, significand);
            return Decimal { significand, exponent: exponent.into() };
        }
        below *= Integer::from(10u32);
        exponent += 1;
    }
}

/// A ball with a modest exponent, and the power of ten that restores the given one.
///
/// The ball must exclude zero. One that could be a decimal tie is left as it is: a tie
/// `(2d + 1) 10^k / 2` that is dyadic has `5^|k|` dividing its mantissa or `2d + 1`.
pub fn bring_near_one(mut ball: Ball, target_bits: u64) -> (Ball, i128) {
    let length = ball.midpoint().0.mantissa.significant_bits() + target_bits;
    // Raising to a 128-bit power loses at most 128 bits.
    let balls = Balls::new(length + 192);
    let mut total = 0;
    while ball.midpoint().0.top().unsigned_abs() > 4 * u128::from(length) + 256 {
        let step = (ball.midpoint().0.top() as f64 * LOG10_2) as i128;
        let (high, low) =
            ((step.unsigned_abs() >> 63) as u64, step.unsigned_abs() as u64 & !0 >> 1);
        let ten = balls.integer(10);
        let scale = balls.mul(&balls.pow(&balls.pow(&ten, high), 1 << 63), &balls.pow(&ten, low));
        ball = match step {
            0.. => balls.divide(&ball, &scale).expect("a power of ten is known to many bits"),
            _ => balls.mul(&ball, &scale),
        };
        total += step;
    }
    (ball, total)
}
