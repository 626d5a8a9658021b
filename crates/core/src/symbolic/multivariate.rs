//! Polynomials whose coefficients are integer combinations of square roots.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{DivExactAssign, GcdAssign, ModAssign, NegAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::packed::{Packed, Term, Watch};
use super::{Layout, radical};

/// A sum of square roots, each times a polynomial with integer coefficients.
///
/// Its monomials are packed by a `Layout` that is kept elsewhere, and that must have room for
/// every result.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Multivariate {
    /// Sorted by squarefree radicand. No polynomial is zero.
    parts: Vec<(Integer, Packed)>,
}

impl Multivariate {
    /// `coefficient sqrt(radicand) monomial`, for a squarefree radicand.
    pub(crate) fn term(monomial: Natural, radicand: Integer, coefficient: Integer) -> Self {
        if coefficient == 0u32 {
            return Self::default();
        }
        Self { parts: vec![(radicand, Packed(vec![(monomial, coefficient)]))] }
    }

    /// An integer.
    pub(crate) fn integer(value: Integer) -> Self {
        Self::term(Natural::ZERO, Integer::ONE, value)
    }

    /// `real + imaginary I`.
    pub(crate) fn gaussian(real: Integer, imaginary: Integer) -> Self {
        let terms = [(Integer::from(-1), imaginary), (Integer::ONE, real)].into_iter();
        let part = |(radicand, c)| (radicand, Packed(vec![(Natural::ZERO, c)]));
        Self { parts: terms.filter(|term| term.1 != 0u32).map(part).collect() }
    }

    /// From `(monomial, radicand, coefficient)` in any order. No two may be like terms.
    pub(crate) fn from_terms(terms: impl IntoIterator<Item = (Natural, Integer, Integer)>) -> Self {
        let mut parts = BTreeMap::<Integer, Packed>::new();
        for (monomial, radicand, coefficient) in terms.into_iter().filter(|term| term.2 != 0u32) {
            parts.entry(radicand).or_default().0.push((monomial, coefficient));
        }
        parts.values_mut().for_each(|part| part.0.sort_by(|a, b| b.0.cmp(&a.0)));
        Self { parts: parts.into_iter().collect() }
    }

    /// Every `(monomial, radicand, coefficient)`.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Natural, &Integer, &Integer)> + Clone {
        self.parts.iter().flat_map(|(radicand, part)| {
            part.0.iter().map(move |(monomial, coefficient)| (monomial, radicand, coefficient))
        })
    }

    /// The terms in the order of print: the highest monomial first, then real before imaginary.
    pub(crate) fn sorted_terms(&self) -> Vec<(&Natural, &Integer, &Integer)> {
        let mut terms: Vec<_> = self.terms().collect();
        if self.parts.len() > 1 {
            terms.sort_by_key(|&(monomial, radicand, _)| {
                (std::cmp::Reverse(monomial), *radicand < 0u32, radicand.unsigned_abs_ref())
            });
        }
        terms
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.parts.iter().map(|(_, part)| part.0.len()).sum()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.parts.is_empty()
    }

    /// Whether no symbol occurs.
    pub(crate) fn is_constant(&self) -> bool {
        self.parts.iter().all(|(_, part)| part.0[0].0 == 0u32)
    }

    /// The value, if it is an integer other than zero.
    pub(crate) fn as_integer(&self) -> Option<&Integer> {
        match self.parts.as_slice() {
            [(radicand, part)] if *radicand == 1u32 && part.0[0].0 == 0u32 => Some(&part.0[0].1),
            _ => None,
        }
    }

    pub(crate) fn radicands(&self) -> impl Iterator<Item = &Integer> + Clone {
        self.parts.iter().map(|(radicand, _)| radicand)
    }

    /// The highest monomial of a polynomial that is not zero.
    pub(super) fn leading_monomial(&self) -> &Natural {
        self.parts.iter().map(|(_, part)| &part.0[0].0).max().expect("a term")
    }

    /// The constant that multiplies the highest monomial.
    pub(super) fn leading_coefficient(&self) -> Self {
        let highest = self.leading_monomial();
        let leading = self.parts.iter().filter(|(_, part)| part.0[0].0 == *highest);
        let constant = |part: &Packed| Packed(vec![(Natural::ZERO, part.0[0].1.clone())]);
        Self { parts: leading.map(|(radicand, part)| (radicand.clone(), constant(part))).collect() }
    }

    /// The terms of the leading coefficient. Each may double the cost of making it an integer.
    pub(super) fn leading_term_count(&self) -> usize {
        let highest = self.leading_monomial();
        self.parts.iter().filter(|(_, part)| part.0[0].0 == *highest).count()
    }

    /// The highest exponent of each symbol.
    pub(crate) fn degrees(&self, layout: &Layout) -> Vec<u128> {
        let mut degrees = vec![0; layout.symbols().len()];
        for (place, exponent) in self.terms().flat_map(|term| layout.powers(term.0)) {
            degrees[place] = degrees[place].max(exponent);
        }
        degrees
    }

    /// Splits into coefficients: `split` parts a monomial into a key and what stays.
    pub(crate) fn grouped<K: Ord>(
        &self,
        split: impl Fn(&Natural) -> (K, Natural),
    ) -> BTreeMap<K, Self> {
        let mut groups = BTreeMap::<K, Vec<_>>::new();
        for (monomial, radicand, coefficient) in self.terms() {
            let (key, rest) = split(monomial);
            groups.entry(key).or_default().push((rest, radicand.clone(), coefficient.clone()));
        }
        groups.into_iter().map(|(key, terms)| (key, Self::from_terms(terms))).collect()
    }

    /// The coefficient of each power of one symbol that occurs.
    pub(crate) fn coefficients_in(&self, layout: &Layout, place: usize) -> BTreeMap<u128, Self> {
        self.grouped(|monomial| {
            let exponent = layout.exponent(monomial, place);
            (exponent, monomial - layout.monomial([(place, exponent)]))
        })
    }

    fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.parts.iter_mut().flat_map(|(_, part)| &mut part.0)
    }

    /// Applies a map of monomials that keeps their order.
    pub(super) fn with_monomials(mut self, map: impl Fn(&Natural) -> Natural) -> Self {
        self.terms_mut().for_each(|term| term.0 = map(&term.0));
        self
    }

    /// Applies a map to the polynomial of each root, unless it fails. It must give no zero.
    pub(super) fn map_parts(&self, map: impl Fn(&Packed) -> Option<Packed>) -> Option<Self> {
        let part = |(radicand, part): &(Integer, Packed)| Some((radicand.clone(), map(part)?));
        Some(Self { parts: self.parts.iter().map(part).collect::<Option<_>>()? })
    }

    /// The terms, if no root occurs and there are some.
    pub(super) fn rational_terms(&self) -> Option<&[Term]> {
        match self.parts.as_slice() {
            [(radicand, part)] if *radicand == 1u32 => Some(&part.0),
            _ => None,
        }
    }

    pub(super) fn from_rational(part: Packed) -> Self {
        Self { parts: vec![(Integer::ONE, part)] }
    }

    /// The same polynomial in another layout.
    pub(super) fn translated(self, from: &Layout, to: &Layout) -> Self {
        if from == to || self.is_constant() {
            self
        } else {
            self.with_monomials(from.translator(to))
        }
    }

    /// The gcd of `start` and the integer coefficients.
    pub(super) fn content(&self, mut start: Natural) -> Natural {
        for (_, _, coefficient) in self.terms() {
            if start == 1u32 {
                break;
            }
            start.gcd_assign(coefficient.unsigned_abs_ref());
        }
        start
    }

    /// `self / divisor`, for an integer that divides every coefficient.
    pub(super) fn divided_by_integer(mut self, divisor: &Integer) -> Self {
        if *divisor != 1u32 {
            self.terms_mut().for_each(|term| term.1.div_exact_assign(divisor));
        }
        self
    }

    pub(crate) fn negated(mut self) -> Self {
        self.terms_mut().for_each(|term| term.1.neg_assign());
        self
    }

    /// Replaces each coefficient by its residue.
    pub(crate) fn reduce(&mut self, modulus: &Integer) {
        self.terms_mut().for_each(|term| term.1.mod_assign(modulus));
        self.parts.iter_mut().for_each(|(_, part)| part.0.retain(|term| term.1 != 0u32));
        self.take_in(BTreeMap::new());
    }

    /// The image when the root of `generator` changes sign.
    pub(super) fn conjugate(&self, generator: &Integer) -> Self {
        let mut image = self.clone();
        for (radicand, part) in &mut image.parts {
            if radical::involves(radicand, generator) {
                part.0.iter_mut().for_each(|term| term.1.neg_assign());
            }
        }
        image
    }

    /// `self += other`.
    pub(crate) fn add(&mut self, other: Self) {
        let mut fresh = BTreeMap::new();
        for (radicand, part) in other.parts {
            self.part_mut(radicand, &mut fresh).add(part);
        }
        self.take_in(fresh);
    }

    /// `self += factor a b`.
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self, factor: &Integer) {
        self.add_watched_product(a, b, factor, &|_| true);
    }

    /// As [`add_product`](Self::add_product), with anything as the result once `watch` says no.
    pub(super) fn add_watched_product(
        &mut self,
        a: &Self,
        b: &Self,
        factor: &Integer,
        watch: Watch,
    ) {
        let mut fresh = BTreeMap::new();
        for (first, left) in &a.parts {
            if !watch(self.parts.len() + fresh.len()) {
                break;
            }
            for (second, right) in &b.parts {
                let (rational, radicand) = radical::multiply(first, second);
                self.part_mut(radicand, &mut fresh).add_product(
                    &left.0,
                    &right.0,
                    &(rational * factor),
                    watch,
                );
            }
        }
        self.take_in(fresh);
    }

    /// `self other`.
    pub(crate) fn mul(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other, &Integer::ONE);
        product
    }

    /// The part for a radicand. New ones gather in `fresh`, since inserting each would be quadratic.
    fn part_mut<'a>(
        &'a mut self,
        radicand: Integer,
        fresh: &'a mut BTreeMap<Integer, Packed>,
    ) -> &'a mut Packed {
        match self.parts.binary_search_by(|part| part.0.cmp(&radicand)) {
            Ok(index) => &mut self.parts[index].1,
            Err(index) if index == self.parts.len() && fresh.is_empty() => {
                self.parts.reserve_exact(usize::from(index < 2));
                self.parts.push((radicand, Packed::default()));
                &mut self.parts[index].1
            }
            Err(_) => fresh.entry(radicand).or_default(),
        }
    }

    fn take_in(&mut self, fresh: BTreeMap<Integer, Packed>) {
        if !fresh.is_empty() {
            self.parts.extend(fresh);
            self.parts.sort_by(|a, b| a.0.cmp(&b.0));
        }
        self.parts.retain(|(_, part)| !part.0.is_empty());
    }

    /// Roughly the memory that the polynomial takes, from a sample of its coefficients.
    pub(crate) fn bytes(&self, layout: &Layout) -> u64 {
        let part_bytes = |(_, part): &(Integer, Packed)| {
            let sample = part.0.iter().step_by(part.0.len().div_ceil(8));
            let bytes = sample.clone().map(|term| term.1.significant_bits() / 8).sum::<u64>();
            let each =
                size_of::<Term>() as u64 + layout.monomial_bytes() + bytes / sample.len() as u64;
            size_of::<(Integer, Packed)>() as u64 + part.0.len() as u64 * each
        };
        size_of::<Self>() as u64 + self.parts.iter().map(part_bytes).sum::<u64>()
    }
}
