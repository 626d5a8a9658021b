//! Whether to transform, at what length, and in what pieces.

use super::Term;
use super::residues::{self, LONGEST_TRANSFORM, MOST_LIMB_PRODUCTS, SHORTEST_TRANSFORM};

// Nanoseconds, set by `benches/src/bin/products.rs`.
/// A transform with its conversion from or to limbs, per point, for all three primes.
const TRANSFORM_COST: f64 = 7.0;
/// A product of two transforms, per point, for all three primes.
const POINTWISE_COST: f64 = 0.9;
/// malachite's product per pair of limbs, up to `SCHOOLBOOK_LIMBS`.
const SCHOOLBOOK_COST: f64 = 0.7;
const SCHOOLBOOK_LIMBS: f64 = 24.0;
/// malachite's product per limb of the longer factor, once it uses transforms of its own.
const LARGE_PRODUCT_COST: f64 = 100.0;
/// Without 52-bit vector multipliers the transforms are about this much slower.
const PORTABLE_SLOWDOWN: f64 = 4.0;

/// Operands are cut into pieces of `piece` limbs, and pieces are multiplied by transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The number of points, a power of two.
    pub length: usize,
    /// Either no operand is cut and every product fits `length`, or this is half of it.
    pub piece: usize,
}

impl Layout {
    /// The cheapest layout, if there is one that is exact and beats multiplying term by term.
    pub fn if_worthwhile(lengths: &[usize], sums: &[Vec<Term>]) -> Option<Self> {
        let direct: f64 = sums
            .iter()
            .flatten()
            .map(|term| direct_cost(lengths[term.left], lengths[term.right]))
            .sum();
        let least = TRANSFORM_COST * 2.0 * lengths.iter().sum::<usize>() as f64;
        if direct <= least || !is_exact(lengths, sums) {
            return None;
        }
        let slowdown = if residues::has_fast_multipliers() { 1.0 } else { PORTABLE_SLOWDOWN };
        let costs = Self::candidates(lengths, sums)
            .map(|layout| (layout.cost(lengths, sums) * slowdown, layout));
        costs
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|(cost, _)| *cost < direct)
            .map(|(_, layout)| layout)
    }

    /// Every layout that gives the right answer, provided that the sums are [exact](is_exact).
    pub fn candidates(lengths: &[usize], sums: &[Vec<Term>]) -> impl Iterator<Item = Self> {
        let longest = sums.iter().map(|terms| sum_length(lengths, terms)).max().unwrap_or(0);
        let whole = longest.next_power_of_two().max(SHORTEST_TRANSFORM);
        let lengths =
            (SHORTEST_TRANSFORM.ilog2()..=whole.min(LONGEST_TRANSFORM).ilog2()).map(|log| 1 << log);
        lengths.map(move |length| Self {
            length,
            piece: if length == whole { length } else { length / 2 },
        })
    }

    fn cost(&self, lengths: &[usize], sums: &[Vec<Term>]) -> f64 {
        let pieces = |operand: usize| lengths[operand].div_ceil(self.piece);
        let forward: usize = (0..lengths.len()).map(pieces).sum();
        let back: usize = sums.iter().map(|terms| self.sum_pieces(lengths, terms)).sum();
        let pointwise: f64 = sums
            .iter()
            .flatten()
            .map(|term| pieces(term.left) as f64 * pieces(term.right) as f64)
            .sum();
        self.length as f64 * (TRANSFORM_COST * (forward + back) as f64 + POINTWISE_COST * pointwise)
    }

    /// How many transforms a sum takes. Number k starts at limb `k * piece`.
    pub fn sum_pieces(&self, lengths: &[usize], terms: &[Term]) -> usize {
        let pieces = |operand: usize| lengths[operand].div_ceil(self.piece);
        non_zero(lengths, terms)
            .map(|term| pieces(term.left) + pieces(term.right) - 1)
            .max()
            .unwrap_or(0)
    }
}

/// The number of coefficients of a sum, as a polynomial in 2^64.
pub fn sum_length(lengths: &[usize], terms: &[Term]) -> usize {
    non_zero(lengths, terms)
        .map(|term| lengths[term.left] + lengths[term.right] - 1)
        .max()
        .unwrap_or(0)
}

/// Whether the residues determine every coefficient. A term adds to a coefficient at most one
/// product of limbs for each limb of its shorter factor.
pub fn is_exact(lengths: &[usize], sums: &[Vec<Term>]) -> bool {
    let shorter = |term: &Term| lengths[term.left].min(lengths[term.right]);
    sums.iter().all(|terms| terms.iter().map(shorter).sum::<usize>() <= MOST_LIMB_PRODUCTS)
}

fn non_zero<'a>(lengths: &[usize], terms: &'a [Term]) -> impl Iterator<Item = &'a Term> {
    terms.iter().filter(|term| lengths[term.left] > 0 && lengths[term.right] > 0)
}

fn direct_cost(a: usize, b: usize) -> f64 {
    let (shorter, longer) = (a.min(b) as f64, a.max(b) as f64);
    let per_limb = SCHOOLBOOK_COST * shorter.min((shorter * SCHOOLBOOK_LIMBS).sqrt());
    longer * per_limb.min(LARGE_PRODUCT_COST)
}
