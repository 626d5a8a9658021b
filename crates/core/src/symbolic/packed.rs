//! Sparse polynomials with integer coefficients and packed monomials.

use std::cmp::Ordering;

use bandex_kernels::guard;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::{Integer, Natural};

use super::dense;

/// A monomial and its coefficient.
pub(super) type Term = (Natural, Integer);

/// Hears how many terms a growing result has, and returns `false` to abandon it.
pub(super) type Watch<'a> = &'a dyn Fn(usize) -> bool;

/// Terms with non-zero coefficients, the highest monomial first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Packed(pub(super) Vec<Term>);

#[inline]
fn room_for(terms: usize) -> Vec<Term> {
    guard::poll();
    guard::reserve::<Term>(terms);
    Vec::with_capacity(terms)
}

impl Packed {
    /// `self += term other`, in one merge.
    fn add_multiple(&mut self, other: &[Term], (shift, factor): (&Natural, &Integer)) {
        let mut sum = room_for(self.0.len() + other.len());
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
        if let Some(product) = dense::product(short, long, watch) {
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
        let mut sum = room_for(self.0.len() + other.0.len());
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
