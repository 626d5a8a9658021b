//! The roots of a quadratic, where scalars can spell them.

use bandex_core::{Domain, Scalar, Scalars};

/// The two numbers with this sum and product, or none if they cannot be written.
pub(crate) fn quadratic_roots(sum: &Scalar, product: &Scalar) -> Vec<Scalar> {
    let half = Scalars::EXACT.divide_exact(sum, &2.into());
    let root = (&(&half * &half) - product).exact_sqrt();
    root.map_or_else(Vec::new, |root| vec![&half + &root, &half - &root])
}
