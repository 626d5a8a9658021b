//! Sparse polynomials with integer coefficients and packed monomials.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, GcdAssign};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

/// A product with fewer terms than this in a factor is formed term by term.
/// Set by `benches --bin symbolic products`.
const DENSE_FROM_TERMS: usize = 16;
/// One coefficient of a dense product costs about as much as this many products of terms.
/// Set by `benches --bin symbolic products`.
const DENSE_COST: u64 = 6;

/// A monomial and its coefficient.
pub(super) type Term = (Natural, Integer);

/// Hears how many terms a growing result has, and returns `false` to abandon it.
pub(super) type Watch<'a> = &'a dyn Fn(usize) -> bool;

/// Terms with non-zero coefficients, the highest monomial first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Packed(pub(super) Vec<Term>);

impl Packed {
    /// `self += term other`, in one merge.
    pub fn add_multiple(&mut self, other: &[Term], (shift, factor): (&Natural, &Integer)) {
        let mut sum = Vec::with_capacity(self.0.len() + other.len());
        let mut own = std::mem::take(&mut self.0).into_iter().peekable();
        for (monomial, coefficient) in other {
            let monomial = monomial + shift;
            while let Some(higher) = own.next_if(|term| term.0 > monomial) {
                sum.push(higher);
            }
            match own.next_if(|term| term.0 == monomial) {
                Some(mut term) => {
                    term.1.add_mul_assign(coefficient, factor);
                    if term.1 != 0u32 {
                        sum.push(term);
                    }
                }
                None => sum.push((monomial, coefficient * factor)),
            }
        }
        sum.extend(own);
        self.0 = sum;
    }

    /// `self += factor a b`.
    pub fn add_product(&mut self, a: &[Term], b: &[Term], factor: &Integer, watch: Watch) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if let [(shift, coefficient)] = short {
            return self.add_multiple(long, (shift, &(coefficient * factor)));
        }
        if let Some(product) = dense_product(short, long, watch) {
            return self.add(product.scaled(factor));
        }
        // Halving keeps each merge between polynomials of like size.
        let (high, low) = short.split_at(short.len() / 2);
        let mut product = Self::default();
        for half in [high, low] {
            if watch(product.0.len()) {
                product.add_product(half, long, factor, watch);
            }
        }
        self.add(product);
    }

    /// `self += other`.
    pub fn add(&mut self, other: Self) {
        if self.0.is_empty() {
            *self = other;
            return;
        }
        let mut sum = Vec::with_capacity(self.0.len() + other.0.len());
        let mut own = std::mem::take(&mut self.0).into_iter().peekable();
        for mut term in other.0 {
            while let Some(mine) = own.next_if(|mine| mine.0 >= term.0) {
                match mine.0.cmp(&term.0) {
                    Ordering::Equal => term.1 += mine.1,
                    _ => sum.push(mine),
                }
            }
            if term.1 != 0u32 {
                sum.push(term);
            }
        }
        sum.extend(own);
        self.0 = sum;
    }

    fn scaled(mut self, factor: &Integer) -> Self {
        if *factor != 1u32 {
            self.0.iter_mut().for_each(|term| term.1 *= factor);
        }
        self
    }
}

/// The product as that of two dense polynomials in one variable, if that is faster.
///
/// The monomials of each factor lie in an arithmetic progression with the stride found here. It is
/// well filled for one symbol, and also for powers such as `(b^2 - a c)^k` or homogeneous factors.
fn dense_product(short: &[Term], long: &[Term], watch: Watch) -> Option<Packed> {
    if short.len() < DENSE_FROM_TERMS {
        return None;
    }
    let lowest = |terms: &[Term]| terms[terms.len() - 1].0.clone();
    let base = lowest(short) + lowest(long);
    let span = &short[0].0 + &long[0].0 - &base;
    let most = short.len() as u64 * long.len() as u64 / DENSE_COST;
    // The dense form must not take far more memory than the factors do.
    let shortest_stride = &span / Natural::from(most.min(32 * long.len() as u64));
    let mut stride = Natural::ZERO;
    for pair in short.windows(2).chain(long.windows(2)) {
        stride.gcd_assign(&pair[0].0 - &pair[1].0);
        if stride <= shortest_stride {
            return None;
        }
    }
    if !has_even_coefficients(short) || !has_even_coefficients(long) {
        return None;
    }
    if !watch(short.len() + long.len()) {
        return Some(Packed::default());
    }
    let spread = |terms: &[Term]| {
        let lowest = lowest(terms);
        let mut coefficients = Vec::new();
        for (monomial, coefficient) in terms.iter().rev() {
            let index = usize::try_from(&(monomial - &lowest).div_exact(&stride));
            coefficients.resize(index.expect("an index that the stride bounds"), Integer::ZERO);
            coefficients.push(coefficient.clone());
        }
        IntegerPolynomial::from_coefficients_asc(coefficients)
    };
    let product = (spread(short) * spread(long)).into_coefficients_asc();
    let terms = product.into_iter().enumerate().rev().filter(|term| term.1 != 0u32);
    Some(Packed(
        terms.map(|(index, value)| (Natural::from(index) * &stride + &base, value)).collect(),
    ))
}

/// A dense product pads each coefficient to the largest, so one giant would be ruinous.
fn has_even_coefficients(terms: &[Term]) -> bool {
    let bits = || terms.iter().map(|term| term.1.significant_bits() + 64);
    bits().max().unwrap_or(0) * terms.len() as u64 <= 8 * bits().sum::<u64>()
}
