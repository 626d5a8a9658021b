//! Spaces of sequences that the shift maps into themselves, with their sums and products.

use std::collections::BTreeMap;

use bandex_core::Result;

use crate::{common_multiple, out_of_scope};

/// The most distinct products in an expanded formula.
const MOST_MONOMIALS: usize = 1024;

/// The power of each atom, by its place in the analyser's list.
pub(crate) type Monomial = BTreeMap<usize, u64>;

/// The sums of products of atoms, each times a polynomial in the index up to the stated degree.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub start: u64,
    pub stride: u64,
    pub degrees: BTreeMap<Monomial, u64>,
}

impl Span {
    /// The sequences that are constant on each class.
    pub fn periodic(start: u64, stride: u64) -> Self {
        Self { start, stride, degrees: [(Monomial::new(), 0)].into() }
    }

    /// The sequences that are constant on each class that both spans respect.
    pub fn classes_with(&self, other: &Self) -> Result<Self> {
        Ok(Self::periodic(self.start.max(other.start), common_multiple(self.stride, other.stride)?))
    }

    pub fn with_terms(mut self, terms: impl Iterator<Item = (Monomial, u64)>) -> Result<Self> {
        self.degrees.clear();
        for (product, degree) in terms {
            let most = self.degrees.entry(product).or_default();
            *most = degree.max(*most);
            if self.degrees.len() > MOST_MONOMIALS {
                return Err(out_of_scope(format!("it expands to over {MOST_MONOMIALS} products")));
            }
        }
        Ok(self)
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        let terms = self.degrees.clone().into_iter().chain(other.degrees.clone());
        self.classes_with(other)?.with_terms(terms)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let pairs = self.degrees.iter().flat_map(|a| other.degrees.iter().map(move |b| (a, b)));
        self.classes_with(other)?.with_terms(pairs.map(|((a, a_degree), (b, b_degree))| {
            let mut product = a.clone();
            for (&atom, &power) in b {
                let total = product.entry(atom).or_default();
                *total = total.saturating_add(power);
            }
            (product, a_degree.saturating_add(*b_degree))
        }))
    }

    pub fn power(&self, exponent: u64) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::periodic(self.start, self.stride));
        }
        let half = self.power(exponent / 2)?;
        let square = half.times(&half)?;
        if exponent % 2 == 1 { square.times(self) } else { Ok(square) }
    }
}
