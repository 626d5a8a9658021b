//! Sums of products as convolutions of limbs modulo three primes.

use std::cell::RefCell;

use malachite::Integer;
use rayon::prelude::*;

use super::layout::{Layout, sum_length};
use super::residues::{self, PRIMES};
use super::{Term, limbs, map, weighted};

/// The vector kernels of the transform library work on whole registers.
const LANES: usize = 8;
/// This many points of a sum and of two operands fit the first-level cache.
const RUN: usize = 1024;

thread_local! {
    /// Room for one piece of a sum. Fresh memory for each would cost as much as its transform.
    static OVERLAPPING: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

/// The sums must be [exact](super::layout::is_exact).
pub fn sums_of_products(
    operands: &[&Integer],
    sums: &[Vec<Term>],
    layout: &Layout,
    threaded: bool,
) -> Vec<Integer> {
    let lengths: Vec<usize> = operands.iter().map(|operand| limbs(operand).len()).collect();
    // One prime at a time, so that the transforms for all three take the same memory.
    let room = |length: &usize| vec![0; length.div_ceil(layout.piece) * layout.length];
    let mut transforms: Vec<Pieces> = lengths.iter().map(room).collect();
    let [first, second, third] = [0, 1, 2].map(|prime| {
        let convolver = Convolver { prime, layout, threaded, lengths: &lengths };
        let forward =
            |(pieces, operand): (&mut Pieces, &&Integer)| convolver.forward(operand, pieces);
        if threaded {
            transforms.par_iter_mut().zip(operands).for_each(forward);
        } else {
            transforms.iter_mut().zip(operands).for_each(forward);
        }
        map(sums, threaded, |terms| convolver.sum(&transforms, terms))
    });
    drop(transforms);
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

/// The transforms of the pieces of an operand, one after another.
type Pieces = Vec<u64>;

/// An operand, and the number of one of its pieces.
type Piece = (usize, usize);

impl Convolver<'_> {
    fn forward(&self, operand: &Integer, pieces: &mut Pieces) {
        let transform = |(number, points): (usize, &mut [u64])| {
            let piece = limbs(operand).chunks(self.layout.piece).nth(number).unwrap_or_default();
            residues::reduce(piece, *operand < 0u32, PRIMES[self.prime], points);
            residues::plan(self.prime, self.layout.length).fwd(points);
        };
        self.each_run(pieces, transform);
    }

    /// Works on each run of as many points as a transform has, with its number.
    fn each_run(&self, points: &mut [u64], work: impl Fn((usize, &mut [u64])) + Send + Sync) {
        if self.threaded {
            points.par_chunks_mut(self.layout.length).enumerate().for_each(work);
        } else {
            points.chunks_mut(self.layout.length).enumerate().for_each(work);
        }
    }

    /// The coefficients of a sum, each times the length of the transform.
    fn sum(&self, transforms: &[Pieces], terms: &[Term]) -> Vec<u64> {
        let length = sum_length(self.lengths, terms).next_multiple_of(LANES);
        let count = self.layout.sum_pieces(self.lengths, terms);
        let Layout { length: points, piece } = *self.layout;
        // Two more, for the carry out of the last coefficient.
        let mut coefficients = vec![0; (count.saturating_sub(1) * piece + points).max(length) + 2];
        // A piece overlaps its neighbours by half, so the even ones are apart, as are the odd ones.
        self.each_run(&mut coefficients, |(pair, target)| {
            if 2 * pair < count {
                self.piece_of_sum(transforms, terms, 2 * pair, target);
            }
        });
        if count > 1 {
            self.each_run(&mut coefficients[piece..], |(pair, target)| {
                if 2 * pair + 1 < count {
                    OVERLAPPING.with_borrow_mut(|odd| {
                        odd.resize(points, 0);
                        self.piece_of_sum(transforms, terms, 2 * pair + 1, odd);
                        residues::accumulate(target, odd, false, PRIMES[self.prime]);
                    });
                }
            });
        }
        coefficients.truncate(length);
        coefficients
    }

    /// Fills `points` from the pairs of pieces whose numbers add up to `number`.
    fn piece_of_sum(
        &self,
        transforms: &[Pieces],
        terms: &[Term],
        number: usize,
        points: &mut [u64],
    ) {
        let (plan, length) = (residues::plan(self.prime, self.layout.length), self.layout.length);
        let points_of = |(operand, piece): Piece| &transforms[operand][piece * length..][..length];
        let pairs = self.weighted_pairs(terms, number);
        // Run by run, so that the sums stay in cache while the operands stream past.
        for (index, run) in points.chunks_mut(RUN).enumerate() {
            // Also for fresh zeros: a page that is read before it is written faults twice.
            run.fill(0);
            let span = index * RUN..index * RUN + run.len();
            for group in pairs.chunk_by(|a, b| a.0 == b.0) {
                let add_group = |sum: &mut [u64]| {
                    for &(_, [left, right]) in group {
                        plan.mul_accumulate(
                            sum,
                            &points_of(left)[span.clone()],
                            &points_of(right)[span.clone()],
                        );
                    }
                };
                match group[0].0 {
                    1 => add_group(run),
                    weight => {
                        let sum = &mut [0; RUN][..run.len()];
                        add_group(sum);
                        (0..weight.abs()).for_each(|_| {
                            residues::accumulate(run, sum, weight < 0, PRIMES[self.prime])
                        });
                    }
                }
            }
        }
        plan.inv(points);
    }

    /// Each pair of pieces whose numbers add up to `number`, sorted by how often the sum has it.
    fn weighted_pairs(&self, terms: &[Term], number: usize) -> Vec<(i32, [Piece; 2])> {
        let pieces = |operand: usize| self.lengths[operand].div_ceil(self.layout.piece);
        let mut pairs = weighted(terms.iter().flat_map(|term| {
            let lefts =
                (number + 1).saturating_sub(pieces(term.right))..pieces(term.left).min(number + 1);
            lefts.map(move |i| (term.negated, (term.left, i), (term.right, number - i)))
        }));
        pairs.sort_by_key(|pair| pair.0);
        pairs
    }
}
