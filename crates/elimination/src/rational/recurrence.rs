//! All the numerators of a solution from a few of them.
//!
//! The numerators `y` over the determinant `D` satisfy `A y = D b` in integers. So a row gives the
//! unknown in its first or its last column from the others, by one exact division by an entry:
//! a few passes over each numerator. The unknowns that no row gives are the *seeds*.

use bandex_core::{Context, Result, Sparse};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, ModPowerOf2Inverse, SubMulAssign};
use malachite::base::num::basic::traits::Zero;

use super::quotients::Quotients;

/// While the magnitudes in a row add up to less than this, its products with one limb of each
/// numerator fit 127 bits, and the whole sum takes one limb more than the longest numerator.
const SMALL_TOTAL: u64 = 1 << 62;

/// A row, and the unknown that it gives.
type Step = (u32, u32);

/// An order in which to find the unknowns of an invertible matrix.
#[derive(Debug)]
pub struct Recurrence {
    /// The unknowns that must be given, in ascending order.
    pub seeds: Vec<usize>,
    /// Every unknown from the first of these to the second is a seed.
    window: (usize, usize),
    /// From the window to the first unknown, and from it to the last.
    steps: [Vec<Step>; 2],
}

impl Recurrence {
    /// Works away from the `middle`, both ways at once, or else from the last unknown to the first.
    pub fn new(matrix: &Sparse<Integer>, from_middle: bool) -> Self {
        let order = matrix.rows();
        let ends = |i: usize| {
            let columns = matrix.row_slices(i).0;
            (columns[0] as usize, columns[columns.len() - 1] as usize)
        };
        // No row has entries on both sides of a window as wide as this.
        let width = (0..order).map(ends).map(|(first, last)| last - first).max().unwrap_or(0);
        let window = match from_middle {
            true => ((order - width) / 2, (order - width) / 2 + width),
            false => (order, order),
        };
        let mut rows = vec![None; order];
        for i in 0..order {
            let (first, last) = ends(i);
            if first < window.0 {
                rows[first] = Some(i as u32);
            } else if last >= window.1 {
                rows[last] = Some(i as u32);
            }
        }
        let step = |j: usize| Some((rows[j]?, j as u32));
        let steps = [
            (0..window.0).rev().filter_map(step).collect(),
            (window.1..order).filter_map(step).collect(),
        ];
        Self { seeds: (0..order).filter(|&j| rows[j].is_none()).collect(), window, steps }
    }

    /// The solution for the row `index` of `right`, from the numerators of the seeds.
    pub fn run(
        &self,
        matrix: &Sparse<Integer>,
        (right, index): (&Sparse<Integer>, usize),
        seeds: Quotients,
        context: &Context,
    ) -> Result<Quotients> {
        let mut y = vec![Integer::ZERO; matrix.rows()];
        self.seeds.iter().zip(seeds.numerators).for_each(|(&j, value)| y[j] = value);
        let negated_denominator = -Integer::from(&seeds.denominator);
        let (before, rest) = y.split_at_mut(self.window.0);
        let (window, after) = rest.split_at_mut(self.window.1 - self.window.0);
        let sweep = |steps: &[Step], side: &mut [Integer], start: usize| {
            steps.iter().try_for_each(|&(row, unknown)| {
                let (row, unknown) = (row as usize, unknown as usize);
                let known = |j: usize| {
                    side.get(j.wrapping_sub(start)).unwrap_or_else(|| &window[j - self.window.0])
                };
                let others = matrix.row(row).filter(|&(j, _)| j != unknown);
                let terms = others.map(|(j, a)| (a, known(j)));
                let terms = terms.chain(right.get(index, row).map(|b| (b, &negated_denominator)));
                let pivot = matrix.get(row, unknown).expect("the end of a row");
                side[unknown - start] =
                    root_in_one_pass(pivot, terms.clone()).unwrap_or_else(|| root(pivot, terms));
                context.checkpoint()
            })
        };
        let (first, second) = bandex_kernels::join_if(
            super::is_worth_threads(matrix),
            || sweep(&self.steps[0], before, 0),
            || sweep(&self.steps[1], after, self.window.1),
        );
        first.and(second).map(|()| Quotients {
            numerators: y,
            denominator: seeds.denominator,
            hint: seeds.hint,
        })
    }
}

/// The integer `y` with `pivot y + terms = 0`, where each term is a product.
fn root<'a>(pivot: &Integer, terms: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Integer {
    let mut sum = Integer::ZERO;
    terms.for_each(|(a, y)| sum.sub_mul_assign(y, a));
    sum.div_exact(pivot)
}

/// As [`root`], if the pivot and the first factors are small. The sum is formed and divided limb
/// by limb from the low end, in two's complement (Jebelean 1993).
fn root_in_one_pass<'a>(
    pivot: &Integer,
    terms: impl Iterator<Item = (&'a Integer, &'a Integer)>,
) -> Option<Integer> {
    let small = |a: &Integer| i64::try_from(a).ok().filter(|a| a.unsigned_abs() < SMALL_TOTAL);
    let pivot = small(pivot)?;
    let (mut total, mut products) =
        (pivot.unsigned_abs(), Vec::with_capacity(terms.size_hint().1?));
    for (a, y) in terms {
        let a = small(a)?;
        total = Some(total + a.unsigned_abs()).filter(|&total| total < SMALL_TOTAL)?;
        let is_negative = (pivot > 0) != ((a > 0) == (*y > 0u32));
        let (factor, flip) = (a.unsigned_abs(), if is_negative { u64::MAX } else { 0 });
        products.push(Product { factor, flip, limbs: y.unsigned_abs_ref().as_limbs_asc() });
    }
    let twos = pivot.trailing_zeros();
    let odd = pivot.unsigned_abs() >> twos;
    // With the count known, the terms stay in registers.
    let limbs = match products[..] {
        [a, b] => cancelling_multiple(&[a, b], odd),
        [a, b, c] => cancelling_multiple(&[a, b, c], odd),
        [a, b, c, d] => cancelling_multiple(&[a, b, c, d], odd),
        [a, b, c, d, e] => cancelling_multiple(&[a, b, c, d, e], odd),
        _ => cancelling_multiple(&products, odd),
    };
    Some(Integer::from_owned_twos_complement_limbs_asc(limbs) >> twos)
}

/// `factor limbs`, negated if every bit of `flip` is set.
#[derive(Clone, Copy)]
struct Product<'a> {
    factor: u64,
    flip: u64,
    limbs: &'a [u64],
}

/// The limbs of the `q` with `odd q + products = 0`.
#[inline(always)]
fn cancelling_multiple(products: &[Product], odd: u64) -> Vec<u64> {
    let inverse = odd.mod_power_of_2_inverse(64).expect("an odd number").wrapping_neg();
    let longest = products.iter().map(|product| product.limbs.len()).max().unwrap_or(0);
    // -y is y with its bits flipped, plus 1.
    let mut carry: u64 = products.iter().map(|product| product.factor & product.flip).sum();
    let mut limbs = vec![0; longest + 1];
    for (index, limb) in limbs.iter_mut().enumerate() {
        let term = |product: &Product| {
            let digit = product.limbs.get(index).copied().unwrap_or(0) ^ product.flip;
            u128::from(product.factor) * u128::from(digit)
        };
        let sum = products.iter().map(term).sum::<u128>() + u128::from(carry);
        *limb = (sum as u64).wrapping_mul(inverse);
        carry = ((sum + u128::from(*limb) * u128::from(odd)) >> 64) as u64;
    }
    limbs
}

#[cfg(test)]
mod tests {
    use bandex_reference::strategies::{Strategy, entry, pick};
    use bandex_reference::{Entries, check, to_scalar};

    use super::*;

    #[test]
    fn one_pass_finds_a_planted_root_while_the_factors_are_small() {
        let factors = [1, 2, 99, 1 << 40, (1 << 61) - 2, 1 << 61, 1 << 62, i64::MAX];
        let factor =
            || (pick(&factors), pick(&[1, -1])).prop_map(|(size, sign)| Integer::from(size * sign));
        let value = || entry(Entries::Large).prop_map(|x| to_scalar(&x).to_integer().unwrap());
        check(2000, (factor(), factor(), value(), value()), |(pivot, a, y, other)| {
            let (one, rest) = (Integer::from(1), -(&pivot * &y + &a * &other));
            let terms = [(&a, &other), (&one, &rest)].into_iter();
            let is_small = pivot.unsigned_abs_ref() + a.unsigned_abs_ref() < SMALL_TOTAL - 1;
            assert_eq!(root(&pivot, terms.clone()), y);
            assert_eq!(root_in_one_pass(&pivot, terms), is_small.then_some(y));
        });
    }
}
