//! The irreducible factors of an integer polynomial in one variable.
//!
//! It is factored modulo a small prime, the factors are lifted to a power of that prime, and a
//! lattice tells which of them belong together (van Hoeij, 2002). docs/algebra-methods.md argues it.

mod lattice;
mod lifting;
mod prime_field;
mod recombine;

use bandex_kernels::{WordField, primes};
use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;

use super::{Polynomial, Polynomials};
use crate::ring::Integers;
use crate::{Context, Error, Integer, Limit, Natural, Result};
pub(crate) use lifting::Bezout;
use lifting::LiftedFactor;
use prime_field::DegreeClasses;

/// A polynomial with integer coefficients.
pub(crate) type Integral = Polynomial<Integer>;

/// Factoring modulo a prime takes cubic time: minutes at this degree.
const HIGHEST_DEGREE: u128 = 4096;
/// Of so many primes, the one with the fewest factors is taken.
const PRIMES_COMPARED: usize = 4;
/// From this degree on, another prime costs more than a smaller lattice saves. It is an estimate.
const ONE_PRIME_FROM_DEGREE: usize = 400;
/// The first lift passes the coefficients by so many bits, which leaves some for the lattice.
const SPARE_BITS: u64 = 96;

/// Refuses a degree that is too high to factor.
pub(crate) fn check_degree(degree: u128) -> Result<()> {
    if degree > HIGHEST_DEGREE {
        let message = format!(
            "polynomials are factored up to degree {HIGHEST_DEGREE} only, and this has degree {degree}"
        );
        return Err(Error::limit(Limit::Scope, message));
    }
    Ok(())
}

/// The irreducible factors of a primitive, square-free polynomial of positive degree, up to sign.
pub(crate) fn irreducible_factors(f: &Integral, context: &Context) -> Result<Vec<Integral>> {
    let degree = f.0.len() - 1;
    if degree == 1 {
        return Ok(vec![f.clone()]);
    }
    check_degree(degree as u128)?;
    context.limits.check_result_bytes("factoring", 16.0 * (degree * degree) as f64)?;
    let classes = fewest_factors(f, context)?;
    if classes.factor_count() == 1 {
        return Ok(vec![f.clone()]);
    }
    let field = classes.field();
    let start = |factor: &_| LiftedFactor::new(f, factor, field);
    let mut lifted: Vec<_> = classes.split(context)?.iter().map(start).collect();
    let (mut rest, mut found) = (f.clone(), Vec::new());
    let mut bits = height(f) + SPARE_BITS;
    loop {
        let bytes = (lifted.len() * rest.0.len()) as f64 * (bits / 4 + 32) as f64;
        context.limits.check_result_bytes("factoring", bytes)?;
        let progress = context.stage("lifting factors", lifted.len() as u64);
        for factor in &mut lifted {
            factor.lift(f, bits, context)?;
            progress.advance(1)?;
        }
        recombine::take_single_factors(&mut rest, &mut lifted, &mut found, context)?;
        if lifted.is_empty() {
            return Ok(found);
        }
        if let Some(factors) = recombine::by_lattice(&rest, &lifted, context)? {
            found.extend(factors);
            return Ok(found);
        }
        bits *= 2;
    }
}

fn fewest_factors(f: &Integral, context: &Context) -> Result<DegreeClasses> {
    let wanted = if f.0.len() > ONE_PRIME_FROM_DEGREE { 1 } else { PRIMES_COMPARED };
    let mut tried = Vec::new();
    // Only the primes that divide the leading coefficient or the discriminant are passed over.
    for field in primes::ascending(3).map(WordField::new) {
        context.checkpoint()?;
        tried.extend(DegreeClasses::of(f, field, context)?);
        if tried.len() == wanted || tried.last().is_some_and(|last| last.factor_count() <= 2) {
            break;
        }
    }
    Ok(tried.into_iter().min_by_key(DegreeClasses::factor_count).expect("a prime"))
}

/// The bits of the largest coefficient.
fn height(f: &Integral) -> u64 {
    f.0.iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
}

/// A polynomial that is not zero, without the common factor of its coefficients.
pub(crate) fn primitive_part(f: &Integral) -> Integral {
    let content = f.0.iter().fold(Natural::ZERO, |gcd, c| gcd.gcd(c.unsigned_abs_ref()));
    let content = Integer::from(content);
    Polynomial(f.0.iter().map(|c| c.div_exact(&content)).collect())
}

/// `a / b`, if that has integer coefficients of at most `bits` bits. The bound stops a division
/// that fails before its numbers grow.
fn exact_quotient(a: &Integral, b: &Integral, bits: u64) -> Option<Integral> {
    let (leading, failed) = (b.leading()?, std::cell::Cell::new(false));
    let (quotient, rest) = Polynomials::new(Integers).long_division(a, b, |top| {
        let digit = &top / leading;
        failed.set(failed.get() || digit.significant_bits() > bits || &digit * leading != top);
        if failed.get() { Integer::ZERO } else { digit }
    });
    (!failed.get() && rest.0.is_empty()).then_some(quotient)
}

/// The next of a fixed sequence of 32-bit numbers with no pattern that matters here.
pub(crate) fn next_random(state: &mut u64) -> u64 {
    *state = state.wrapping_mul(primes::UNSTRUCTURED).wrapping_add(1);
    *state >> 32
}
