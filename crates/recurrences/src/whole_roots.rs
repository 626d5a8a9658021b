//! Scaling the roots of a polynomial, so that it has no denominators and stays monic.

use bandex_core::{Ring, Scalar, Scalars};
use malachite::base::num::arithmetic::traits::CheckedRoot;

/// A small s, and the monic polynomial without denominators whose roots are s times those given.
pub(crate) fn with_whole_roots(monic: &[Scalar]) -> (Scalar, Vec<Scalar>) {
    let exact = Scalars::EXACT;
    let scaled = |scale: &Scalar, (power, c): (usize, &Scalar)| c * &exact.pow(scale, power as u64);
    let mut scale = Scalar::ONE;
    for (power, coefficient) in monic.iter().rev().enumerate().skip(1) {
        let missing = scaled(&scale, (power, coefficient)).denominator();
        let root = missing.to_integer().and_then(|whole| whole.checked_root(power as u64));
        scale = scale * root.map_or(missing, Scalar::from);
    }
    let whole = monic.iter().rev().enumerate().rev().map(|term| scaled(&scale, term)).collect();
    (scale, whole)
}
