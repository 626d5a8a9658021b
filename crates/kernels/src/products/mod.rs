//! Sums of products of large integers, such as the entries of a matrix product.
//!
//! An operand that appears in several products is transformed once, and a sum is transformed back
//! once: a product of d x d matrices takes 3 d^2 transforms in place of 3 d^3.

mod convolution;
mod cost;
pub mod long;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, Square, SubMulAssign};

use crate::{join_if, map_if, widest_vectors};
use convolution::Convolution;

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

/// A weight from -2 to 2, and the two operands whose magnitudes it multiplies.
type Weighted = (i8, [usize; 2]);

/// The value of each sum of terms.
pub fn sums_of_products(operands: &[&Integer], sums: &[Vec<Term>]) -> Vec<Integer> {
    let lengths = || operands.iter().map(|operand| limbs(operand).len());
    let threaded = lengths().sum::<usize>() >= THREADED_LIMBS;
    let longest = lengths().max().unwrap_or(0);
    if longest >= cost::LEAST_LIMBS {
        let (factors, sums) = distinct_products(operands, sums);
        let arch = widest_vectors();
        if let Some(convolution) = Convolution::new(&factors, &sums, threaded)
            && cost::favours_transforms(&factors, &sums, convolution.points(), arch)
        {
            return convolution.run(arch);
        }
        if longest >= THREADED_LIMBS {
            return map_if(true, sums.iter().collect(), |terms| sum_on_threads(&factors, terms));
        }
    }
    map_if(threaded, sums.iter().collect(), |terms| sum_of_terms(operands, terms))
}

fn sum_of_terms(operands: &[&Integer], terms: &[Term]) -> Integer {
    let mut sum = Integer::default();
    for term in terms {
        let (a, b) = (operands[term.left], operands[term.right]);
        if term.negated { sum.sub_mul_assign(a, b) } else { sum.add_mul_assign(a, b) }
    }
    sum
}

fn sum_on_threads(factors: &[&Integer], terms: &[Weighted]) -> Integer {
    let product = |&(weight, [left, right]): &Weighted| {
        let [a, b] = [left, right].map(|factor| factors[factor].unsigned_abs_ref());
        Integer::from(if left == right { a.square() } else { a * b }) * Integer::from(weight)
    };
    map_if(true, terms.iter().collect(), product).into_iter().sum()
}

/// The operands of the products that are not zero, and the sums in terms of those. Equal terms are
/// taken two at a time, since a square has most of its products twice.
fn distinct_products<'a>(
    operands: &[&'a Integer],
    sums: &[Vec<Term>],
) -> (Vec<&'a Integer>, Vec<Vec<Weighted>>) {
    let (mut factors, mut numbers) = (Vec::new(), vec![None; operands.len()]);
    let mut weighted = |term: &Term| {
        let (a, b) = (operands[term.left], operands[term.right]);
        (*a != 0u32 && *b != 0u32).then(|| {
            let mut pair = [term.left, term.right].map(|operand| {
                *numbers[operand].get_or_insert_with(|| {
                    factors.push(operands[operand]);
                    factors.len() - 1
                })
            });
            pair.sort_unstable();
            (if term.negated ^ (*a < 0u32) ^ (*b < 0u32) { -1 } else { 1 }, pair)
        })
    };
    let paired = |terms: &Vec<Term>| {
        let mut terms: Vec<Weighted> = terms.iter().filter_map(&mut weighted).collect();
        terms.sort_unstable();
        terms.dedup_by(|next, kept| (next == kept).then(|| kept.0 *= 2).is_some());
        terms
    };
    let sums = sums.iter().map(paired).collect();
    (factors, sums)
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
        return factors.iter().product();
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (left, right) = join_if(true, || product(left), || product(right));
    multiply(&left, &right)
}

fn limbs(value: &Integer) -> &[u64] {
    value.unsigned_abs_ref().as_limbs_asc()
}

#[cfg(test)]
mod tests;
