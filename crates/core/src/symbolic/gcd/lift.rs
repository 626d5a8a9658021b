//! From images in finite fields back to coefficients with square roots.

use std::collections::{BTreeMap, BTreeSet};

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

use super::field::GaussianField;
use super::image::{Embedding, Points};
use super::zippel::{Image, Zippel};
use crate::symbolic::Multivariate;
use crate::{Field, Ring};

/// A candidate for the polynomial whose images `zippel` finds, from the primes with these indices.
/// It is wrong or missing if they are too few, or if one of them or a point was unlucky.
pub(super) fn candidate(
    zippel: &Zippel,
    generators: &[Integer],
    primes: std::ops::Range<usize>,
    points: &mut Points,
) -> Option<Multivariate> {
    let fields: Vec<GaussianField> = primes.map(GaussianField::nth).collect();
    let mut residues = BTreeMap::<(Natural, Integer), Vec<Natural>>::new();
    for (index, &field) in fields.iter().enumerate() {
        for (term, residue) in rational_parts(zippel, generators, field, points)? {
            residues.entry(term).or_insert_with(|| vec![Natural::ZERO; fields.len()])[index] =
                residue.into();
        }
    }
    let moduli: Vec<Natural> = fields.iter().map(|field| field.prime.into()).collect();
    let modulus: Natural = moduli.iter().product();
    let mut terms = Vec::new();
    for (term, residues) in residues {
        let residue = Natural::multi_crt(&moduli, &residues)?;
        terms.push((term, Rational::reconstruct_ref(&residue, &modulus)?));
    }
    let common =
        terms.iter().fold(Natural::ONE, |common, term| common.lcm(term.1.denominator_ref()));
    Some(Multivariate::from_terms(terms.into_iter().map(|((monomial, radicand), value)| {
        let magnitude = (&common).div_exact(value.denominator_ref()) * value.numerator_ref();
        (monomial, radicand, Integer::from_sign_and_abs(value > 0u32, magnitude))
    })))
}

/// The residue of the rational coefficient of each monomial and root.
///
/// The part along one root is the mean of the images under all choices of signs, each weighted by
/// the sign that this root takes. A generator whose sign changes nothing does not occur.
fn rational_parts(
    zippel: &Zippel,
    generators: &[Integer],
    field: GaussianField,
    points: &mut Points,
) -> Option<Vec<((Natural, Integer), u64)>> {
    let embedding = Embedding::new(field, generators);
    let first = zippel.image(&embedding, points)?;
    let mut present = Vec::new();
    for index in 0..generators.len() {
        if zippel.image(&embedding.conjugate([index]), points)? != first {
            present.push(index);
        }
    }
    let present = &present;
    let members = |set: usize| {
        (0..present.len()).filter(move |bit| set >> bit & 1 == 1).map(|bit| present[bit])
    };
    let mut images = vec![first];
    for set in 1..1 << present.len() {
        images.push(zippel.image(&embedding.conjugate(members(set)), points)?);
    }
    let monomials: BTreeSet<&Natural> = images.iter().flat_map(Image::keys).collect();
    let mut parts = Vec::new();
    for set in 0..images.len() {
        let radicand: Integer = members(set).map(|index| &generators[index]).product();
        let weight = field
            .inverse(&field.mul(&embedding.root(&radicand), &field.integer(images.len() as i64)))?;
        for &monomial in &monomials {
            let values = images
                .iter()
                .enumerate()
                .filter_map(|(signs, image)| Some((signs, image.get(monomial)?)));
            let sum = values.fold(field.zero(), |sum, (signs, value)| {
                if (signs & set).count_ones() % 2 == 0 {
                    field.add(&sum, value)
                } else {
                    field.sub(&sum, value)
                }
            });
            let [real, imaginary] = field.mul(&sum, &weight);
            if imaginary != 0 {
                return None;
            }
            parts.extend((real != 0).then(|| ((monomial.clone(), radicand.clone()), real)));
        }
    }
    Some(parts)
}
