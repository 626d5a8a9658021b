//! Exact work on monic polynomials without symbols, as coefficients with the constant term first.

use bandex_core::polynomial::Polynomials;
use bandex_core::scalar::Term;
use bandex_core::{Context, Error, Limit, Result, Ring, Scalar, Scalars};
use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd};

/// Each independent square root doubles the degree of a norm, and past this it takes minutes.
const HIGHEST_NORM_DEGREE: usize = 512;

/// A multiple of `p` with rational coefficients: the product of its images as `I` and the square
/// roots change their signs.
pub fn norm(p: &[Scalar], context: &Context) -> Result<Vec<Scalar>> {
    let ring = Polynomials::new(Scalars::EXACT);
    let terms = |c: &Scalar| c.terms().expect("symbols were refused before");
    let mut product = ring.polynomial(p.to_vec());
    loop {
        context.checkpoint()?;
        let coefficients = product.coefficients();
        let all: Vec<Term> = coefficients.iter().flat_map(terms).collect();
        // A number that divides each radicand or is prime to it, so that its root can change sign.
        let radicands = all.iter().map(|term| term.radicand.clone()).filter(|r| *r != 1u32);
        let generator = radicands.reduce(|generator, radicand| {
            Some((&generator).gcd(radicand)).filter(|common| *common != 1u32).unwrap_or(generator)
        });
        let image = |c: &Scalar| -> Result<Scalar> {
            let Some(generator) = &generator else { return Ok(c.conjugate()) };
            let mut flipped =
                terms(c).into_iter().filter(|t| (&t.radicand).divisible_by(generator));
            flipped.try_fold(c.clone(), |image, term| {
                let root = Scalar::from(term.radicand).sqrt()?;
                let unit = if term.imaginary { Scalar::imaginary_unit() } else { Scalar::ONE };
                Ok(image - Scalar::from(2) * term.coefficient * root * unit)
            })
        };
        if generator.is_none() && !all.iter().any(|term| term.imaginary) {
            return Ok(product.into_coefficients());
        }
        if 2 * (coefficients.len() - 1) > HIGHEST_NORM_DEGREE {
            let message = format!(
                "the entries hold so many square roots that a polynomial with rational coefficients \
                 for the eigenvalues would pass the degree {HIGHEST_NORM_DEGREE}; round them instead"
            );
            return Err(Error::limit(Limit::Scope, message));
        }
        let image = ring.polynomial(coefficients.iter().map(image).collect::<Result<_>>()?);
        product = ring.mul(&product, &image);
    }
}

/// `p(x + shift)`.
pub fn translated(p: &[Scalar], shift: &Scalar, context: &Context) -> Result<Vec<Scalar>> {
    let mut result = p.to_vec();
    if shift.is_zero() {
        return Ok(result);
    }
    for done in 0..p.len() {
        for k in (done..p.len() - 1).rev() {
            context.checkpoint()?;
            result[k] = &result[k] + &(&result[k + 1] * shift);
        }
    }
    Ok(result)
}
