//! Sums of products of large integers, such as the entries of a matrix product.
//!
//! An operand that appears in several products is transformed once, and a sum is transformed back
//! once: a product of d x d matrices takes 3 d^2 transforms in place of 3 d^3.

mod convolution;
mod layout;
mod residues;

use malachite::Integer;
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
