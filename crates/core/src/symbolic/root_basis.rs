//! A field of a few square roots as a vector space over the rationals.

use std::collections::BTreeSet;

use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural};

use super::{Expression, Multivariate, independent_roots, radical};
use crate::scalar::Fraction;
use crate::{Result, Scalar, Scalars, Sparse};

/// Each root multiplies the work on the expanded matrix by about 16.
const MOST_ROOTS: usize = 2;

/// The products of the independent roots in a matrix without symbols.
#[derive(Clone, Debug)]
pub struct RootBasis {
    generators: Vec<Integer>,
    /// Member s is the root of the product of the generators at the bits of s.
    members: Vec<Scalar>,
}

impl RootBasis {
    /// The basis for `entries`, unless they hold a symbol or many roots. Whatever else occurs in
    /// `others` is linearly independent over its field.
    pub fn of(entries: &[Scalar], others: &[Scalar]) -> Option<Self> {
        let own: BTreeSet<&Integer> = entries.iter().flat_map(Scalar::radicands).collect();
        if own.len() > 1 << MOST_ROOTS || entries.iter().any(Scalar::has_symbols) {
            return None;
        }
        let all: BTreeSet<&Integer> =
            others.iter().flat_map(Scalar::radicands).chain(own.iter().copied()).collect();
        let mut generators = independent_roots(all);
        generators
            .retain(|generator| own.iter().any(|radicand| radical::involves(radicand, generator)));
        let member = |set: usize| {
            let factors = generators.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
            Expression::constant(&Integer::ONE.into(), factors.map(|factor| factor.1).product())
                .into()
        };
        let members = (generators.len() <= MOST_ROOTS)
            .then(|| (0..1 << generators.len()).map(member).collect())?;
        Some(Self { generators, members })
    }

    /// The number of members.
    pub fn dimension(&self) -> usize {
        self.members.len()
    }

    /// The rational matrix in which each entry has become the matrix of multiplication by it.
    pub fn expand(&self, matrix: &Sparse<Scalar>) -> Result<Sparse<Scalar>> {
        let (size, mut entries) = (self.dimension(), Vec::new());
        for (i, j, value) in matrix.entries() {
            for (column, member) in self.members.iter().enumerate() {
                let parts = self.split(&(value * member)).into_iter();
                entries.extend(
                    parts.map(|(_, row, rational)| (i * size + row, j * size + column, rational)),
                );
            }
        }
        Sparse::from_entries(
            &Scalars::EXACT,
            (matrix.rows() * size, matrix.columns() * size),
            entries,
        )
    }

    /// A polynomial as terms `(factor, member, rational)`, each the product of the three. The
    /// factor is a monomial times a root from outside the field.
    pub fn split(&self, value: &Scalar) -> Vec<(Scalar, usize, Scalar)> {
        let Some(value) = value.expression() else {
            return vec![(Scalar::ONE, 0, value.clone())];
        };
        let divisor = value.denominator.as_integer().expect("a polynomial").unsigned_abs_ref();
        let term = |(monomial, radicand, coefficient): (&Natural, &Integer, &Integer)| {
            let (mut member, mut outside) = (0, radicand.clone());
            for (bit, generator) in self.generators.iter().enumerate() {
                if radical::involves(radicand, generator) {
                    (member, outside) = (member | 1 << bit, (&outside).div_exact(generator));
                }
            }
            let factor = Multivariate::term(monomial.clone(), outside, Integer::ONE);
            let rational =
                Fraction::new(coefficient.clone(), divisor.clone()).expect("a denominator");
            (Scalar::from_polynomial(&value.layout, factor), member, rational.into())
        };
        value.numerator.terms().map(term).collect()
    }

    /// The number under the root, if there is just one.
    pub fn only_radicand(&self) -> Option<&Integer> {
        self.generators.first().filter(|_| self.generators.len() == 1)
    }

    /// The coordinates of a number whose denominator is 1, in a basis with just one root.
    pub fn integer_pair(value: &Scalar) -> [Integer; 2] {
        let mut pair = [value.to_integer().unwrap_or_default(), Integer::default()];
        for (_, radicand, coefficient) in
            value.expression().iter().flat_map(|value| value.numerator.terms())
        {
            pair[usize::from(*radicand != 1u32)] = coefficient.clone();
        }
        pair
    }

    /// The number with these coordinates.
    pub fn combine(&self, coordinates: &[Scalar]) -> Scalar {
        Scalar::sum(&coordinates.iter().zip(&self.members).map(|(a, b)| a * b).collect::<Vec<_>>())
    }
}
