//! Square roots of squarefree integers, which are linearly independent over the rationals
//! (Besicovitch 1940). A negative radicand `-d` stands for `sqrt(d) I`.

use malachite::base::num::arithmetic::traits::{CheckedSqrt, DivExact, DivisibleBy, Gcd, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::{Factor, Primes, RemovePower};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use crate::{Error, Limit, Modulus, Result};

/// The primes below this are divided out of a radicand that is larger than a word.
const TRIAL_DIVISION_END: u32 = 1 << 20;
/// Larger radicands, unless they are squares, are not searched for factors.
const LONGEST_RADICAND_BITS: u64 = 4096;

/// `(factor, radicand)` with `sqrt(a) sqrt(b) = factor sqrt(radicand)`.
pub(super) fn multiply(a: &Integer, b: &Integer) -> (Integer, Integer) {
    if *a == 1u32 || *b == 1u32 {
        return (Integer::ONE, a * b);
    }
    let common = Integer::from(a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()));
    let radicand = a.div_exact(&common) * b.div_exact(&common);
    (if *a < 0u32 && *b < 0u32 { -common } else { common }, radicand)
}

/// `(root, squarefree)` with `value = root^2 squarefree`, for a positive value.
pub(crate) fn split_square(value: &Natural) -> Result<(Natural, Natural)> {
    if let Some(root) = value.checked_sqrt() {
        return Ok((root, Natural::ONE));
    }
    let (mut root, mut squarefree, mut rest) = (Natural::ONE, Natural::ONE, value.clone());
    let mut record = |prime: Natural, exponent: u64| {
        root *= (&prime).pow(exponent / 2);
        squarefree *= prime.pow(exponent % 2);
    };
    for prime in u32::primes().take_while(|&prime| prime < TRIAL_DIVISION_END) {
        let bits = rest.significant_bits();
        if bits <= 64 || (prime > 100 && bits > LONGEST_RADICAND_BITS) {
            break;
        }
        let prime = Natural::from(prime);
        if (&rest).divisible_by(&prime) {
            let exponent;
            (rest, exponent) = rest.remove_power(&prime);
            record(prime, exponent);
        }
    }
    if let Ok(word) = u64::try_from(&rest) {
        word.factor().into_iter().for_each(|(prime, times)| record(prime.into(), times.into()));
    } else if let Some(square_root) = (&rest).checked_sqrt() {
        record(square_root, 2);
    } else if rest.significant_bits() <= LONGEST_RADICAND_BITS && Modulus::new(&rest).is_ok() {
        record(rest, 1);
    } else {
        let message = format!(
            "a number under a square root has a factor of {} bits that is too hard to split into \
             primes, so equal roots could not be recognised; write it as a product of roots",
            rest.significant_bits()
        );
        return Err(Error::limit(Limit::Scope, message));
    }
    Ok((root, squarefree))
}

/// Whether the root of `generator` is a factor of the root of `radicand`.
pub(super) fn involves(radicand: &Integer, generator: &Integer) -> bool {
    if *generator < 0u32 { *radicand < 0u32 } else { radicand.divisible_by(generator) }
}

/// Pairwise coprime numbers, with -1 if it is needed, of which each radicand is a product.
pub(crate) fn independent_roots<'a>(
    radicands: impl IntoIterator<Item = &'a Integer>,
) -> Vec<Integer> {
    let (mut basis, mut imaginary) = (Vec::<Natural>::new(), false);
    for radicand in radicands {
        imaginary |= *radicand < 0u32;
        let mut rest = radicand.unsigned_abs_ref().clone();
        for index in 0..basis.len() {
            if rest == 1u32 {
                break;
            }
            // Both are squarefree, so their common part is coprime to what is left of each.
            let common = (&rest).gcd(&basis[index]);
            rest = rest.div_exact(&common);
            if common != 1u32 && common != basis[index] {
                basis.push((&basis[index]).div_exact(&common));
                basis[index] = common;
            }
        }
        if rest != 1u32 {
            basis.push(rest);
        }
    }
    imaginary
        .then(|| Integer::from(-1))
        .into_iter()
        .chain(basis.into_iter().map(Integer::from))
        .collect()
}
