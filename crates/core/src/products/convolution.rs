//! Sums of products as convolutions of limbs modulo three primes.

use malachite::Integer;
use rayon::prelude::*;

use super::layout::{Layout, sum_length};
use super::residues::{self, PRIMES};
use super::{Term, limbs, map};

/// The vector kernels of the transform library work on whole registers.
const LANES: usize = 8;

/// The sums must be [exact](super::layout::is_exact).
pub fn sums_of_products(
    operands: &[&Integer],
    sums: &[Vec<Term>],
    layout: &Layout,
    threaded: bool,
) -> Vec<Integer> {
    let lengths: Vec<usize> = operands.iter().map(|operand| limbs(operand).len()).collect();
    // One prime at a time, so that only a third of the operands' transforms is ever held.
    let [first, second, third] = [0, 1, 2].map(|prime| {
        let convolver = Convolver { prime, layout, threaded, lengths: &lengths };
        let transforms = map(operands, threaded, |operand| convolver.forward(operand));
        map(sums, threaded, |terms| convolver.sum(&transforms, terms))
    });
    let residues = first.into_iter().zip(second).zip(third).map(|((a, b), c)| [a, b, c]);
    let reconstruct = |residues| residues::reconstruct(residues, layout.length);
    if threaded {
        residues.collect::<Vec<_>>().into_par_iter().map(reconstruct).collect()
    } else {
        residues.map(reconstruct).collect()
    }
}

struct Convolver<'a> {
    prime: usize,
    layout: &'a Layout,
    threaded: bool,
    lengths: &'a [usize],
}

/// The transform of each piece of an operand.
type Pieces = Vec<Vec<u64>>;

impl Convolver<'_> {
    fn forward(&self, operand: &Integer) -> Pieces {
        let pieces: Vec<&[u64]> = limbs(operand).chunks(self.layout.piece).collect();
        map(&pieces, self.threaded, |piece| {
            let mut points =
                residues::reduce(piece, *operand < 0u32, PRIMES[self.prime], self.layout.length);
            residues::plan(self.prime, self.layout.length).fwd(&mut points);
            points
        })
    }

    /// The coefficients of a sum, each times the length of the transform.
    fn sum(&self, transforms: &[Pieces], terms: &[Term]) -> Vec<u64> {
        let length = sum_length(self.lengths, terms).next_multiple_of(LANES);
        let count = self.layout.sum_pieces(self.lengths, terms);
        // Two more, for the carry out of the last coefficient.
        let mut coefficients = Vec::with_capacity(length.max(self.layout.length) + 2);
        if count == 1 {
            coefficients.resize(self.layout.length, 0);
            self.piece_of_sum(transforms, terms, 0, &mut coefficients);
            coefficients.truncate(length);
            return coefficients;
        }
        coefficients.resize(length, 0);
        // A piece overlaps its neighbours by half, so the even ones are apart, as are the odd ones.
        for parity in 0..count.min(2) {
            let add_piece = |(pair, target): (usize, &mut [u64])| {
                if 2 * pair + parity < count {
                    let mut points = vec![0; self.layout.length];
                    self.piece_of_sum(transforms, terms, 2 * pair + parity, &mut points);
                    residues::accumulate(target, &points, false, PRIMES[self.prime]);
                }
            };
            let targets = &mut coefficients[parity * self.layout.piece..];
            if self.threaded {
                targets.par_chunks_mut(self.layout.length).enumerate().for_each(add_piece);
            } else {
                targets.chunks_mut(self.layout.length).enumerate().for_each(add_piece);
            }
        }
        coefficients
    }

    /// Fills `points`, which is zero, from the pairs of pieces whose numbers add up to `number`.
    fn piece_of_sum(
        &self,
        transforms: &[Pieces],
        terms: &[Term],
        number: usize,
        points: &mut [u64],
    ) {
        let plan = residues::plan(self.prime, self.layout.length);
        let add_terms = |points: &mut [u64], negated: bool| {
            for term in terms.iter().filter(|term| term.negated == negated) {
                for (i, left) in transforms[term.left].iter().enumerate().take(number + 1) {
                    if let Some(right) = transforms[term.right].get(number - i) {
                        plan.mul_accumulate(points, left, right);
                    }
                }
            }
        };
        add_terms(points, false);
        if terms.iter().any(|term| term.negated) {
            let mut subtracted = vec![0; points.len()];
            add_terms(&mut subtracted, true);
            residues::accumulate(points, &subtracted, true, PRIMES[self.prime]);
        }
        plan.inv(points);
    }
}
