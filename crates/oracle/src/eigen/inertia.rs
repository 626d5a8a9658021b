//! The exact numbers of eigenvalues below a shift and at it.

use std::ops::Range;

use bandex_core::ball::{Dyadic, Magnitude};
use bandex_core::{Result, Scalar};

use super::Exact;
use super::counts::{Bound, Counter, HARDWARE_BITS, Probe, size};
use super::enclose::next_precision;
use super::form::{self, Form};
use crate::arithmetic::tight_ball;

impl Counter<'_> {
    /// The indices of the eigenvalues that equal a real `shift`. Those before them are below it.
    pub fn indices_at(&self, shift: &Scalar, exact: &dyn Exact) -> Result<Range<usize>> {
        let undecided = self.undecided_at(shift, HARDWARE_BITS)?;
        if undecided.is_empty() {
            return Ok(undecided);
        }
        self.narrow_to(undecided, shift, self.multiplicity(shift, exact)?)
    }

    /// The same, but `None` if no eigenvalue is zero, which may take far fewer bits to show.
    pub fn zeros(&self, exact: &dyn Exact) -> Result<Option<Range<usize>>> {
        let undecided = self.undecided_at(&Scalar::ZERO, HARDWARE_BITS)?;
        let count = if undecided.is_empty() { 0 } else { self.multiplicity(&Scalar::ZERO, exact)? };
        (count > 0).then(|| self.narrow_to(undecided, &Scalar::ZERO, count)).transpose()
    }

    /// Raises the precision until only the `multiplicity` eigenvalues at the shift are undecided.
    fn narrow_to(
        &self,
        mut undecided: Range<usize>,
        shift: &Scalar,
        multiplicity: usize,
    ) -> Result<Range<usize>> {
        let mut precision = HARDWARE_BITS;
        while undecided.len() > multiplicity {
            precision = next_precision(precision, 0);
            undecided = self.undecided_at(shift, precision)?;
        }
        Ok(undecided)
    }

    /// Indices before these are proved to be below the shift, and those after them above it.
    fn undecided_at(&self, shift: &Scalar, precision: u64) -> Result<Range<usize>> {
        let ball = tight_ball(shift, -i128::from(precision) - 8);
        if ball.abs_down() >= Magnitude::power_of_two(self.norm_exponent) {
            let below = if form::sign(shift).is_lt() { 0 } else { self.order() };
            return Ok(below..below);
        }
        // At an eigenvalue of a leading block, a wider band has huge multipliers at any precision.
        // A step away, of less than half the bits, keeps them in bounds.
        let step = Magnitude::power_of_two(self.norm_exponent - i128::from(2 * precision / 5));
        let mut offsets = vec![ball.radius().add_up(size(shift).shifted(-i128::from(precision)))];
        if self.form != Form::Tridiagonal {
            offsets.push(step);
        }
        let pair = |offset: Magnitude| {
            [(Dyadic::from(offset).negated(), Bound::Lower), (offset.into(), Bound::Upper)].map(
                |(offset, bound)| Probe { shift: ball.midpoint().0.clone().plus(offset), bound },
            )
        };
        let counts =
            self.counts(&offsets.into_iter().flat_map(pair).collect::<Vec<_>>(), precision)?;
        let tighter = |known: Range<usize>, pair: &[super::counts::Count]| {
            known.start.max(pair[0].below)..known.end.min(pair[1].below)
        };
        Ok(counts.chunks(2).fold(0..self.order(), tighter))
    }

    /// How many eigenvalues equal `shift`.
    fn multiplicity(&self, shift: &Scalar, exact: &dyn Exact) -> Result<usize> {
        if self.form != Form::Tridiagonal {
            let shifted = form::plus(self.matrix, |i| Some((i, -shift)));
            return Ok(self.order() - exact.rank(&shifted)?);
        }
        // The eigenvalues of an unreduced block are simple, and products are free of square roots.
        let row = |[below, diagonal, above]: [&Scalar; 3]| {
            form::with_product([below, &(diagonal - shift), above])
        };
        let rows: Vec<_> = form::neighbours(self.matrix).map(row).collect();
        let mut count = 0;
        for block in rows.chunk_by(|_, [below, _, above]| !below.is_zero() && !above.is_zero()) {
            self.context.checkpoint()?;
            count += usize::from(match block {
                [[_, only, _]] => only.is_zero(),
                _ if block.iter().all(|row| row[1].is_zero()) => block.len() % 2 == 1,
                _ => exact.determinant(&form::tridiagonal(block))?.is_zero(),
            });
        }
        Ok(count)
    }
}
