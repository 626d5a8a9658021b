//! All the numerators of a solution from a few of them.
//!
//! The numerators `y` over the determinant `D` satisfy `A y = D b` in integers. So a row gives the
//! unknown in its first or its last column from the others, by one exact division by an entry:
//! a few passes over each numerator. The unknowns that no row gives are the *seeds*.

use bandex_core::{Context, Result, Sparse};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, SubMulAssign};
use malachite::base::num::basic::traits::Zero;

use super::quotients::Quotients;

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
        let denominator = Integer::from(&seeds.denominator);
        let (before, rest) = y.split_at_mut(self.window.0);
        let (window, after) = rest.split_at_mut(self.window.1 - self.window.0);
        let sweep = |steps: &[Step], side: &mut [Integer], start: usize| {
            steps.iter().try_for_each(|&(row, unknown)| {
                let (row, unknown) = (row as usize, unknown as usize);
                let mut sum = right.get(index, row).map_or(Integer::ZERO, |b| b * &denominator);
                for (j, a) in matrix.row(row).filter(|&(j, _)| j != unknown) {
                    let known = side.get(j.wrapping_sub(start));
                    sum.sub_mul_assign(known.unwrap_or_else(|| &window[j - self.window.0]), a);
                }
                side[unknown - start] =
                    sum.div_exact(matrix.get(row, unknown).expect("a row's end"));
                context.checkpoint()
            })
        };
        let (first, second) = rayon::join(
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
