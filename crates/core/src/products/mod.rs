//! Sums of products of large integers, such as the entries of a matrix product.
//!
//! An operand that appears in several products is transformed once, and a sum is transformed back
//! once: a product of d x d matrices takes 3 d^2 transforms in place of 3 d^3.

mod convolution;
mod layout;
mod residues;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::basic::traits::Zero;
use rayon::prelude::*;

use crate::Ring;
use crate::ring::Integers;

/// Work on fewer limbs than this stays on one thread. Set by `benches/src/bin/products.rs`.
const THREADED_LIMBS: usize = 4096;

/// `± operands[left] * operands[right]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// The index of one factor.
    pub left: usize,
    /// The index of the other, which may be the same.
    pub right: usize,
    /// Whether the product is subtracted.
    pub negated: bool,
}

/// The value of each sum of terms.
pub fn sums_of_products(operands: &[&Integer], sums: &[Vec<Term>]) -> Vec<Integer> {
    let lengths: Vec<usize> = operands.iter().map(|operand| limbs(operand).len()).collect();
    let threaded = lengths.iter().sum::<usize>() >= THREADED_LIMBS;
    if let Some(layout) = layout::Layout::if_worthwhile(&lengths, sums) {
        return convolution::sums_of_products(operands, sums, &layout, threaded);
    }
    if lengths.iter().any(|&length| length >= THREADED_LIMBS) {
        return map(sums, true, |terms| sum_on_threads(operands, terms));
    }
    map(sums, threaded, |terms| {
        terms.iter().fold(Integer::ZERO, |mut sum, term| {
            let (a, b) = (operands[term.left], operands[term.right]);
            if term.negated {
                Integers.sub_product(&mut sum, a, b)
            } else {
                Integers.add_product(&mut sum, a, b)
            }
            sum
        })
    })
}

/// Forms each distinct product once.
fn sum_on_threads(operands: &[&Integer], terms: &[Term]) -> Integer {
    let products = weighted(terms.iter().map(|term| (term.negated, term.left, term.right)));
    let product = |(weight, [left, right]): (i32, [usize; 2])| {
        let product =
            if left == right { operands[left].square() } else { operands[left] * operands[right] };
        product * Integer::from(weight)
    };
    products.into_par_iter().map(product).sum()
}

/// Each distinct pair of factors, with how often it is added less how often it is subtracted.
/// A square has most pairs twice.
fn weighted<T: Copy + Ord>(products: impl Iterator<Item = (bool, T, T)>) -> Vec<(i32, [T; 2])> {
    let mut pairs: Vec<_> = products
        .map(|(negated, a, b)| (if negated { -1 } else { 1 }, [a.min(b), a.max(b)]))
        .collect();
    pairs.sort_unstable_by_key(|pair| pair.1);
    pairs.dedup_by(|next, kept| {
        kept.0 += if next.1 == kept.1 { next.0 } else { 0 };
        next.1 == kept.1
    });
    pairs
}

/// The terms of each entry of a `rows` x `inner` matrix times an `inner` x `columns` one, where the
/// operands are the entries of the first and then of the second, all row after row.
pub fn matrix_terms(rows: usize, inner: usize, columns: usize) -> Vec<Vec<Term>> {
    let term = |i, k, j| Term {
        left: i * inner + k,
        right: rows * inner + k * columns + j,
        negated: false,
    };
    (0..rows * columns)
        .map(|at| (0..inner).map(|k| term(at / columns, k, at % columns)).collect())
        .collect()
}

/// `a b`, on more than one thread if they are large.
pub fn multiply(a: &Integer, b: &Integer) -> Integer {
    sums_of_products(&[a, b], &matrix_terms(1, 1, 1)).swap_remove(0)
}

/// The product of all `factors`, in a threaded balanced tree.
pub fn product(factors: &[Integer]) -> Integer {
    let size = |part: &[Integer]| part.iter().map(|factor| limbs(factor).len()).sum::<usize>();
    if factors.len() < 2 || size(factors) < THREADED_LIMBS {
        return Integers.product(factors);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (left, right) = rayon::join(|| product(left), || product(right));
    multiply(&left, &right)
}

fn limbs(value: &Integer) -> &[u64] {
    value.unsigned_abs_ref().as_limbs_asc()
}

fn map<T: Sync, U: Send>(
    items: &[T],
    threaded: bool,
    work: impl Fn(&T) -> U + Send + Sync,
) -> Vec<U> {
    if threaded { items.par_iter().map(work).collect() } else { items.iter().map(work).collect() }
}

#[cfg(test)]
mod tests;
