//! Common and repeated factors of monic polynomials, as coefficients with the constant term first.
//!
//! Euclid's fractions would swell. So factors are cancelled by dividing [`Scalar`]s, whose modular
//! gcd takes symbols, `I` and roots.

use bandex_kernels::primes;

use super::Polynomials;
use crate::{Context, Modulus, Result, Scalar, Scalars};

/// A symbol that no coefficient holds.
struct Indeterminate(String);

impl Indeterminate {
    fn beside<'a>(coefficients: impl IntoIterator<Item = &'a Scalar>) -> Self {
        let (taken, mut name) = (Scalar::symbols_of(coefficients), String::from("x"));
        while taken.contains(&name) {
            name.push('x');
        }
        Self(name)
    }

    fn quotient(&self, p: &[Scalar], q: &[Scalar]) -> Result<Scalar> {
        let symbol = Scalar::symbol(&self.0)?;
        Scalar::from_coefficients(p, &symbol).divide(&Scalar::from_coefficients(q, &symbol))
    }

    fn monic(&self, polynomial: &Scalar) -> Result<Vec<Scalar>> {
        let coefficients = polynomial.coefficients_in(&self.0).expect("a polynomial");
        let leading = coefficients.last().expect("it is not zero");
        coefficients.iter().map(|c| c.divide(leading)).collect()
    }
}

/// `p'`.
pub fn derivative(p: &[Scalar]) -> Vec<Scalar> {
    p.iter().enumerate().skip(1).map(|(k, c)| c * &Scalar::from(k)).collect()
}

/// `p / gcd(p, q)`.
pub fn cofactor(p: &[Scalar], q: &[Scalar]) -> Result<Vec<Scalar>> {
    if p == q {
        return Ok(vec![Scalar::ONE]);
    }
    if are_coprime_modulo_a_prime(p, q) {
        return Ok(p.to_vec());
    }
    let x = Indeterminate::beside(p.iter().chain(q));
    x.monic(&x.quotient(p, q)?.numerator())
}

/// A common factor of a monic `p` and of `q` would also divide their residues. It is the quick way
/// for rational coefficients; `false` proves nothing.
fn are_coprime_modulo_a_prime(p: &[Scalar], q: &[Scalar]) -> bool {
    let modulus = Modulus::new(primes::UNSTRUCTURED).expect("a prime");
    let ring = Polynomials::new(Scalars::modulo(modulus));
    let residues = |p: &[Scalar]| {
        let residues = p.iter().map(|c| c.is_rational().then(|| ring.base().embed(c).ok())?);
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
    let x = Indeterminate::beside(p);
    let logarithmic_derivative = |p: &[Scalar]| x.quotient(&derivative(p), p);
    let mut sum = logarithmic_derivative(p)?;
    for multiplicity in 1.. {
        context.checkpoint()?;
        let product = sum.denominator();
        sum = sum.checked_sub(&logarithmic_derivative(&x.monic(&product)?)?)?;
        let part = x.monic(&product.divide(&sum.denominator())?)?;
        if part.len() > 1 {
            parts.push((part, multiplicity));
        }
        if sum.is_zero() {
            break;
        }
    }
    Ok(parts)
}
