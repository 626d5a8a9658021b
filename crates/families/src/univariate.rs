//! Polynomials in one variable with exact coefficients, and their values at the roots of another.

use bandex_core::polynomial::{Polynomial, Polynomials};
use bandex_core::{Domain, Ring, Scalar, Scalars};

pub(crate) type Univariate = Polynomial<Scalar>;

pub(crate) fn polynomials() -> Polynomials<Scalars> {
    Polynomials::new(Scalars::EXACT)
}

pub(crate) fn product_modulo(a: &Univariate, b: &Univariate, monic: &Univariate) -> Univariate {
    polynomials().remainder_by_monic(&polynomials().mul(a, b), monic)
}

/// The sum of g(r) over the roots of a monic f is the top coefficient of g f' modulo f.
pub(crate) fn sum_over_roots(g: &Univariate, f: &Univariate) -> Scalar {
    let ring = polynomials();
    ring.coefficient(&product_modulo(g, &ring.derivative(f), f), f.coefficients().len() - 2)
}

/// The first coefficients of `polynomial(r + e)` in e, where r is any root of `roots`.
pub(crate) fn taylor(polynomial: &Univariate, count: usize, roots: &Univariate) -> Vec<Univariate> {
    let ring = polynomials();
    let mut derivative = polynomial.clone();
    let next = |k: usize| {
        let coefficient = ring.remainder_by_monic(&derivative, roots);
        derivative = ring.divide_exact(&ring.derivative(&derivative), &ring.constant(k.into()));
        coefficient
    };
    (1..=count).map(next).collect()
}
