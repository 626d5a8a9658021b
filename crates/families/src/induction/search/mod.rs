//! The search for certificates. Nothing here is trusted: each result is checked by its caller.

mod echelon;
mod gosper;
mod products;

use bandex_core::Scalar;

use super::contiguity::ThreeTerms;
use super::ring::{Attempt, K, Sequences, refuse, symbol};
use echelon::{Echelon, Vector, cleared};
pub(super) use gosper::telescoper;
pub(super) use products::products;

/// The highest order of a recurrence that is searched for.
const HIGHEST_ORDER: usize = 40;
/// How many minors a relation between two members may have, and the degree of its coefficients.
/// The larger one covers the matrices of Sylvester and Kac, Krawtchouk and the dual Hahn polynomials.
const CONTIGUITY_SHAPES: [(usize, i64); 2] = [(2, 2), (3, 4)];

/// Polynomials c, as few as can be, such that the sum of c_j times the j-th shift is zero.
pub(super) fn recurrence(sequence: &Scalar, ring: &mut Sequences) -> Attempt<Vec<Scalar>> {
    let (mut echelon, mut shifted) = (Echelon::default(), sequence.clone());
    for _ in 0..=HIGHEST_ORDER {
        let mut vector = Vector::new();
        split_by_monomials(
            [shifted.numerator(), shifted.denominator()],
            Vec::new(),
            &mut vector,
            ring,
        )?;
        if let Some(relation) = echelon.push(vector, ring)? {
            return cleared(relation, ring);
        }
        shifted = ring.shift(&shifted)?;
    }
    refuse(format!("no recurrence of order up to {HIGHEST_ORDER} was found"))
}

/// Splits a fraction by its monomials in the generators that are not coefficients.
fn split_by_monomials(
    [top, bottom]: [Scalar; 2],
    monomial: Vec<(usize, i64)>,
    into: &mut Vector<Vec<(usize, i64)>>,
    ring: &Sequences,
) -> Attempt<()> {
    let numbers = ring.numbers_in(&top).into_iter().chain(ring.numbers_in(&bottom));
    let Some(number) = numbers.filter(|&number| !ring.generators[number].is_coefficient).min()
    else {
        into.extend((!top.is_zero()).then_some((monomial, top.divide(&bottom)?)));
        return Ok(());
    };
    let [top, mut bottom] =
        [top, bottom].map(|x| x.coefficients_in(&ring.generators[number].name).unwrap_or_default());
    let Some(divisor) = bottom.pop() else { return refuse("a power is too high") };
    for (exponent, part) in (-(bottom.len() as i64)..).zip(top).filter(|(_, part)| !part.is_zero())
    {
        let mut monomial = monomial.clone();
        monomial.extend((exponent != 0).then_some((number, exponent)));
        split_by_monomials([part, divisor.clone()], monomial, into, ring)?;
    }
    Ok(())
}

/// A certificate for [`ThreeTerms::residuals`], by undetermined coefficients.
pub(super) fn contiguity(terms: &ThreeTerms, ring: &Sequences) -> Attempt<Option<Vec<Scalar>>> {
    for (count, degree) in CONTIGUITY_SHAPES {
        let none = vec![Scalar::ZERO; count];
        let constant = terms.residuals(&none, ring)?;
        let unknowns: Vec<_> = (0..=degree).flat_map(|d| (0..count).map(move |s| (s, d))).collect();
        let mut echelon = Echelon::default();
        for &(s, d) in &unknowns {
            let mut unit = none.clone();
            unit[s] = symbol(K).pow(d)?;
            let linear =
                terms.residuals(&unit, ring)?.into_iter().zip(&constant).map(|(a, b)| &a - b);
            echelon.push(by_powers_of_k(linear), ring)?;
        }
        if let Some(solution) = echelon.push(by_powers_of_k(constant), ring)? {
            let mut certificate = none;
            for (&(s, d), coefficient) in unknowns.iter().zip(solution) {
                certificate[s] = ring.add(&certificate[s], &(coefficient * symbol(K).pow(d)?))?;
            }
            return Ok(Some(certificate));
        }
    }
    Ok(None)
}

/// The coefficients of some polynomials in k. The highest powers come first, as the simplest pivots.
fn by_powers_of_k(polynomials: impl IntoIterator<Item = Scalar>) -> Vector<(i64, usize)> {
    let entries = polynomials.into_iter().enumerate().flat_map(|(number, polynomial)| {
        let coefficients = polynomial.coefficients_in(K).unwrap_or_default();
        (0..).zip(coefficients).map(move |(power, c): (i64, _)| ((-power, number), c))
    });
    entries.filter(|(_, coefficient)| !coefficient.is_zero()).collect()
}
