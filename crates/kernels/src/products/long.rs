//! Arithmetic on numbers of millions of digits that a [guard] can stop.
//!
//! One such operation of malachite takes seconds and hears nothing. Here each is made of
//! [`multiply`], which polls. Shorter numbers go to malachite, and so does a thread outside a pool.

use std::f64::consts::LOG10_2;

use malachite::base::num::arithmetic::traits::{DivMod, FloorSqrt, ModPowerOf2, Pow, UnsignedAbs};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::multiply;
use crate::{guard, join_if};

/// Below this length, malachite takes about a tenth of a second at most.
const LONG_BITS: u64 = 1 << 22;
/// With a factor, a divisor or a quotient below this length, the time is that of a few passes.
const SHORT_BITS: u64 = 1 << 14;
/// Below this length, one thread writes a number as fast as two. Set by the `reading` benchmark.
const THREADED_BITS: u64 = 1 << 17;
/// Approximations carry this many bits more than they need.
const GUARD_BITS: u64 = 64;

#[inline]
fn is_long(bits: u64) -> bool {
    bits >= LONG_BITS && is_in_a_pool()
}

#[cold]
fn is_in_a_pool() -> bool {
    guard::poll();
    rayon::current_thread_index().is_some()
}

/// `a b`.
#[inline]
pub fn product(a: &Integer, b: &Integer) -> Integer {
    let [first, second] = [a, b].map(|factor| 64 * factor.unsigned_abs_ref().limb_count());
    if is_long(first + second) && first.min(second) >= SHORT_BITS { multiply(a, b) } else { a * b }
}

/// `base^exponent`.
pub fn power(base: &Integer, exponent: u64) -> Integer {
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd_bits = (base.significant_bits() - twos).saturating_sub(1);
    if exponent < 2 || !is_long(odd_bits.saturating_mul(exponent)) {
        return base.pow(exponent);
    }
    let odd = base >> twos;
    let root = power(&odd, exponent / 2);
    let square = product(&root, &root);
    (if exponent % 2 == 1 { product(&square, &odd) } else { square }) << (twos * exponent)
}

/// The quotient, cut towards zero, and the magnitude of the remainder.
pub fn divide(a: &Integer, b: &Integer) -> (Integer, Natural) {
    let (above, below) = (a.unsigned_abs_ref(), b.unsigned_abs_ref());
    let (length, width) = (above.significant_bits(), below.significant_bits());
    let quotient_bits = length.saturating_sub(width);
    let (quotient, remainder) = if is_long(length) && quotient_bits.min(width) >= SHORT_BITS {
        let (above, below) = (Integer::from(above), Integer::from(below));
        let bits = quotient_bits + GUARD_BITS;
        let estimate = product(&leading(&above, bits), &reciprocal(&below, bits));
        let estimate = estimate >> (2 * bits - quotient_bits);
        // This division is short, and makes the result right whatever the estimate was.
        let (error, remainder) = (above - product(&estimate, &below)).div_mod(below);
        ((estimate + error).unsigned_abs(), remainder.unsigned_abs())
    } else {
        above.div_mod(below)
    };
    (Integer::from_sign_and_abs((*a < 0u32) == (*b < 0u32), quotient), remainder)
}

/// A positive number cut or padded to so many bits.
fn leading(number: &Integer, bits: u64) -> Integer {
    number << (bits as i64 - number.significant_bits() as i64)
}

/// `4^bits / leading(number, bits)` to within a few units, by Newton's iteration.
fn reciprocal(number: &Integer, bits: u64) -> Integer {
    let top = leading(number, bits);
    if bits < LONG_BITS / 8 {
        return (Integer::ONE << (2 * bits)) / top;
    }
    let half = bits / 2 + GUARD_BITS;
    let rough = reciprocal(&top, half);
    let error = ((Integer::ONE << (bits + half)) - product(&top, &rough)) >> half;
    (product(&rough, &error) >> half) + (rough << (bits - half))
}

/// The floor of the square root.
pub fn floor_sqrt(number: &Natural) -> Natural {
    if !is_long(number.significant_bits()) {
        return number.floor_sqrt();
    }
    let dropped = number.significant_bits() / 4 - GUARD_BITS;
    let rough = Integer::from(floor_sqrt(&(number >> (2 * dropped))));
    // A step of Newton's iteration never falls below the floor of the root.
    let quotient = divide(&(number >> dropped).into(), &rough).0;
    let mut root = ((rough << dropped) + quotient) >> 1u32;
    while product(&root, &root) > *number {
        root -= Integer::ONE;
    }
    root.unsigned_abs()
}

/// The decimal digits.
pub fn digits(number: &Natural) -> String {
    let bits = number.significant_bits();
    digits_in_parts(number, if is_long(bits) { bits / LONG_BITS + 1 } else { 1 })
}

/// As [`digits`], but a number need not be long to be shared among the threads.
pub fn digits_on_threads(number: &Natural) -> String {
    let bits = number.significant_bits();
    if bits < THREADED_BITS {
        return number.to_string();
    }
    let threads = (rayon::current_num_threads() as u64).min(bits / THREADED_BITS + 1);
    digits_in_parts(number, threads.max(bits / LONG_BITS + 1))
}

/// Halves the number until there are at least so many parts.
fn digits_in_parts(number: &Natural, parts: u64) -> String {
    let levels = parts.next_power_of_two().ilog2();
    if levels == 0 {
        return number.to_string();
    }
    let leaf = (number.significant_bits() as f64 * LOG10_2) as u64 >> levels;
    let mut powers = vec![power(&5.into(), leaf)];
    for level in 1..levels as usize {
        powers.push(product(&powers[level - 1], &powers[level - 1]));
    }
    split_digits(number, leaf, &powers)
}

/// `powers[k]` is `5^(leaf 2^k)`: dividing by it after a shift costs less than by a power of ten.
fn split_digits(number: &Natural, leaf: u64, powers: &[Integer]) -> String {
    guard::poll();
    let Some((power, smaller)) = powers.split_last() else { return number.to_string() };
    let places = leaf << smaller.len();
    let (high, rest) = divide(&(number >> places).into(), power);
    let low = (rest << places) | number.mod_power_of_2(places);
    if high == 0u32 {
        return split_digits(&low, leaf, smaller);
    }
    let (high, low) = join_if(
        true,
        || split_digits(high.unsigned_abs_ref(), leaf, smaller),
        || split_digits(&low, leaf, smaller),
    );
    high + &"0".repeat(places as usize - low.len()) + &low
}
