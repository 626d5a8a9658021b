//! The primality test of Baillie and Wagstaff (1980) and Pomerance, Selfridge and Wagstaff (1980).

use malachite::base::num::arithmetic::traits::{JacobiSymbol, Mod, ModPow, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::factorization::traits::{IsPrime, IsSquare};
use malachite::base::num::logic::traits::BitIterable;
use malachite::{Integer, Natural};

/// A proof below 2^64. Above, no composite number is known to pass.
pub fn is_prime(n: &Natural) -> bool {
    if let Ok(word) = u64::try_from(n) {
        return word.is_prime();
    }
    (2..200u32).all(|divisor| n % Natural::from(divisor) != 0u32)
        && is_strong_probable_prime(n)
        && is_lucas_probable_prime(n)
}

/// The test of Miller and Rabin to base 2, for odd `n > 2`.
fn is_strong_probable_prime(n: &Natural) -> bool {
    let minus_one = n - Natural::ONE;
    let twos = minus_one.trailing_zeros().expect("n > 1");
    let first = Natural::TWO.mod_pow(&minus_one >> twos, n);
    first == 1u32
        || std::iter::successors(Some(first), |x| Some(x * x % n))
            .take(twos as usize)
            .any(|x| x == minus_one)
}

/// The extra strong Lucas test with Q = 1 and the least P that serves, for odd `n > 2`.
fn is_lucas_probable_prime(n: &Natural) -> bool {
    if n.is_square() {
        return false;
    }
    let symbol = |p: &u64| Natural::from(p * p - 4).jacobi_symbol(n);
    let serves = |p: &u64| symbol(p) != 1 && Natural::from(p * p - 4) % n != 0u32;
    let p = (3..).find(serves).expect("only a square has no non-residue");
    if symbol(&p) == 0 {
        return false;
    }
    let (p, modulus) = (Integer::from(p), Integer::from(n));
    let double = |v: &Integer| (v * v - Integer::TWO).mod_op(&modulus);

    let plus_one = n + Natural::ONE;
    let twos = plus_one.trailing_zeros().expect("n + 1 > 0");
    // The ladder holds V(k) and V(k + 1).
    let (mut v, mut next) = (Integer::TWO, p.clone());
    for bit in (plus_one >> twos).bits().rev() {
        let between = (&v * &next - &p).mod_op(&modulus);
        (v, next) = if bit { (between, double(&next)) } else { (double(&v), between) };
    }
    // (P^2 - 4) U(k) = 2 V(k + 1) - P V(k).
    let u_vanishes = ((next << 1u32) - p * &v).mod_op(&modulus) == 0u32;
    u_vanishes && (v == 2u32 || (&modulus - &v).unsigned_abs() == 2u32)
        || std::iter::successors(Some(v), |v| Some(double(v)))
            .take(twos as usize - 1)
            .any(|v| v == 0u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_passes_the_primes_and_only_its_published_pseudoprimes() {
        let impostors = |test: fn(&Natural) -> bool| {
            let odd = (5..6000u64).step_by(2);
            odd.filter(|&n| test(&n.into()) != n.is_prime()).collect::<Vec<_>>()
        };
        assert_eq!(impostors(is_strong_probable_prime), [2047, 3277, 4033, 4681]);
        assert_eq!(impostors(is_lucas_probable_prime), [989, 3239, 5777]);
    }

    #[test]
    fn mersenne_numbers_are_told_apart() {
        // Each composite one is a strong pseudoprime to base 2.
        let mersenne = |p: &u64| is_prime(&((Natural::ONE << *p) - Natural::ONE));
        let exponents: Vec<u64> = (0..610).filter(mersenne).collect();
        assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]);
    }
}
