//! Exact work on monic polynomials without symbols, as coefficients with the constant term first.
//!
//! Common factors are cancelled by dividing [`Scalar`]s, whose modular gcd takes `I` and roots.

use bandex_core::polynomial::Polynomials;
use bandex_core::scalar::Term;
use bandex_core::{Context, Error, Limit, Modulus, Result, Ring, Scalar, Scalars};
use bandex_kernels::primes;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd};

/// Each independent square root doubles the degree of a norm, and past this it takes minutes.
const HIGHEST_NORM_DEGREE: usize = 512;

const VARIABLE: &str = "x";

fn expression(coefficients: &[Scalar]) -> Result<Scalar> {
    Ok(Scalar::from_coefficients(coefficients, &Scalar::symbol(VARIABLE)?))
}

fn monic(polynomial: &Scalar) -> Result<Vec<Scalar>> {
    let coefficients = polynomial.coefficients_in(VARIABLE).expect("a polynomial");
    let leading = coefficients.last().expect("it is not zero");
    coefficients.iter().map(|c| c.divide(leading)).collect()
}

pub fn derivative(coefficients: &[Scalar]) -> Vec<Scalar> {
    coefficients.iter().enumerate().skip(1).map(|(k, c)| c * &Scalar::from(k)).collect()
}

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

/// `p / gcd(p, q)`.
pub fn cofactor(p: &[Scalar], q: &[Scalar]) -> Result<Vec<Scalar>> {
    if p == q {
        return Ok(vec![Scalar::ONE]);
    }
    if are_coprime_modulo_a_prime(p, q) {
        return Ok(p.to_vec());
    }
    monic(&expression(p)?.divide(&expression(q)?)?.numerator())
}

/// A common factor of a monic `p` and of `q` would also divide their residues. It is the quick way
/// for rational coefficients; `false` proves nothing.
fn are_coprime_modulo_a_prime(p: &[Scalar], q: &[Scalar]) -> bool {
    let modulus = Modulus::new(primes::UNSTRUCTURED).expect("a prime");
    let ring = Polynomials::new(Scalars::modulo(modulus));
    let residues = |p: &[Scalar]| {
        let residues = p.iter().map(|c| ring.base().embed(c).ok());
        residues.collect::<Option<_>>().map(|residues| ring.polynomial(residues))
    };
    residues(p).zip(residues(q)).is_some_and(|(p, q)| ring.gcd(&p, &q).degree() == Some(0))
}

/// The pairs `(f, m)` whose powers `f^m` multiply to `p`, each f square-free and prime to the rest.
///
/// This is Yun's algorithm (1976). `p' / p` is the sum of `m f' / f`, and its denominator is the
/// product b of the f. Taking `b' / b` away lowers each m by 1.
pub fn square_free_parts(p: &[Scalar], context: &Context) -> Result<Vec<(Vec<Scalar>, usize)>> {
    let zeros = p.iter().take_while(|c| c.is_zero()).count();
    let (p, mut parts) = (&p[zeros..], Vec::new());
    if zeros > 0 {
        parts.push((vec![Scalar::ZERO, Scalar::ONE], zeros));
    }
    if p.len() == 1 {
        return Ok(parts);
    }
    if p.len() == 2 || are_coprime_modulo_a_prime(p, &derivative(p)) {
        parts.push((p.to_vec(), 1));
        return Ok(parts);
    }
    let logarithmic_derivative = |p: &[Scalar]| expression(&derivative(p))?.divide(&expression(p)?);
    let mut sum = logarithmic_derivative(p)?;
    for multiplicity in 1.. {
        context.checkpoint()?;
        let product = sum.denominator();
        sum = sum.checked_sub(&logarithmic_derivative(&monic(&product)?)?)?;
        let part = monic(&product.divide(&sum.denominator())?)?;
        if part.len() > 1 {
            parts.push((part, multiplicity));
        }
        if sum.is_zero() {
            break;
        }
    }
    Ok(parts)
}
