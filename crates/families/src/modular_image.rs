//! Modular images of values, which answer some questions cheaply and suggest the answer to others.
//!
//! A recurrence that has an image holds for the images, and a polynomial can only gain repeated roots.

use std::collections::BTreeSet;

use bandex_core::{Modulus, Natural, Rational, Scalar, Scalars};
use bandex_kernels::primes;

/// The fields of the primes below 2^62.
pub(crate) fn large_primes() -> impl Iterator<Item = Scalars> {
    primes::WORD.iter().filter_map(|prime| Modulus::new(prime).ok()).map(Scalars::modulo)
}

/// The smallest fraction with these residues modulo primes from [`large_primes`], if one is small
/// beside their `product`. A residue that is absent is 0.
pub(crate) fn fraction_with_residues<'a>(
    residues: impl Iterator<Item = Option<&'a Scalar>>,
    (moduli, product): (&[Natural], &Natural),
) -> Option<Scalar> {
    let natural = |residue: Option<&Scalar>| {
        residue.and_then(Scalar::to_i64).unwrap_or(0).unsigned_abs().into()
    };
    let whole = Natural::multi_crt(moduli, &residues.map(natural).collect::<Vec<_>>())?;
    Rational::reconstruct_ref(&whole, product).map(Scalar::from)
}

/// Values with integers for their symbols, and modulo a prime if they are then rational.
pub(crate) struct ModularImage {
    pub field: Scalars,
    pub values: Vec<Scalar>,
}

impl ModularImage {
    /// `None` if the image of a denominator is zero.
    pub fn of(values: &[Scalar], field: &Scalars) -> Option<Self> {
        // In the value of a quotient the prime could cancel, and the map would not respect products.
        if field.modulus().is_some() && !values.iter().all(Scalar::is_polynomial) {
            return None;
        }
        // Far apart and unrelated, so that no simple polynomial vanishes on them.
        let point =
            |k: u64| Scalar::from(1009 + (k + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) % 60013);
        let names = symbols_in(values);
        let points: Vec<(&str, Scalar)> = names.into_iter().zip((0..).map(point)).collect();
        let values: Vec<Scalar> =
            values.iter().map(|value| value.substitute(&points).ok()).collect::<Option<_>>()?;
        let is_exact = field.modulus().is_none() && values.iter().all(Scalar::is_rational);
        let field = if is_exact { large_primes().next()? } else { field.clone() };
        let values = values.iter().map(|value| field.embed(value).ok()).collect::<Option<_>>()?;
        Some(Self { field, values })
    }
}

/// The symbols that occur in any of the values.
pub(crate) fn symbols_in<'a>(values: impl IntoIterator<Item = &'a Scalar>) -> BTreeSet<&'a str> {
    values.into_iter().flat_map(Scalar::symbols).collect()
}
